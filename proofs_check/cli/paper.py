"""The commands about the paper as a whole: `reproduce`, `errata` and `statements`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.cli.output import COLOURS, AsJson, emit, exit_for, paragraph, say, table, warn

if TYPE_CHECKING:
    from proofs_check.errata import Erratum
    from proofs_check.reproduce import Reproduction


def reproduce(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Write an HTML report there.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For the random sample.")] = 0,
    sample: Annotated[int, typer.Option(metavar="N", min=0, help="How many random instances.")] = 240,
    as_json: AsJson = False,
) -> None:
    """Check every statement and erratum on the examples and a random sample."""
    from proofs_check.reproduce import reproduce as reproduced

    found = reproduced(seed=seed, sample=sample)
    if as_json:
        emit(found.to_dict())
    else:
        _show_reproduction(found)
    if output:
        from proofs_check.report import write_reproduction

        warn(f"wrote {write_reproduction(found, output)}")
    exit_for([found.verdict])


def _show_reproduction(found: Reproduction) -> None:
    from proofs_check.reproduce import COLUMNS

    examples, width = len(found.examples), max(map(len, found.records))
    say(
        f"Each statement was tried on {examples} named examples and {found.sample:,} random programs (seed "
        f"{found.seed})."
    )
    for heading, records in found.groups.items():
        say()
        table(
            (heading.ljust(width), *COLUMNS), ((r.statement, *(f"{k:,}" for k in r.counts)) for r in records)
        )
    say()
    for column, meaning in COLUMNS.items():
        paragraph(meaning, f"{column:12}")
    say()
    say("Theorems 4 and 7 are one proof in two sets of variables, and share their runs.")
    cases = ", ".join(f"{count:,} with {size}" for size, count in sorted(found.leaves.items()))
    paragraph(
        "Theorem 17's proof has three cases, by how many ends of its path it leaves alone. Its runs: "
        f"{cases}."
    )
    good = sum(erratum.reproduces for erratum in found.errata)
    false = sum(erratum.kind == "false-as-printed" for erratum in found.errata)
    paragraph(
        f"{good} of {len(found.errata)} errata reproduce; 'minsum errata' shows them. {false} make a "
        f"statement false as printed, and {len(found.errata) - false} are slips of wording or cases left "
        "undefined."
    )
    for failure in found.failures:
        paragraph(failure, "FAILURE: ", "red")
    if found.verdict == "holds":
        say(
            "Every statement applied somewhere, and only those known to be false were refuted.",
            COLOURS["holds"],
        )


def errata(as_json: AsJson = False) -> None:
    """Recompute the paper's errata on their witnesses."""
    from proofs_check.errata import KINDS
    from proofs_check.errata import errata as recomputed

    found = recomputed()
    if as_json:
        emit({"errata": [erratum.to_dict() for erratum in found]})
    else:
        for kind, heading in KINDS.items():
            say(f"{heading}:")
            say()
            for erratum in found:
                if erratum.kind == kind:
                    _show_erratum(erratum)
    exit_for("holds" if erratum.reproduces else "refuted" for erratum in found)


def _show_erratum(erratum: Erratum) -> None:
    outcome = "reproduces" if erratum.reproduces else "DOES NOT REPRODUCE"
    say(f"{erratum.number}. {erratum.place}: {outcome}", "green" if erratum.reproduces else "red")
    paragraph(repr(erratum.witness), "   witness     ")
    for label, reading in (("as printed", erratum.printed), ("corrected", erratum.corrected)):
        paragraph(reading.text, f"   {label:12}")
        paragraph(reading.evidence, " " * 15)
    say()


def statements(as_json: AsJson = False) -> None:
    """List the statements, with their hypotheses."""
    from proofs_check.statements.catalogue import GROUPS, STATEMENTS

    if as_json:
        keys = ("id", "title", "wording", "rests_on", "in_paper", "expected", "source")
        listed = [
            {key: getattr(statement, key) for key in keys}
            | {"hypotheses": [h.name for h in statement.hypotheses]}
            for statement in STATEMENTS.values()
        ]
        emit({"statements": listed})
        return
    width = max(map(len, STATEMENTS)) + 2
    for heading, group in GROUPS.items():
        say(f"{heading[0].upper()}{heading[1:]}:")
        for statement in group:
            names = ", ".join(hypothesis.name for hypothesis in statement.hypotheses)
            paragraph(
                statement.wording + (f" Assumes {names}." if names else ""), f"  {statement.id:{width}}"
            )
        say()
