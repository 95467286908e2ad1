"""DIMACS, PACE, METIS, graph6, MatrixMarket, GML and GraphML."""

import pytest

from tests.toolkit.formats.samples import (
    GML,
    GRAPHML,
    PATH,
    PLAIN_PATH,
    SAMPLES,
    noted,
    parse,
    refusal,
    shape,
)
from toolkit.families import PROBLEMS

SET = {"problem": "independent-set"}
MATRIX = "%%MatrixMarket matrix "


@pytest.mark.parametrize("key", [key for key, sample in SAMPLES.items() if sample.problem in PROBLEMS])
def test_a_graph_without_a_problem_lists_the_choices(key):
    assert ", ".join(PROBLEMS) in refusal(SAMPLES[key].text)


@pytest.mark.parametrize("word", ["edge", "col", "edges", "td", "ds"])
def test_problem_lines(word):
    assert shape(parse(f"p {word} 3 2\ne 1 2\n2 3\n", **SET)) == PLAIN_PATH


def test_a_header_may_name_the_problem():
    assert shape(parse("p ds 3 1\n1 2\n"))[:2] == ("covering", [[0, 1], [0, 1], [2]])


@pytest.mark.parametrize("promised", [2, 3, 4, 5])
def test_repeats_and_loops_are_said_however_the_header_counts_them(promised):
    program, notes = noted(f"p edge 4 {promised}\ne 1 2\ne 2 1\ne 2 3\ne 2 3\ne 3 3\n", **SET)
    assert (program.n, program.rows) == (4, ((0, 1), (1, 2)))
    assert "merged 2 repeated edges" in notes and "dropped 1 loop (the first: line 6" in notes


def test_a_doubled_count_is_believed_only_if_the_list_is_whole():
    program, notes = noted("p edge 3 4\ne 2 1\ne 3 2\n", **SET)
    assert shape(program) == PLAIN_PATH and "twice" in notes
    assert "truncated" in refusal("p edge 4 6\ne 1 2\ne 1 3\ne 1 4\n", **SET)
    assert "truncated" in refusal("p edge 4 6\ne 2 1\ne 3 1\ne 3 2\n", **SET)


def test_vertex_weights():
    assert shape(parse("p edge 3 2\ne 1 2\ne 2 3\nn 3 0.2\nn 1 0.1\nn 2 0.3\n", **SET)) == PATH
    program, notes = noted("p edge 3 0\nn 1 3e+20\nn 3 9007199254740993\n", **SET)
    assert program.w == (3 * 10**20, 1, 2**53 + 1) and "assumed weight 1 for 1 of 3" in notes
    assert parse(SAMPLES["dimacs"].text, weight=False, **SET).w == (1, 1, 1)


def test_b_and_x_can_be_given():
    program = parse(SAMPLES["gr"].text, b="3", X=2, **SET)
    assert (program.b, program.X) == ((3, 3), (2, 2, 2))


def test_a_vertex_counts_once_in_a_set():
    program, notes = noted("p hs 3 2\n2 1 2\n3 3\n")
    assert program.rows == ((1, 0), (2,)) and "line 2: vertex 2" in notes


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("4 2\n\n3\n2 4\n3\n", ((1, 2), (2, 3))),
        ("4 1\n4\n% no vertex\n\n\n1\n", ((0, 3),)),
        ("4 2\n2\n1 3\n2\n\n", ((0, 1), (1, 2))),
        ("4 2\n2\n1 3\n2", ((0, 1), (1, 2))),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", ((0, 1), (0, 3), (1, 2), (2, 3))),
    ],
)
def test_metis_lines_are_vertices_even_if_blank(text, rows):
    program = parse(text, **SET)
    assert (program.n, program.rows) == (4, rows)


def test_metis_weights_follow_the_problem():
    text = "3 2 11 2\n1 4 2 7\n2 5 1 7 3 8\n3 6 2 8\n"
    assert parse(text, problem="matching").w == (7, 8)
    assert parse(text, weight="weight2", **SET).w == (4, 5, 6)


def test_one_graph_of_many():
    assert "--graph-index" in refusal("Bw\nBg\n", **SET)
    assert shape(parse(">>graph6<<Bw\nBg\n", index=1, **SET)) == PLAIN_PATH


