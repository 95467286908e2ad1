"""MPS and CPLEX LP files as solvers and people write them."""

import itertools
import operator
import random
from fractions import Fraction

import pytest

from tests.toolkit.formats.samples import LP, MPS, PATH, noted, parse, refusal, shape

SENSELESS = MPS.replace("OBJSENSE\n    MAX\n", "")


def lp(objective="x + y", rows="c: x + y <= 1", tail="Binary\n x y", sense="Maximize"):
    """The objective is in line 2, and the rows begin in line 4."""
    return f"{sense}\n obj: {objective}\nSubject To\n {rows}\n{tail}\nEnd\n"


def negated(text, digits):
    for weight in "123":
        text = text.replace(f"0.{weight}", f"-{weight}.000000000000e-{digits}")
    return text


@pytest.mark.parametrize(
    "text",
    [
        "OBJSENSE MAX\n" + SENSELESS,
        "OBJSENSE\n MAX\n" + SENSELESS,
        SENSELESS.replace("ROWS", "OBJSENSE MAXIMIZE\nROWS"),
        SENSELESS.replace("ROWS", "OBJSENSE\nMAX\nROWS"),
        "*SENSE:Maximize\n" + SENSELESS,
        "*SENSE:Minimize\n" + MPS,
        MPS.replace("ROWS\n", "ROWS\n* the objective\n"),
        MPS.replace(" L  ab", " L  ab        $ a remark"),
        MPS.replace("    RHS       ", " ").replace("BND", ""),
        MPS.replace("BOUNDS", "RANGES\nBOUNDS"),
        MPS.replace(" ", "\t"),
        MPS.replace("ab ", "a b").replace(" ab\n", " a b\n"),
        MPS.replace("    b         bc", "              bc"),
        LP.replace("a + b <= 1", "a + b - 1 <= 0"),
        LP.replace("a + b <= 1", "1 >= a + b"),
        LP.replace("a + b <= 1", "-inf <= a + b <= 1"),
        LP.replace("a + b <= 1", "-a -b >= -1"),
        LP.replace("a + b <= 1", "\n+1 a\n+1.0b\n+ 0 c\n=< +1"),
        LP.replace("a + b <= 1", "0.5 a + b + 0.5 a ≤ 1"),
        LP.replace("0.3 b", "0.1 b + 2e-1 b"),
        LP.replace("Maximize\n gain:", "max").replace("Subject To\n ab:", "st"),
        LP.replace("End", "Semi-continuous\nSOS\nEnd"),
    ],
)
def test_spellings_of_one_model(text):
    program = parse(text)
    assert (shape(program), program.b, program.X) == (PATH, (1, 1), (1, 1, 1))


@pytest.mark.parametrize(
    "text", [SENSELESS, "*SENSE:Minimize\n" + SENSELESS, LP.replace("Maximize", "Minimize")]
)
def test_a_lost_sense_is_refused_until_it_is_given(text):
    assert "give --sense max" in refusal(text)
    assert shape(parse(text, sense="max")) == PATH


def test_a_minimisation_of_negative_weights_is_turned_round():
    program, notes = noted(negated(SENSELESS, "01"))
    assert shape(program) == PATH and "opposite sign" in notes


def test_pulp_4_negates_under_its_comment_and_pulp_3_does_not():
    program, notes = noted("*SENSE:Maximize\n" + negated(SENSELESS, "1"))
    assert shape(program) == PATH and "PuLP 4" in notes
    program, notes = noted("*SENSE:Maximize\n" + negated(SENSELESS, "01"))
    assert program.w[0] == Fraction(-1, 10) and "no weight is positive" in notes


@pytest.mark.parametrize("names", ["build[0] x#1", "x(1,2) y[i+j,-1]", "e1 inflow", "bin gen", "end start"])
def test_names(names):
    x, y = names.split()
    program, notes = noted(lp(f"{x} + 2 {y}", f"c[0]: {x} + {y} <= 5", f"Binaries\n{x}\n{y}"))
    assert (program.names, program.w, program.X, notes) == ((x, y), (1, 2), (1, 1), "")


