"""What can be searched: a statement, perhaps with hypotheses dropped, or a user's conjecture."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from proofs_check.search.claims.functions import FileFunction, Function, UserError, names_file
from proofs_check.search.screens import CONCLUSIONS, Code, screen
from proofs_check.statements import STATEMENTS, Case
from proofs_check.statements.batches import Batch
from proofs_check.statements.catalogue import named, require_droppable
from proofs_check.statements.checking import as_tuple
from toolkit import InputError
from toolkit.support.weight_arrays import Lanes

Given = str | os.PathLike[str] | Callable[[Case], Any]


class Pace(NamedTuple):
    """The instances in a block and in a task, and the instances that cost as much as a new structure."""

    block: int
    task: int
    structure: int


class Judgement(NamedTuple):
    """The outcome on one instance, and where a statement's conclusion breaks."""

    code: Code
    witness: dict[str, Any] | None = None


@dataclass(frozen=True)
class StatementClaim:
    """The conclusion of a statement, without its proof, wherever the hypotheses that remain are met."""

    id: str
    drop: tuple[str, ...]

    @property
    def name(self) -> str:
        """The claim as it is typed."""
        return " --drop ".join((self.id, *self.drop))

    @property
    def identity(self) -> str:
        """What tells this claim from any other, in a state file."""
        return self.name

    @property
    def pace(self) -> Pace:
        """Sizes that make a task last a fraction of a second."""
        return Pace(8192, 200_000, 2000) if self.id in CONCLUSIONS else Pace(32, 64, 1)

    @property
    def defaults(self) -> dict[str, Any]:
        """The arguments of a space whose usual values would miss the point, or take too long."""
        if self.id in ("proposition-10", "corollary-11"):
            # They speak of the factor graph alone.
            return {"weights": 1, "b": 1, "X": 1}
        defaults: dict[str, Any] = {"b": "1/2,1..2"} if "integral-b" in self.drop else {}
        if self.id not in CONCLUSIONS:
            return defaults | {"weights": "1..2"} | ({} if self.drop else {"variables": 2})
        return defaults | ({"weights": "-1..3"} if self.id.startswith("definition-16") else {})

    def screen(self, batch: Batch) -> Lanes:
        """The Code of each instance, as far as whole arrays can tell."""
        return screen(STATEMENTS[self.id], self.drop, batch)

    def judge(self, case: Case) -> Judgement:
        """Decide one instance, or raise OverBudget."""
        statement = STATEMENTS[self.id]
        if statement.unmet(case, self.drop):
            return Judgement(Code.OUT_OF_SCOPE)
        witness = statement.conclusion(case).witness
        return Judgement(Code.REFUTED if witness else Code.HOLDS, witness)


@dataclass(frozen=True)
class Conjecture:
    """A function that returns True where it holds, False where it fails and None out of its scope."""

    function: Function
    pace = Pace(2048, 4000, 40)

    @property
    def name(self) -> str:
        """The function's name, after that of its file."""
        return self.function.name

    @property
    def identity(self) -> str:
        """What tells this claim from any other, in a state file."""
        return self.function.identity

    @property
    def defaults(self) -> dict[str, Any]:
        """Nothing is known that would speak against the default values."""
        return {}

    def screen(self, batch: Batch) -> Lanes:
        """Every instance is open until the function has seen it."""
        return np.full(len(batch.weights), Code.OPEN)

    def judge(self, case: Case) -> Judgement:
        """Decide one instance, or raise OverBudget or UserError."""
        answer = self.function(case)
        if answer is None:
            return Judgement(Code.OUT_OF_SCOPE)
        if not isinstance(answer, bool | np.bool_):
            raise UserError(f"the claim must return True, False or None, not {type(answer).__name__}")
        return Judgement(Code.HOLDS if answer else Code.REFUTED)


Claim = StatementClaim | Conjecture


def claim_of(given: Given, drop: Iterable[str] | str = ()) -> Claim:
    """The claim that an id, a file or a function stands for."""
    dropped = tuple(sorted(set(as_tuple(drop))))
    if isinstance(given, str) and (given in STATEMENTS or not names_file(given)):
        try:
            statements = named([given])
        except InputError as error:
            raise InputError(f"{error}; or give a Python file") from None
        require_droppable(statements, dropped)
        return StatementClaim(given, dropped)
    if dropped:
        raise InputError(
            "--drop is for the paper's statements; a conjecture sets its scope by returning None"
        )
    return Conjecture(Function(given) if callable(given) else FileFunction(os.fspath(given), "claim"))
