"""Matrices and two-sided data, from the libraries that write them."""

import io
import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from tests.toolkit.formats.samples import EDGE_PATH, SAMPLES, noted, parse, refusal, shape
from toolkit.formats import to_matrix

MATCHING = {"problem": "matching"}
PROFITS = {"format": "matrix", "bipartite": True}
A = np.array([[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 1]])


def saved(array, **options):
    np.savetxt(stream := io.StringIO(), array, **options)
    return stream.getvalue()


def spellings(array, rows, columns):
    yield from (
        saved(array),
        saved(array, fmt="%g", header="a remark"),
        saved(array, fmt="%g", delimiter=","),
    )
    for table in (pd.DataFrame(array), pd.DataFrame(array, rows, columns)):
        yield from (table.to_csv(), table.to_string(), table.rename_axis("row").to_csv(sep=";", decimal=","))
    yield "A title\n" + pd.DataFrame(array, rows, columns).to_csv(sep="\t")


@pytest.mark.parametrize("kind", ["packing", "covering"])
@pytest.mark.parametrize("text", [*spellings(A, list("pqr"), list("abcd")), pd.DataFrame(A > 0).to_csv()])
def test_spellings_of_the_matrix_a(text, kind):
    program = parse(text, problem=kind)
    assert (program.kind, to_matrix(program, sparse=False).tolist()) == (kind, A.tolist())


@pytest.mark.parametrize("size", [(1, 4), (2, 2), (2, 3), (3, 2), (2, 4)])
def test_no_small_matrix_is_taken_for_a_set_cover(size):
    for cells in itertools.product((0, 1), repeat=size[0] * size[1]):
        array = np.reshape(cells, size)
        assert np.array_equal(
            to_matrix(parse(saved(array, fmt="%d"), problem="packing"), sparse=False), array
        )


def test_the_vectors_stand_in_the_table_or_override_it():
    text = ",p,q,r,b\nfirst,1,1,,2\nsecond,,1,1,3\nw,4,5,6,\nX,1,2,3,\n"
    program = parse(text, problem="packing")
    assert (program.names, program.row_names) == (("p", "q", "r"), ("first", "second"))
    assert (program.rows, program.b, program.w, program.X) == (((0, 1), (1, 2)), (2, 3), (4, 5, 6), (1, 2, 3))
    assert parse(text, problem="packing", w=[7, 8, 9]).w == (7, 8, 9)


def test_vectors_under_other_names_and_with_empty_cells():
    program, said = noted(",p,q,Demand\nr1,1,1,\nr2,0,1,2\nvalue,,3,\nub,2,,\n", problem="packing")
    assert (program.rows, program.b, program.w, program.X) == (((0, 1), (1,)), (1, 2), (1, 3), (2, 1))
    assert all(f"assumed {key} 1" in said for key in "wbX") and "empty cells" not in said


def test_a_letter_labels_a_vector_only_in_its_own_case():
    program, said = noted(",R,G,B\nM,1,1,0\nW,0,1,1\nF,1,0,1\n", problem="covering")
    assert (program.m, program.n) == (3, 3) and "'W' for part of A" in said and "'B' for a variable" in said
    assert parse("a,b,c,b\n1,1,0,2\n0,1,1,3\n", problem="packing").b == (2, 3)


@pytest.mark.parametrize("name", ["key", "id"])
def test_an_edge_id_is_no_weight(name):
    assert parse(f"source,target,{name}\n1,2,0\n2,3,0\n", **MATCHING).w == (1, 1)


def test_three_lines_that_are_also_an_adjacency_matrix_stay_an_edge_list():
    program, said = noted(text := "0 1 2\n1 0 2\n2 2 0\n", **MATCHING)
    assert program.w == (2,) and "--format matrix" in said
    assert parse(text, format="matrix", **MATCHING).w == (1, 2, 2)


@pytest.mark.parametrize("key", ["orlib", "rail", "steiner", "hgr"])
def test_every_set_format_is_a_packing_on_request(key):
    cover, packing = parse(SAMPLES[key].text), parse(SAMPLES[key].text, problem="packing", b=2)
    assert (packing.kind, packing.rows, packing.w, {*packing.b}) == ("packing", cover.rows, cover.w, {2})
    assert parse(SAMPLES[key].text, problem="covering") == cover


PATH = np.diag([0.5, 1.5, 2], 1)


@pytest.mark.parametrize("text", [*spellings(PATH + PATH.T, list("abcd"), list("abcd")), saved(PATH)])
def test_spellings_of_an_adjacency_matrix(text):
    assert shape(parse(text, **MATCHING)) == (*EDGE_PATH[:2], ["1/2", "3/2", "2"])


@pytest.mark.parametrize("size", [(3, 3), (2, 4), (4, 3)])
def test_spellings_of_a_table_of_profits(size):
    (m, n), profits = size, np.arange(5, 5 + size[0] * size[1]).reshape(size)
    for text in spellings(profits, list("pqrs")[:m], list("abcd")[:n]):
        program = parse(text, format="matrix", bipartite=True, **MATCHING)
        assert program.w == tuple(profits.flat)
        assert program.graph.columns == tuple((i, m + j) for i in range(m) for j in range(n))


