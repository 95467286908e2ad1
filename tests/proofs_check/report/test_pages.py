import base64
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from html.parser import HTMLParser

import pytest

from proofs_check.errata import KINDS, errata
from proofs_check.report import pages, stepper, write_report, write_reproduction
from proofs_check.report.glossary import TERMS, terms_in
from proofs_check.report.shown_runs import chosen_run, is_thinned
from proofs_check.reproduce import COLUMNS, Record, Reproduction
from proofs_check.statements import (
    STATEMENTS,
    Case,
    Finding,
    Hypothesis,
    Run,
    Statement,
    Step,
    check,
    prove,
    unless,
)
from proofs_check.statements.views import PARTIAL
from tests.pictures import MARKUP, awkward
from toolkit import InputError, Program, example
from toolkit.formats import read
from toolkit.lifts import realize, small_lift
from toolkit.minsum import Variant
from toolkit.support.hypertext import Html

known_errata = cache(errata)


class Page(HTMLParser):
    """A page's elements, and the text that a reader sees."""

    def __init__(self, path):
        super().__init__()
        self.elements, self.text, self.source = [], "", path.read_text("utf-8")
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data if self.lasttag not in ("style", "script") else ""

    def values(self, attribute, of=None):
        return [found[attribute] for tag, found in self.elements if attribute in found and of in (None, tag)]

    @property
    def slides(self):
        return [a["src"] for _, a in self.elements if a.get("alt", "").startswith("The picture of the step")]

    def has_in_order(self, *texts):
        places = [self.text.index(text) for text in texts]
        return places == sorted(places)


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Write a report and read it back. The steps' pictures take most of the time, so they are optional."""
    monkeypatch.setattr(pages, "errata", known_errata)

    def write(results, *, slides=False, **options):
        with monkeypatch.context() as patch:
            if not slides:
                patch.setattr(stepper, "_picture", lambda *_: Html())
            write_report(results, tmp_path / "report.html", **options)
        return Page(tmp_path / "report.html")

    return write


def test_the_page_is_whole_and_keeps_names_as_text(report):
    results = check(awkward(), budget=20_000)
    page = report(results, title=MARKUP[0], slides=True)
    ids, sections = page.values("id"), page.values("id", of="section")
    assert sections[:3] == ["theorem-4", "theorem-17", "theorem-7"] and len(sections) == len(results)
    assert len(set(ids)) == len(ids)
    assert all(link == "data:," or link[1:] in ids for link in page.values("href"))
    assert all(source.startswith("data:image/svg+xml;base64,") for source in page.values("src"))
    assert [tag for tag, _ in page.elements].count("script") == 1
    assert all(name in page.text for name in MARKUP[:3]) and not re.search("[\x1b\u202e]", page.source)
    # Theorems 4 and 17 each have a picture of their own for every step.
    assert [len(set(page.slides[:15])), len(set(page.slides[15:])), len(page.slides)] == [15, 16, 31]
    assert "no picture" not in page.text and "no figure" not in page.text
    assert base64.b64decode(page.slides[0].split(",")[1]).startswith(b"<svg")


def test_a_covering_is_named_starts_with_its_theorem_and_teaches_its_terms(report):
    page = report(check(example("edge-cover"), ["observation-18", "theorem-4", "theorem-7"]))
    assert page.text.lstrip().startswith("Min-sum on edge-cover") and "weighted edge cover" in page.text
    assert page.values("id", of="section") == ["theorem-7", "theorem-4", "observation-18"]
    assert page.text.count("Step 1 of") == 1 and "those of Theorem 7" in page.text
    assert page.has_in_order("μMin-sum passes", "δThe set of", "The terms of this table", "In a covering")
    proof = page.text[page.text.index("In a covering") :]
    for term, meaning in [
        ("x̃", "the average of a valid integral assignment"),
        ("alternating tree", "The alternating tree is all that"),
        ("skinny tree", "A skinny tree thins"),
    ]:
        assert meaning in next(step for step in re.split(r"Step \d+ of", proof) if term in step)
    prose = page.text[: page.text.index("Where the paper's arXiv")]
    assert not re.search(r"\w_\w|[<>]=|x~|\b(delta|theta|mu|sheet)\b", prose)


def test_the_page_opens_with_the_graph_where_there_is_one(report):
    page = report(check(example("k23"), "claim-3"))
    assert page.values("alt")[0] == "The instance as a graph" and page.source.index(
        "<img"
    ) < page.source.index("<h2")
    page = report(check(example("fano"), "claim-3"))
    assert len(page.values("alt")) == 1 and "no figure" not in page.text


