"""The commands about the paper as a whole: `reproduce`, `errata` and `statements`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from proofs_check.cli.output import COLOURS, AsJson, emit, exit_for, paragraph, say, table, warn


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
    from proofs_check.statements import STATEMENTS

    found = reproduced(seed=seed, sample=sample)
    if as_json:
        emit(found.to_dict())
    else:
        say(f"{len(found.examples)} named examples and {sample:,} random programs (seed {seed})")
        for in_paper, title in ((True, "the paper, corrected"), (False, "known to be false")):
            records = [r for key, r in found.records.items() if STATEMENTS[key].in_paper == in_paper]
            rows = [(r.tried, r.applied, r.refuted, r.incomplete, r.runs, r.steps) for r in records]
            say()
            table(
                (title.ljust(24), "tried", "applied", "refuted", "incomplete", "proof runs", "steps"),
                ((r.statement, *(f"{k:,}" for k in row)) for r, row in zip(records, rows, strict=True)),
            )
        say()
        say("Theorems 4 and 7 are one proof in two sets of variables, and share their runs.")
        cases = ", ".join(f"{count:,} with |L| = {size}" for size, count in sorted(found.leaves.items()))
        say(f"Runs of Theorem 17's proof: {cases}.")
        good = sum(erratum.reproduces for erratum in found.errata)
        say(f"{good} of {len(found.errata)} errata reproduce; 'minsum errata' shows them.")
        for failure in found.failures:
            paragraph(failure, "FAILURE: ", "red")
        if found.verdict == "holds":
            say("Every statement applied somewhere, and none was refuted.", COLOURS["holds"])
    if output:
        from proofs_check.report import write_reproduction

        warn(f"wrote {write_reproduction(found, output)}")
    exit_for([found.verdict])


def errata(as_json: AsJson = False) -> None:
    """Recompute the places where the paper is wrong as printed."""
    from proofs_check.errata import errata as recomputed

    found = recomputed()
    if as_json:
        emit({"errata": [erratum.to_dict() for erratum in found]})
    for erratum in () if as_json else found:
        outcome = "reproduces" if erratum.reproduces else "DOES NOT REPRODUCE"
        say(f"{erratum.number}. {erratum.place}: {outcome}", "green" if erratum.reproduces else "red")
        paragraph(repr(erratum.witness), "   witness     ")
        for label, reading in (("as printed", erratum.printed), ("corrected", erratum.corrected)):
            paragraph(reading.text, f"   {label:12}")
            paragraph(reading.evidence, " " * 15)
        say()
    exit_for("holds" if erratum.reproduces else "refuted" for erratum in found)


def statements(as_json: AsJson = False) -> None:
    """List the statements, with their hypotheses."""
    from proofs_check.statements import STATEMENTS

    listed: list[dict[str, Any]] = [
        {key: getattr(statement, key) for key in ("id", "title", "wording", "rests_on", "in_paper")}
        | {"hypotheses": [hypothesis.name for hypothesis in statement.hypotheses]}
        for statement in STATEMENTS.values()
    ]
    if as_json:
        emit({"statements": listed})
    for entry in () if as_json else listed:
        assumes = f" Assumes {', '.join(entry['hypotheses'])}." if entry["hypotheses"] else ""
        paragraph(entry["wording"] + assumes, f"{entry['id']:26}")
