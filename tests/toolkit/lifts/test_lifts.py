import math
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

from tests import oracles
from toolkit import FactorGraph, InputError, OverBudget, Program, example
from toolkit.formats import read
from toolkit.lifts import (
    CyclicLift,
    Fold,
    PermutationLift,
    bit_flip,
    girth,
    random_lift,
    realize,
    shortest_cycle,
    small_lift,
    write_out,
)
from toolkit.lp import solve_lp
from toolkit.sampling import random_program


def feasible_point(program, seed):
    """A random mixture of vertices."""
    rng, vertices = random.Random(seed), oracles.vertices(program)
    chosen = [rng.choice(sorted(vertices)) for _ in range(rng.randint(1, 4))]
    return tuple(sum(values) / len(chosen) for values in zip(*chosen, strict=True))


@pytest.mark.parametrize("seed", range(60))
def test_random_lifts_cover_and_have_the_girth_that_networkx_finds(seed):
    program = random_program(seed, variables=6)
    lift = random_lift(program.graph, 1 + seed % 4, seed)
    covering = write_out(lift)
    assert covering.violation() is None
    assert girth(lift) == girth(covering.graph) == nx.girth(oracles.nx_factor_graph(covering.graph))
    if cycle := shortest_cycle(lift):
        assert len(set(cycle)) == len(cycle)
        assert all(cycle[i - 1] in lift.neighbours(cycle[i]) for i in range(len(cycle)))
    x = solve_lp(program).x
    assert covering.average(covering.lift_assignment(x)) == x
    assert solve_lp(covering.lift_program(program)).value == covering.fold * program.value(x)
    composed = covering.compose(write_out(random_lift(covering.graph, 2, seed)))
    assert (composed.violation(), composed.fold) == (None, 2 * covering.fold)


def test_the_validator_rejects_maps_that_do_not_cover():
    covering = write_out(random_lift(example("k4").graph, 2, seed=1))
    assert "fibres" in replace(covering, variable_of=(1, *covering.variable_of[1:])).violation()
    assert "neighbours of lifted row" in replace(covering, row_of=covering.row_of[::-1]).violation()
    # Both copies of row 0 at one copy of x0: right at every row, wrong at the variables.
    rows = [list(row) for row in covering.graph.rows]
    rows[0][0] = rows[1][0]
    assert "lifted variable" in replace(covering, graph=FactorGraph.from_rows(rows)).violation()
    with pytest.raises(InputError, match="edge 1"):
        PermutationLift(example("tie").graph, [[0, 1], [1, 1]])


@pytest.mark.parametrize("rows", [[[0, 1], [0, 1]], [[0, 1], [1, 2], [0, 2]], [[0, 1, 2], [0, 1], [1, 2]]])
def test_the_bit_flip_lift_doubles_the_girth(rows):
    base = FactorGraph.from_rows(rows)
    covering = write_out(bit_flip(base))
    graph = oracles.nx_factor_graph(covering.graph)
    assert (covering.violation(), covering.fold) == (None, 2**base.edges)
    assert nx.girth(graph) == girth(bit_flip(base)) == 2 * girth(base)
    assert nx.number_connected_components(graph) == 2 ** (base.n + base.m - 1)
    assert girth(bit_flip(base, 2)) == 4 * girth(base)


def test_a_bit_flip_of_a_realization_still_realizes():
    program = Program("packing", [[0, 1], [0, 1]])
    realization = realize(program, ["1/2", "1/2"])
    covering = write_out(bit_flip(realization.lift))
    assignment = realization.assignment(covering)
    assert covering.violation() is None
    assert covering.lift_program(program).is_feasible(assignment)
    assert covering.average(assignment) == (Fraction(1, 2),) * 2


def test_folds():
    assert Fold(2, 6, 1).exact == 2 * 2**12
    assert Fold(1, 6, 2).exact is None
    assert Fold(1, 6, 2).expression.doit() == 64 * 2**384
    assert Fold(1, 6, 2).at_least(64 * 2**384) and not Fold(1, 6, 2).at_least(64 * 2**384 + 1)
    assert Fold(1, 6, 9).at_least(10**4000)
    assert str(Fold(1, 4009, 1)) == "2**4009"
    with pytest.raises(OverBudget, match=r"fold 64\*2\*\*384"):
        write_out(bit_flip(example("triangle").graph, 2))


def test_girth_of_forests_long_cycles_and_too_much():
    assert girth(example("tie").graph) == girth(bit_flip(example("tie").graph)) == math.inf
    assert girth(FactorGraph.from_rows([[v, (v + 1) % 20_000] for v in range(20_000)])) == 40_000
    with pytest.raises(OverBudget, match="raise budget"):
        girth(bit_flip(example("k4").graph, 4), max_work=10_000)


@pytest.mark.parametrize("seed", range(120))
def test_realizations_agree_with_their_written_form(seed):
    program = random_program(seed, variables=4, X=3, fractional_b=seed % 3 == 0)
    x = feasible_point(program, seed)
    realization = realize(program, x)
    assert realization.average() == x
    assert realization.violation() is None or not program.integral_b
    rng, M = random.Random(seed), realization.lift.M
    shuffled = CyclicLift(program.graph, M, [rng.randrange(M) for _ in range(program.graph.edges)])
    for candidate in (realization, replace(realization, lift=shuffled)):
        covering = write_out(candidate.lift)
        assignment = candidate.assignment(covering)
        assert covering.average(assignment) == x
        assert oracles.feasible(covering.lift_program(program), assignment) == (candidate.violation() is None)


def test_only_a_feasible_point_is_realized():
    with pytest.raises(InputError, match="row 0 holds 2"):
        realize(example("triangle"), [1, 1, 0])
    realization = realize(example("triangle"), ["1/2"] * 3)
    assert "outside 0..1" in replace(realization, floor=(1, 0, 0)).violation()


def test_a_17_digit_fold_is_validated_without_being_written(corpus):
    program = read(corpus / "orlib/scpe1.txt", problem="covering")
    x = solve_lp(program).x
    realization = realize(program, x)
    assert realization.lift.M > 10**16
    assert (realization.violation(), realization.average()) == (None, x)
    faults = []
    for edge in [e for e, v in enumerate(program.graph.edge_variable) if realization.arc[v]][:20]:
        shifts = list(realization.lift.shifts)
        shifts[edge] += 1
        moved = CyclicLift(program.graph, realization.lift.M, shifts)
        faults.append(replace(realization, lift=moved).violation())
    assert any(faults)


@pytest.mark.parametrize(("target", "fold"), [(6, 2), (14, 32), (18, 32), (24, 400)])
def test_small_lifts_keep_the_realization(target, fold):
    program = example("k4")
    realization = realize(program, ["1/2"] * 4)
    lift = small_lift(realization.lift, target)
    covering = write_out(lift)
    assignment = realization.assignment(covering)
    assert covering.violation() is None and covering.fold <= fold
    assert girth(lift) == nx.girth(oracles.nx_factor_graph(covering.graph)) >= target
    assert covering.lift_program(program).is_feasible(assignment)
    assert covering.average(assignment) == (Fraction(1, 2),) * 4


def test_a_small_lift_that_is_out_of_reach_is_refused():
    with pytest.raises(OverBudget, match="raise budget"):
        small_lift(example("k4").graph, 100, max_work=100_000)
