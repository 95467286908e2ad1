"""Computation trees, their DP, and the alternating trees, skinny trees and hybrids of the proofs."""

from toolkit.trees.balls import Ball, ball
from toolkit.trees.dynamic import TreeDP
from toolkit.trees.explicit_hybrids import Hybrids, Tally, hybrids
from toolkit.trees.prefix import PathPrefixTree, path_prefix_tree, tree_size
from toolkit.trees.shared_dp import SharedDP
from toolkit.trees.shared_hybrids import SharedHybrids
from toolkit.trees.skinny import AlternatingTree, alternating_tree

__all__ = [
    "AlternatingTree",
    "Ball",
    "Hybrids",
    "PathPrefixTree",
    "SharedDP",
    "SharedHybrids",
    "Tally",
    "TreeDP",
    "alternating_tree",
    "ball",
    "hybrids",
    "path_prefix_tree",
    "tree_size",
]
