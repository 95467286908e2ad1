import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

import networkx as nx
import pytest

from tests.oracles import feasible, objective, vertices
from toolkit import OverBudget, Program, example
from toolkit.factor_graph import FactorGraph
from toolkit.formats import read
from toolkit.lp import OptimalFace, margin, solve_lp
from toolkit.lp.budget import Budget
from toolkit.lp.margins import signs, symmetry
from toolkit.lp.margins.cone import Record, farthest_point, tangent_cone
from toolkit.lp.margins.extreme_rays import search_edges
from toolkit.lp.margins.pairs import search_pairs
from toolkit.lp.margins.tabu import heavy_set
from toolkit.sampling import random_program


@pytest.fixture(params=["tableau", "highs"])
def either_solver(request, monkeypatch):
    monkeypatch.setattr("toolkit.lp.optimum._MAX_TABLEAU", -1 if request.param == "highs" else math.inf)


def plenty():
    return Budget("the test", 10**9)


def ratio(optimum, x):
    distance = sum(abs(a - b) for a, b in zip(x, optimum.x, strict=True))
    return abs(objective(optimum.program, x) - optimum.value) / distance


known_vertices = cache(vertices)


def least_over_vertices(optimum):
    others = (x for x in known_vertices(optimum.program) if x != optimum.x)
    return min((ratio(optimum, x) for x in others), default=math.inf)


def attained(face):
    """The margin, after checking its point."""
    found = margin(face)
    if found.c < math.inf:
        assert feasible(face.program, found.x) and ratio(face.optimum, found.x) == found.c
    return found.c


def found_by(search, optimum):
    """The ratio at the point that one search finds in the whole cone."""
    cone = tangent_cone(optimum)
    record = Record(cone)
    search(cone, record, plenty())
    x = farthest_point(optimum, record.direction)
    assert feasible(optimum.program, x)
    return ratio(optimum, x)


def planted(seed, n, m, sizes):
    """A program whose rows all meet in one optimum, which is mostly inside the box."""
    rng = random.Random(seed)
    X = [rng.choice([1, 1, 2, 3]) for _ in range(n)]
    x = [most * Fraction(rng.choice([0, 6, *[2, 3, 4] * 2]), 6) for most in X]
    rows = [rng.sample(range(n), rng.choice(sizes)) for _ in range(m)]
    w = [rng.choice([1, 2, 9]) * ((k == most) - (k == 0)) for k, most in zip(x, X, strict=True)]
    for row in rows:
        y = rng.choice([0, 1, 1, 2, Fraction(3, 2)])
        for v in row:
            w[v] += y
    program = Program("packing", rows, [sum(x[v] for v in row) for row in rows], w, X)
    return program.complement() if seed % 2 else program


def unique_faces(programs):
    return [face for face in map(OptimalFace, map(solve_lp, programs)) if face.unique]


