"""Each picture is read back, and compared with the object that it shows."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

from proofs_check.statements import Case, prove
from tests.pictures import case_of, misplaced, nodes, shapes, sketch_of, words
from toolkit import InputError, OverBudget, Program, draw, example
from toolkit.draw.canvas import style
from toolkit.draw.canvas.sketch import EDGES, Line, Text
from toolkit.draw.parts.exchange import ExchangePictures
from toolkit.draw.parts.path import path_sketch
from toolkit.families import graph_program
from toolkit.formats import read
from toolkit.lifts import bit_flip, random_lift, realize, write_out
from toolkit.minsum import Variant, trace
from toolkit.trees import TreeDP, path_prefix_tree


def drawn_graph(sketch):
    """The boxes that lines join, with their labels and shapes."""
    graph = nx.Graph()
    for box, labels in nodes(sketch):
        graph.add_node(box.at, labels=labels, square=not box.radii[0])
    for line in shapes(sketch, Line):
        if line.layer == EDGES:
            ends = [min(graph, key=lambda at, p=p: abs(at - p)) for p in line.points]
            nx.add_path(graph, ends)
    return graph


def as_networkx(graph):
    return nx.Graph((v, graph.n + j) for j, row in enumerate(graph.rows) for v in row)


@pytest.mark.parametrize("name", ["b-matching", "fano", "petersen"])
def test_the_factor_graph_is_the_programs(name):
    program = example(name)
    sketch = sketch_of(draw.draw_factor_graph(program))
    graph = drawn_graph(sketch)
    assert nx.is_isomorphic(graph, as_networkx(program.graph))
    assert sum(square for _, square in graph.nodes(data="square")) == program.m
    assert words(sketch).count(r"\geq 1" if name == "fano" else rf"$\leq {program.b[0]}$") == program.m


def test_weights_and_bounds_are_exact():
    shown = words(
        sketch_of(draw.draw_factor_graph(Program("covering", [[0, 1]], "3/2", ["0.1", -2], [1, 4])))
    )
    assert "$w = 0.1$, $X = 1$" in shown and "$w = {-}2$, $X = 4$" in shown and r"$\geq 1.5$" in shown


@pytest.mark.parametrize("name", ["triangle", "k4"])
def test_a_lift_is_drawn_beside_its_base(name):
    program = example(name)
    lift = random_lift(program.graph, 3, seed=5)
    both = nx.disjoint_union(as_networkx(program.graph), as_networkx(write_out(lift).graph))
    assert nx.is_isomorphic(drawn_graph(sketch_of(draw.draw_lift(program, lift))), both)


@pytest.mark.parametrize(("name", "on_edges"), [("k23", False), ("b-matching", True)])
def test_a_plain_lift_is_the_lift_with_its_edges_smoothed(name, on_edges):
    def plain(graph):
        return nx.Graph(list(graph.columns if on_edges else graph.rows))

    program = example(name)
    lift = random_lift(program.graph, 3, seed=5)
    both = nx.disjoint_union(plain(program.graph), plain(write_out(lift).graph))
    assert nx.is_isomorphic(drawn_graph(sketch_of(draw.draw_lift(program, lift, as_graph=True))), both)


def test_a_plain_realization_of_petersen_is_an_independent_set_of_half_the_copies():
    ax = draw.draw_realization(
        realize(example("petersen"), ["1/2"] * 10), as_graph=True, page=draw.Page(panel="b")
    )
    graph = drawn_graph(sketch_of(ax))
    chosen = [u for u, labels in graph.nodes(data="labels") if labels == ["1"]]
    assert (len(graph), graph.size(), len(chosen), graph.subgraph(chosen).size()) == (20, 30, 10, 0)


@pytest.mark.parametrize("name", ["fano", "b-matching"])
def test_each_square_of_a_realization_shows_the_sum_of_its_neighbours(name):
    case = Case(example(name))
    realization = realize(case.program, case.lp.x)
    graph = drawn_graph(sketch_of(draw.draw_realization(realization)))
    labels = dict(graph.nodes(data="labels"))
    loaded = [u for u, square in graph.nodes(data="square") if square and labels[u]]
    assert len(loaded) == case.program.m * realization.lift.M
    for u in loaded:
        assert int(labels[u][0]) == sum(int(labels[v][0]) for v in graph[u])
    assert [labels[u][0] for u in graph if labels[u]][: case.program.n] == list(map(str, case.lp.x))


def test_a_large_fold_is_drawn_as_bars_that_average_to_the_point():
    x = [Fraction(2, 7), Fraction(5, 11), Fraction(25, 13)]
    ax = draw.draw_realization(realize(Program("packing", [[0, 1, 2]], 3, X=2), x))
    bars = {}
    for box, (label,) in nodes(sketch_of(ax)):
        bars.setdefault(box.at.imag, []).append((box.width, int(label)))
    means = [sum(w * k for w, k in bar) / sum(w for w, _ in bar) for bar in bars.values()]
    assert means == pytest.approx([*x, sum(x)])
    assert {k for _, k in bars[max(bars)]} == {2, 3} and "1001" in words(sketch_of(ax)) and not misplaced(ax)


@pytest.mark.parametrize(
    ("name", "count", "cut"), [("triangle", 12, False), ("b-matching", 16, False), ("k4", 12, True)]
)
def test_neighbours_in_the_bit_flip_lift_differ_in_one_bit(name, count, cut):
    sketch = sketch_of(draw.draw_bit_flip(example(name)))
    bits = [text.label for text in shapes(sketch, Text) if len(text.label) > 3 and text.label.isdigit()]
    upper = max(nx.connected_components(graph := drawn_graph(sketch)), key=len)
    label = dict(zip((u for u in graph if u in upper), bits, strict=True))
    assert len(upper) == count and nx.girth(graph.subgraph(upper)) == 12
    for u, v in graph.subgraph(upper).edges:
        assert sum(a != b for a, b in zip(label[u], label[v], strict=True)) == 1
    assert ("is cut to this cycle" in words(sketch)) == cut


@pytest.mark.parametrize(("name", "beta"), [("b-matching", 0), ("edge-cover", 1)])
def test_the_tree_shows_the_dp(name, beta):
    dp = TreeDP(path_prefix_tree(example(name), 0, 2))
    z, found = dp.assignment(beta), nodes(sketch_of(draw.draw_tree(dp, beta)))
    circles = [labels[0] for box, labels in found if box.radii[0] and labels != ["$z$"]]
    marked = [labels[0] for box, labels in found if box.fill == style.ORANGE_TINT and labels[0]]
    assert sorted(circles) == sorted(str(z[p]) for p in dp.tree.variables)
    assert sorted(marked) == sorted(str(dp.values(p)[z[p]]) for p in dp.tree.variables)


@pytest.mark.parametrize(("name", "t"), [("b-matching", 2), ("fano", 1), ("k4", 3)])
def test_the_proof_shows_its_run(name, t):
    run = prove(example(name), 0, t).runs[0]
    built, exchange = run.hybrids, ExchangePictures(run.hybrids)
    x, z, tree = built.alternating.x, built.alternating.z, built.ball.tree
    pairs = [labels for box, labels in nodes(exchange.ball()) if box.radii[0] and labels[0].isdigit()]
    assert sorted(pairs) == sorted([str(x[p]), str(z[p])] for p in tree.variables)
    pens = [line.pen for line in shapes(exchange.ball(), Line)]
    # A tree has one edge fewer than it has vertices, and the legend has samples.
    assert pens.count(style.MARKER) == len(built.skinny)
    assert pens.count(style.STRONG) == len(built.alternating.nodes) + 1
    for which, before, after in (("y", x, built.y), ("theta", z, built.theta)):
        steps = [labels[0] for box, labels in nodes(exchange.hybrid(which)) if box.radii[0]]
        assert sorted(steps) == sorted(
            rf"${a}{{\to}}{b}$" for a, b in zip(before, after, strict=True) if a != b
        )
    gain = next(step.numbers["gain"] for step in run.steps if step.name == "theta-no-worse")
    assert rf"= {gain} \geq 0$" in words(sketch_of(draw.draw_proof(built)))


def test_a_large_ball_is_cut_but_not_its_skinny_tree():
    built = prove(example("les-miserables"), 48, 2).runs[0].hybrids
    ball = ExchangePictures(built).ball()
    assert f"of {len(built.ball.tree)} vertices" in ball.notes[0] and ball.extent.width <= style.PAGE
    assert [line.pen for line in shapes(ball, Line)].count(style.MARKER) == len(built.skinny)


@pytest.mark.parametrize(("name", "root", "t"), [("four-cycle", 3, 14), ("edge-cover", 0, 13)])
def test_both_forms_of_a_run_give_one_path(name, root, t):
    explicit, shared = (
        prove(example(name), root, t, statement="theorem-17", form=form).runs[0].hybrids
        for form in ("explicit", "shared")
    )
    assert path_sketch(explicit) == path_sketch(shared)
    assert [text.label for text in shapes(path_sketch(shared), Text)].count(
        "$L$"
    ) == shared.tally.held.total()


def test_the_convergence_chart_has_the_iteration_and_the_bound():
    case = Case(example("four-cycle"))
    chart = draw.draw_convergence(case.trace, case.lp, case.c).child_axes[0]
    bound, wrong = chart.lines
    assert bound.get_xdata()[0] == case.bound
    for t, count in wrong.get_xydata():
        assert count == sum(a != b for a, b in zip(case.trace[int(t)].estimate, case.lp.x, strict=True))
    assert f"right from $t = {case.right_from}$" in [text.get_text() for text in chart.texts]


def test_a_far_bound_gets_a_logarithmic_axis():
    case = Case(Program("packing", [[0, 1], [2, 3]], w=[1000, 1, 2, 1]))
    ax = draw.draw_convergence(case.trace, case.lp, case.c)
    assert ax.child_axes[0].get_xscale() == "symlog" and not misplaced(ax)


def test_the_charts_follow_a_trace_over_its_jumps():
    W = 10**30
    case = Case(graph_program("matching", 4, [(0, 1), (1, 2), (2, 3), (3, 0)], w=[W, W, W, W - 1]))
    assert len(case.trace.times) < 1000 < W < case.trace.last
    ax = draw.draw_convergence(case.trace, case.lp, case.c, page=draw.Page("column"))
    ts, wrong = ax.child_axes[0].lines[1].get_data()
    assert ts[np.flatnonzero(wrong)[-1] + 1] == float(case.right_from) and not misplaced(ax)
    assert ax.child_axes[0].texts[0].get_text() == r"right from $t \approx 2{\cdot}10^{30}$"
    estimates = draw.draw_oscillation(case.trace, case.face, 3, 900).lines[0].get_ydata()
    assert estimates.tolist() == [case.trace[t].estimate[3] for t in range(901)]


def test_variants_stand_side_by_side_with_their_estimates_and_endings():
    case = Case(example("k23"))
    variants = [
        Variant(),
        Variant(schedule="sequential"),
        Variant(start=[[0, -1]] * 6),
        Variant(damping="1/2"),
    ]
    traces = [trace(case.program, variant=variant) for variant in variants]
    endings = [
        "oscillates for ever",
        "an optimum from $t = 3$",
        "not the LP's optimum",
        "an optimum from $t = 2$",
    ]
    for letter, record, ending in zip("abcd", traces, endings, strict=True):
        sketch = sketch_of(draw.draw_variants(traces, case.face, 4, page=draw.Page(panel=letter)))
        cells = sorted(nodes(sketch), key=lambda cell: (cell[0].at.real, cell[0].at.imag))
        assert [int(label) for _, (label,) in cells] == [x for t in range(5) for x in record[t].estimate] + [
            0,
            0,
            1,
            1,
            1,
        ]
        tied = [low < high for t in range(5) for low, high in record[t].delta]
        assert [box.fill == style.YELLOW for box, _ in cells[:25]] == tied and ending in words(sketch)


def test_a_run_that_is_not_decided_gets_no_ending():
    case = Case(example("triangle"))
    record = trace(case.program, variant=Variant(schedule="sequential", damping="1/2"), max_iterations=20)
    assert "undecided up to $t = 20$" in words(sketch_of(draw.draw_variants([record], case.face)))
    assert "damping 1/2, after 20 damped" in draw.caption(draw.draw_oscillation(record, case.face))


def test_the_oscillation_chart_has_delta_and_the_band():
    case = Case(Program("packing", [[0, 1], [0, 1, 3], [1, 2], [2, 3]], [6, 5, 8, 5], [3, 3, 3, 4], 6))
    ax = draw.draw_oscillation(case.trace, case.face, 0, 20)
    bars = [(low, high) for (_, low), (_, high) in ax.collections[0].get_segments()]
    assert bars == [case.trace[t].delta[0] for t in range(21)]
    band = ax.patches[0]
    assert (band.get_y(), band.get_y() + band.get_height()) == (case.x_min[0], case.x_max[0])


def heat_map_agrees(case):
    def state(v, decision):
        (low, high), least, most = decision.delta[v], case.x_min[v], case.x_max[v]
        return 2 if low > most else 3 if high < least else int(not low == high == least == most)

    shown = np.array(draw.draw_oscillation(case.trace, case.face, t=12).images[0].get_array()).tolist()
    decisions = [case.trace[t] for t in range(13)]
    rows = [[state(v, decision) for decision in decisions] for v in range(case.program.n)]
    return sorted(shown) == sorted(row for row in rows if any(row[1:]))


def test_the_heat_map_has_each_variable_that_is_ever_wrong():
    assert heat_map_agrees(case_of("les-miserables"))


def test_the_heat_map_of_scp41(corpus):
    assert heat_map_agrees(Case(read(corpus / "orlib" / "scp41.txt", problem="covering")))


def test_a_drawing_scales_with_the_axes_it_is_given():
    sizes = []
    for inches in (2, 4):
        ax = Figure((inches, inches)).subplots()
        assert draw.draw_bit_flip(example("triangle"), ax=ax) is ax
        assert not misplaced(ax)
        sizes.append(ax.texts[0].get_fontsize())
    assert sizes[1] == pytest.approx(2 * sizes[0], rel=1e-4)


def test_what_cannot_be_drawn_is_refused():
    k4, tie = example("k4"), Case(example("tie"))
    ring = graph_program("matching", 9, [(i, (i + 1) % 9) for i in range(9)])
    for error, advice, call in [
        (OverBudget, "smaller fold", lambda: draw.draw_lift(k4, 10**9)),
        (OverBudget, "shorter cycle", lambda: draw.draw_bit_flip(ring)),
        (OverBudget, "smaller t", lambda: draw.draw_oscillation(tie.trace, tie.face, t=5000)),
        (InputError, "kind bit-flip", lambda: draw.draw_lift(k4, bit_flip(k4.graph))),
        (InputError, "does not belong", lambda: draw.draw_lift(k4, random_lift(ring.graph, 2))),
        (InputError, "explicit", lambda: draw.draw_proof(prove(k4, 0, 40).runs[0].hybrids)),
        (InputError, "not a path", lambda: path_sketch(prove(k4, 0, 2).runs[0].hybrids)),
        (InputError, "different programs", lambda: draw.draw_oscillation(trace(k4), tie.face)),
        (InputError, "several optima", lambda: draw.draw_convergence(tie.trace, tie.lp, tie.c)),
    ]:
        with pytest.raises(error, match=advice):
            call()
