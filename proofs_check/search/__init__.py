"""From a claim to its smallest counterexample, or to an exact account of where it holds."""

from proofs_check.search.outcome import Interrupted, Outcome
from proofs_check.search.running.records import read_finds
from proofs_check.search.searching import search
from proofs_check.search.spaces.graphs import Graphs
from proofs_check.search.spaces.matrices import Matrices
from proofs_check.search.spaces.random_programs import Random

__all__ = ["Graphs", "Interrupted", "Matrices", "Outcome", "Random", "read_finds", "search"]