@pytest.mark.parametrize(
    "text",
    [
        lp("x + 5 + y"),
        lp("5 Constant + x + y", tail="Bounds\n Constant = 1\nBinary\n x y"),
        lp(
            "x + 5 ONE_VAR_CONSTANT + y",
            "c_e_ONE_VAR_CONSTANT: ONE_VAR_CONSTANT = 1.0\n c: x + y + ONE_VAR_CONSTANT <= 2",
        ),
        lp("x + y + 5 + __dummy", "_dummy: __dummy = 0\n c: x + y <= 1"),
        lp() + "\\* constant term = 5 *\\\n",
    ],
)
def test_a_constant_in_the_objective(text):
    program = parse(text)
    assert (program.offset, program.names, program.rows, program.b) == (5, ("x", "y"), ((0, 1),), (1,))


def test_a_variable_that_is_only_called_constant_stays():
    assert parse(lp("Constant + x + y", tail="Binary\n Constant x y")).n == 3


def test_the_objective_row_holds_minus_the_constant_except_from_glpk():
    text = MPS.replace("BOUNDS", " RHS gain 5\nBOUNDS")
    assert (parse(text).offset, parse("* Format:     Free MPS\n" + text).offset) == (-5, 5)


def test_missing_bounds_and_continuous_columns_are_said():
    program, notes = noted(lp(rows="c: x + y <= 3\n d: y <= 2", tail=""))
    assert program.X == (3, 2) and "x <= 3, y <= 2" in notes and "2 continuous columns" in notes
    assert parse(lp(rows="c: x + y >= 3\n d: y >= 4", tail="", sense="Minimize")).X == (3, 4)
    program, notes = noted(MPS.replace(" UP BND       a         1\n", ""))
    assert program.X == (1, 1, 1) and "binary: a <= 1" in notes


def test_a_double_printed_in_full_is_read_as_it_stands_with_a_note():
    program, notes = noted(lp("0.10000000000000001 x + y"))
    assert program.w[0] == Fraction(10**16 + 1, 10**17) and "0.1 may be meant" in notes


def test_weights_are_exact():
    assert parse(lp("3e+20 x + 9007199254740993 y")).w == (3 * 10**20, 2**53 + 1)
    assert parse(MPS.replace("0.1", "9007199254740993")).w[0] == 2**53 + 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lp(rows="c: x + y = 1"), "row c (line 4) is an equality"),
        (lp(rows="c: x + y <= 1\n d: x + y >= 1"), "row c (line 4) is <= but row d (line 5) is >="),
        (lp(rows="c: 2 x + y <= 1"), "row c (line 4): x has the coefficient 2"),
        (lp(rows="c: x - y <= 1"), "row c (line 4): y has the coefficient -1"),
        (lp(rows="c: 1.0000000000000000001 x <= 1"), "row c (line 4): x has the coefficient"),
        (lp(rows="c: x + y + x <= 1"), "x has the coefficient 2, as it appears twice"),
        (lp(rows="c: 1 <= x + y <= 2"), "line 4: row c: it is a range"),
        (lp(rows="c: x <= 1 - y"), "line 4: row c: expected"),
        (lp(rows="c: 1 >= x y"), "line 4: row c: expected"),
        (lp(rows="c: x * y <= 1"), "line 4: row c: quadratic terms"),
        (lp("x + [ x ^ 2 ] / 2"), "line 2: quadratic terms"),
        (lp("0,5 x"), "line 2: expected"),
        (lp(tail="Bounds\n x >= 1"), "line 6: x has the lower bound 1"),
        (lp(tail="Bounds\n x free"), "line 6: x has the lower bound -inf"),
        (lp(tail="Bounds\n x <= 1.5"), "line 6: x has the upper bound 3/2"),
        (lp(tail="SOS\n s: S1:: x:1 y:2"), "line 6: this section is not part"),
        (lp("x + y + z"), "z has no upper bound and no row limits it"),
        (lp(rows="c: x + y >= 3", sense="Minimize"), "(c): the cover is infeasible"),
        (lp(rows="c: x + y >= 1"), "give --sense min"),
        (lp().removesuffix("End\n"), "truncated: End is missing"),
        ("Notes on the model\nare kept here.\n", "line 1: expected Maximize or Minimize"),
        ("Maximize your chances today\nSubject to terms\nEnd\n", "line 1: expected"),
        ("max: 2 x;\nc: x <= 1;\n", "line 1: this is the LP format of lp_solve"),
        (MPS.replace(" L  bc", " E  bc"), "row bc (line 7) is an equality"),
        (MPS.replace("BOUNDS", "RANGES\n R ab 1\nBOUNDS"), "line 18: row 'ab' has a range"),
        (MPS.replace("ENDATA", "QUADOBJ\n a a 1\nENDATA"), "line 21: QUADOBJ: quadratic terms"),
        (MPS.replace("UP BND       c", "LO BND       c"), "line 20: c has the lower bound 1"),
        (MPS.replace("b         bc", "b         cd"), "line 12: no row is called 'cd'"),
        (MPS.replace("BOUNDS", " RHS ab 2\nBOUNDS"), "line 17: row 'ab' has two right-hand sides"),
        (MPS.replace("0.3", "NaN"), "line 11: 'NaN' is not a finite number"),
        (MPS.replace("MAX", "UP"), "line 3: the objective sense is MAX or MIN"),
        (MPS.removesuffix("ENDATA\n"), "truncated: ENDATA is missing"),
    ],
)
def test_refusals_name_the_place(text, cause):
    assert cause in refusal(text, "model.lp")


