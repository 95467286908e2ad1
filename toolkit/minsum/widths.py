"""Arrays of integers of one width, and the kernels compiled for them.

Up to 64 bits the items are numpy's integers. Items of 128 and 256 bits are opaque to numpy, which
only moves them. Anything wider is a Python integer, for which there is no machine code.
"""

import functools
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.minsum.kernels import Kernel

MAX_BITS = 256

Packed = NDArray[Any]

_PIECE = 1 << 16
_TYPES = {16: "i2", 32: "i4", 64: "i8", 128: "V16", MAX_BITS: "V32"}


def type_for(bound: int) -> np.dtype[Any]:
    """The narrowest type that holds -bound..bound."""
    return np.dtype(next((name for bits, name in _TYPES.items() if bound.bit_length() < bits), object))


def pack(values: Sequence[int] | NDArray[Any], dtype: np.dtype[Any]) -> Packed:
    """Integers as an array of that type."""
    if dtype.kind != "V":
        return np.asarray(values, dtype=dtype)
    size, order = dtype.itemsize, sys.byteorder
    listed = values.tolist() if isinstance(values, np.ndarray) else values
    return np.frombuffer(bytearray().join([k.to_bytes(size, order, signed=True) for k in listed]), dtype)


def unpack(packed: Packed) -> NDArray[Any]:
    """The same integers in an array that numpy can compute with."""
    if packed.dtype.kind != "V":
        return packed
    values = [int.from_bytes(item, sys.byteorder, signed=True) for item in packed.ravel().tolist()]
    return np.array(values, dtype=object).reshape(packed.shape)


def signs(packed: Packed) -> NDArray[Any]:
    """Numbers with the same signs, which numpy can compare with 0."""
    if packed.dtype.kind != "V":
        return packed
    words = _words(packed)
    nonzero = functools.reduce(np.bitwise_or, words.T) != 0
    return words[:, -1] | nonzero


def residues(packed: Packed, modulus: int) -> NDArray[np.int64]:
    """Each integer modulo a number below 2 to the 31."""
    if packed.dtype.kind != "V":
        return (packed % np.array(modulus, np.result_type(packed, np.int64))).astype(np.int64)
    words = _words(packed)
    found = words[..., -1] % modulus
    for place in reversed(range(words.shape[-1] - 1)):
        word = (words[..., place].view(np.uint64) % modulus).astype(np.int64)
        found = (found * (2**64 % modulus) + word) % modulus
    return found


def unequal(a: Packed, b: Packed) -> NDArray[np.bool_]:
    """Where two arrays differ."""
    if a.dtype.kind != "V":
        return a != b
    # The flags of one item's words lie side by side, and are read as one number.
    return (a.view(np.int64) != b.view(np.int64)).view(f"i{a.itemsize // 8}") != 0


def equal(a: Packed, b: Packed) -> bool:
    """Whether two arrays are the same. Short ones are compared faster as bytes."""
    if a.nbytes < 50_000:
        return a.tobytes() == b.tobytes()
    if a.dtype.kind == "V":
        a, b = a.view(np.int64), b.view(np.int64)
    # Piece by piece, so that a difference ends it early and the flags stay in the cache.
    return all((a[i : i + _PIECE] == b[i : i + _PIECE]).all() for i in range(0, len(a), _PIECE))


def _words(packed: Packed) -> NDArray[np.int64]:
    """The 64-bit words of each item along a new last axis, the lowest first."""
    words = packed[..., None].view(np.int64)
    return words if sys.byteorder == "little" else np.flip(words, axis=-1)


def compiler_loaded() -> bool:
    """Whether a kernel has been compiled in this process, so that another costs little."""
    return _dispatcher.cache_info().currsize > 0


def compiled(kernel: Kernel, arguments: Sequence[Any]) -> Kernel:
    """The kernel as machine code for such arguments: integers, and contiguous vectors of the same types.

    It is not checked that later arguments are like these.
    """
    return _specialised(
        kernel, tuple(None if isinstance(value, int) else value.dtype.str for value in arguments)
    )


@functools.cache
def _specialised(kernel: Kernel, names: tuple[str | None, ...]) -> Kernel:
    import numba

    from toolkit.minsum import wide

    def numba_type(name: str | None) -> Any:
        if name is None:
            return numba.int64
        dtype = np.dtype(name)
        return wide.array_type(8 * dtype.itemsize) if dtype.kind == "V" else numba.from_dtype(dtype)[::1]

    return _dispatcher(kernel).compile(tuple(map(numba_type, names)))


@functools.cache
def _dispatcher(kernel: Kernel) -> Any:
    """The machine code is kept on disk between runs, where the folder allows it."""
    import numba

    try:
        return numba.njit(cache=True, nogil=True)(kernel)
    except RuntimeError:
        return numba.njit(nogil=True)(kernel)
