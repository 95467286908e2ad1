"""The formats that networkx reads for us, and those that are only called by their names."""

import io
import json

import networkx as nx
import pytest

from tests.toolkit.formats.samples import GEXF, NODE_LINK, PAJEK, PLAIN_PATH, noted, parse, refusal, shape
from toolkit.formats import from_networkx

MATCHING = {"problem": "matching"}


def write_node_link(graph, stream):
    stream.write(json.dumps(nx.node_link_data(graph, edges="edges")).encode())


@pytest.mark.parametrize("writer", [nx.write_adjlist, nx.write_pajek, nx.write_gexf, write_node_link])
@pytest.mark.parametrize("problem", ["matching", "vertex-cover"])
def test_what_networkx_writes_is_what_it_holds(writer, problem):
    graph = nx.cycle_graph("abcde")
    graph.add_node("alone")
    if writer is not nx.write_adjlist:
        nx.set_edge_attributes(graph, {edge: (k + 1) / 10 for k, edge in enumerate(graph.edges)}, "weight")
    writer(graph, stream := io.BytesIO())
    program = parse(stream.getvalue(), problem=problem, weight=problem == "matching")
    expected = from_networkx(graph, problem, weight=problem == "matching")
    assert dict(zip(program.names, program.w, strict=True)) == dict(
        zip(expected.names, expected.w, strict=True)
    )
    assert program.m == expected.m


@pytest.mark.parametrize("text", ["*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "p band 3 2\ne 1 2\ne 2 3\n"])
def test_other_spellings_of_a_path(text):
    assert shape(parse(text, problem="independent-set")) == PLAIN_PATH


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAJEK + "4 5 1\n", "an end that is not among them"),
        (PAJEK + "1 4 0,5\n", "line 10: expected *Edges, *Arcs or an edge"),
        (PAJEK.replace('"d"', '"a"'), "two have the same name"),
        (PAJEK.replace("*Edges", "*Matrix"), "line 6"),
        ("*Vertices 9999999999\n*Edges\n1 2\n", "past the limit"),
        (NODE_LINK.replace('"target": "c"', '"target": "z"'), "an end that is not among them"),
        ('{"nodes": ' + "[" * 10**5, "nested deeper than the limit"),
        (GEXF.replace("<gexf", '<!DOCTYPE a [<!ENTITY b "c">]><gexf'), "entity declarations"),
        (GEXF.replace('target="d"', 'target="z"'), "line 8: no node has the id 'z'"),
    ],
    ids=range(9),
)
def test_what_networkx_would_pass_over_is_refused(text, cause):
    assert cause in refusal(text, **MATCHING)


@pytest.mark.parametrize("problem", [None, "vertex-cover"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("OPB", "* #variable= 2 #constraint= 1\nmin: +1 x1 +2 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"),
        ("WCNF", "p wcnf 2 2 9\n9 1 2 0\n1 -1 0\n"),
        ("WCNF", "h 1 2 0\n1 -1 0\n"),
        ("UAI", "MARKOV\n2\n2 2\n1\n2 0 1\n4\n1 1 1 0\n"),
        ("hMETIS", "4 7\n1 2\n1 7 5 6\n5 6 4\n2 3 4\n"),
        ("hMETIS", "5 4\n1 2\n1 3 4\n2 4\n2 3 4\n1 4\n"),
        ("hMETIS", "2 4 10\n1 2\n1 2 3 4\n5\n6\n7\n8\n"),
        ("LGL", "# a\nb 2\nc 3\n# b\nd 4\n"),
        ("binary DIMACS", "11\np edge 3 2\n\0\x80\x40"),
        ("DOT", "graph G {\n1 -- 2\n}\n"),
    ],
)
def test_a_format_that_is_not_read_is_called_by_its_name(name, text, problem):
    message = refusal(text, problem=problem)
    assert name in message and "truncated" not in message


def adjlist(graph, delimiter=" "):
    nx.write_adjlist(graph, stream := io.BytesIO(), delimiter=delimiter)
    return stream.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t")
def test_an_adjacency_list_keeps_names_with_spaces(delimiter):
    graph = nx.davis_southern_women_graph()
    program = parse(adjlist(graph, delimiter), problem="vertex-cover")
    assert ({*program.names}, program.m) == ({*graph}, len(graph.edges))


def test_an_adjacency_list_whose_names_fall_apart_is_not_read_in_silence():
    assert "'Jefferson' begins none" in refusal(adjlist(nx.davis_southern_women_graph()), **MATCHING)
    assert "tuple" in refusal(adjlist(nx.grid_2d_graph(2, 2)), **MATCHING)
    assert "colons" in refusal("a: b c\nb: c\n", "g.adjlist", **MATCHING)
    assert "'York' begins none" in noted("New York Boston\nBoston\n", "g.adjlist", **MATCHING)[1]
    assert "'b c' begins none" in noted("a\tb c\nb\tc\n", "g.adjlist", **MATCHING)[1]


@pytest.mark.parametrize("layout", [nx.adjacency_data, nx.cytoscape_data])
def test_the_other_json_of_networkx_is_called_by_its_name(layout):
    assert layout.__name__ in refusal(json.dumps(layout(nx.path_graph(3))), **MATCHING)


def test_a_vertex_may_be_called_graph():
    assert parse("graph theory {}\nparagraph theory {}\n", **MATCHING).n == 2


def test_the_suffix_of_another_format_is_believed_until_the_format_is_given():
    assert "TGF" in refusal("1 a\n2 b\n#\n1 2\n", "graph.tgf", **MATCHING)
    assert parse("1 2\n2 3\n", "graph.tgf", format="edgelist", **MATCHING).n == 2


def test_decimal_commas_in_a_set_cover_are_named():
    assert "line 2: '0,5' has a comma" in refusal("2 3\n0,5 1,5 2\n2\n1 2\n2\n2 3\n")


def test_an_error_after_a_guessed_code_page_names_the_flag():
    text = '{"kind": "packing", "rows": [[0]], "names": ["表"]}'.encode("shift-jis")
    assert "--encoding" in refusal(text)
    assert parse(text, encoding="shift-jis").names == ("表",)
