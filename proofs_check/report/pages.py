"""The two reports, each one HTML page that needs no other file and no network."""

import os
from collections import Counter
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

from proofs_check.errata import errata
from proofs_check.report.sections import (
    dependency_figure,
    errata_section,
    evidence,
    instance_details,
    link,
    statement_section,
)
from proofs_check.reproduce import Record, Reproduction
from proofs_check.statements import PAPER, Result
from proofs_check.statements.views import badge, typeset
from toolkit import EXAMPLES, InputError
from toolkit.support.files import write_atomically
from toolkit.support.hypertext import Content, Html, markup, table, tag
from toolkit.support.phrases import counted

#: The example on which a statement is most instructive. Any other takes the first to which it applies.
_SHOWCASES = {
    "claim-3": "edge-cover",
    "theorem-4": "b-matching",
    "theorem-7": "fano",
    "lemma-13": "k4",
    "corollary-6": "four-cycle",
    "theorem-17": "four-cycle",
    "theorem-4-as-printed": "own-term",
    "lemma-13-as-printed": "own-term",
    "corollary-6-as-printed": "tie",
}


def write_report(
    results: Iterable[Result], path: str | os.PathLike[str], *, title: str = "Min-sum report"
) -> None:
    """Write the verdicts, then each statement with its steps, numbers and figures, then the errata."""
    results = list(results)
    if not results:
        raise InputError("there are no results to report")
    seen, anchors = Counter[str](), []
    for result in results:
        seen[result.statement] += 1
        anchors.append(result.statement + f"-{seen[result.statement]}" * (seen[result.statement] > 1))
    counts = Counter(result.verdict for result in results)
    rows = (
        (link(r.statement, anchor), badge(r.verdict), typeset(r.reason, r.case.program))
        for r, anchor in zip(results, anchors, strict=True)
    )
    program = results[0].case.program
    one_instance = all(result.case.program == program for result in results)
    sections = (
        statement_section(
            result.statement,
            result.verdict,
            None if one_instance else instance_details(result.case.program, "The instance"),
            evidence(result, same_as=_twin(result, results)),
            anchor=anchor,
        )
        for result, anchor in zip(results, anchors, strict=True)
    )
    verdicts = [
        tag("p", ([badge(verdict), f" {count}  "] for verdict, count in counts.items()), class_="tally"),
        table(("Statement", "Verdict", "Why"), rows, class_="verdicts"),
        dependency_figure({r.statement: r.verdict for r in results})
        if one_instance and len(seen) == len(results) > 1
        else None,
        instance_details(program, "The instance") if one_instance else None,
    ]
    write_atomically(path, _page(title, verdicts, sections, errata_section(errata())))


def _twin(result: Result, results: list[Result]) -> Html | None:
    """Theorems 4 and 7 share their runs. They are shown under the one that is of the instance's kind."""
    own = "theorem-4" if result.case.program.kind == "packing" else "theorem-7"
    if result.statement != own and result.runs:
        for other in results:
            if other.statement == own and other.runs is result.runs:
                return link(own)
    return None


def write_reproduction(reproduction: Reproduction, directory: str | os.PathLike[str]) -> Path:
    """Write ``index.html`` in `directory`, which is made if need be, and return the page's path."""
    try:
        os.makedirs(directory, exist_ok=True)
    except OSError as error:
        raise InputError(f"{directory}: cannot make the folder: {error.strerror or error}") from None
    records = reproduction.records
    scope = counted(len(reproduction.examples), "named example")
    scope += f" and {counted(reproduction.sample, 'random program')}"
    good = sum(erratum.reproduces for erratum in reproduction.errata)
    sizes = ", ".join(f"{count:,} with |L| = {size}" for size, count in sorted(reproduction.leaves.items()))
    verdicts = [
        tag(
            "p",
            badge(reproduction.verdict),
            f" Each statement was tried on {scope} (seed {reproduction.seed}). ",
            tag("a", f"{good} of {len(reproduction.errata)} errata", href="#errata"),
            " reproduce.",
        ),
        (tag("p", failure, class_="fault") for failure in reproduction.failures),
        _records("The paper, corrected", [record for key, record in records.items() if key in PAPER]),
        tag("p", f"Runs of Theorem 17's proof: {sizes}.", class_="aside") if sizes else None,
        dependency_figure({key: _verdict(record) for key, record in records.items() if key in PAPER}),
        _records("Known to be false", [record for key, record in records.items() if key not in PAPER]),
    ]
    sections = (statement_section(key, _verdict(r), _showcase(reproduction, r)) for key, r in records.items())
    page = _page(
        "The paper's statements, reproduced", verdicts, sections, errata_section(reproduction.errata)
    )
    write_atomically(path := Path(directory, "index.html"), page)
    return path


def _verdict(record: Record) -> str:
    if record.refuted:
        return "refuted"
    return "incomplete" if record.incomplete else "holds" if record.applied else "not-applicable"


def _records(title: str, records: list[Record]) -> Html:
    rows = (
        (
            link(r.statement),
            badge(_verdict(r)),
            *(f"{k:,}" for k in (r.applied, r.refuted, r.incomplete, r.runs, r.steps)),
        )
        for r in records
    )
    header = title, "Verdict", "Applied", "Refuted", "Incomplete", "Proof runs", "Steps"
    return tag("div", table(header, rows, class_="counts"), class_="wide")


def _showcase(reproduction: Reproduction, record: Record) -> Html:
    """The evidence on one instance: a refutation if there is any."""
    key, wanted = record.statement, "refuted" if record.refuted else "holds"
    found = {
        name: result
        for name, results in reproduction.examples.items()
        for result in results
        if (result.statement, result.verdict) == (key, wanted)
    }
    if found:
        name = _SHOWCASES[key] if _SHOWCASES.get(key) in found else next(iter(found))
        result, summary = (
            found[name],
            markup("On the example ", tag("b", name), f": {EXAMPLES[name].summary}"),
        )
    elif record.first_refutation is not None:
        result, summary = record.first_refutation, markup("On a random program")
    else:
        return tag("p", "It was decided on none of the named examples.")
    return markup(instance_details(result.case.program, summary), evidence(result))


def _page(title: str, verdicts: Content, statements: Content, errata: Content) -> str:
    style, script = (
        Html(files(__package__).joinpath(f"page.{kind}").read_text("utf-8")) for kind in ("css", "js")
    )
    head = [
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        # Without an icon of its own, a browser asks the server for one.
        tag("link", rel="icon", href="data:,"),
        tag("style", style),
    ]
    source = (
        "Even and Halabi, Analysis of the Min-Sum Algorithm for Packing and Covering Problems via Linear "
    )
    source += "Programming (arXiv:1302.3518), checked in exact arithmetic."
    contents = (tag("a", name, href=f"#{name.lower()}") for name in ("Verdicts", "Statements", "Errata"))
    main = [
        tag("header", tag("h1", title), tag("p", source, class_="aside"), tag("nav", contents)),
        [tag("h2", "Verdicts", id="verdicts"), verdicts],
        [tag("h2", "Statements", id="statements"), statements],
        errata,
    ]
    body = tag("body", tag("main", main), tag("script", script))
    return f"<!DOCTYPE html>\n{tag('html', tag('head', head), body, lang='en')}\n"
