"""z3 under a counted budget. This is the only module that loads it, and only when a formula is solved."""

import threading
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from toolkit.support.errors import InputError, OverBudget
from toolkit.support.rationals import any_digits
from toolkit.weights.script import Term

BUDGET = 1_000_000
#: How many of z3's own steps one step of a budget buys.
STEPS = 500
# z3 holds its limit in 32 bits, so a larger allowance is handed over in parts.
_MOST_AT_ONCE = 2**32 - 1
_POLL_SECONDS = 0.1


class Allowance:
    """The solver's steps that are left for one question, however many formulas that takes."""

    def __init__(self, budget: int = BUDGET) -> None:
        if budget < 1:
            raise InputError("the budget must be positive")
        self.budget, self.spent = budget, 0

    @property
    def left(self) -> int:
        """The steps not yet spent."""
        return STEPS * self.budget - self.spent


class Solver:
    """One formula in a context of its own, so that no earlier work changes its answer or its cost."""

    def __init__(self, text: str, allowance: Allowance) -> None:
        import z3

        self._z3, self._allowance, self._counted = z3, allowance, 0
        self._context = z3.Context()
        # The simple solver has no tactic that looks at the clock.
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(ctrl_c=False)
        self._solver.from_string(text)

    def satisfiable(self) -> bool:
        """Whether the formula has a solution. Raises OverBudget when the allowance runs out."""
        while (steps := min(self._allowance.left, _MOST_AT_ONCE)) > 0:
            self._solver.set(rlimit=steps)
            answer, before = self._check(), self._counted
            self._counted = int(self._solver.statistics().get_key_value("rlimit count"))
            if answer != self._z3.unknown:
                self._allowance.spent += self._counted - before
                return answer == self._z3.sat
            self._allowance.spent += steps
        raise OverBudget(
            f"the solver had not decided after {STEPS * self._allowance.budget:,} of its steps",
            limit="budget",
        )

    def _check(self) -> Any:
        """Solve in a second thread, which leaves this one free to take Ctrl-C as Python always does."""
        outcome: list[Any] = []
        done = threading.Event()

        def work() -> None:
            try:
                outcome.append(self._solver.check())
            except self._z3.Z3Exception as error:
                outcome.append(OverBudget(f"the solver gave up: {error}"))
            finally:
                done.set()

        threading.Thread(target=work, daemon=True).start()
        try:
            while not done.wait(_POLL_SECONDS):
                pass
        finally:
            while not done.is_set():
                self._context.interrupt()
                done.wait(_POLL_SECONDS)
        if isinstance(outcome[0], OverBudget):
            raise outcome[0]
        return outcome[0]

    @any_digits()
    def values(self, unknowns: Sequence[Term]) -> list[Fraction]:
        """Real unknowns in the solution just found."""
        model = self._solver.model()
        found = (model.eval(self._z3.Real(name, self._context), model_completion=True) for name in unknowns)
        return [Fraction(value.as_string()) for value in found]

    def version(self) -> str:
        """Such as 'z3 4.13.0'."""
        return f"z3 {self._z3.get_version_string()}"
