"""A case that stands for every w. An answer read from its own weights would pass for one about all."""

from typing import NoReturn

from proofs_check.statements import Case
from toolkit import InputError, Program
from toolkit.minsum.variant import Variant


def _refuse(_: object) -> NoReturn:
    raise InputError(
        "for all real weights a case has no w, no LP and no run of its own; read its graph, its program's "
        "rows, b and X, or converges_for_all_weights"
    )


class _Structure(Program):
    """A program whose weights cannot be read. `with_weights` makes an ordinary one."""

    w = scaled_w = property(_refuse)  # type: ignore[assignment]

    def _with(self, **changes: object) -> Program:
        changed = super()._with(**changes)
        return changed if "w" in changes else _structure_of(changed)

    def __repr__(self) -> str:
        return f"the structure of {self.with_weights(1)!r}"


def _structure_of(program: Program) -> Program:
    structure = object.__new__(_Structure)
    vars(structure).update(vars(Program._with(program)))
    return structure


class Weightless(Case):
    """What a conjecture is given in a search over all real weights."""

    lp = trace = property(_refuse)  # type: ignore[assignment]

    @classmethod
    def of(cls, case: Case) -> Case:
        """The case with its weights hidden."""
        weightless = cls(_structure_of(case.program), case.budget, case.max_iterations, case.variant)
        weightless.graph = case.graph
        return weightless

    def under(self, variant: Variant) -> Case:
        return self.of(super().under(variant))