def test_a_term_is_defined_by_earlier_ones_only():
    for k, term in enumerate(TERMS):
        assert set(terms_in([term.meaning])) <= set(TERMS[: k + 1]), term.name


def test_the_run_shown_has_an_even_t_and_a_skinny_tree_smaller_than_its_alternating_tree():
    (result,) = check(example(STATEMENTS["theorem-4"].showcase), "theorem-4")
    odd = tuple(run for run in result.runs if run.t % 2 and is_thinned(run))
    whole = tuple(run for run in result.runs if run.t == 2 and not is_thinned(run))
    deep = tuple(run for run in result.runs if run.t == 4 and is_thinned(run))
    assert odd and whole and deep
    assert chosen_run(replace(result, runs=odd + whole + deep))[0].t == 4
    assert chosen_run(replace(result, runs=odd + whole))[0].t == 2
    run, _ = chosen_run(result)
    assert run.t == 2 and len(run.hybrids.skinny) < len(run.hybrids.alternating.nodes)


def test_a_check_with_no_tree_written_out_gets_a_run_that_is():
    (result,) = check(example("petersen"), "theorem-4", budget=1000)
    run, why = chosen_run(result)
    assert {other.form for other in result.runs} == {"shared"}
    assert (run.form, run.t) == ("explicit", 2) and "made for this page" in why


def test_partial_results_and_cut_proofs_are_marked_and_no_others(report):
    whole = report(check(example("triangle"), ["theorem-4", "corollary-6"]))
    assert "partial" not in whole.text.lower() and "cut short" not in whole.text
    cut = report(check(example("k4"), ["theorem-4", "corollary-11"], budget=2000))
    assert cut.text.count("◐ holds (partial)") == 3 and cut.text.count(PARTIAL) == 2
    assert cut.has_in_order("The proof was cut short", "The limit “budget”", "Step 1 of")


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
    page, steps = report([result], slides=True), len(result.shown_run.steps)
    assert page.has_in_order("✗ refuted", "the first that breaks", f"It breaks at step {steps}.")
    assert len(page.slides) == steps and page.values("class").count("broken") == 1
    # A link to a definition must not lead into a step that is hidden.
    assert 'id="term-' not in page.source[page.source.index('class="stepper"') :]
    assert (f", without “{drop}” ✗ refuted" in page.text) == bool(drop)


def test_results_with_no_evidence_have_no_figure(report):
    results = check(Case(example("four-cycle"), max_iterations=2), "theorem-4")
    page = report(results + check(example("fractional-b"), "theorem-4"))
    assert "? incomplete" in page.text and "– not applicable" in page.text and not page.values("src")
    assert page.values("id", of="section") == ["theorem-4", "theorem-4-2"]
    assert page.text.count("The program maximises") == 2 and "“max iterations”" in page.text


def test_a_proof_is_told_with_its_own_runs_however_deep(report):
    page = report(prove(example("k4"), 0, 60), slides=True)
    assert "t=60, from" in page.text and "6,917,529,027,641,081,851 vertices" in page.text
    assert "Steps 3, 5 are arguments" in page.text and "not a check The ball of radius 120" in page.text
    assert page.text.count("an argument, not a check") == 2 and "too large to be written out" in page.text


def test_a_proof_with_many_runs_or_none_says_so(report):
    many = report(prove(Program("packing", [[0, 1]], 25, [2, 1], 25), 0, 2))
    assert len(re.findall(r"from β=\d+ to", many.text)) == 20 and "5 more runs passed" in many.text
    none = report(prove(example("k23"), 0, 2))
    assert "so there is nothing to prove" in none.text and "Step 1" not in none.text


def test_a_proof_is_told_on_a_users_optimum_and_lift(report):
    realization = realize(example("triangle"), ["1/2"] * 3)
    lift = small_lift(realization.lift, 10)
    page = report(prove(example("triangle"), 0, 2, optimum=realization, lift=lift), slides=True)
    assert f"The given lift, of fold {lift.fold}," in page.text and len(page.slides) == 15
    weaker = report(prove(example("tie"), 0, 2, optimum=["1/3", "2/3"]))
    assert "x=(1/3,2/3)" in weaker.text and "not every run was made" in weaker.text


