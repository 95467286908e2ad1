"""To and from numpy arrays and scipy sparse matrices."""

from typing import Any

import numpy as np

from toolkit.formats.matrices.entries import Entries
from toolkit.problem import Program
from toolkit.support.errors import InputError


def from_matrix(kind: str, A: Any, b: Any = 1, w: Any = 1, X: Any = 1) -> Program:
    """The program with the zero-one matrix A.

    Parameters
    ----------
    kind : "packing" or "covering"
    A : numpy array, nested lists, or scipy sparse matrix
        A row for each constraint and a column for each variable.
    b, w, X : a number, or one for each row (b) or variable (w, X)
        A float stands for the decimal that it prints as.

    Returns
    -------
    Program

    Raises
    ------
    InputError
        If an entry is neither 0 nor 1, or the shapes do not agree.

    Examples
    --------
    >>> from_matrix("covering", np.array([[1, 1, 0], [0, 1, 1]]), w=np.array([0.1, 0.3, 0.2]))
    Program('covering', [[0, 1], [1, 2]], b=[1, 1], w=['1/10', '3/10', '1/5'], X=[1, 1, 1])
    """
    try:
        A = A.tocoo() if hasattr(A, "tocoo") else np.asarray(A)
    except ValueError:
        raise InputError("the rows of A differ in length") from None
    if A.ndim != 2 or A.dtype.kind not in "biufO":
        raise InputError(f"A must be a matrix of numbers, not of shape {A.shape} and type {A.dtype}")
    if isinstance(A, np.ndarray):
        cells, values = np.argwhere(A != 0), A[A != 0]
    else:
        cells, values = np.column_stack((A.row, A.col)).astype(np.int64)[A.data != 0], A.data[A.data != 0]
    return Program(kind, Entries(A.shape, cells, values, lambda _: "A").zero_one(first=0), b, w, X)


def to_matrix(program: Program, *, sparse: bool = True) -> Any:
    """The matrix A of a program; b, w and X are its attributes.

    Parameters
    ----------
    program : Program
    sparse : bool
        Whether to give a ``scipy.sparse.csr_array`` or a numpy array.

    Returns
    -------
    A : an integer matrix of shape (m, n)

    Examples
    --------
    >>> to_matrix(Program("packing", [[0, 1], [2, 1]]), sparse=False).tolist()
    [[1, 1, 0], [0, 1, 1]]
    """
    from scipy.sparse import csr_array

    graph = program.graph
    ones = np.ones(graph.edges, dtype=np.int64)
    A = csr_array((ones, graph.edge_variable, graph.row_start), shape=(graph.m, graph.n), copy=True)
    A.sort_indices()
    return A if sparse else A.toarray()
