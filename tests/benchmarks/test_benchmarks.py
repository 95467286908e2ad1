import pytest

from tests.benchmarks import exact_lp
from tests.benchmarks.__main__ import main, updated
from tests.benchmarks.measuring import Bench, Failed, figure, nearly_agree


@pytest.fixture(autouse=True)
def no_peers(monkeypatch):
    monkeypatch.setattr(Bench, "has", lambda self, module: False)
    monkeypatch.setattr(exact_lp, "which", lambda name: None)


def test_a_trial_prints_the_chosen_rows_and_names_the_missing_peers(capsys):
    assert main(["--trial", "doubles", "damped", "many-small", "matching", "girth", "grow-read"]) == 0
    speed, growth = (table.splitlines() for table in capsys.readouterr().out.strip().split("\n\n"))
    assert {line.count("|") for line in speed} == {6} and len(growth) == 3
    skipped = {line.split(" | ")[2].split(":")[0] for line in speed if "skipped" in line}
    assert skipped == {"PGMax", "esolver", "glpsol", "igraph"}


def test_a_peer_that_disagrees_fails_the_run(monkeypatch, capsys):
    monkeypatch.setattr("networkx.girth", lambda graph: 3)
    assert main(["--trial", "girth"]) == 1
    assert "the answers differ: the girth, by networkx" in capsys.readouterr().err


def test_a_peer_that_rounds_may_differ_only_rarely():
    nearly_agree("signs", [1] * 2000, [1] * 1999 + [0])
    with pytest.raises(Failed, match="3 of 2,000"):
        nearly_agree("signs", [1] * 2000, [1] * 1997 + [0] * 3)


def test_measured_rows_replace_their_own_lines_of_a_page():
    header = "| Work | Ours |"
    table = [header, "|---|---|", "| a | 1 |", "| the same | 2 |", "| b | 3 |", "| the same | 4 |"]
    page, new = "\n".join([*table, "", "Text.", ""]), ["| b | 5 |", "| the same | 6 |"]
    assert updated(page, header, new).splitlines() == [*table[:4], *new, "", "Text."]
    assert updated(page, header, ["| c | 7 |"]).splitlines() == [*table, "| c | 7 |", "", "Text."]
    assert updated(page, header, new, whole=True).splitlines() == [*table[:2], *new, "", "Text."]
    assert updated("Text.", header, new).splitlines() == ["Text.", "", *table[:2], *new]


def test_figures_are_rounded():
    assert [figure(x) for x in (0.03141, 3.141, 314.1, 31415.9)] == ["0.031", "3.1", "314", "31,400"]
