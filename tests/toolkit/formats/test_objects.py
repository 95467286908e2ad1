"""networkx graphs, matrices and PuLP models."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pulp
import pytest
from scipy import sparse

from tests.toolkit.formats.samples import PATH, shape
from toolkit import InputError, Program
from toolkit.formats import FormatWarning, from_matrix, from_networkx, from_pulp, to_pulp


@pytest.mark.parametrize(
    ("problem", "kind", "rows"),
    [
        ("independent-set", "packing", [[0, 1], [1, 2]]),
        ("clique", "packing", [[0, 2]]),
        ("vertex-cover", "covering", [[0, 1], [1, 2]]),
        ("matching", "packing", [[0], [0, 1], [1]]),
        ("edge-cover", "covering", [[0], [0, 1], [1]]),
        ("dominating-set", "covering", [[0, 1], [0, 1, 2], [1, 2]]),
    ],
)
def test_the_six_problems_on_a_path(problem, kind, rows):
    assert shape(from_networkx(nx.path_graph(3), problem))[:2] == (kind, rows)


def test_a_float_weight_is_the_decimal_that_it_prints_as():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 0.1, 1: np.float32(0.3), 2: Fraction(1, 5)}, "weight")
    assert shape(from_networkx(graph, "independent-set")) == PATH


def test_b_matching_on_a_multigraph():
    graph = nx.MultiDiGraph([("a", "b"), ("b", "a"), ("b", "c")])
    nx.set_node_attributes(graph, {"a": 1, "b": 3, "c": 2}, "b")
    with pytest.warns(FormatWarning, match="merged 1 repeated edge"):
        program = from_networkx(graph, "b-matching", X={("a", "b"): 1, ("c", "b"): 2})
    assert (program.names, program.b, program.X) == (("a-b", "b-c"), (1, 3, 2), (1, 2))


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (([(0, 1)], "clique"), {}, "expected a networkx graph"),
        ((nx.path_graph(2),), {}, "does not say its problem"),
        ((nx.Graph(), "clique"), {}, "no vertices"),
        ((nx.path_graph(2), "clique"), {"b": {0: 1}}, "b cannot be given by node"),
        ((nx.path_graph(2), "b-matching"), {}, "no attribute 'b'"),
        ((nx.Graph([(0, 1, {"weight": np.nan})]), "matching"), {}, "edge 0-1: weight: 'nan'"),
    ],
)
def test_bad_graphs(arguments, options, cause):
    with pytest.raises(InputError, match=cause):
        from_networkx(*arguments, **options)


@pytest.mark.parametrize("form", [list, np.array, sparse.csc_matrix, sparse.lil_array, sparse.dok_array])
def test_matrices(form):
    assert shape(from_matrix("packing", form([[1, 1, 0], [0, 1, 1]]), w=np.array([0.1, 0.3, 0.2]))) == PATH


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        ([[1, 0], [0, 2]], "row 1, column 1: the coefficient 2"),
        ([[1, np.nan]], "row 0, column 1: the coefficient nan"),
        ([[1, 0], [1]], "differ in length"),
        ([1, 0], "must be a matrix"),
        (sparse.coo_array(([1, 1], ([0, 0], [1, 1]))), "row 0, column 1: the entry appears twice"),
    ],
)
def test_bad_matrices(A, cause):
    with pytest.raises(InputError, match=cause):
        from_matrix("packing", A)


def pair(sense):
    model = pulp.LpProblem("pair", sense)
    x, y = (model.add_variable(name, cat="Binary") for name in "xy")
    model += 0.1 * x + 2 * y + 3
    model += x + y <= 1
    return model, x, y


def test_a_pulp_model_with_a_lost_sense():
    model, _, _ = pair(pulp.LpMinimize)
    with pytest.raises(InputError, match="sense was probably lost"):
        from_pulp(model)
    with pytest.warns(FormatWarning, match="overrides"):
        program = from_pulp(model, sense="max")
    assert (shape(program), program.offset) == (("packing", [[0, 1]], ["1/10", "2"]), 3)


def test_a_pulp_model_with_an_equality():
    model, x, y = pair(pulp.LpMaximize)
    model += x + y == 1, "exactly"
    with pytest.raises(InputError, match="row exactly is an equality"):
        from_pulp(model)


def test_pulp_solves_our_model_and_gives_it_back():
    model = to_pulp(Program("packing", [[0, 1], [1, 2], [0, 2]], w=[2, 3, 4], offset=1))
    model.solve(pulp.HiGHS(msg=False))
    assert pulp.value(model.objective) == 5
    assert from_pulp(model).w == (2, 3, 4)


@pytest.mark.parametrize("weight", [2**53 + 1, "1/3"])
def test_rounding_to_doubles_is_said(weight):
    with pytest.warns(FormatWarning, match="rounded 1 to doubles"):
        to_pulp(Program("packing", [[0]], w=weight))


@pytest.mark.filterwarnings("ignore::toolkit.formats.FormatWarning")
def test_rows_that_pulp_named_go_back_to_it():
    program = Program("packing", [[0, 1], [1, 2], [0, 2]], row_names=["_C2", "mine", "_C1"])
    assert from_pulp(to_pulp(program)).rows == program.rows
