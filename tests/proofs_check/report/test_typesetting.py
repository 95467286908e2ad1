import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_check.statements import STATEMENTS, check
from proofs_check.statements.typesetting import typeset
from toolkit import Program, example

SPELLED = {"β": "beta", "δ": "delta", "θ": "theta", "μ": "mu", "\u0303": "~", "∞": "inf", "…": "..."}
SPELLED |= {"≥": ">=", "≤": "<=", "≠": "!=", "−": "-", "·": "*", "∗": "*"}


def parsed(text, program=None):
    return ElementTree.fromstring(f"<p>{typeset(text, program)}</p>")


def read(element):
    """What a reader sees, with _ before an index, ^ before an exponent, and each formula between ‹ and ›."""
    parts = [read(child) for child in element]
    if element.tag == "msub":
        return "{}_{}".format(*parts)
    if element.tag == "msubsup":
        return "{0}{2}_{1}".format(*parts)
    if element.tag == "msup" and element[1].tag == "mrow":
        return "{}^({})".format(*parts)
    text = (element.text or "") + "".join(p + (c.tail or "") for p, c in zip(parts, element, strict=True))
    return f"‹{text}›" if element.tag == "math" else text


def canonical(text):
    """`text` in ASCII, with one way to write an index or an exponent."""
    text = re.sub("[ ‹›]", "", text.translate(str.maketrans(SPELLED))).replace("**", "^")
    return re.sub(r"(?<=[xC])_(?=\d)|[()]", "", text)


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("so max delta >= x_max.", "so ‹maxδ≥x_max›."),
        ("x0 has x~ = -1/2, and mu_r(beta) < inf", "‹x_0› has ‹x̃=−1/2›, and ‹μ_r(β)<∞›"),
        ("x*_r = 0 and c * 13 - 1", "‹x∗_r=0› and ‹c·13−1›"),
        ("fold 512*2**4608, or 2^k", "fold ‹512·2^(4608)›, or ‹2^(k)›"),
        ("is N(i)*2**(8*N(i)), and", "is ‹N(i)·2^(8·N(i))›, and"),
        ("A row of A has A x <= b", "A row of ‹A› has ‹Ax≤b›"),
        ("a variable with a + 1", "a variable with ‹a+1›"),
        ("mu = (-inf, 0) at 2t - 1", "‹μ=(−∞,0)› at ‹2t−1›"),
        ("Valjean + Javert <= 1", "Valjean ‹+› Javert ‹≤1›"),
    ],
)
def test_formulas_are_set(text, seen):
    assert read(parsed(text)) == seen


@pytest.mark.parametrize(
    "text",
    [
        "A 2-lift, step 3(a), (i), Appendix A, Section 5.2 and two 1s",
        "Min-sum's theorem-4 isn't 1e-5, e.g. on 0-1 or u-v",
        "I lower -t or --budget -> *x* is <b> & so - on",
        "x_root, x01, betas, 10^-3, 2^2^k, the inf over all",
        "9" * 200,
    ],
)
def test_prose_is_left_alone(text):
    assert read(parsed(text)) == text


@pytest.mark.parametrize("name", ["beta", "x~", "x1", "x_max", "-1", "t = 2", "a*b", "(0, -1)", "inf", "2^k"])
def test_a_name_stays_as_it_is_however_many_there_are(name):
    names = [*(f"v{k}" for k in range(6000)), name]
    variable, row = Program("packing", [[0]], names=names), Program("packing", [[0]], row_names=[name])
    claim = f"at {name}, delta >= 1"
    assert read(parsed(claim, variable)) == read(parsed(claim, row)) == f"at {name}, ‹δ≥1›"
    assert read(parsed(claim)) != f"at {name}, ‹δ≥1›"


def test_a_name_of_one_letter_does_not_spoil_the_symbols():
    program = Program("packing", [[0, 1]], names=["x", "y"])
    assert read(parsed("x has x~ <= x_max", program)) == "‹x› has ‹x̃≤x_max›"


def test_a_long_formula_breaks_after_a_comma_or_an_operator():
    pieces = [read(math) for math in parsed("x = (" + "-1/2, " * 20 + "0) >= " + "y + " * 20).iter("math")]
    assert len(pieces) > 6 and max(map(len, pieces)) < 30 and not any(p[1] in "+≥=," for p in pieces)


def test_every_claim_of_ours_reads_back():
    texts = [statement.wording for statement in STATEMENTS.values()]
    for name in ("four-cycle", "fano"):
        for result in check(example(name), STATEMENTS, budget=10_000):
            steps = [*result.steps, *(step for run in result.runs[:2] for step in run.steps)]
            texts += [result.reason, *(text for step in steps for text in (step.claim, *step.notes))]
    for text in set(texts):
        element = parsed(text)
        assert canonical(read(element)) == canonical(text)
        assert not re.search(r"[<>]=|~|\b(delta|beta|theta|mu)\b|_", "".join(element.itertext())), text


@given(
    st.lists(st.sampled_from([*"xCaAt01_~*^-+<>=()|{,./&", " ", " ", " ", "mu", "max", "inf"]), max_size=14)
)
def test_any_text_reads_back(pieces):
    text = "".join(pieces)
    assert canonical(read(parsed(text))) == canonical(text)
