import base64
import re
from collections import Counter
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from proofs_check.errata import errata
from proofs_check.report import write_report, write_reproduction
from proofs_check.reproduce import Record, Reproduction
from proofs_check.statements import Case, check, prove
from tests.pictures import MARKUP, awkward
from toolkit import InputError, Program, example
from toolkit.formats import read


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.elements, self.text, self.source = [], "", path.read_text("utf-8")
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]

    @property
    def slides(self):
        return [a["src"] for _, a in self.elements if a.get("alt", "").startswith("The picture of the step")]


@pytest.fixture
def report(tmp_path):
    def write(results, **options):
        write_report(results, tmp_path / "report.html", **options)
        return Page(tmp_path / "report.html")

    return write


def test_the_page_is_whole_in_order_and_keeps_names_as_text(report):
    results = check(awkward(), budget=20_000)
    page = report(results, title=MARKUP[0])
    ids = page.values("id")
    assert ids[: len(results) + 3] == ["verdicts", "statements", *(r.statement for r in results), "errata"]
    assert len(set(ids)) == len(ids) == len(results) + 3 + len(errata())
    assert all(link == "data:," or link[1:] in ids for link in page.values("href"))
    assert all(source.startswith("data:image/svg+xml;base64,") for source in page.values("src"))
    assert [tag for tag, _ in page.elements].count("script") == 1
    assert all(name in page.text for name in MARKUP[:3]) and not re.search("[\x1b\u202e]", page.source)
    # Theorems 4 and 17 each have a picture of their own for every step.
    assert (
        len(page.slides) == 15 + 16 and len(set(page.slides[:15])) == 15 and len(set(page.slides[15:])) == 16
    )
    assert "no picture" not in page.text and "no figure" not in page.text
    assert base64.b64decode(page.slides[0].split(",")[1]).startswith(b"<svg")


@pytest.mark.parametrize(
    ("name", "statement", "drop"),
    [
        ("fractional-b", "theorem-4", "integral-b"),
        ("own-term", "theorem-4-as-printed", ()),
        ("repeated-row", "theorem-17", "column-degree"),
    ],
)
def test_a_broken_proof_is_shown_up_to_its_break(report, name, statement, drop):
    (result,) = check(example(name), statement, drop=drop)
    page = report([result])
    assert "✗ refuted" in page.text and "the first that breaks" in page.text and "This fails" in page.text
    assert len(page.slides) == len(result.shown_run.steps) and page.values("class").count("broken") == 1


def test_results_with_no_evidence_have_no_figure(report):
    results = check(Case(example("four-cycle"), max_iterations=2), "theorem-4")
    page = report(results + check(example("fractional-b"), "theorem-4"))
    assert "? incomplete" in page.text and "– not applicable" in page.text and not page.values("src")
    assert {"theorem-4", "theorem-4-2"} <= set(page.values("id"))


def test_a_run_too_large_to_draw_gives_way_to_a_smaller_one(report):
    page = report([prove(example("k4"), 0, 60)])
    assert "so this is a smaller run" in page.text and len(set(page.slides)) == 15


def test_a_figure_that_is_refused_is_said_to_be(report):
    ring = Program("packing", [[v, (v + 1) % 9] for v in range(9)])
    assert "There is no figure: the girth is 18" in report(check(ring, "proposition-10")).text


def test_scp41(report, corpus):
    page = report(check(read(corpus / "orlib" / "scp41.txt"), budget=200_000))
    assert len(set(page.slides)) == 15 and "first 16 variables" in page.text


def small_reproduction():
    ids = ["lemma-13", "converse"]
    examples, records = (
        {name: check(example(name), ids) for name in ("k23", "k4")},
        {k: Record(k) for k in ids},
    )
    for result in (result for results in examples.values() for result in results):
        records[result.statement].add(result)
    return Reproduction(7, 0, records, errata()[:2], examples, Counter({0: 1, 1: 1, 2: 5}))


def test_a_reproduction_shows_each_statement_on_an_example(tmp_path):
    path = write_reproduction(small_reproduction(), tmp_path / "new" / "folder")
    assert path == tmp_path / "new" / "folder" / "index.html"
    text = Page(path).text
    for expected in ("seed 7", "2 of 2 errata", "5 with |L| = 2", "On the example k4", "On the example k23"):
        assert expected in text


def test_a_failed_reproduction_says_so_first(tmp_path):
    good = small_reproduction()
    failed = replace(good, records={**good.records, "claim-3": Record("claim-3")})
    text = Page(write_reproduction(failed, tmp_path)).text
    assert text.index("claim-3 never applied") < text.index("The paper, corrected")


def test_bad_requests(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot make the folder"):
        write_reproduction(small_reproduction(), tmp_path / "file")
    with pytest.raises(InputError, match="no results"):
        write_report([], tmp_path / "report.html")
