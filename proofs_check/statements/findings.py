"""What a statement returns: the steps that test its conclusion, and the runs of its proof."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from proofs_check.statements.steps import Step, first_broken
from proofs_check.statements.typesetting import typeset
from proofs_check.statements.views import hybrids_picture, in_notebook, steps_view
from toolkit import Program
from toolkit.support.hypertext import Html, markup, tag
from toolkit.trees import Hybrids, SharedHybrids

Form = Literal["explicit", "shared"]


@dataclass(frozen=True)
class Run:
    """One pass through the proof of Theorem 4 or 17: from one root value, a step loses nothing.

    Attributes
    ----------
    root, t : int
    beta, sign : int
        The root moves from beta to beta + sign.
    form : "explicit" or "shared"
        Whether the computation tree was written out, or its equal subtrees merged.
    skinny_index : int
        Which of the skinny trees was taken.
    steps : tuple of Step
        Up to the first that fails.
    hybrids : Hybrids, SharedHybrids or None
        The trees and assignments, unless the proof broke before it built them.
    """

    root: int
    t: int
    beta: int
    sign: int
    form: Form
    skinny_index: int
    steps: tuple[Step, ...] = field(repr=False)
    hybrids: Hybrids | SharedHybrids | None = field(repr=False)

    @property
    def broken(self) -> Step | None:
        """The step at which the proof breaks."""
        return first_broken(self.steps)

    @property
    def skinny_variables(self) -> int:
        """The number of variables in the skinny tree."""
        return self.hybrids.tally.variables if self.hybrids else 0

    @property
    def tree_size(self) -> int | None:
        """The number of vertices of the computation tree, where it was counted."""
        return next((step.numbers["size"] for step in self.steps if step.name == "ball"), None)

    def title(self, program: Program | None) -> str:
        """Where the run starts, and where it goes."""
        root = program.name(self.root) if program else f"variable {self.root}"
        title = f"Root {root}, t = {self.t}, from beta = {self.beta} to {self.beta + self.sign}"
        return f"{title}, skinny tree {self.skinny_index}" if self.skinny_index else title

    def _view(self, program: Program | None) -> Html:
        picture = hybrids_picture(self.hybrids, self.t) if self.hybrids else None
        title = tag("p", tag("b", typeset(self.title(program), program)))
        return markup(title, picture, steps_view(self.steps, program))

    def _repr_html_(self) -> str:
        return in_notebook(self._view(self.hybrids.realization.program if self.hybrids else None))

    def to_dict(self, *, steps: bool = True) -> dict[str, Any]:
        """The run as JSON data."""
        keys = ("root", "t", "beta", "sign", "form", "tree_size", "skinny_index", "skinny_variables")
        summary = {key: getattr(self, key) for key in keys} | {"ok": self.broken is None}
        return summary | ({"steps": [step.to_dict() for step in self.steps]} if steps else {})


@dataclass(frozen=True)
class Finding:
    """The steps that test a conclusion, or the runs that execute a proof.

    Attributes
    ----------
    steps : tuple of Step
    covered : str
        What they covered, in words.
    numbers : mapping
        Figures worth reporting beside the verdict.
    runs : tuple of Run
    complete : bool
        Whether the steps decide the conclusion for the instance. False if they are only a sample; for a
        proof, if some run that was planned was not made.
    limit : str or None
        The limit that cut the work short, if raising it would help.
    """

    steps: tuple[Step, ...]
    covered: str
    numbers: Mapping[str, Any] = field(default_factory=dict)
    runs: tuple[Run, ...] = ()
    _: KW_ONLY
    complete: bool = True
    limit: str | None = None

    def __post_init__(self) -> None:
        vars(self)["steps"] = tuple(self.steps)

    @property
    def witness(self) -> dict[str, Any] | None:
        """The first step that fails, with its reason and numbers; None if none does."""
        step = first_broken(self.steps)
        if step:
            return {"step": step.name, "reason": step.fault, **step.numbers}
        for run in self.runs:
            if step := run.broken:
                where = {"root": run.root, "t": run.t, "beta": run.beta}
                return {"step": step.name, "reason": step.fault, **step.numbers, **where}
        return None
