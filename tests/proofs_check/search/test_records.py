"""The table of structures and the stream of finds."""

import json

import networkx as nx
import pandas as pd
import pytest

from proofs_check.search import Graphs, Matrices, Random, read_finds, search
from proofs_check.statements import check
from toolkit import InputError
from toolkit.formats import from_dict


def test_both_load_into_pandas_and_agree_with_the_outcome(tmp_path):
    space = Graphs("independent-set", vertices=5, connected=True, weights="1..3")
    outcome = search("converse", space, table=tmp_path / "t.csv", finds=tmp_path / "f.jsonl", workers=1)
    table, finds = pd.read_csv(tmp_path / "t.csv"), pd.read_json(tmp_path / "f.jsonl", lines=True)
    assert (len(table), len(finds)) == (21, 177)
    for column in ("examined", "applicable", "counterexamples", "undecided"):
        assert table[column].sum() == getattr(outcome, column)
    for row in table.itertuples():
        edges = sorted(map(sorted, nx.from_graph6_bytes(row.graph6.encode()).edges))
        assert edges == json.loads(row.rows)
        assert sum(rows == edges for rows in finds["rows"]) == row.counterexamples
        assert (row.verdict == "refuted") == (row.counterexamples > 0) == isinstance(row.counterexample, str)
    for text in table.counterexample.dropna():
        assert check(from_dict(json.loads(text)), "converse")[0].verdict == "refuted"


def test_the_finds_are_the_instances_on_which_the_claim_fails(tmp_path):
    space = Matrices(2, 2, weights="-1..1", b="1/2,1", X=1)
    search("theorem-4", space, drop="integral-b", finds=tmp_path / "finds", workers=1)
    failing = [
        program for program in space if not check(program, "theorem-4", drop="integral-b", budget=1000)[0]
    ]
    assert [case.program for case in read_finds(tmp_path / "finds")] == failing != []


@pytest.mark.parametrize(
    "space", [Matrices(2, 1), Graphs("edge-cover", vertices="1..3", weights="1..2"), Random(samples=9)]
)
def test_iterating_a_space_gives_what_a_search_examines(space):
    seen = []
    search(lambda case: seen.append(case.program), space, workers=1)
    assert seen == list(space) != []


@pytest.mark.parametrize("reason", ["=1+1", "@SUM(A1)", "-2", "1/2", "\tx", 'a,"b"\n=c'])
def test_every_cell_stays_text_in_a_spreadsheet(reason, tmp_path):
    search(
        lambda case: (False, reason), Graphs("clique", vertices="1..2"), table=tmp_path / "t.csv", workers=1
    )
    table = pd.read_csv(tmp_path / "t.csv")
    assert [len(nx.from_graph6_bytes(text.encode())) for text in table.graph6] == [1, 2, 2]
    for column in ("graph6", "rows", "b", "X", "counterexample", "reason"):
        assert all(cell[0].isalpha() or cell[0] in "[{'>" for cell in table[column])


def test_an_undecided_structure_does_not_hold_in_the_table(tmp_path):
    space = Graphs("matching", [nx.cycle_graph(4), nx.path_graph(2)], weights="1..4")
    search("theorem-4", space, max_iterations=8, table=tmp_path / "t.csv", workers=1)
    table = pd.read_csv(tmp_path / "t.csv")
    assert list(table.verdict) == ["incomplete", "holds"]
    assert "had not settled" in table.reason[0]


def test_a_search_that_cannot_start_leaves_an_earlier_table(tmp_path):
    (tmp_path / "t.csv").write_text("earlier")
    with pytest.raises(InputError, match="cannot read"):
        search("converse", Graphs("clique", tmp_path / "missing.g6"), table=tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text() == "earlier"


def test_a_bad_line_among_the_finds_is_named(tmp_path):
    (tmp_path / "finds").write_text('{"kind": "packing", "rows": [[0]]}\n{"kind": "pack')
    with pytest.raises(InputError, match="finds: line 2"):
        list(read_finds(tmp_path / "finds"))
