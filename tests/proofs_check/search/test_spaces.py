import gzip
from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations, product

import networkx as nx
import pytest

from proofs_check.search.spaces.graphs import Graphs
from proofs_check.search.spaces.matrices import Matrices
from proofs_check.search.spaces.random_programs import FAMILIES, Random
from proofs_check.search.spaces.space import Block, GraphStructure
from toolkit import InputError
from toolkit.families import PROBLEMS


def canonical(n, rows, b, X):
    """The least form over all orders of the variables."""
    return min(
        (
            tuple(X[order.index(v)] for v in range(n)),
            tuple(sorted((tuple(sorted(order[v] for v in row)), k) for row, k in zip(rows, b, strict=True))),
        )
        for order in permutations(range(n))
    )


@pytest.mark.parametrize(("n", "m", "classes"), [(2, 2, 7), (3, 3, 36), (4, 4, 317), (4, 5, 1053)])
def test_matrices_are_as_many_as_oeis_a028657_says(n, m, classes):
    # A matrix with fewer rows stands for the one that has zero rows as well.
    assert sum(s.n == n for s in Matrices(n, m, b=1, X=1, kind="packing").structures()) == classes


@pytest.mark.parametrize("repeated", [True, False])
def test_each_class_of_structures_comes_exactly_once(repeated):
    expected = set()
    for n, m in product((1, 2, 3), range(4)):
        subsets = [row for size in range(1, n + 1) for row in combinations(range(n), size)]
        for rows in (combinations_with_replacement if repeated else combinations)(subsets, m):
            choices = product(product((1, 2), repeat=m), product((1, 2), repeat=n))
            expected |= {canonical(n, rows, b, X) for b, X in choices}
    found = list(Matrices(3, 3, kind="packing", repeated_rows=repeated).structures())
    assert Counter(canonical(*s[1:]) for s in found) == Counter(expected)
    sizes = [(s.n, len(s.rows), sum(map(len, s.rows))) for s in found]
    assert sizes == sorted(sizes)


def test_the_coverings_are_the_feasible_ones():
    def feasible(structure):
        try:
            return bool(structure._replace(kind="covering").program())
        except InputError:
            return False

    packings, coverings = (
        list(Matrices(2, 2, b="1/2,1..3", kind=k).structures()) for k in ("packing", "covering")
    )
    assert [s[1:] for s in coverings] == [s[1:] for s in packings if feasible(s)]
    assert 0 < len(coverings) < len(packings)


@pytest.mark.parametrize("most", [1, 7, 1000])
def test_blocks_hold_every_weight_vector_once_and_simplest_first(most):
    blocks = Graphs("independent-set", [nx.path_graph(3)], weights="-1..2").blocks(most)
    vectors = [tuple(w) for block in blocks for w in block.weights().tolist()]
    assert vectors == list(product([0, 1, -1, 2], repeat=3))


def test_a_block_may_start_beyond_machine_integers():
    block = Block(GraphStructure("independent-set", 70, (), Fraction(1), 1), 2, 2**69 - 1, (1, 10**30))
    assert block.weights().tolist() == [[1] + [10**30] * 69, [10**30] + [1] * 69]


def test_the_atlas_has_every_graph_on_up_to_seven_vertices():
    assert Counter(s.vertices for s in Graphs("clique").structures()) == dict(
        enumerate([1, 2, 4, 11, 34, 156, 1044], 1)
    )
    connected = Counter(s.vertices for s in Graphs("clique", connected=True).structures())
    assert connected == dict(enumerate([1, 1, 2, 6, 21, 112, 853], 1))


def test_files_streams_and_networkx_graphs_agree(tmp_path):
    graphs = [nx.petersen_graph(), nx.path_graph(4)]
    lines = [nx.to_graph6_bytes(graphs[0]), nx.to_sparse6_bytes(graphs[1])]
    (tmp_path / "two.g6").write_bytes(b"".join(lines).replace(b"\n", b"\r\n"))
    (tmp_path / "two.g6.gz").write_bytes(gzip.compress(b"".join(lines)))
    for source in (graphs, lines, map(bytes.decode, lines), tmp_path / "two.g6", tmp_path / "two.g6.gz"):
        found = [sorted(s.edges) for s in Graphs("matching", source).structures()]
        assert found == [sorted(graph.edges) for graph in graphs]


@pytest.mark.parametrize("family", [*FAMILIES, "mixed"])
def test_random_families_are_seeded_and_favour_ties(family):
    first, again, other = (list(Random(family, 30, seed=s, vertices="2..9").blocks(100)) for s in (1, 1, 2))
    assert first == again != other
    assert all(len(set(block.listed)) == block.size for block in first)
    assert all(block.weights().shape == (block.size, block.structure.n) for block in first)
    assert all(any(len(set(w)) == 1 for w in block.listed) for block in first)


@pytest.mark.parametrize(
    ("family", "test"),
    [("regular", nx.is_regular), ("bipartite", nx.is_bipartite), ("sparse", nx.is_connected)],
)
def test_random_graphs_belong_to_their_family(family, test):
    assert all(test(nx.Graph(b.structure.edges)) for b in Random(family, 30, problem="matching").blocks(100))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_random_weights_fit_every_problem(problem):
    for block in Random("mixed", 12, problem=problem, b=0).blocks(100):
        assert block.weights().shape[1] == block.structure.program().n


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": "3..1"}, "not a range"),
        ({"weights": "1...3"}, "not a range"),
        ({"weights": "1..x"}, "not a finite number"),
        ({"weights": "1/2"}, "not an integer"),
        ({"weights": "1..1e30"}, "limit"),
        ({"weights": []}, "no value"),
        ({"b": "-1..1"}, "less than 0"),
        ({"X": 10**7}, "limit"),
        ({"variables": 0}, "less than 1"),
        ({"variables": 9}, "limit"),
        ({"kind": "both"}, "packing"),
    ],
)
def test_bad_ranges_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Matrices(**options)
