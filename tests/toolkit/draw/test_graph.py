"""The graph with its answer is read back, and compared with the LP and with min-sum's decisions."""

import networkx as nx
import pytest

from proofs_check.statements import Case
from tests.pictures import case_of, long_names, misplaced, nodes, shapes, sketch_of, words
from toolkit import InputError, OverBudget, Program, example
from toolkit.draw import Page, draw_graph, draw_lift, has_graph
from toolkit.draw.canvas import lettering, style
from toolkit.draw.canvas.sketch import EDGES, HIGHLIGHT, Line, Text
from toolkit.families import graph_program
from toolkit.formats import from_networkx
from toolkit.minsum import Variant


def drawn(case, *arguments, **options):
    return sketch_of(draw_graph(case.trace, case.face, *arguments, **options))


def vertices(sketch):
    return {lettering.plain(labels[0]): box for box, labels in nodes(sketch) if labels and box.fill}


def edges(sketch, layer):
    names = {box.at: name for name, box in vertices(sketch).items()}

    def name(place):
        return next((names[at] for at in names if abs(at - place) < 1e-6), None)

    found = {
        frozenset(map(name, line.points)): line.pen for line in shapes(sketch, Line) if line.layer == layer
    }
    return {ends: pen for ends, pen in found.items() if None not in ends}


def test_les_miserables_has_every_name_the_optimum_and_the_edges_that_do_not_converge():
    case = case_of("les-miserables")
    sketch, program, (even, odd) = drawn(case), case.program, (case.limit.even, case.limit.odd)
    ends = [frozenset(map(program.row_name, column)) for column in program.graph.columns]
    assert set(vertices(sketch)) == set(program.row_names)
    values = {
        pair: 0 if pen.colour != style.BLUE else 0.5 if pen.dash else 1
        for pair, pen in edges(sketch, EDGES).items()
    }
    assert values == dict(zip(ends, case.lp.x, strict=True))
    assert {pair: pen.colour for pair, pen in edges(sketch, HIGHLIGHT).items()} == {
        ends[v]: style.YELLOW if even.delta[v] == odd.delta[v] else style.ORANGE_MID
        for v in range(program.n)
        if even.estimate[v] != odd.estimate[v]
    }
    assert f"right on the other {case.limit.agree}" in words(sketch)


def test_weights_are_announced_only_if_some_are_shown():
    crowd = graph_program("matching", 80, [(i, i + 1) for i in range(79)], w=[3, 1] * 39 + [3])
    shown = words(drawn(Case(crowd), positions={i: divmod(i, 8) for i in range(80)}, page=Page("column")))
    assert "their weights are not shown" in shown and "$3$" not in shown
    assert "the numbers are weights" in words(drawn(Case(example("four-cycle"))))


def test_each_weight_stands_on_its_edge():
    program = long_names()
    sketch = drawn(Case(program))
    at, texts = {name: box.at for name, box in vertices(sketch).items()}, shapes(sketch, Text)
    for w, column in zip(program.w, program.graph.columns, strict=True):
        middle = sum(at[program.row_name(j)] for j in column) / 2
        assert min(texts, key=lambda text, middle=middle: abs(text.at - middle)).label == f"${w}$"


@pytest.mark.parametrize(
    ("variant", "t", "legend"),
    [
        (Variant(), None, "oscillating (5)"),
        (Variant(), 0, "too high (2) right on the other 3"),
        (Variant(), 1, "too low (3) right on the other 2"),
        (Variant(damping="1/2"), 1, "tied (3) right on the other 2"),
        (Variant(damping="1/2"), None, "right on every variable"),
        (Variant(start=[[0, -1]] * 6), None, "too high (2) too low (3)"),
    ],
)
def test_k23_at_one_t_and_in_the_limit_of_each_variant(variant, t, legend):
    sketch = drawn(Case(example("k23"), variant=variant), t)
    assert legend in words(sketch)
    assert [box.fill == style.BLUE for _, box in sorted(vertices(sketch).items())] == [
        False,
        False,
        True,
        True,
        True,
    ]


@pytest.mark.parametrize(("start", "chosen"), [([[0, -2]], "$x_{0}$"), ([[-2, 0]], "$x_{1}$")])
def test_of_several_optima_the_one_that_min_sum_has_is_drawn(start, chosen):
    sketch = drawn(Case(example("tie"), variant=Variant(start=start)), 0)
    assert "right on every variable" in words(sketch) and vertices(sketch)[chosen].fill == style.BLUE


def test_an_estimate_that_mixes_two_optima_is_not_right():
    case = Case(example("tie"), variant=Variant(damping="1/2"))
    assert case.trace[1].delta == ((1, 1), (1, 1))
    assert "too high (1) right on the other 1" in words(drawn(case, 1))


def test_a_run_that_did_not_settle_has_no_limit_to_draw():
    with pytest.raises(OverBudget):
        drawn(Case(example("four-cycle"), max_iterations=3))


def test_networkx_positions_keep_their_shape():
    graph = nx.grid_2d_graph(2, 3)
    sketch = drawn(Case(from_networkx(graph, "matching")), positions={u: u for u in graph})
    at = {name: box.at for name, box in vertices(sketch).items()}
    unit = at["(1, 0)"] - at["(0, 0)"]
    assert unit.real > 0 == unit.imag
    assert all(at[str(u)] - at["(0, 0)"] == pytest.approx(unit * complex(u[0], -u[1])) for u in graph)


@pytest.mark.parametrize(
    ("positions", "message"),
    [
        ({0: (0, 0)}, "lack the vertex 'x1'"),
        ({0: (0, 0), 1: (1, 2, 3)}, "not a pair"),
        ({0: (0, 0), 1: (1, float("nan"))}, "not a pair"),
        ({0: (0, 0), 1: (0, 0)}, "same position"),
        ([(0, 0), (1, 1)], "a mapping"),
    ],
)
def test_bad_positions_are_refused(positions, message):
    with pytest.raises(InputError, match=message):
        drawn(Case(example("tie")), positions=positions)


@pytest.mark.parametrize("problem", ["clique", "dominating-set", "vertex-cover"])
def test_the_graph_is_the_one_that_was_read(problem):
    graph = nx.relabel_nodes(nx.house_graph(), str)
    assert set(edges(drawn(Case(from_networkx(graph, problem))), EDGES)) == set(map(frozenset, graph.edges))


def test_a_large_graph_is_cut_around_a_variable_that_is_not_right():
    path = [(i, i + 1) for i in range(399)]
    case = Case(
        graph_program(
            "independent-set", 403, [*path, (400, 401), (401, 402), (400, 402)], w=[3, 1] * 200 + [1] * 3
        )
    )
    ax = draw_graph(case.trace, case.face, page=Page("column"))
    assert set(vertices(sketch_of(ax))) == {"$x_{400}$", "$x_{401}$", "$x_{402}$"}
    assert "Cut to 3 of 403 vertices" in words(sketch_of(ax)) and not misplaced(ax)


def test_what_is_no_graph_is_refused():
    assert not has_graph(Program("packing", [[0, 1, 2]]))
    with pytest.raises(InputError, match="kind factor-graph"):
        drawn(Case(example("fano")))
    with pytest.raises(InputError, match="factor graph only"):
        draw_lift(from_networkx(nx.house_graph(), "dominating-set"), as_graph=True)