def test_the_two_sides_may_share_their_names():
    assert parse("a,b\nb,a\na,a\n", bipartite=True, header=False, **MATCHING).names == (
        "L.a-R.b",
        "L.b-R.a",
        "L.a-R.a",
    )
    square = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n"
    assert (parse(square, **MATCHING).n, parse(square, bipartite=True, **MATCHING).n) == (1, 3)


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("7,2,5\n3,8,1\n", {"bipartite": True}, "--format matrix reads a table of profits"),
        ("1,1\nn/a,2\n", {"bipartite": True, "header": False}, "others names: n/a"),
        ("1,,0\n1,,1\n", {"problem": "packing"}, "empty (the first: column 2)"),
        (",p,q,need\nr1,1,0,1\nr2,0,1,1\n", {"problem": "covering"}, "'need' for a variable"),
        ("0,5\n5,0\n", PROFITS | {"problem": "edge-cover"}, "took 0 for no edge"),
        ("0,9,1\n1,1,1\n2,1,1\n", PROFITS, "index=False"),
        ("worker,10,20\nann,7,2\nbob,4,6\n", PROFITS, "give --header"),
        ("0 1 1\n1 0 1\n1 1 0\n", {}, "--format edgelist"),
        ("0 1 5\n0 2 3\n0 3 4\n", {}, "column 1 is '0' in every line: read a star"),
        ("0,5,6\n1,6,7\n2,7,9\n", {}, "column 1 counts the rows"),
        ("0,1\n1,1\n1,0\n", {"problem": "packing"}, "if it numbers the columns, give --header"),
    ],
)
def test_of_two_ordinary_readings_the_note_names_the_other(text, options, said):
    assert said in noted(text, **MATCHING | options)[1]


def test_a_vertex_with_many_neighbours_is_no_tag():
    text = "".join(f"hub {k} 2\n" for k in range(300)) + "7 8 2\n"
    assert parse(text, **MATCHING).n == 301


@pytest.mark.parametrize("graph", [nx.path_graph(5), nx.star_graph(4)], ids=["path", "star"])
def test_networkx_edge_lists_raise_no_doubt(graph):
    assert noted("\n".join(nx.generate_edgelist(graph)), **MATCHING)[1] == ""


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("1,0\n0,2\n", {"problem": "packing"}, "line 2: row 2, column 2: the coefficient 2"),
        ("a,b\n1,2\n", {"problem": "packing"}, "took the column 'b' for a variable"),
        (",p,q\nr,1,1\ncost,1,2\nvalue,3,4\n", {"problem": "packing"}, "both label w"),
        ("worker,10,20\n1,7,2\n2,4,6\n", PROFITS, "give --header"),
        ("NaN,1,0\n0,1,1\n", {"problem": "packing"}, "line 1: 'NaN' is not a finite number"),
        ("1,1,0\nl,0,1\n0,1,1\n", {"problem": "packing"}, "line 2: 'l' is not a finite number"),
        ("1,1,0\n#DIV/0!,0,1\n", {"problem": "packing"}, "line 2: #DIV/0! is a formula that failed"),
        ("1,1,O\n1,0,1\n", {"problem": "packing"}, "line 1: 'O' is not a finite number"),
        (",a,b,c\na,n/a,1,2\nb,1,0,3\nc,2,3,0\n", {}, "may be a matrix"),
        ("1,0,1\n0,1,1\n1,1\n", {"problem": "packing"}, "line 3: expected 3 columns"),
        (",a,b\np,1,0\nq,0,1\nTotal,1,1\n", {"problem": "covering"}, "'Total' holds sums"),
        (",a,b,c\np,0,1,0\nq,1,0,1\nr,0,1,0\n", {}, "is it --bipartite?"),
        (",a,b\np,7,2\nq,3,8\n", {}, "give --format matrix"),
        ("1,0,1\n0,1,1\n1,1,0\n", {"problem": None}, "packing or covering for the matrix A"),
        ("0,a,b\n1,b,c\n2,c,d\n", {"weight": False}, "counts the rows"),
        ("1 -- 2\n2 -- 3\n", {}, "column 2 is '--' in every line"),
        ("a 2\nb {'weight': 1}\nc {'weight': 2}\n", {}, "Python dict"),
        ("a: ['b', 'c']\nb: ['a', 'c']\nc: ['a', 'b']\n", {}, "Python dict"),
        ("1,0\n0,1\n", {"problem": "packing", "bipartite": True}, "--bipartite does not apply"),
        ("1 2\n2 3\n", {"w": [1, 2]}, "--objective does not apply"),
        (SAMPLES["gml"].text, {"header": True}, "--header does not apply"),
        (SAMPLES["orlib"].text, {}, "--problem is packing or covering"),
    ],
)
def test_refusals_name_the_cause(text, options, cause):
    assert cause in refusal(text, **MATCHING | options)