def test_a_users_statement_is_reported_like_ours(report):
    def conclusion(case):
        fault = unless(case.x_max[0] < 0, "x0 reaches 1/2")
        return Finding([Step("small", "c has x_max < 0.", fault, {"largest": case.x_max})], "one variable")

    rows = Hypothesis("rows", "there is a row", lambda case: None)
    mine = Statement("errata", MARKUP[0], "On a lift, c < 0.", conclusion, (rows,), ("corollary-6", "other"))
    page = report(check(example("triangle"), ["corollary-6", mine]))
    assert page.has_in_order("Your own statements", f"{MARKUP[0]} ✗ refuted", "On a lift", "there is a row")
    assert "Rests on Corollary 6, other." in page.text and "largest(1/2, 1/2, 1/2)" in page.text
    assert "A lift of fold" in page.text and "The LP's margin" not in page.text
    assert len(set(page.values("id"))) == len(page.values("id")) and "no figure" not in page.text


def test_a_users_statement_may_borrow_a_proof_or_make_its_own_runs(report):
    borrowed = replace(STATEMENTS["theorem-4"], id="mine")
    assert "The greatest value of x0" in report(check(example("tie"), borrowed)).text
    run = Run(0, 2, 0, 1, "explicit", 0, (Step("guess", "It is so.", None, executed=False),), None)
    own = replace(borrowed, proof=lambda case, conclusion: Finding((), "one run", runs=(run,)))
    page = report(check(example("tie"), own), slides=True)
    assert page.has_in_order("Step 1 of 1: guess", "an argument, not a check It is so.") and not page.slides


def test_a_variant_is_named_before_any_verdict(report):
    page = report(check(example("k23"), "theorem-4", variant=Variant(schedule="sequential"), drop="parallel"))
    assert page.has_in_order("runs here with sweeps", "without “parallel”", "is run here against another")
    assert "yet min-sum oscillates" not in page.text


def test_all_real_weights_show_no_weights_but_a_refutations(report):
    program = example("k23").with_weights([70, 70, 1, 1, 1])
    results = check(program, ["theorem-4", "converse"], weights="real")
    page, weights = report(results), ",".join(map(str, results[1].case.program.w))
    assert page.text.count("each verdict is about every real w") == 1 and "w=(70" not in page.text
    assert f"w=({weights})" in page.text and "The program with these weights" in page.text
    assert page.values("alt").count(results[1].declared.figure.caption) == 1


def test_a_figure_that_is_refused_is_said_to_be(report):
    ring = Program("packing", [[v, (v + 1) % 9] for v in range(9)])
    text = report(check(ring, "proposition-10")).text
    assert "There is no figure: the girth is 18" in text and "Min-sum on a packing program with 9" in text


def test_scp41(report, corpus):
    page = report(
        check(read(corpus / "orlib" / "scp41.txt", problem="covering"), budget=200_000), slides=True
    )
    assert len(set(page.slides)) == 15 and "first 16 variables" in page.text


@cache
def small_reproduction():
    ids = ["lemma-13", "converse"]
    examples = {name: check(example(name), ids, budget=20_000) for name in ("k23", "k4")}
    records = {key: Record(key) for key in ids}
    for result in (result for results in examples.values() for result in results):
        records[result.statement].add(result)
    return Reproduction(7, 0, records, known_errata(), examples, Counter({0: 1, 1: 1, 2: 5}))


def test_a_reproduction_explains_its_columns_and_shows_each_statement_on_an_example(tmp_path):
    path = write_reproduction(small_reproduction(), tmp_path / "new" / "folder")
    assert path == tmp_path / "new" / "folder" / "index.html"
    page = Page(path)
    assert page.has_in_order(
        "◐ holds (partial)", "seed 7", "10 of 10 errata", *COLUMNS.values(), "5 with |L|=2"
    )
    assert page.has_in_order("On the example k4", "On the example k23")
    false, wording = KINDS.values()
    assert page.has_in_order(false, "5. After Definition 16", wording, "4. The skinny tree")
    assert [key.removeprefix("erratum-") for key in page.values("id", of="details")][:4] == list("1235")
    assert all(repr(e.corrected.elsewhere) in page.text for e in known_errata() if e.corrected.elsewhere)


def test_a_failed_reproduction_says_so_first(tmp_path):
    failed = replace(small_reproduction(), records={"claim-3": Record("claim-3")})
    page = Page(write_reproduction(failed, tmp_path))
    assert page.has_in_order("✗ refuted", "claim-3 never applied", "The columns count")
    assert "None that should hold" not in page.text


def test_bad_requests(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot make the folder"):
        write_reproduction(small_reproduction(), tmp_path / "file")
    with pytest.raises(InputError, match="no results"):
        write_report([], tmp_path / "report.html")
    with pytest.raises(InputError, match="results of check or prove, not Program"):
        write_report(example("k4"), tmp_path / "report.html")
