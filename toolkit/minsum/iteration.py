"""Min-sum for t iterations, and for all t."""

from toolkit.minsum import parallel
from toolkit.minsum.decision import Decision, require_iterations
from toolkit.minsum.history import Limit, Trace
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.problem import Program

MAX_ITERATIONS = 100_000
BUDGET = 1_000_000


def run(
    program: Program,
    t: int,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_iterations: int = MAX_ITERATIONS,
    budget: int = BUDGET,
) -> Decision:
    """The decision of Algorithm 1 (packing) or 2 (covering) after `t` iterations.

    With `as_printed`, step 3(a) leaves out the variable's own term, as the paper's text does.

    >>> from toolkit import example
    >>> run(example("triangle"), 2).estimate, run(example("triangle"), 3).estimate
    ((1, 1, 1), (0, 0, 0))
    """
    require_iterations(t)
    variant.require_standard_messages("the tuned kernel")
    return parallel.run(program, t, variant.printed(as_printed), max_iterations)


def limit(
    program: Program,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_iterations: int = MAX_ITERATIONS,
    budget: int = BUDGET,
) -> Limit:
    """Run until the messages repeat; raises OverBudget if they have not by `max_iterations`.

    >>> from toolkit import example
    >>> limit(example("four-cycle")).converges
    True
    """
    variant.require_standard_messages("the tuned kernel")
    return parallel.limit(program, variant.printed(as_printed), max_iterations)


def trace(
    program: Program,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_iterations: int = MAX_ITERATIONS,
    budget: int = BUDGET,
) -> Trace:
    """Record delta until the messages repeat, or until `max_iterations`."""
    variant.require_standard_messages("the tuned kernel")
    return parallel.trace(program, variant.printed(as_printed), max_iterations)
