"""Fold numbers, which outgrow any integer after two bit flips."""

from dataclasses import dataclass
from typing import Any

_MAX_BITS = 256


@dataclass(frozen=True)
class Fold:
    """The fold after `flips` bit flips of a `start`-fold lift of a graph with `edges` edges.

    A lift of fold N has ``edges * N`` edges, so one flip turns N into ``N * 2**(edges * N)``.

    Attributes
    ----------
    start, edges, flips : int
    exact : int or None
        The fold, while it is short enough to write out.

    Examples
    --------
    >>> str(Fold(2, edges=6, flips=1)), str(Fold(2, edges=6, flips=2))
    ('8192', '8192*2**49152')
    """

    start: int
    edges: int = 0
    flips: int = 0

    @property
    def exact(self) -> int | None:
        """The fold as an integer, or None if that is too long to be of use."""
        fold, left = self._evaluated(_MAX_BITS)
        return None if left else fold

    def at_least(self, bound: int) -> bool:
        """Whether the fold reaches `bound`, decided without writing the fold out."""
        fold, left = self._evaluated(bound.bit_length())
        return left > 0 or fold >= bound

    @property
    def expression(self) -> Any:
        """The fold as an unevaluated sympy expression."""
        import sympy

        start, left = self._evaluated(_MAX_BITS)
        fold = sympy.Integer(start)
        for _ in range(left):
            bits = self.edges * fold if fold.is_Integer else sympy.Mul(self.edges, fold, evaluate=False)
            fold = sympy.Mul(fold, sympy.Pow(2, bits, evaluate=False), evaluate=False)
        return fold

    def _evaluated(self, bits: int) -> tuple[int, int]:
        """The fold after the flips that add at most `bits` bits each, and the number of flips left."""
        fold, left = self.start, self.flips
        while left and self.edges * fold <= bits:
            fold, left = fold << self.edges * fold, left - 1
        return fold, left

    def __str__(self) -> str:
        fold, left = self._evaluated(_MAX_BITS)
        if left > 1:
            return f"N({self.flips}), where N(0) = {self.start} and N(i+1) = N(i)*2**({self.edges}*N(i))"
        return f"{fold}*2**{self.edges * fold}".removeprefix("1*") if left else str(fold)
