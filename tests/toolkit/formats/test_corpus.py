"""Public instances against their certified values."""

import csv
import os
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from tests.toolkit.formats.samples import parse, refusal
from toolkit.formats import read
from toolkit.formats.graphs.graph6 import graph6_stream
from toolkit.lp import solve_lp
from toolkit.minsum import limit

pytestmark = pytest.mark.filterwarnings("ignore::toolkit.formats.FormatWarning")

REASONS = {
    "afiro.mps": "row R09 (line 3) is an equality",
    "cplex_perfect_matching.lp": "row c1 (line 12) is an equality",
    "farm_qubo.lp.xz": "line 12: quadratic terms",
    "karate_mis.glpk_free.mps": "lost sense; give --sense max",
    "pulp_objsense_max.mps": "line 19: y has the lower bound -1",
}


def expected_rows():
    """Without the corpus, one empty row, which the fixture skips."""
    folder = os.environ.get("MINSUM_CORPUS")
    if not folder:
        return [{"file": "none"}]
    return list(csv.DictReader(Path(folder, "expected.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", expected_rows(), ids=lambda row: row["file"])
def test_an_instance_gives_its_expected_values_with_or_without_its_name(corpus, row):
    path, problem = corpus / row["file"], None if row["problem"] == "-" else row["problem"]
    program = read(path, problem=problem)
    assert program.kind == row["kind"]
    assert (program.n, program.graph.edges) == (int(row["variables"]), int(row["nonzeros"]))
    assert solve_lp(program).value == Fraction(row["lp_value"])
    assert limit(program).agree == int(row["agree"])
    assert parse(path.read_bytes(), problem=problem) == program


@pytest.mark.parametrize("row", expected_rows(), ids=lambda row: row["file"])
def test_a_cut_instance_is_refused(corpus, row):
    data, problem = (corpus / row["file"]).read_bytes(), None if row["problem"] == "-" else row["problem"]
    if row["file"].endswith((".edgelist", ".s6")):
        pytest.skip("this format does not say how long it is")
    for tenths in (3, 5, 8):
        assert refusal(data[: len(data) * tenths // 10], row["file"], problem=problem).startswith(row["file"])


def test_each_refused_file_is_refused_for_its_reason(corpus):
    messages = {path.name: refusal(path.read_bytes()) for path in (corpus / "refuse").iterdir()}
    assert messages.keys() == REASONS.keys()
    for name, reason in REASONS.items():
        assert reason in messages[name]


def test_the_lost_sense_can_be_given(corpus):
    assert solve_lp(read(corpus / "refuse/karate_mis.glpk_free.mps", sense="max")).value == Fraction(41, 2)


@pytest.mark.parametrize("name", ["graph5c.g6", "sample-geng-header.g6"])
def test_the_connected_graphs_on_five_vertices(corpus, name):
    graphs = list(graph6_stream((corpus / "graph6" / name).read_bytes().splitlines()))
    assert len(graphs) == 21
    assert all(n == 5 and nx.is_connected(nx.Graph(edges)) for n, edges in graphs)
