import pytest

from tests.benchmarks import exact_lp
from tests.benchmarks.__main__ import main
from tests.benchmarks.measuring import Bench, figure


@pytest.fixture(autouse=True)
def no_peers(monkeypatch):
    monkeypatch.setattr(Bench, "has", lambda self, module: False)
    monkeypatch.setattr(exact_lp, "which", lambda name: None)


def test_a_trial_prints_the_chosen_rows_and_names_the_missing_peers(capsys):
    assert main(["--trial", "long-rows", "many-small", "matching", "girth", "grow-read"]) == 0
    speed, growth = (table.splitlines() for table in capsys.readouterr().out.strip().split("\n\n"))
    assert {line.count("|") for line in speed} == {6} and len(growth) == 3
    skipped = {line.split(" | ")[2].split(":")[0] for line in speed if "skipped" in line}
    assert skipped == {"PGMax", "esolver", "glpsol", "igraph"}


def test_a_peer_that_disagrees_fails_the_run(monkeypatch, capsys):
    monkeypatch.setattr("networkx.girth", lambda graph: 3)
    assert main(["--trial", "girth"]) == 1
    assert "the answers differ: the girth, by networkx" in capsys.readouterr().err


def test_figures_are_rounded():
    assert [figure(x) for x in (0.03141, 3.141, 314.1, 31415.9)] == ["0.031", "3.1", "314", "31,400"]
