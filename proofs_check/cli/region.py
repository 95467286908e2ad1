"""The command `region`: where min-sum converges, over one or two parameters."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.cli.loading import takes_instance
from proofs_check.cli.options import BUDGET, Budget
from proofs_check.cli.output import AsJson, emit, paragraph, say

if TYPE_CHECKING:
    from toolkit import Program

Ranges = Annotated[
    list[str] | None,
    typer.Option(
        "--range", metavar="a=LOW..HIGH", help="A parameter's range, ends included; by default above 0."
    ),
]

# Each set of a region, as the start of a sentence.
_SENTENCES = {
    "converges": "min-sum converges",
    "fails": "min-sum fails",
    "integral": "the LP has one optimum, an integral one,",
    "fractional": "the LP has one optimum, a fractional one,",
    "ambiguous": "the LP has several optima",
    "missed": "min-sum misses a unique integral optimum",
}


@takes_instance
def region(
    program: Program,
    weights: Annotated[
        str, typer.Option(metavar="W", help="One for each variable, affine in one or two names: a,a,1,1,2*b.")
    ],
    ranges: Ranges = None,
    latex: Annotated[bool, typer.Option("--latex", help="Write the conditions in LaTeX.")] = False,
    budget: Budget = BUDGET,
    as_json: AsJson = False,
) -> None:
    """Find exactly where min-sum converges, for weights with parameters."""
    from toolkit.support.phrases import counted
    from toolkit.weights import ParameterSet, region
    from toolkit.weights.solver import version

    def written(members: ParameterSet) -> str:
        return f"${members.within_domain(latex=True)}$" if latex else members.within_domain()

    found = region(program, weights, ranges, budget=budget)
    if as_json:
        emit(found.to_dict())
        return
    domain = f"${found.domain.latex()}$" if latex else found.domain
    whole = f"for {domain}" if found.domain.inequalities else "everywhere"
    paragraph(f"With w = ({', '.join(map(str, found.weights))}), {whole}:")
    for name, start in _SENTENCES.items():
        members = getattr(found, name)
        where = "throughout" if members == found.domain else f"exactly for {written(members)}"
        paragraph(f"{start} {where if members else 'nowhere'}", "  ")
    say(f"This rests on the SMT solver {version()}. Runs agree at {counted(found.confirmed, 'point')}.")
