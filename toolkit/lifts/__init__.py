"""Lifts of factor graphs: covering maps, realizations, bit flips, and small lifts of high girth."""

from toolkit.lifts.covering import CoveringMap, write_out
from toolkit.lifts.cycles import girth, shortest_cycle
from toolkit.lifts.flips import BitFlipLift, bit_flip
from toolkit.lifts.fold import Fold
from toolkit.lifts.lift import CyclicLift, Lift, PermutationLift, random_lift
from toolkit.lifts.realization import Realization, realize
from toolkit.lifts.small import small_lift

__all__ = [
    "BitFlipLift",
    "CoveringMap",
    "CyclicLift",
    "Fold",
    "Lift",
    "PermutationLift",
    "Realization",
    "bit_flip",
    "girth",
    "random_lift",
    "realize",
    "shortest_cycle",
    "small_lift",
    "write_out",
]