@pytest.mark.parametrize(
    "body",
    [
        "coordinate pattern general\n2 3 4\n1 1\n2 2\n1 2\n2 3\n",
        "coordinate real general\n% stored zeros\n2 3 5\n1 1 1.0\n2 2 1e0\n1 2 1\n2 3 1\n1 3 0\n",
        "array unsigned-integer general\n2 3\n1\n0\n1\n1\n0\n1\n",
    ],
)
def test_the_matrix_a(body):
    assert shape(parse(MATRIX + body, problem="packing")) == PLAIN_PATH


def test_gml_labels_values_and_repeats():
    nodes = 'node [ id 1 label "Zo&#233;" value 4 ] node [ id 2 label "b" graphics [ w 2 ] value 5 ]'
    edges = "edge [ source 1 target 2 value 0.1 ] edge [ source 2 target 1 value 0.1 ]"
    text = f'Creator "me"\ngraph\n[ {nodes} {edges} ]'
    assert shape(parse(text, problem="matching"))[2] == ["1/10"]
    program, notes = noted(text, **SET)
    assert (program.names, program.w) == (("Zoé", "b"), (1, 1))
    assert "merged 1 repeated edge" in notes and "--weight-from takes one of: value" in notes
    assert parse(text, weight="value", **SET).w == (4, 5)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.col", "p edge 3 3\ne 1 2\ne 2 3\n", "line 3: the file is truncated: the header promises 3 edges"),
        ("a.col", "p edge 3 2\ne 1 2\ne 2", "line 3: an edge needs two vertices"),
        ("a.col", "p edge 3 1\ne 0 1\n", "line 2: '0' is not a vertex from 1 to 3"),
        ("a.col", "p edge 3 1\ne 1 2\nn 1 2\nn 1 3\n", "line 4: vertex 1 has two weights"),
        ("a.col", "p edge 5 0\nn 1 1\nn 2 1\nn 3 1\n", "the weights stop at vertex 3 of 5"),
        ("a.col", "p edge 3 1\ne 1 2\nn 1 0,5\n", "line 3: '0,5' has a comma"),
        ("a.col", "n 1 3\np edge 3 1\ne 1 2\n", "line 1: expected a problem line"),
        ("a.cnf", "p cnf 3 1\n1 2 0\n", "line 1: the problem 'cnf'"),
        ("a.graph", "3 1\n2\n3\n\n", "line 2: vertex 1 lists 2, which does not list it back"),
        ("a.graph", "4 3\n2\n1 3\n", "truncated"),
        ("a.graph", "2 1 1\n2 5\n1 6\n", "line 2: edge 1-2 has two weights"),
        ("a.g6", "Dq\n", "line 1: the graph6 line is truncated"),
        ("a.g6", "&Bw\n", "digraph6 is not supported"),
        ("a.mtx", MATRIX + "coordinate pattern symmetric\n2 3 1\n1 1\n", "line 2: the matrix is 2 by 3"),
        ("a.mtx", MATRIX + "coordinate pattern general\n2 2 2\n1 2\n", "truncated"),
        ("a.mtx", MATRIX + "coordinate complex general\n2 2 0\n", "line 1: expected"),
        ("a.gml", GML.replace("target 3", "target 4"), "line 6: no node has the id '4'"),
        ("a.gml", GML.replace("id 2", "id 1"), "line 3: the node id '1' appears twice"),
        ("a.gml", GML.replace("0.3", "NaN"), "vertex v2: weight: 'NaN' is not a finite number"),
        ("a.gml", GML[:-2], "truncated"),
        ("a.graphml", GRAPHML[:-20], "truncated"),
        ("a.graphml", GRAPHML.replace('<node id="c"/>', "<hyperedge/>"), "line 7: hyperedges"),
        ("a.graphml", '<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entity declarations"),
    ],
)
def test_refusals_name_the_place(name, text, cause):
    assert cause in refusal(text, name, **SET)


def test_a_matrix_entry_is_zero_or_one():
    message = refusal(MATRIX + "coordinate real general\n2 3 1\n2 1 0.5\n", problem="covering")
    assert "line 3: row 2, column 1: the coefficient 1/2" in message
