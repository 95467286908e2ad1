"""Integer arrays whose last axis has one lane for each of many weight vectors."""

import numbers
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit.support.errors import InputError

Lanes = NDArray[Any]

# About what a core's cache holds of the few arrays that are in use together.
_SPAN_CELLS = 1 << 17


def weight_lanes(weights: ArrayLike, n: int) -> Lanes:
    """Rows of n integer weights, turned to be indexed by variable and lane."""
    # Left to itself, numpy reads a list with an integer just past int64 as floats.
    array = weights if isinstance(weights, np.ndarray) else np.array(weights, dtype=object)
    if array.ndim != 2 or array.shape[1] != n:
        raise InputError(f"weights must be a table with {n} columns, one for each variable")
    if array.dtype.kind not in "iu":
        if not all(isinstance(w, numbers.Integral) for w in array.flat):
            raise InputError("a batch takes integer weights; multiply them by a common denominator")
        array = np.asarray(np.frompyfunc(int, 1, 1)(array))
    return array.T.astype(integer_type(largest(array)), order="C")


def largest(array: Lanes) -> int:
    """The largest absolute value, as a Python integer."""
    return max(int(array.max(initial=0)), -int(array.min(initial=0)))


def integer_type(bound: int) -> np.dtype[Any]:
    """The narrowest type that holds -bound..bound; Python integers if no machine type does."""
    return np.min_scalar_type(-bound - 1)


def spans(lanes: int, cells: int) -> Iterator[slice]:
    """Cut `lanes` lanes of `cells` cells each into spans that stay in the cache."""
    step = max(_SPAN_CELLS // max(cells, 1), 16)
    return (slice(start, start + step) for start in range(0, lanes, step))
