"""A statement as a claim: on an instance, under several variants, or for all real weights."""

from dataclasses import dataclass
from typing import Any

from proofs_check.search.claims.claim import SOLVER_PACE, USER_PACE, Claim, Judgement, Pace
from proofs_check.search.claims.functions import UserFile, file_of, guarded
from proofs_check.search.claims.identity import statement_digest
from proofs_check.statements import STATEMENTS, Case, Result, Statement
from proofs_check.statements.batches import Batch
from proofs_check.statements.catalogue import resolve
from proofs_check.statements.real_weights import decide, require_decidable, scope
from proofs_check.statements.screening import Code, screen
from proofs_check.statements.verdicts import conclude
from toolkit import OverBudget
from toolkit.minsum.departures import ASSUMPTIONS, departures
from toolkit.minsum.iteration import MAX_ITERATIONS
from toolkit.minsum.variant import Variant
from toolkit.support.phrases import counted
from toolkit.support.weight_arrays import Lanes

# A damped run need never repeat. Unless more is asked for, one that is only tried gets so many iterations.
_DAMPED_ITERATIONS = 32


class Declaration:
    """A statement, and how it reaches a worker: ours by its id, a user's whole or as the text of its file."""

    def __init__(self, statement: Statement, file: UserFile | None = None, name: str = "") -> None:
        self.statement, self.file, self._name = statement, file, name
        self.by_user = STATEMENTS.get(statement.id) is not statement

    @classmethod
    def in_file(cls, file: UserFile, name: str) -> "Declaration":
        """The statement that a file calls `name`."""
        (statement,) = resolve(file.namespace[name])
        return cls(statement, file, name)

    @classmethod
    def ours(cls, id: str) -> "Declaration":
        """One of the toolkit's own."""
        return cls(STATEMENTS[id])

    @property
    def reference(self) -> str:
        """What names it to `check`: its id, or its file."""
        return f"{self.file.path}:{self._name}" if self.file else self.statement.id

    def digest(self) -> str:
        """Changes with a user's code."""
        return self.file.digest(self._name) if self.file else statement_digest(self.statement)

    def __reduce__(self) -> tuple[Any, ...]:
        if not self.by_user:
            return Declaration.ours, (self.statement.id,)
        if self.file:
            return Declaration.in_file, (self.file, self._name)
        return Declaration, (self.statement,)


@dataclass(frozen=True)
class StatementClaim(Claim):
    """The conclusion of a statement, without its proof, wherever the hypotheses that remain are met."""

    declaration: Declaration
    drop: tuple[str, ...]

    @property
    def statement(self) -> Statement:
        """What is claimed."""
        return self.declaration.statement

    @property
    def name(self) -> str:
        # Stored states and the JSON key "claim" have this spelling.
        return " --drop ".join((self.statement.id, *self.drop))

    @property
    def identity(self) -> str:
        return f"{self.name}, declared with {self.declaration.digest()}" if self.by_user else self.name

    @property
    def file(self) -> str | None:
        return self.declaration.file.path if self.declaration.file else None

    @property
    def by_user(self) -> bool:
        return self.declaration.by_user

    @property
    def may_sample(self) -> bool:
        return self.statement.batch is None

    @property
    def proved(self) -> bool:
        return bool(self.statement.expected) and not self.drop

    @property
    def pace(self) -> Pace:
        if self.by_user:
            return USER_PACE
        if self.statement.batch:
            return Pace(block=8192, task=200_000, structure=2000)
        return Pace(block=32, task=64, structure=1)

    @property
    def defaults(self) -> dict[str, Any]:
        # Only a fractional b can show what dropping that hypothesis does.
        defaults: dict[str, Any] = {"b": "1/2,1..2"} if "integral-b" in self.drop else {}
        if self.by_user or self.statement.batch or self.statement.search_defaults:
            return dict(self.statement.search_defaults) | defaults
        # It builds a tree or a lift for each instance, so the usual space would take too long.
        return defaults | {"weights": "1..2"} | ({} if self.drop else {"variables": 2})

    @property
    def dropped_assumptions(self) -> tuple[str, ...]:
        """The dropped hypotheses that are about the algorithm."""
        return tuple(name for name in ASSUMPTIONS if name in self.drop)

    def broken_by(self, variant: Variant) -> tuple[str, ...]:
        assumed = (h.name for h in self.statement.assumed(self.drop) if h.droppable and h.name in ASSUMPTIONS)
        return tuple(name for name in assumed if not getattr(variant, name.replace("-", "_")))

    def for_real_weights(self, t: int | None) -> "RealWeightsClaim":
        require_decidable([self.statement], self.drop, t)
        return RealWeightsClaim(self.declaration, self.drop, t)

    def screen(self, batch: Batch) -> Lanes:
        return screen(self.statement, self.drop, batch)

    def judge(self, case: Case) -> Judgement:
        statement = self.statement
        if self.by_user:
            file = self.file or file_of(statement.conclusion)
            return _judgement(guarded(file, conclude, statement, case, self.drop))
        return _judgement(conclude(statement, case, self.drop))


@dataclass(frozen=True)
class DeparturesClaim(StatementClaim):
    """A statement without an assumption on the algorithm. A few variants that break it are tried."""

    @property
    def pace(self) -> Pace:
        return Pace(block=16, task=32, structure=1)

    def screen(self, batch: Batch) -> Lanes:
        return Claim.screen(self, batch)

    def judge(self, case: Case) -> Judgement:
        if not case.program.m:
            # Without a row there is no message, so all variants are one algorithm.
            return super().judge(case)
        variants = [found for name in self.dropped_assumptions for found in departures(case.program, name)]
        in_scope = False
        # Another dropped hypothesis may be enough to break the paper's own algorithm.
        for tried in (case, *(_under(case, variant) for variant in variants)):
            try:
                code = (judgement := super().judge(tried)).code
            except OverBudget:
                code = Code.UNDECIDED
            if code == Code.REFUTED:
                return judgement._replace(case=tried)
            in_scope |= code != Code.OUT_OF_SCOPE
        if in_scope:
            raise OverBudget(f"not refuted by a sample of {counted(len(variants), 'variant')}")
        return Judgement(Code.OUT_OF_SCOPE)


@dataclass(frozen=True)
class RealWeightsClaim(StatementClaim):
    """A statement for every real w on a structure; up to iteration `t`, if it needs such a limit."""

    t: int | None = None

    @property
    def name(self) -> str:
        return super().name + ("" if self.t is None else f" up to t = {self.t}")

    @property
    def pace(self) -> Pace:
        return SOLVER_PACE

    @property
    def scope(self) -> str:
        return f"{scope(self.statement, self.t)}; this rests on the SMT solver"

    def screen(self, batch: Batch) -> Lanes:
        return Claim.screen(self, batch)

    def judge(self, case: Case) -> Judgement:
        result = decide(self.statement, case, self.drop, t=self.t)
        return _judgement(result)._replace(case=result.case)


def _under(case: Case, variant: Variant) -> Case:
    tried = case.under(variant)
    if not variant.undamped and case.max_iterations == MAX_ITERATIONS:
        tried.max_iterations = _DAMPED_ITERATIONS
    return tried


def _judgement(result: Result) -> Judgement:
    if result.verdict == "incomplete":
        raise OverBudget(result.reason, result.limit)
    if result.verdict == "not-applicable":
        return Judgement(Code.OUT_OF_SCOPE)
    if result.verdict == "refuted":
        return Judgement(Code.REFUTED, dict(result.witness or {"reason": result.reason}))
    return Judgement(Code.HOLDS, sampled=not result.complete)
