"""What checking produces: steps, runs of a proof, findings and results."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from proofs_check.statements.case import Case
from toolkit.support.rationals import any_digits
from toolkit.trees import Hybrids, SharedHybrids

Verdict = Literal["holds", "refuted", "not-applicable", "incomplete"]
Form = Literal["explicit", "shared"]
#: Where a step was carried out. A step on the "girth argument" trusts Proposition 10 for the lift's girth.
Basis = Literal["instance", "lift", "tree", "girth argument"]


@dataclass(frozen=True)
class Step:
    """One claim of a proof, with its numbers and its witness. `fault` says why it fails, if it does."""

    name: str
    claim: str
    fault: str | None
    numbers: Mapping[str, Any] = field(default_factory=dict)
    witness: Mapping[str, Any] = field(default_factory=dict, repr=False)
    basis: Basis = "instance"

    @property
    def ok(self) -> bool:
        """Whether the claim is true."""
        return self.fault is None

    @any_digits()
    def to_dict(self) -> dict[str, Any]:
        """The step as JSON data."""
        return plain({"name": self.name, "ok": self.ok, **vars(self)})


def unless(true: bool, fault: str) -> str | None:
    """The fault of a step whose claim is a plain comparison."""
    return None if true else fault


def until_broken(steps: Iterable[Step]) -> tuple[Step, ...]:
    """Execute steps up to the first that fails: the later ones rest on it."""
    done = []
    for step in steps:
        done.append(step)
        if not step.ok:
            break
    return tuple(done)


def first_broken(steps: Iterable[Step]) -> Step | None:
    """The first step that fails."""
    return next((step for step in steps if not step.ok), None)


@dataclass(frozen=True)
class Run:
    """One pass through a proof: from the root value `beta`, a step of `sign` loses nothing.

    `hybrids` holds the trees and assignments, unless the proof broke before it built them.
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

    def _repr_html_(self) -> str:
        from proofs_check.statements.views import run_view

        return run_view(self)

    def to_dict(self, *, steps: bool = True) -> dict[str, Any]:
        """The run as JSON data."""
        keys = ("root", "t", "beta", "sign", "form", "tree_size", "skinny_index", "skinny_variables")
        summary = {key: getattr(self, key) for key in keys} | {"ok": self.broken is None}
        return summary | ({"steps": [step.to_dict() for step in self.steps]} if steps else {})


@dataclass(frozen=True)
class Finding:
    """The steps that test a conclusion or execute a proof, and in words what they `covered`."""

    steps: tuple[Step, ...]
    covered: str
    numbers: Mapping[str, Any] = field(default_factory=dict)
    runs: tuple[Run, ...] = ()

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


@dataclass(frozen=True, eq=False)
class Result:
    """The verdict on one statement and one instance. Only a result that holds is true.

    `reason` says what was covered, what the witness shows, which `hypothesis` fails, or which budget
    ran out. `dropped` lists the hypotheses that were dropped and that the instance does not meet.
    """

    statement: str
    verdict: Verdict
    reason: str
    case: Case = field(repr=False)
    steps: tuple[Step, ...] = field(default=(), repr=False)
    runs: tuple[Run, ...] = field(default=(), repr=False)
    witness: Mapping[str, Any] | None = field(default=None, repr=False)
    numbers: Mapping[str, Any] = field(default_factory=dict, repr=False)
    hypothesis: str | None = field(default=None, repr=False)
    dropped: tuple[str, ...] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    @property
    def steps_executed(self) -> int:
        """The number of steps, over all runs."""
        return len(self.steps) + sum(len(run.steps) for run in self.runs)

    @property
    def shown_run(self) -> Run | None:
        """The run most worth reading: the first that breaks, or else a largest of the explicit ones."""
        broken = next((run for run in self.runs if run.broken), None)
        return broken or max(
            self.runs, key=lambda r: (r.form == "explicit", r.skinny_variables), default=None
        )

    def _repr_html_(self) -> str:
        from proofs_check.statements.views import result_view

        return result_view(self)

    @any_digits()
    def to_dict(self, *, all_steps: bool = False) -> dict[str, Any]:
        """The result as JSON data. Without `all_steps`, only the steps of `shown_run` are given."""
        shown = self.shown_run
        steps = self.steps + (shown.steps if shown and not all_steps else ())
        keys = (
            "statement",
            "verdict",
            "reason",
            "witness",
            "hypothesis",
            "dropped",
            "numbers",
            "steps_executed",
        )
        return plain({key: getattr(self, key) for key in keys}) | {
            "breaks_at": shown.broken.name if shown and shown.broken else None,
            "steps": [step.to_dict() for step in steps],
            "runs": [run.to_dict(steps=all_steps) for run in self.runs],
        }


def plain(value: Any) -> Any:
    """`value` as JSON data: rationals and infinities become strings."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [item if type(item) is int else plain(item) for item in value]
    if isinstance(value, Fraction) or (isinstance(value, float) and math.isinf(value)):
        return str(value)
    return value
