"""z3 under a counted budget. This is the only module that loads it, and only when a formula is solved."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from toolkit.support.errors import OverBudget
from toolkit.support.rationals import any_digits
from toolkit.weights.script import Term, all_of, compare

BUDGET = 1_000_000
#: How many of z3's own steps one step of a budget buys.
STEPS = 500
# z3 holds its limit in 32 bits, so a larger allowance is handed over in parts.
_MOST_AT_ONCE = 2**32 - 1
_STEPS_FOR_POSITIVE = 1_000_000
_POLL_SECONDS = 0.1
# z3 does not count the work of a projection, so it is charged by the formula's length.
_PROJECTION_STEPS_PER_CHARACTER = 30

#: A term taken apart: an operator, a name or a Fraction, and then its arguments.
Tree = tuple[Any, ...]
Answer = TypeVar("Answer")


class Allowance:
    """The solver's steps for one question, however many formulas that takes."""

    def __init__(self, budget: int = BUDGET) -> None:
        self.steps, self.spent = STEPS * budget, 0

    def spend(self, steps: int) -> None:
        """Count work, and raise OverBudget if nothing is left."""
        self.spent += steps
        if self.spent >= self.steps:
            raise OverBudget(f"the solver had not decided after {self.steps:,} of its steps", limit="budget")


class Solver:
    """One formula in a context of its own, so that no earlier work changes its answer or its cost."""

    def __init__(self, text: str, allowance: Allowance) -> None:
        import z3

        self._z3, self._allowance, self._counted, self._length = z3, allowance, 0, len(text)
        self._context = z3.Context()
        # The simple solver has no tactic that looks at the clock.
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(ctrl_c=False)
        self._solver.from_string(text)
        self._formula = self._solver.assertions()

    def require(self, term: Term) -> None:
        """Add a condition on the formula's unknowns."""
        self._solver.from_string(f"(assert {term})")

    def satisfiable(self) -> bool:
        """Whether the formula has a solution. Raises OverBudget when the allowance runs out."""
        while True:
            steps = min(self._allowance.steps - self._allowance.spent, _MOST_AT_ONCE)
            # To z3, a limit of 0 is no limit.
            self._solver.set(rlimit=max(steps, 1))
            answer, before = self._interruptibly(self._solver.check), self._counted
            self._counted = int(self._solver.statistics().get_key_value("rlimit count"))
            if answer != self._z3.unknown:
                self._allowance.spent += self._counted - before
                return answer == self._z3.sat
            self._allowance.spend(steps)

    def _interruptibly(self, work: Callable[[], Answer]) -> Answer:
        """Work in a second thread, which leaves this one free to take Ctrl-C as Python always does."""
        with ThreadPoolExecutor(max_workers=1) as pool:
            future = pool.submit(work)
            try:
                while not wait([future], _POLL_SECONDS).done:
                    pass
            finally:
                while not future.done():
                    self._context.interrupt()
                    wait([future], _POLL_SECONDS)
        try:
            return future.result()
        except self._z3.Z3Exception as error:
            raise OverBudget(f"the solver gave up: {error}") from None

    @any_digits()
    def values(self, unknowns: Sequence[Term]) -> list[Fraction]:
        """Real unknowns in the solution just found."""
        model = self._solver.model()
        found = (model.eval(self._z3.Real(name, self._context), model_completion=True) for name in unknowns)
        return [Fraction(value.as_string()) for value in found]

    def projection(self, unknowns: Mapping[Term, str], keep: Sequence[Term]) -> Tree:
        """A condition on `keep` that the solution just found meets, and under which there is always one."""
        z3 = self._z3

        def work() -> Tree:
            model, declare = self._solver.model(), {"Real": z3.Real, "Bool": z3.Bool}
            declared = {name: declare[sort](name, self._context) for name, sort in unknowns.items()}
            for unknown in declared.values():
                model.eval(unknown, model_completion=True)
            others = [unknown for name, unknown in declared.items() if name not in keep]
            formula = z3.And(*self._formula, z3.BoolVal(True, self._context))
            return self._tree(z3.simplify(model.project(others, formula), som=True), {})

        self._allowance.spend(_PROJECTION_STEPS_PER_CHARACTER * self._length)
        return self._interruptibly(work)

    def _tree(self, term: Any, known: dict[int, Tree]) -> Tree:
        if (key := term.get_id()) not in known:
            if self._z3.is_rational_value(term):
                known[key] = (Fraction(term.as_string()),)
            else:
                known[key] = (term.decl().name(), *(self._tree(child, known) for child in term.children()))
        return known[key]


def solve_for(unknowns: Sequence[Term], text: str, budget: int) -> list[Fraction] | None:
    """Some real unknowns in a solution of a formula, positive if that is soon found; None if it has none."""
    allowance = Allowance(budget)
    solver = Solver(text, allowance)
    if not solver.satisfiable():
        return None
    found = solver.values(unknowns)
    if min(found) <= 0:
        allowance.steps = min(allowance.steps, 2 * allowance.spent + _STEPS_FOR_POSITIVE)
        solver.require(all_of(compare(unknown, ">") for unknown in unknowns))
        with suppress(OverBudget):
            return solver.values(unknowns) if solver.satisfiable() else found
    return found


def version() -> str:
    """Such as 'z3 4.13.0'."""
    import z3

    return f"z3 {z3.get_version_string()}"
