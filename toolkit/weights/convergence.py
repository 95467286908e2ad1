"""Whether min-sum finds every unique integral optimum on a structure."""

from toolkit.lp import OptimalFace, solve_lp
from toolkit.minsum import limit
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import OverBudget
from toolkit.support.phrases import vector
from toolkit.weights.encoding import Encoding, require_room
from toolkit.weights.small import Weights, failing_on_grid, small_integers
from toolkit.weights.solver import BUDGET, solve_for


def converges_for_all_weights(program: Program, *, budget: int = BUDGET) -> bool:
    """Whether min-sum ends at the LP's optimum for every real w that makes it unique and integral.

    Parameters
    ----------
    program : Program
        Gives A, b and X. Its own weights are not used.
    budget : int
        Scales the solver's steps. They are counted, so every run gives the same answer.

    Returns
    -------
    bool
        True rests on the SMT solver. False rests on weights that were run, which `failing_weights` gives.

    Raises
    ------
    OverBudget
        If the formula is too large, or the solver does not decide it.

    Examples
    --------
    >>> from toolkit import example
    >>> converges_for_all_weights(example("k4")), converges_for_all_weights(example("k23"))
    (True, False)
    """
    return failing_weights(program, budget=budget) is None


def failing_weights(program: Program, *, budget: int = BUDGET) -> Weights | None:
    """Small integer weights for which the LP has one optimum, an integral one, and min-sum misses it.

    Parameters
    ----------
    program : Program
        Gives A, b and X. Its own weights are not used.
    budget : int
        Scales the solver's steps.

    Returns
    -------
    tuple of int, or None
        Weights that the exact LP and min-sum itself have confirmed; None if no real weights do that.

    Raises
    ------
    OverBudget
        If the formula is too large, or the solver does not decide it.

    Examples
    --------
    >>> from toolkit import example
    >>> failing_weights(example("k23"))
    (1, 1, 1, 1, 1)
    """
    require_room(program, iterations=2, budget=budget)

    def fails(w: Weights) -> bool:
        with progress.muted():
            return _misses_optimum(program.with_weights(w))

    if found := next(filter(fails, failing_on_grid(program)), None):
        return found
    encoding = Encoding(program, integral=True)
    encoding.script.require(encoding.unique())
    encoding.script.require(encoding.misses_optimum())
    if (w := solve_for(encoding.w, encoding.script.text(), budget)) is None:
        return None
    if found := small_integers(w, fails):
        return found
    raise OverBudget(f"the solver says that min-sum fails at w = {vector(w)}, but no run confirmed it")


def _misses_optimum(program: Program) -> bool:
    try:
        optimum = solve_lp(program)
        if any(value.denominator > 1 for value in optimum.x) or not OptimalFace(optimum).unique:
            return False
        end = limit(program)
    except OverBudget:
        return False
    return not end.even.estimate == end.odd.estimate == optimum.x