@pytest.mark.parametrize(
    ("text", "X"),
    [
        (lp(rows="l: x >= 0\n c: x + y <= 1\n m: -y <= 0", tail="Bounds\n x free"), (1, 1)),
        (lp(rows="u: x <= 2\n c: x + y >= 1\n v: 2 y <= 6\n t: y <= 4", tail="", sense="Minimize"), (2, 3)),
        (lp(rows="c: x + y <= 1\n z: y = 0"), (1, 0)),
        (lp(rows="c: x + y >= 1\n l: x >= 0", tail="Bounds\n x free", sense="Minimize"), (1, 1)),
    ],
)
def test_a_row_with_one_variable_against_the_sense_is_a_bound(text, X):
    program, notes = noted(text)
    assert (program.row_names, program.rows, program.X) == (("c",), ((0, 1),), X) and "for bounds" in notes


def test_a_row_with_one_variable_stays_if_it_follows_the_sense():
    assert parse(lp(rows="u: x <= 1\n c: x + y <= 1")).row_names == ("u", "c")
    assert parse(lp(rows="u: x >= 1\n v: y >= 1", sense="Minimize")).row_names == ("u", "v")


@pytest.mark.parametrize(("row", "bound"), [("", "z = 2"), ("f: z = 2", "z free"), ("f: z >= 2", "z <= 2")])
def test_a_fixed_variable_is_substituted(row, bound):
    program = parse(lp("x + 5 z + y", f"c: x + 3 z + y <= 7\n {row}", f"Bounds\n {bound}\nBinary\n x y"))
    assert (program.offset, program.names, program.rows, program.b) == (10, ("x", "y"), ((0, 1),), (1,))


@pytest.mark.parametrize(
    "row", ["f: x = 2", "f: 2 x = 1", "f: x = 1\n g: x = 0", "f: x = 1\n g: y = 1\n h: x + y <= 3"]
)
def test_a_value_that_the_model_rules_out_is_not_substituted_away(row):
    assert refusal(lp("x + y + z", f"c: x + y + z <= 1\n {row}", "Binary\n x y z"))


@pytest.mark.parametrize("seed", range(40))
def test_bounds_and_substitution_keep_the_feasible_values(seed):
    rng = random.Random(seed)
    sense, relation = rng.choice([("Maximize", "<="), ("Minimize", ">=")])
    w = {name: rng.randint(1, 9) for name in "pqrs"}
    rows = [(rng.sample("pqrs", rng.randint(2, 4)), relation, rng.randint(1, 3)) for _ in range(2)]
    rows += [(["p"], "=", rng.randint(0, 1)), (["q"], "<=", rng.randint(1, 2)), (["r"], ">=", 0)]
    rng.shuffle(rows)
    text = lp(
        " + ".join(f"{weight} {name}" for name, weight in w.items()),
        "\n".join(f"{' + '.join(names)} {how} {b}" for names, how, b in rows),
        "Bounds\n" + "\n".join(f" {name} <= 3" for name in w),
        sense,
    )
    holds = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}
    points = (dict(zip(w, x, strict=True)) for x in itertools.product(range(4), repeat=4))
    feasible = [x for x in points if all(holds[how](sum(map(x.get, names)), b) for names, how, b in rows)]
    if not feasible:
        assert "infeasible" in refusal(text)
        return
    program = parse(text)
    box = itertools.product(*(range(most + 1) for most in program.X))
    values = [program.value(x) for x in box if program.is_feasible(x)]
    assert sorted(values) == sorted(sum(w[name] * x[name] for name in w) for x in feasible)
