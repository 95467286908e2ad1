"""The objects of Even and Halabi's paper, built exactly. Nothing here prints or judges a statement."""

from toolkit.examples import EXAMPLES, example
from toolkit.factor_graph import FactorGraph
from toolkit.problem import Program
from toolkit.support.errors import InputError, MinsumError, OverBudget

__all__ = ["EXAMPLES", "FactorGraph", "InputError", "MinsumError", "OverBudget", "Program", "example"]