@cache
def enumerated(sizes):
    faces = unique_faces(planted(seed, 4 + seed % 5 // 4, 7, sizes) for seed in range(120))
    return [(face, least_over_vertices(face.optimum)) for face in faces]


def test_margin_equals_the_minimum_over_vertices(either_solver):
    for seed in range(300):
        face = OptimalFace(solve_lp(random_program(seed, fractional_b=seed % 4 == 0)))
        assert attained(face) == least_over_vertices(face.optimum), seed


@pytest.mark.parametrize(
    ("search", "sizes"), [(search_pairs, (2,)), (search_edges, (2, 3, 3)), (signs.search_signs, (2, 3, 3))]
)
def test_each_search_equals_the_minimum_over_vertices(search, sizes, either_solver, monkeypatch):
    monkeypatch.setattr(signs, "FEW", 0)
    seen = Counter()
    for face, c in enumerated(sizes):
        program, cone = face.program, tangent_cone(face.optimum)
        if cone.two_way and cone.rows:
            assert found_by(search, face.optimum) == c, program
            seen.update({program.kind: 1, "negative": min(program.w) < 0, "wide": max(program.X) > 1})
            seen.update({"fractional": not program.integral_b, "not a fall": c < Record(cone).c})
    assert min(seen.values()) >= 10, seen


def test_the_searches_agree_where_they_branch(monkeypatch):
    pairs = unique_faces(planted(seed, 8, 16, (2,)) for seed in range(30))
    wider = unique_faces(planted(seed, 8, 13, (3, 4)) for seed in range(30))
    assert min(len(pairs), len(wider)) > 15
    monkeypatch.setattr(signs, "FEW", 0)
    for face in pairs + wider:
        search = search_pairs if face in pairs else signs.search_signs
        assert found_by(search, face.optimum) == found_by(search_edges, face.optimum) == attained(face)


def least_over_independent_sets(graph, w):
    """At the all-halves optimum, an edge lowers one vertex, or raises a set and lowers its neighbours."""
    ratios = list(w)
    for raised in nx.enumerate_all_cliques(nx.complement(graph)):
        lowered = set().union(*(graph[v] for v in raised))
        ratios.append(
            Fraction(sum(w[v] for v in lowered) - sum(w[v] for v in raised), len(lowered) + len(raised))
        )
    return min(ratios)


@pytest.mark.parametrize("unit", [0, 20, 10**400], ids=["equal", "near", "beyond floats"])
def test_graphs_against_all_independent_sets(unit, monkeypatch):
    # A good first record would hide a branch that is closed wrongly.
    monkeypatch.setattr("toolkit.lp.margins.pairs.heavy_set", lambda *_: set())
    compared = 0
    for seed in range(20):
        rng, graph = random.Random(seed), nx.random_regular_graph(3 + seed % 3, 16, seed)
        w = [unit + rng.randint(1, 3 if unit else 1) for _ in graph]
        for face in unique_faces([Program(rng.choice(["packing", "covering"]), list(graph.edges), w=w)]):
            assert attained(face) == least_over_independent_sets(graph, w), seed
            compared += 1
    assert compared > 15


def test_tabu_search_finds_a_heaviest_set_of_a_small_graph():
    for seed in range(10):
        graph, weights = nx.gnp_random_graph(20, 0.4, seed), {v: 10**400 * (5 + v % 3) for v in range(18)}
        found = heavy_set(weights, [set(graph[v]) for v in graph], plenty())
        others = nx.complement(graph.subgraph(weights))
        nx.set_node_attributes(others, weights, "w")
        assert not graph.subgraph(found).edges
        assert sum(weights[v] for v in found) == nx.max_weight_clique(others, "w")[1], seed


def cyclic(seed):
    """Rows and weights that a rotation keeps, sometimes with one more row or other weights to spoil it."""
    rng = random.Random(seed)
    n, step = rng.choice([(7, 1), (8, 1), (8, 2), (8, 4)])
    bases = [rng.sample(range(n), 3) for _ in range(2 * step)]
    rows = [[(v + k) % n for v in base] for base in bases for k in range(0, n, step)]
    dual = [rng.randint(1, 9) if seed % 2 else 1 for _ in rows]
    w = [sum(y for row, y in zip(rows, dual, strict=True) if v in row) for v in range(n)]
    return Program("packing", rows + [rng.sample(range(n), 3)] * (seed % 4 == 0), w=w)


def test_symmetry_loses_no_direction(monkeypatch):
    sizes = []

    def watched(*arguments):
        sizes.append(len(found := symmetry.orbit(*arguments)))
        assert len({w[v] for v in found}) == 1
        return found

    monkeypatch.setattr(signs, "orbit", watched)
    for face in unique_faces(map(cyclic, range(30))):
        w = tangent_cone(face.optimum).w
        assert found_by(signs.search_signs, face.optimum) == found_by(search_edges, face.optimum)
    assert sum(size > 1 for size in sizes) > 20


@pytest.mark.parametrize("blind", [False, True])
def test_an_orbit_holds_only_true_images(blind, monkeypatch):
    if blind:
        monkeypatch.setattr(symmetry, "_refined", lambda graph, colours, budget: colours % 2)
    complete = 0
    for seed in range(60):
        rng = random.Random(seed)
        rows = rng.sample(list(combinations(range(5), 2 + seed % 2)), rng.randint(1, 9))
        colours = [rng.choice([0, 0, 0, 2]) for _ in range(5)]
        images = {
            image[0]
            for image in permutations(range(5))
            if [colours[v] for v in image] == colours
            and {tuple(sorted(image[v] for v in row)) for row in rows} == set(rows)
        }
        found = symmetry.orbit(FactorGraph.from_rows(rows, 5), colours, 0, plenty())
        assert {0} <= found <= images, seed
        complete += found == images
    assert blind or complete == 60


def test_independent_parts_are_searched_one_by_one():
    faces = [face for face, _ in enumerated((2, 3, 3)) if face.program.kind == "packing"]
    rows, b, w, X = [], [], [], []
    for program in (face.program for face in faces):
        rows += [[v + len(w) for v in row] for row in program.rows]
        b, w, X = [*b, *program.b], [*w, *program.w], [*X, *program.X]
    together = OptimalFace(solve_lp(Program("packing", rows, b, w, X)))
    assert attained(together) == min(map(attained, faces))


@pytest.mark.parametrize(
    ("name", "c"),
    [
        ("triangle", "1/3"),
        ("repeated-row", "1/2"),
        ("interior-triangle", "1/3"),
        ("four-cycle", "1/4"),
        ("negative-weights", 1),
    ],
)
def test_known_margins(name, c):
    assert margin(OptimalFace(solve_lp(example(name)))).c == Fraction(c)


def test_a_long_odd_cycle():
    cycle = Program("packing", [[v, (v + 1) % 101] for v in range(101)])
    assert attained(OptimalFace(solve_lp(cycle))) == Fraction(1, 101)


@pytest.mark.parametrize("program", [example("petersen"), Program("covering", combinations(range(8), 3))])
def test_margin_keeps_to_its_budget(program):
    face = OptimalFace(solve_lp(program))
    for max_work in (200, 2000):
        with pytest.raises(OverBudget, match=f"more than {max_work:,} operations; raise budget"):
            margin(face, max_work=max_work)


@pytest.mark.filterwarnings("ignore:.*merged")
@pytest.mark.parametrize(
    ("name", "problem", "c"),
    [
        ("steiner/data.9", None, "3/7"),
        ("steiner/data.27", None, "3/5"),
        ("lp/MANN_a9.clq.lp", None, "11/39"),
        ("dimacs/MANN_a9.weighted.clq", "clique", "2"),
        ("dimacs/queen5_5.col", "independent-set", "3/5"),
        ("dimacs/Grids_12.mwvc", "vertex-cover", "0.0385791"),
        ("dimacs/Promedus_24.mwvc", "vertex-cover", "0.105361"),
        ("dimacs/kidney_019.wclq.gz", "clique", "16781312"),
        ("dimacs/frb30-15-1.mis", "independent-set", "13/15"),
    ],
)
def test_public_instances_within_the_default_budget(corpus, name, problem, c):
    assert attained(OptimalFace(solve_lp(read(corpus / name, problem=problem)))) == Fraction(c)
