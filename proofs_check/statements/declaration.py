"""What a statement declares about itself."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from proofs_check.statements.case import Case
from proofs_check.statements.results import Finding


@dataclass(frozen=True)
class Hypothesis:
    """A named assumption. `failure` says how an instance misses it, or returns None."""

    name: str
    wording: str
    failure: Callable[[Case], str | None]
    droppable: bool = True


@dataclass(frozen=True)
class Statement:
    """A statement of the paper, or a false variant of one.

    `conclusion` decides the statement on an instance. `proof`, for the theorems whose proof is a
    construction of its own, executes that; it is given the conclusion's finding so that it can start
    at a witness. A variant that is not `in_paper` is known to be false, and is checked only by name.
    """

    id: str
    title: str
    wording: str
    conclusion: Callable[[Case], Finding]
    hypotheses: tuple[Hypothesis, ...] = ()
    rests_on: tuple[str, ...] = ()
    proof: Callable[[Case, Finding], Finding] | None = None
    in_paper: bool = True

    def assumed(self, drop: Collection[str] = ()) -> tuple[Hypothesis, ...]:
        """The hypotheses that remain when those named in `drop` are dropped."""
        return tuple(h for h in self.hypotheses if not (h.droppable and h.name in drop))

    def failures(self, case: Case, drop: Collection[str] = ()) -> Iterator[tuple[Hypothesis, str]]:
        """The remaining hypotheses that an instance misses, in order, each with how it does."""
        return ((h, failure) for h in self.assumed(drop) if (failure := h.failure(case)))

    def unmet(self, case: Case, drop: Collection[str] = ()) -> str | None:
        """The first remaining hypothesis that fails, in words; None if the statement applies."""
        return next((f"{h.name}: {failure}" for h, failure in self.failures(case, drop)), None)
