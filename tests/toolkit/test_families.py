"""The graph comes back from its program."""

import networkx as nx
import pytest

from toolkit import Program
from toolkit.families import PROBLEMS, graph_of
from toolkit.formats import from_dict, from_networkx, to_dict


def labelled_edges(graph):
    return {frozenset(graph.nodes[v].get("label", str(v)) for v in edge) for edge in graph.edges}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("graph", [nx.cycle_graph("abcde"), nx.bull_graph()], ids=["cycle", "bull"])
def test_each_problem_gives_its_graph_back(problem, graph):
    program = from_networkx(graph, problem)
    stored = from_dict(to_dict(program))
    assert stored == program
    for found in [graph_of(program)] if problem == "clique" else map(graph_of, (program, stored)):
        assert (found.graph["problem"], labelled_edges(found)) == (problem, labelled_edges(graph))


def test_the_problem_can_be_given():
    graph = nx.bull_graph()
    stored = from_dict(to_dict(from_networkx(graph, "clique")))
    assert labelled_edges(graph_of(stored, "clique")) == labelled_edges(graph)
    assert labelled_edges(graph_of(stored)) == labelled_edges(nx.complement(graph))


def test_other_programs_have_no_graph():
    assert graph_of(Program("packing", [[0, 1, 2], [0, 1]])) is None
