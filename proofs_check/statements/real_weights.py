"""A statement, decided for every real w on one structure.

The solver is asked for weights that meet the hypotheses and break the conclusion. If it finds some, the
verdict is the ordinary engine's on small integers made from them. Only `holds` rests on the solver.
"""

import os
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from proofs_check.statements.case import Case
from proofs_check.statements.catalogue import STATEMENTS
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.formula import Condition, without_weights
from proofs_check.statements.results import Result
from proofs_check.statements.steps import Step
from proofs_check.statements.verdicts import conclude, judge
from toolkit import InputError, OverBudget
from toolkit.minsum.departures import ASSUMPTIONS
from toolkit.minsum.variant import STANDARD
from toolkit.support import progress
from toolkit.support.files import write_atomically
from toolkit.support.phrases import vector
from toolkit.support.rationals import any_digits
from toolkit.weights.encoding import Encoding, require_room
from toolkit.weights.script import TRUE
from toolkit.weights.small import Weights, small_integers
from toolkit.weights.solver import solve_for, version

#: How far iterations are unrolled when no t is given and no induction covers them all.
DEFAULT_T = 4

Path = str | os.PathLike[str]


def by_default() -> list[Statement]:
    """The statements that are decided when none is named."""
    return [
        statement for statement in STATEMENTS.values() if statement.formula and statement.formula.by_default
    ]


def require_decidable(statements: Sequence[Statement], drop: Collection[str], t: int | None) -> None:
    """Refuse what the formulas do not speak of, and a t that would be ignored."""
    for statement in statements:
        if not _decidable(statement):
            choices = ", ".join(each.id for each in STATEMENTS.values() if _decidable(each))
            raise InputError(f"{statement.id} cannot be decided for all real weights; these can: {choices}")
    if assumption := next((name for name in ASSUMPTIONS if name in drop), None):
        raise InputError(
            f"real weights are decided only for the paper's algorithm, so {assumption} cannot be dropped"
        )
    if t is not None and (not isinstance(t, int) or t < 0):
        raise InputError(f"t counts iterations and cannot be {t!r}")
    if t is not None and not any(each.formula and each.formula.up_to for each in statements):
        raise InputError(
            f"{', '.join(each.id for each in statements)} is decided for all iterations at once, and takes "
            "no t"
        )


def scope(statement: Statement, t: int | None = None) -> str:
    """How far every complete `holds` of the statement reaches, in words."""
    formula = statement.formula
    if formula and formula.only:
        return f"for {formula.only}"
    return f"up to t = {t}" if formula and formula.up_to and t is not None else "for every t"


def _decidable(statement: Statement) -> bool:
    return bool(statement.formula) and all(h.formula for h in statement.hypotheses)


def decide(
    statement: Statement,
    case: Case,
    drop: Collection[str] = (),
    *,
    t: int | None = None,
    smt: Path | None = None,
) -> Result:
    """The verdict for every real w on the case's structure. A refutation has a case of its own."""
    return decide_all([statement], case, drop, t=t, smt=smt)[0]


@any_digits()
def decide_all(
    statements: Sequence[Statement],
    case: Case,
    drop: Collection[str] = (),
    *,
    t: int | None = None,
    smt: Path | None = None,
) -> list[Result]:
    """The same for several statements, whose formulas go to one file."""
    require_decidable(statements, drop, t)
    if case.variant != STANDARD:
        raise InputError(
            "only the paper's algorithm is decided for all real weights, not one with "
            f"{case.variant.describe()}"
        )
    questions = [_Question(statement, case, drop, t) for statement in statements]
    try:
        return [question.answer() for question in questions]
    finally:
        # Also after Ctrl-C: a formula that takes long here is the one to hand to another solver.
        if smt is not None:
            texts = [text for question in questions for text in question.formulas]
            write_atomically(smt, "(reset)\n".join(texts) or "; No formula was written: see the verdicts.\n")


class _Settled(Exception):
    """Carries a verdict that is not the solver's `holds` out of the engine."""

    def __init__(self, result: Result) -> None:
        self.result = result


