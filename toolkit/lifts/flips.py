"""The lift of Proposition 10: a sheet has a bit for each edge, and crossing an edge flips its bit.

A sheet is kept as the pair (sheet below, set of flipped edges), so a walk costs only as much as its
length, and the construction can be repeated on a lift that cannot be written down.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.lifts.arguments import whole_number
from toolkit.lifts.lift import Lift, Sheet, as_lift


class BitFlipLift(Lift):
    """The bit-flip lift of the lift `below`. An edge below is named (base edge, its variable's sheet).

    Attributes
    ----------
    below : Lift
    fold : Fold
        The fold below, times 2 for each edge below.
    """

    def __init__(self, below: Lift) -> None:
        self.below = as_lift(below)
        self.graph, self.fold = self.below.graph, replace(self.below.fold, flips=self.below.fold.flips + 1)

    def cross(self, edge: int, sheet: Sheet) -> Sheet:
        under, flipped = sheet
        return self.below.cross(edge, under), flipped ^ {(edge, under)}

    def back(self, edge: int, sheet: Sheet) -> Sheet:
        under = self.below.back(edge, sheet[0])
        return under, sheet[1] ^ {(edge, under)}

    def representatives(self) -> Sequence[Sheet]:
        # Flipping a fixed set of bits everywhere is a symmetry, and so is each symmetry below.
        return [(under, frozenset()) for under in self.below.representatives()]

    def matchings(self) -> Indices:
        below = self.below.matchings()
        edges, N = below.shape
        bits, under = np.divmod(np.arange(N << edges * N), N)
        return below[:, under] + N * (bits ^ 1 << (N * np.arange(edges)[:, None] + under))

    def ground(self, sheet: Sheet) -> int:
        return self.below.ground(sheet[0])

    def above(self, ground: int) -> Sheet:
        return self.below.above(ground), frozenset()

    def has_sheet(self, sheet: Sheet) -> bool:
        is_pair = isinstance(sheet, tuple) and len(sheet) == 2 and isinstance(sheet[1], frozenset)
        return is_pair and self.below.has_sheet(sheet[0])

    def _covers(self, other: Lift) -> bool:
        if isinstance(other, BitFlipLift) and other.fold == self.fold:
            return self.below.lies_over(other.below)
        return self.below.lies_over(other)


def bit_flip(below: Lift | FactorGraph, times: int = 1) -> Lift:
    """Apply Proposition 10's construction `times` times.

    Parameters
    ----------
    below : Lift or FactorGraph
    times : int

    Returns
    -------
    Lift
        It lies over `below`, and each flip at least doubles the girth.

    Examples
    --------
    >>> from toolkit import example
    >>> bit_flip(example("triangle").graph)
    <BitFlipLift: fold 64>
    """
    lift = as_lift(below)
    for _ in range(whole_number(times, "times")):
        lift = BitFlipLift(lift)
    return lift


def flips_needed(girth: float, target: int) -> int:
    """How often `girth` must double to reach `target`."""
    flips = 0
    while girth < target:
        girth, flips = 2 * girth, flips + 1
    return flips
