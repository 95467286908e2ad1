"""From a claim to its smallest counterexample, or to an exact account of where it holds."""

from proofs_check.search.families import Random
from proofs_check.search.graphs import Graphs
from proofs_check.search.matrices import Matrices
from proofs_check.search.outcome import Interrupted, Outcome
from proofs_check.search.searching import search

__all__ = ["Graphs", "Interrupted", "Matrices", "Outcome", "Random", "search"]
