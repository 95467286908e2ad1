import math
from itertools import product

import networkx as nx
import pytest

from tests import oracles
from toolkit import InputError, OverBudget, Program, example
from toolkit.minsum import run, tables
from toolkit.sampling import random_program
from toolkit.trees import SharedDP, TreeDP, path_prefix_tree, tree_size
from toolkit.trees.subtrees import best_split, best_values, constraint_table


@pytest.mark.parametrize("seed", range(30))
def test_nodes_are_the_walks_that_never_turn_back(seed):
    program = random_program(seed, variables=4)
    graph = nx.Graph([(v, program.n + j) for j, row in enumerate(program.rows) for v in row])
    graph.add_node(0)
    walks = layer = [(0,)]
    for _ in range(4):
        layer = [(*p, u) for p in layer for u in graph[p[-1]] if p[-2:-1] != (u,)]
        walks = walks + layer
    tree = path_prefix_tree(program, 0, 2)
    assert sorted(map(tree.path, range(len(tree)))) == sorted(walks)
    assert tree_size(program, 0, 2) == len(walks)


def test_both_dps_agree_with_tables_and_slopes():
    for seed in range(250):
        program = random_program(seed, X=3, fractional_b=seed % 5 == 0)
        messages, shared = tables(program, 6), SharedDP(program)
        for root, t in product(range(program.n), (0, 1, 2, 5, 6)):
            mu = shared.mu(root, t)
            assert mu == messages.mu(root, t)
            best = best_values(program, mu)
            assert (best[0], best[-1]) == run(program, t).delta[root]
            if tree_size(program, root, t) > 300:
                continue
            dp = TreeDP(path_prefix_tree(program, root, t))
            assert dp.mu == mu
            for beta, value in enumerate(mu):
                if abs(value) == math.inf:
                    with pytest.raises(InputError, match="no valid assignment"):
                        dp.assignment(beta)
                else:
                    z = dp.assignment(beta)
                    assert (z[0], dp.tree.value(z), dp.tree.violation(z)) == (beta, value, None)


@pytest.mark.parametrize("seed", range(40))
def test_dp_agrees_with_brute_force_and_pulp(seed):
    program = random_program(seed, variables=4)
    tree = path_prefix_tree(program, 0, 2 if tree_size(program, 0, 2) < 60 else 1)
    unwrapped, best = tree.as_program(), max if program.kind == "packing" else min
    for beta, value in enumerate(TreeDP(tree).mu):
        expected = None if abs(value) == math.inf else value
        assert oracles.integer_optimum(unwrapped, {0: beta}) == expected
        if math.prod(most + 1 for most in unwrapped.X) < 3000:
            points = product([beta], *(range(most + 1) for most in unwrapped.X[1:]))
            values = [oracles.objective(unwrapped, z) for z in points if oracles.feasible(unwrapped, z)]
            assert best(values, default=None) == expected


@pytest.mark.parametrize("kind", ["packing", "covering"])
def test_a_row_of_a_thousand_variables(kind):
    program = Program(kind, [range(1000)], b=3, w=list(range(1, 1001)))
    expected = (2997, 2000) if kind == "packing" else (9, 6)
    assert TreeDP(path_prefix_tree(program, 0, 3)).mu == expected


def test_an_invalid_assignment_is_named():
    tree = path_prefix_tree(example("triangle"), 0, 1)
    assert "row 0 holds 2 > 1" in tree.violation([1] * len(tree))
    assert "outside its bounds" in tree.violation([-1] * len(tree))


def test_large_work_is_refused_with_its_size():
    with pytest.raises(OverBudget, match="6,442,450,939 vertices"):
        path_prefix_tree(example("k4"), 0, 30)
    with pytest.raises(OverBudget, match="too large to count"):
        tree_size(example("k4"), 0, 10**9)
    with pytest.raises(OverBudget, match="DP needs"):
        SharedDP(example("k4"), max_work=10_000).mu(0, 10**9)
    with pytest.raises(OverBudget, match="DP needs"):
        TreeDP(path_prefix_tree(example("k4"), 0, 3), max_work=10)


@pytest.mark.parametrize("room", range(8))
def test_a_knapsack_of_tables_of_any_shape(room):
    below = [[0, 5, 1], [3, -1], [2, 2, 9, 4], [1]]
    loads = list(product(*(range(len(table)) for table in below)))

    def score(values):
        return sum(table[k] for table, k in zip(below, values, strict=True))

    best = [max(score(values) for values in loads if sum(values) <= room - k) for k in range(room + 1)]
    assert all(constraint_table(below, room, most) == best[: most + 1] for most in (0, 1, 3))
    split = best_split(below, room)
    assert sum(split) <= room and score(split) == best[0]


def test_an_infeasible_root_value_is_infinitely_bad():
    packing = Program("packing", [[0]], b=0)
    assert (SharedDP(packing).mu(0, 1), SharedDP(packing.complement()).mu(0, 1)) == (
        (0, -math.inf),
        (math.inf, 1),
    )
    dp = TreeDP(path_prefix_tree(Program("packing", [[0], [0]], b=[2, 1], X=2), 0, 1))
    with pytest.raises(InputError, match="no valid assignment"):
        dp.assignment(2)


def test_a_split_leaves_the_last_unit_to_who_gains_more():
    assert best_split([[0, 1], [0, 5], [0, 7]], 2) == [0, 1, 1]