class _Question:
    """One statement on one structure."""

    def __init__(self, statement: Statement, case: Case, drop: Collection[str], t: int | None) -> None:
        assert statement.formula is not None
        self._statement, self._formula, self._case, self._drop = statement, statement.formula, case, drop
        self._t, self._run = t, cache(self._conclude)
        self._assumed = [h for h in statement.assumed(drop) if h.formula is not without_weights]
        #: The formulas on which the verdict rests, as SMT-LIB.
        self.formulas: list[str] = []

    def answer(self) -> Result:
        statement = self._statement
        of_structure = tuple(h for h in statement.hypotheses if h.formula is without_weights)
        try:
            result = judge(
                replace(statement, hypotheses=of_structure),
                self._case,
                self._drop,
                lambda *_: (self._finding(), None),
            )
        except _Settled as settled:
            result = settled.result
        return replace(result, declared=statement, numbers={**result.numbers, "weights": "real"})

    def _finding(self) -> Finding:
        formula = self._formula
        if formula.outright:
            text = self._text(formula.outright, "", integral=formula.integral)
            self.formulas.append(text)
            for w in formula.likely(self._case.program):
                if self._refutes(w):
                    raise self._refutation(w)
            self._refute_by(text)
        reached = None if self._by_induction() else self._unroll()
        self._require_applicable()
        when = " at every t" if formula.induction else ""
        if reached is not None:
            when = f" at t <= {reached}"
        solver = f"rests on the SMT solver {version()}"
        claim = f"The conclusion is true{when} for every real w that meets the hypotheses."
        step = Step("unsatisfiable", claim, None, notes=(f"This {solver}.",))
        only = f", for {formula.only}" if formula.only else ""
        return Finding(
            (step,),
            f"every real w{when}{only}; this {solver}",
            {"solver": version(), "up_to": reached, "only": formula.only or None},
            complete=reached is None or self._t is not None,
        )

    def _by_induction(self) -> bool:
        """Whether an induction covers every t. If not, the iterations are still there to be unrolled."""
        if not self._formula.induction:
            return False
        self.formulas.append(self._text(self._formula.induction, " at any t", exact=False))
        try:
            if self._solve(self.formulas[-1]) is None:
                return True
        except OverBudget:
            if self._t is None or not self._formula.up_to:
                raise
        if not self._formula.up_to:
            raise RuntimeError(f"the solver says that the induction for {self._statement.id} fails")
        self.formulas.pop()
        return False

    def _unroll(self) -> int | None:
        """Look for a failure at few iterations first, as most are found there. Return how far it got."""
        reached, kept = None, len(self.formulas)
        if not (up_to := self._formula.up_to):
            return None
        for t in _doubling(DEFAULT_T if self._t is None else self._t):
            try:
                self.formulas[kept:] = [self._text(partial(up_to, t), f" at t <= {t}", iterations=2 * t)]
                self._refute_by(self.formulas[-1], t)
            except OverBudget as error:
                so_far = f"no real w refutes it at t <= {reached}, but at t <= {t} " if reached else ""
                raise OverBudget(so_far + error.reason, error.limit) from None
            reached = t
        return reached

    def _require_applicable(self) -> None:
        """A statement whose hypotheses no weights meet does not hold: it does not apply."""
        if not self._assumed or self._met(self._assumed):
            return
        unmet = next(h for i, h in enumerate(self._assumed) if not self._met(self._assumed[: i + 1]))
        reason = f"needs {unmet.name} ({unmet.wording}): no real w meets it"
        raise _Settled(
            Result(
                self._statement.id, "not-applicable", reason, self._case, hypothesis=unmet.name, complete=True
            )
        )

    def _met(self, hypotheses: Sequence[Hypothesis]) -> bool:
        integral = self._formula.integral and not self._formula.up_to
        encoding = _assuming(hypotheses, Encoding(self._case.program, integral=integral))
        return self._solve(encoding.script.text()) is not None

    def _text(
        self, fails: Condition, when: str, *, iterations: int = 2, integral: bool = False, exact: bool = True
    ) -> str:
        require_room(self._case.program, iterations, self._case.budget)
        encoding = _assuming(self._assumed, Encoding(self._case.program, integral=integral))
        failure = fails(encoding)
        encoding.script.comment("The conclusion fails." if exact else "The induction fails.")
        encoding.script.require(failure)
        dropped = [h.name for h in self._statement.hypotheses if h.droppable and h.name in self._drop]
        title = self._statement.id + (f" without {', '.join(dropped)}" if dropped else "")
        meaning = "; a solution's w0, w1, ... do" if exact else ""
        return (
            f"; {title}. If this is unsat, no real weights refute "
            f"it{when}{meaning}.\n{encoding.script.text()}"
        )

    def _solve(self, text: str) -> list[Fraction] | None:
        # Statements that differ only in the title share the answer.
        return self._case.once(_solution, text[text.index("(set-logic") :])

    def _refute_by(self, text: str, t: int | None = None) -> None:
        """Raise the refutation that the formula's solution gives, if it has one."""
        if (w := self._solve(text)) is None:
            return
        progress.report(f"{self._statement.id}: making the solver's weights small")
        found = small_integers(w, partial(self._refutes, within=t)) or small_integers(w, self._refutes)
        if found:
            raise self._refutation(found)
        run = self._run(tuple(w))
        if run.verdict == "incomplete":
            raise OverBudget(f"the solver refutes it with w = {vector(w)}, but there {run.reason}", run.limit)
        raise RuntimeError(
            f"the solver refutes {self._statement.id} with w = {vector(w)}, and a run does not"
        )

    def _conclude(self, w: Sequence[Fraction] | Weights) -> Result:
        case = Case(self._case.program.with_weights(w), self._case.budget, self._case.max_iterations)
        case.graph = self._case.graph
        with progress.muted():
            return conclude(self._statement, case, self._drop)

    def _refutes(self, w: Weights, within: int | None = None) -> bool:
        run = self._run(w)
        if run.witness is None:
            return False
        if within is not None and max(run.witness.get("t", 0), run.witness.get("s", 0)) > within:
            return False
        try:
            return self._formula.shown_by(run.case)
        except OverBudget:
            return False

    def _refutation(self, w: Weights) -> _Settled:
        run = self._run(w)
        reason = f"with w = ({', '.join(map(str, w))}), {run.reason}"
        return _Settled(replace(run, reason=reason, witness={**(run.witness or {}), "w": w}))


def _assuming(hypotheses: Sequence[Hypothesis], encoding: Encoding) -> Encoding:
    for hypothesis in hypotheses:
        assert hypothesis.formula is not None
        if (term := hypothesis.formula(encoding)) != TRUE:
            encoding.script.comment(f"{hypothesis.name}: {hypothesis.wording}.")
            encoding.script.require(term)
    return encoding


def _doubling(last: int) -> Iterator[int]:
    t = 2
    while t < last:
        yield t
        t *= 2
    yield last


def _solution(case: Case, text: str) -> list[Fraction] | None:
    return solve_for(Encoding(case.program).w, text, case.budget)
