"""The report on the whole paper: how each statement fared, and each on an example."""

import os
from collections.abc import Mapping
from pathlib import Path

from proofs_check.errata import KINDS
from proofs_check.report.errata_section import errata_section
from proofs_check.report.glossary import Glossary
from proofs_check.report.instances import matrix
from proofs_check.report.pictures import dependency_figure
from proofs_check.report.sections import evidence, link, statement_head
from proofs_check.report.shell import capitalised, page
from proofs_check.reproduce import COLUMNS, Record, Reproduction
from proofs_check.statements import PAPER, STATEMENTS, Case, Result
from proofs_check.statements.typesetting import typeset
from proofs_check.statements.views import badge, paragraphs
from toolkit import EXAMPLES, InputError, Program
from toolkit.support.files import write_atomically
from toolkit.support.hypertext import Content, Html, markup, table, tag
from toolkit.support.phrases import counted

_PROGRAMS = (
    "A packing program maximises w x over integers 0 <= x <= X with A x <= b, where A is a matrix of zeros "
    "and ones. A covering program minimises w x with A x >= b. The LP of either allows fractions."
)


def write_reproduction(reproduction: Reproduction, directory: str | os.PathLike[str]) -> Path:
    """Write a reproduction as one HTML page, which needs no other file and no network.

    Parameters
    ----------
    reproduction : Reproduction
        From `proofs_check.reproduce.reproduce`.
    directory : str or path
        Made if need be.

    Returns
    -------
    Path
        Of the page, ``index.html`` in `directory`.

    Raises
    ------
    InputError
        If the folder or the file cannot be written.

    Examples
    --------
    >>> import collections, tempfile
    >>> from proofs_check.errata import errata
    >>> from proofs_check.reproduce import Reproduction
    >>> only_errata = Reproduction(0, 0, {}, errata(), {}, collections.Counter())
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_reproduction(only_errata, folder).name
    'index.html'
    """
    try:
        os.makedirs(directory, exist_ok=True)
    except OSError as error:
        raise InputError(f"{directory}: cannot make the folder: {error.strerror or error}") from None
    glossary, anchors = Glossary(), {key: key for key in reproduction.records}
    opening = [_summary(reproduction), paragraphs([_PROGRAMS], None), glossary.define(["delta, x_min"])]
    chapters: dict[str, Content] = {"Verdicts": _verdicts(reproduction)}
    for heading, records in reproduction.groups.items():
        theorems_first = sorted(records, key=lambda record: not STATEMENTS[record.statement].forward)
        chapters[capitalised(heading)] = [
            _section(reproduction, r, glossary, anchors) for r in theorems_first
        ]
    chapters["Errata"] = errata_section(reproduction.errata, folded=False)
    path = Path(directory, "index.html")
    write_atomically(path, page("The paper's statements, reproduced", opening, chapters))
    return path


def _summary(reproduction: Reproduction) -> Html:
    scope = counted(len(reproduction.examples), "named example")
    scope += f" and {counted(reproduction.sample, 'random program')} (seed {reproduction.seed})"
    errata, verdict = reproduction.errata, reproduction.verdict
    sizes = {heading: sum(erratum.kind == kind for erratum in errata) for kind, heading in KINDS.items()}
    classes = "; ".join(f"{heading.lower()}: {count}" for heading, count in sizes.items())
    good = tag("a", f"{sum(e.reproduces for e in errata)} of {len(errata)} errata", href="#errata")
    outcome = " None that should hold was refuted, and each that is known to be false was."
    return markup(
        tag(
            "p",
            badge(verdict, partial=verdict == "holds" and not reproduction.complete),
            f" Each statement was tried on {scope}.",
            None if reproduction.failures else outcome,
            class_="lead",
        ),
        (tag("p", failure, class_="fault") for failure in reproduction.failures),
        tag("p", good, f" reproduce ({classes})."),
    )


def _badge(record: Record) -> Html:
    return badge(record.verdict, partial=record.verdict == "holds" and record.partial > 0)


def _verdicts(reproduction: Reproduction) -> Content:
    meanings = ([tag("dt", capitalised(name)), tag("dd", typeset(text))] for name, text in COLUMNS.items())
    partial = " A statement that was only sampled on some instance is marked as partial."
    sizes = ", ".join(f"{count:,} with |L| = {size}" for size, count in sorted(reproduction.leaves.items()))
    shared = "Theorems 4 and 7 are one proof in two sets of variables, and share their runs."
    leaves = (
        "The proof of Theorem 17 has a case for each size of L, the set of its path's ends that must be left "
        f"alone. Its runs: {sizes}."
    )
    return [
        tag("p", "The columns count, for each statement:"),
        tag("dl", meanings, class_="terms"),
        tag("p", "A verdict here speaks of these instances alone.", partial, class_="caveat"),
        (_counts(heading, records) for heading, records in reproduction.groups.items()),
        paragraphs([shared, leaves] if sizes else [], None, "aside"),
        dependency_figure([_overall(r) for key, r in reproduction.records.items() if key in PAPER]),
    ]


def _counts(heading: str, records: list[Record]) -> Html:
    def row(record: Record) -> list[Content]:
        # On a phone a row is a card, in which each count brings its column's name.
        counts = zip(COLUMNS, record.counts, strict=True)
        cells = (tag("span", f"{count:,}", data_column=column) for column, count in counts)
        return [link(STATEMENTS[record.statement], record.statement), _badge(record), *cells]

    header = map(capitalised, (heading, "verdict", *COLUMNS))
    return tag("div", table(header, map(row, records), class_="counts"), class_="wide")


def _overall(record: Record) -> Result:
    """A record as one result, which is about no instance in particular."""
    nothing, declared = Case(Program("packing", [[0]])), STATEMENTS[record.statement]
    verdict = record.verdict
    return Result(record.statement, verdict, "", nothing, complete=not record.partial, declared=declared)  # type: ignore[arg-type]


def _section(
    reproduction: Reproduction, record: Record, glossary: Glossary, anchors: Mapping[str, str]
) -> Html:
    head = statement_head(STATEMENTS[record.statement], _badge(record), glossary, anchors)
    return tag("section", head, _showcase(reproduction, record, glossary), id=record.statement)


def _showcase(reproduction: Reproduction, record: Record, glossary: Glossary) -> Html:
    """The evidence on one instance: a refutation if there is any."""
    declared, wanted = STATEMENTS[record.statement], "refuted" if record.refuted else "holds"
    found = {
        name: result
        for name, results in reproduction.examples.items()
        for result in results
        if (result.statement, result.verdict) == (declared.id, wanted)
    }
    if found:
        name = declared.showcase if declared.showcase in found else next(iter(found))
        result = found[name]
        summary = markup("On the example ", tag("b", name), typeset(f": {EXAMPLES[name].summary}"))
    elif record.first_refutation is not None:
        result, summary = record.first_refutation, markup("On a random program")
    else:
        return tag("p", "It got a verdict on none of the named examples.")
    return markup(matrix(result.case.program, summary), evidence(result, glossary))
