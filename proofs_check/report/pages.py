"""The report on the results of `check` or `prove`."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping

from proofs_check.errata import errata
from proofs_check.report.errata_section import errata_section
from proofs_check.report.glossary import Glossary
from proofs_check.report.instances import description, example_name, for_all_weights, size, subject
from proofs_check.report.pictures import dependency_figure, graph_figure
from proofs_check.report.sections import evidence, is_users, link, statement_head
from proofs_check.report.shell import capitalised, page
from proofs_check.report.shown_runs import place
from proofs_check.statements import PAPER, Result
from proofs_check.statements.catalogue import GROUPS
from proofs_check.statements.paper import MAIN_THEOREM
from proofs_check.statements.typesetting import typeset
from proofs_check.statements.views import badge, caveats
from toolkit import EXAMPLES, InputError
from toolkit.minsum.variant import STANDARD
from toolkit.support.files import write_atomically
from toolkit.support.hypertext import Content, Html, markup, table, tag
from toolkit.support.rationals import any_digits

_THEOREMS, _USERS = "the main theorems", "your own statements"


@any_digits()
def write_report(
    results: Iterable[Result] | Result, path: str | os.PathLike[str], *, title: str | None = None
) -> None:
    """Write results as one HTML page, which needs no other file and no network.

    The page has the instance, the verdicts, each statement with its steps and figures, and the errata. The
    main theorems come first, with a run of their proof to step through.

    Parameters
    ----------
    results : one Result, or several
        From `check` or `prove`. A result of `prove` is told with its own runs.
    path : str or path
        Written whole or not at all.
    title : str, optional
        By default the example's name, or else the program's kind and size.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If there are no results, or the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proofs_check.statements import check
    >>> from toolkit import example
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_report(check(example("k23"), "converse"), f"{folder}/k23.html")
    ...     "<h1>Min-sum on k23</h1>" in pathlib.Path(folder, "k23.html").read_text("utf-8")
    True
    """
    given = list(results) if isinstance(results, Iterable) else [results]
    if not given:
        raise InputError("there are no results to report")
    if wrong := [type(result).__name__ for result in given if not isinstance(result, Result)]:
        raise InputError(f"a report takes the results of check or prove, not {wrong[0]}")
    report = _Report(given)
    write_atomically(path, report.page(report.title if title is None else title))


class _Report:
    """The results in the order of the page. It is built from the top, so each term is defined in time."""

    def __init__(self, results: list[Result]) -> None:
        self.groups = _grouped(list(dict.fromkeys(results)))
        self.results = [result for group in self.groups.values() for result in group]
        self.anchors, self.glossary = _anchors(self.results), Glossary()
        self.first_anchors = {result.statement: self.anchors[result] for result in reversed(self.results)}
        self.one_subject = len({subject(result) for result in self.results}) == 1
        # Under real weights, a refutation's program is not the one that was asked about.
        self.first = min(self.results, key=lambda r: for_all_weights(r) and r.verdict == "refuted")
        self.name = example_name(self.first.case.program)

    @property
    def title(self) -> str:
        if not self.one_subject:
            return "Min-sum report"
        return f"Min-sum on {self.name or f'a {size(self.first.case.program)}'}"

    def page(self, title: str) -> str:
        opening = self._instance() if self.one_subject else None
        sections = {capitalised(h): [self._section(r) for r in group] for h, group in self.groups.items()}
        verdicts = {"Verdicts": self._verdicts()} if len(self.results) > 1 else {}
        return page(title, opening, verdicts | sections | {"Errata": errata_section(errata(), folded=True)})

    def _instance(self) -> Html:
        first, case = self.first, self.first.case
        lead, real = f"A {size(case.program)}", for_all_weights(first)
        if real:
            lead += ", for all real weights"
        elif self.name and case.variant == STANDARD:
            lead += f": {EXAMPLES[self.name].summary}"
        where = place(first) if len(self.results) == 1 else None
        return markup(
            tag("p", typeset(f"{lead}.", case.program), class_="lead"),
            None if real else graph_figure(case, where[1] if where else None),
            description(first, self.glossary),
            self.glossary.define(["delta, x_min"]),
        )

    def _verdicts(self) -> Content:
        counts = Counter(_badge(result) for result in self.results)
        terms = self.glossary.links(text for r in self.results for text in (r.declared.title, r.reason))
        one_each = self.one_subject and len(self.first_anchors) == len(self.results)
        return [
            tag("p", (tag("span", mark, f" {count}") for mark, count in counts.items()), class_="tally"),
            caveats(partial=any(result.partial for result in self.results)),
            (
                table((capitalised(heading), "Verdict", "Why"), map(self._row, group), class_="verdicts")
                for heading, group in self.groups.items()
            ),
            tag("p", "The terms of this table: ", terms, class_="aside") if terms else None,
            dependency_figure(self.results) if one_each else None,
        ]

    def _row(self, result: Result) -> tuple[Content, ...]:
        why = typeset(result.reason, result.case.program)
        return link(result.declared, self.anchors[result], result.dropped), _badge(result), why

    def _section(self, result: Result) -> Html:
        program, glossary = result.case.program, self.glossary
        return tag(
            "section",
            statement_head(
                result.declared, _badge(result), glossary, self.first_anchors, program, result.dropped
            ),
            None if self.one_subject else description(result, glossary),
            evidence(result, glossary, same_as=self._twin(result)),
            id=self.anchors[result],
        )

    def _twin(self, result: Result) -> Html | None:
        """Statements that share their runs show them once, under the first."""
        first = next(other for other in self.results if other.runs is result.runs)
        return link(first.declared, self.anchors[first]) if result.runs and first is not result else None


def _badge(result: Result) -> Html:
    return badge(result.verdict, partial=result.partial)


def _grouped(results: list[Result]) -> Mapping[str, list[Result]]:
    """The theorems with a proof to step through, then a user's statements, then the catalogue's groups."""
    headings = {statement.id: heading for heading, group in GROUPS.items() for statement in group}
    groups: dict[str, list[Result]] = {heading: [] for heading in (_THEOREMS, _USERS, *GROUPS)}
    for result in results:
        if is_users(result.declared):
            groups[_USERS].append(result)
        elif result.declared.forward and result.statement in PAPER:
            groups[_THEOREMS].append(result)
        else:
            groups[headings[result.statement]].append(result)
    groups[_THEOREMS].sort(key=_importance)
    return {heading: group for heading, group in groups.items() if group}


def _importance(result: Result) -> int:
    """First the main theorem for the program's kind, and last the one for its complement."""
    if result.statement == MAIN_THEOREM[result.case.program.kind].id:
        return 0
    return 2 if any(result.statement == theorem.id for theorem in MAIN_THEOREM.values()) else 1


def _anchors(results: list[Result]) -> dict[Result, str]:
    """An id on the page for each result. A user's may be any text, even that of a heading."""
    anchors = dict[Result, str]()
    for result in results:
        stem = (
            "own-" + re.sub(r"\W+", "-", result.statement) if is_users(result.declared) else result.statement
        )
        anchor, k = stem, 1
        while anchor in anchors.values():
            anchor = f"{stem}-{(k := k + 1)}"
        anchors[result] = anchor
    return anchors
