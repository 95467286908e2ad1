"""What a search asks of a claim, and the simplest claim: a user's conjecture."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from proofs_check.search.claims.functions import FileFunction, Function, UserError
from proofs_check.search.claims.weightless import Weightless
from proofs_check.statements import Case
from proofs_check.statements.batches import Batch
from proofs_check.statements.screening import Code
from toolkit.minsum.variant import Variant
from toolkit.support.weight_arrays import Lanes

_LONGEST_REASON = 1000


class Pace(NamedTuple):
    """The instances in a block and in a task, and the instances that cost as much as a new structure.

    A task should last a fraction of a second. A state file counts blocks, so their size must not change.
    """

    block: int
    task: int
    structure: int


#: For a user's code, which reads its answers from arrays.
USER_PACE = Pace(block=2048, task=4000, structure=40)
#: For claims that ask a solver about each structure.
SOLVER_PACE = Pace(block=1, task=4, structure=0)


class Judgement(NamedTuple):
    """The outcome on one instance.

    `witness` says where the claim breaks. `case` is where it does, if that is the instance under other
    weights or another variant. A claim that is known to be true can hold though it was only `sampled`.
    """

    code: Code
    witness: dict[str, Any] | None = None
    case: Case | None = None
    sampled: bool = False


class Claim(ABC):
    """Something that holds, fails or says nothing on each instance."""

    @property
    @abstractmethod
    def name(self) -> str:
        """The claim as it is typed."""

    @property
    @abstractmethod
    def identity(self) -> str:
        """What tells this claim from any other, in a state file."""

    @property
    @abstractmethod
    def pace(self) -> Pace:
        """How to cut the space into tasks."""

    @abstractmethod
    def judge(self, case: Case) -> Judgement:
        """Decide one instance. Raises OverBudget if it stays undecided, or UserError."""

    @abstractmethod
    def for_real_weights(self, t: int | None) -> "Claim":
        """The claim about a structure, whatever its weights."""

    @property
    def by_user(self) -> bool:
        """Whether it is a user's code, which may read anything of a case."""
        return True

    @property
    @abstractmethod
    def file(self) -> str | None:
        """The user's file that it was read from."""

    @property
    def may_sample(self) -> bool:
        """Whether its test can leave a part of an instance untried."""
        return False

    @property
    def proved(self) -> bool:
        """Whether it is known to be true, and so may hold on a sample."""
        return False

    @property
    def scope(self) -> str | None:
        """How far "holds" reaches and what it rests on, if that needs saying."""
        return None

    def broken_by(self, variant: Variant) -> tuple[str, ...]:
        """Its assumptions on the algorithm that a variant does not meet."""
        return ()

    @property
    def defaults(self) -> dict[str, Any]:
        """The arguments of a space whose usual values would miss the point, or take too long."""
        return {}

    def screen(self, batch: Batch) -> Lanes:
        """The Code of each instance under the paper's algorithm, as far as whole arrays can tell."""
        return np.full(len(batch.weights), Code.OPEN)


@dataclass(frozen=True)
class Conjecture(Claim):
    """A function that returns True where it holds, False where it fails and None out of its scope."""

    function: Function | FileFunction
    of_structures: bool = False

    @property
    def name(self) -> str:
        return self.function.name

    @property
    def identity(self) -> str:
        return self.function.identity

    @property
    def file(self) -> str | None:
        return self.function.file

    @property
    def pace(self) -> Pace:
        return SOLVER_PACE if self.of_structures else USER_PACE

    def for_real_weights(self, t: int | None) -> "Conjecture":
        return replace(self, of_structures=True)

    def judge(self, case: Case) -> Judgement:
        answer, witness = self.function(Weightless.of(case) if self.of_structures else case), None
        if isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], str):
            answer, witness = answer[0], {"reason": answer[1][:_LONGEST_REASON]}
        if answer is None:
            return Judgement(Code.OUT_OF_SCOPE)
        if not isinstance(answer, bool | np.bool_):
            raise UserError(
                f'the claim must return True, False, (False, "a reason") or None, not {type(answer).__name__}'
            )
        return Judgement(Code.HOLDS) if answer else Judgement(Code.REFUTED, witness)
