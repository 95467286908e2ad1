"""Min-sum for t iterations, and for all t. The paper's messages go to the tuned kernels, and no others do."""

from dataclasses import replace

from toolkit.minsum import parallel, plain
from toolkit.minsum.decision import Decision, require_iterations
from toolkit.minsum.history import Limit, Trace
from toolkit.minsum.variant import STANDARD, Variant, checked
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

    Parameters
    ----------
    program : Program
    t : int
        The number of iterations. It may be huge if the run settles sooner.
    variant : Variant
        The start, schedule and damping; by default the paper's.
    as_printed : bool
        Short for a variant in which step 3(a) leaves out the variable's own term.
    max_iterations : int
        The most iterations that are really made.
    budget : int
        The steps that a variant may take: about one for each slope that it updates, and more for
        long fractions. The paper's own messages are not counted.

    Returns
    -------
    Decision
        Its ``delta[v]`` is a pair of ends, and its ``values(v)`` the range between them.

    Raises
    ------
    OverBudget
        If a limit is met before iteration `t`, and the run has not settled.

    Examples
    --------
    >>> from toolkit import example
    >>> run(example("triangle"), 2).estimate, run(example("triangle"), 3).estimate
    ((1, 1, 1), (0, 0, 0))
    >>> run(example("k23"), 10**9, variant=Variant(damping="1/2")).estimate
    (0, 0, 1, 1, 1)
    """
    require_iterations(t)
    variant = checked(variant, program).printed(as_printed)
    if variant.standard_messages:
        return parallel.run(program, t, variant, max_iterations)
    return trace(program, variant=variant, max_iterations=min(t, max_iterations), budget=budget)[t]


def limit(
    program: Program,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_iterations: int = MAX_ITERATIONS,
    budget: int = BUDGET,
) -> Limit:
    """Run until the decisions are known to repeat for ever.

    Parameters
    ----------
    program : Program
    variant, as_printed, max_iterations, budget
        As for `run`.

    Returns
    -------
    Limit

    Raises
    ------
    OverBudget
        If a limit is met first. A damped run may never be decided; `trace` shows what was seen.

    Examples
    --------
    >>> from toolkit import example
    >>> limit(example("four-cycle")).converges, limit(example("k23")).converges
    (True, False)
    >>> limit(example("k23"), variant=Variant(schedule="sequential")).converges
    True
    """
    variant = checked(variant, program).printed(as_printed)
    if variant.standard_messages:
        return parallel.limit(program, variant, max_iterations)
    return trace(program, variant=variant, max_iterations=max_iterations, budget=budget).limit


def trace(
    program: Program,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_iterations: int = MAX_ITERATIONS,
    budget: int = BUDGET,
) -> Trace:
    """Record the two ends of each delta until the run settles, or meets a limit.

    Parameters
    ----------
    program : Program
    variant, as_printed, max_iterations, budget
        As for `run`.

    Returns
    -------
    Trace
        Its `covers_every_t` is false if a limit was met.

    Examples
    --------
    >>> from toolkit import example
    >>> record = trace(example("four-cycle"))
    >>> record.covers_every_t, record.converged_from, record[1000].estimate
    (True, 7, (1, 0, 1, 0))
    """
    variant = checked(variant, program).printed(as_printed)
    if variant.standard_messages:
        return replace(parallel.trace(program, variant, max_iterations), variant=variant)
    return replace(plain.trace(program, variant, max_iterations, budget), variant=variant)
