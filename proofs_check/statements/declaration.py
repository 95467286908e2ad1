"""What a statement declares about itself: all that the rest of the toolkit needs to know of it."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from proofs_check.statements.batches import Batch
from proofs_check.statements.case import Case
from proofs_check.statements.findings import Finding
from proofs_check.statements.formula import Condition, Formula
from proofs_check.statements.forward.proof import ForwardProof
from proofs_check.statements.steps import require_words
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.support.weight_arrays import Lanes


@dataclass(frozen=True)
class Hypothesis:
    """A named assumption of a statement.

    Attributes
    ----------
    name : str
        What `drop` calls it.
    wording : str
    failure : function of a Case
        Says in words how the instance misses the assumption, or returns None.
    droppable : bool
        False if there is nothing to state without it.
    batch : function, optional
        Which instances of a batch meet it, for a fast search. Not for users' hypotheses.
    formula : function, optional
        Which real weights meet it, for a solver. Not for users' hypotheses.
    """

    name: str
    wording: str
    failure: Callable[[Case], str | None]
    droppable: bool = True
    _: KW_ONLY
    batch: Callable[[Batch], Lanes | bool] | None = field(default=None, repr=False)
    formula: Condition | None = field(default=None, repr=False)

    def missed_by(self, case: Case) -> str | None:
        """How the instance misses it; None if it does not."""
        failure = self.failure(case)
        require_words(failure, f"the failure of the hypothesis {self.name}")
        return failure


class Figure(NamedTuple):
    """The kind of figure that a report shows beside a statement, and its caption."""

    kind: str
    caption: str


@dataclass(frozen=True)
class Statement:
    """A claim about an instance: one of the paper's, a false variant, one of ours, or a user's own.

    A user's statement needs only the first four attributes, and perhaps `hypotheses`. It is never taken
    to be true, whatever it declares, and so holds only where its conclusion is decided.

    Attributes
    ----------
    id, title, wording : str
    conclusion : function of a Case
        Tests the statement on an instance that meets the hypotheses, and returns a `Finding`.
    hypotheses : tuple of Hypothesis
    rests_on : tuple of str
        The ids of the statements that its proof uses.
    proof : function of a Case and the conclusion's Finding, optional
        Executes a proof that is a construction of its own.
    in_paper : bool
        Among `STATEMENTS`, whether it is one of the paper's numbered statements. It says nothing of truth.
    expected : bool or None
        True if it is proved, False if it is known to be false, and None if it is open.
    source : str
        Where it is stated. Empty for a user's statement.
    variant, forward, batch, formula, search_defaults, figure, showcase, evidence
        These serve the toolkit's own statements, and may change. They are the variant of min-sum that it
        speaks of, its forward proof, its test on arrays, its form for all real weights, the space that
        suits it, its figure, the example that shows it best, and its evidence for a certificate.
    """

    id: str
    title: str
    wording: str
    conclusion: Callable[[Case], Finding] = field(repr=False)
    hypotheses: tuple[Hypothesis, ...] = field(default=(), repr=False)
    rests_on: tuple[str, ...] = field(default=(), repr=False)
    proof: Callable[[Case, Finding], Finding] | None = field(default=None, repr=False)
    in_paper: bool = field(default=True, repr=False)
    _: KW_ONLY
    expected: bool | None = None
    source: str = ""
    variant: Variant = field(default=STANDARD, repr=False)
    forward: ForwardProof | None = field(default=None, repr=False)
    batch: Callable[[Batch], Lanes] | None = field(default=None, repr=False)
    formula: Formula | None = field(default=None, repr=False)
    search_defaults: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)
    figure: Figure | None = field(default=None, repr=False)
    showcase: str | None = field(default=None, repr=False)
    evidence: Callable[[Case, Finding], dict[str, Any] | None] | None = field(default=None, repr=False)

    def assumed(self, drop: Collection[str] = ()) -> tuple[Hypothesis, ...]:
        """The hypotheses that remain when those named in `drop` are dropped."""
        return tuple(h for h in self.hypotheses if not (h.droppable and h.name in drop))

    def failures(self, case: Case, drop: Collection[str] = ()) -> Iterator[tuple[Hypothesis, str]]:
        """The remaining hypotheses that an instance misses, in order, each with how it does."""
        return ((h, failure) for h in self.assumed(drop) if (failure := h.missed_by(case)))

    def unmet(self, case: Case, drop: Collection[str] = ()) -> str | None:
        """The first remaining hypothesis that fails, in words; None if the statement applies."""
        return next((f"{h.name}: {failure}" for h, failure in self.failures(case, drop)), None)

    def view(self, case: Case) -> Case:
        """The case that `conclusion`, `proof` and `evidence` are given: under the statement's `variant`."""
        return case.printed if self.variant.as_printed else case
