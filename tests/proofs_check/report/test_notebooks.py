from xml.etree import ElementTree

import pytest

from proofs_check.statements import check, prove
from proofs_check.statements.views import PARTIAL
from tests.pictures import MARKUP, awkward
from toolkit import Program, example
from toolkit.minsum import trace


def shown(value):
    """What a notebook shows, as an element tree. Only an image's tag is left open in HTML."""
    html = value._repr_html_()
    return ElementTree.fromstring(html.replace('height:auto">', 'height:auto"/>'))


def rows(element):
    return [["".join(cell.itertext()) for cell in row] for row in element.iter("tr")]


def test_a_program_is_its_matrix():
    assert rows(shown(Program("covering", [[1]], "1/2", ["2/3", 4], [1, 3], offset=5))) == [
        ["", "x0", "x1", "b"],
        ["minimise w", "2/3", "4", "+ 5"],
        ["C0", "·", "1", "≥ 1/2"],
        ["at most X", "1", "3", ""],
    ]


def test_a_trace_is_its_deltas():
    assert rows(shown(trace(example("tie"))))[1] == ["x0", "{1}", "{0, 1}", "{0, 1}", "{0, 1}"]


def test_large_objects_are_cut_and_say_so():
    program = example("les-miserables")
    for view in (shown(program), shown(trace(program))):
        assert "Shown are the first" in view.find("p").text and "…" in rows(view)[0] and len(rows(view)) < 25


@pytest.mark.parametrize(
    ("name", "options", "pictures"),
    [
        ("fano", {}, 1),
        ("four-cycle", {"statement": "theorem-17"}, 1),
        ("k4", {"t": 60}, 0),
        ("fractional-b", {"drop": "integral-b"}, 0),
    ],
)
def test_a_run_is_its_steps_under_its_picture(name, options, pictures):
    run = prove(example(name), **options).runs[0]
    view = shown(run)
    assert len(view.findall(".//li")) == len(run.steps) and len(view.findall(".//img")) == pictures


def text(value):
    view = shown(value)
    view.remove(view.find("style"))
    return "".join(view.itertext())


def test_a_result_opens_with_its_verdict():
    (result,) = check(example("k23"), "converse")
    assert text(result).startswith("converse ✗ refuted: the optimum is (0,0,1,1,1)")


def test_partial_results_and_cut_proofs_are_marked_and_no_others():
    results = check(example("k4"), ["theorem-4", "corollary-11"], budget=2000)
    cut, partial = results
    assert "cut short" in text(cut) and "“budget”" in text(cut) and "(partial)" not in text(cut)
    assert "◐ holds (partial)" in text(partial) and PARTIAL in text(partial)
    assert text(results).count(PARTIAL) == text(results).count("(partial)") == 1 and "cut short" in text(
        results
    )
    assert "partial" not in text(check(example("k4"), "claim-3")).lower()


def test_a_proof_defines_its_terms_first_and_marks_an_argument():
    told = text(prove(example("k4"), t=60))
    assert (
        told.index("best-scoring values is δ")
        < told.index("Root x0")
        < told.index("an argument, not a check")
    )


def test_names_stay_text():
    program = awkward()
    for value in (program, trace(program), prove(program, 0, 2)):
        view = shown(value)
        assert MARKUP[0] in "".join(view.itertext()) and view.find(".//script") is None
