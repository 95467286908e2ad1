"""Min-sum and the LP for all real weights at once, as formulas that an SMT solver decides exactly."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from toolkit.weights.convergence import converges_for_all_weights, failing_weights

if TYPE_CHECKING:
    from toolkit.weights.regions import Interval, ParameterSet, Polygon, Region, region

__all__ = [
    "Interval",
    "ParameterSet",
    "Polygon",
    "Region",
    "converges_for_all_weights",
    "failing_weights",
    "region",
]


def __getattr__(name: str) -> Any:
    # Regions need sympy, which a check of a small instance must not wait for.
    if name in __all__:
        return getattr(import_module("toolkit.weights.regions"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
