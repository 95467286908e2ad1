"""Integer arrays whose last axis has one lane for each of many weight vectors."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from toolkit.support.errors import InputError
from toolkit.support.rationals import rational, scaled

Lanes = NDArray[Any]

# About what a core's cache holds of the few arrays that are in use together.
_SPAN_CELLS = 1 << 17


def weight_lanes(weights: ArrayLike, n: int) -> tuple[Lanes, int]:
    """Rows of n weights as integers by variable and lane, and the common denominator of all."""
    # Left to itself, numpy reads a list with an integer just past int64 as floats.
    array = weights if isinstance(weights, np.ndarray) else np.array(weights, dtype=object)
    if array.ndim != 2 or array.shape[1] != n:
        raise InputError(f"weights must be a table with {n} columns, one for each variable")
    denominator = 1
    if array.dtype.kind not in "iu" and not set(map(type, array.flat)) <= {int}:
        try:
            numerators, denominator = scaled([rational(w) for w in array.flat])
        except InputError as error:
            raise InputError(f"weights: {error}") from None
        array = np.array(numerators, dtype=object).reshape(array.shape)
    return array.T.astype(integer_type(largest(array)), order="C"), denominator


def times(matrix: Lanes, w: Lanes) -> Lanes:
    """The matrix times each lane, in the type of `w`, which must hold the result."""
    bits = 62 - (largest(matrix) * len(w)).bit_length() if w.dtype == object else 0
    if bits < 32 or largest(w).bit_length() > 4 * bits:
        return np.einsum("pv,vk->pk", matrix, w)
    # Python integers are slow, so they are cut into pieces that machine integers can multiply.
    narrow, shifts = matrix.astype(np.int64), range(0, largest(w).bit_length() + 1, bits)
    total = (narrow @ (w >> shifts[-1]).astype(np.int64)).astype(object)
    for shift in shifts[-2::-1]:
        total = (total << bits) + narrow @ ((w >> shift) & (2**bits - 1)).astype(np.int64)
    return total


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
