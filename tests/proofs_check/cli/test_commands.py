import json
import subprocess
import sys

import networkx as nx
import pytest

from proofs_check.cli import options
from proofs_check.reproduce import SAMPLE
from proofs_check.statements import PAPER, STATEMENTS
from proofs_check.statements.budgets import BUDGET
from tests import oracles
from toolkit import EXAMPLES
from toolkit.formats import from_dict, read
from toolkit.minsum.iteration import MAX_ITERATIONS


def test_spelled_out_defaults_are_the_real_ones(minsum):
    assert (options.BUDGET, options.MAX_ITERATIONS) == (BUDGET, MAX_ITERATIONS)
    assert f"default: {SAMPLE}" in " ".join(minsum("reproduce", "--help").stdout.split())


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [(["--help"], "numpy"), (["check", "triangle"], "numba sympy matplotlib networkx scipy")],
)
def test_small_jobs_do_not_load_large_libraries(arguments, absent):
    script = (
        "import atexit, sys; from proofs_check.cli import main;"
        f"atexit.register(lambda: print([m for m in {absent.split()} if m in sys.modules])); main()"
    )
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "[]")


def test_info_and_examples(minsum):
    facts = {"kind": "packing", "variables": 254, "rows": 77, "nonzeros": 508}
    assert facts.items() <= minsum("info", "les-miserables", "--json").json.items()
    assert [entry["name"] for entry in minsum("examples", "--json").json["examples"]] == list(EXAMPLES)


def test_run(minsum):
    assert minsum("run", "tie", "-t", 2, "--json").json == {
        "t": 2,
        "delta": [[0, 1], [0, 1]],
        "estimate": [1, 1],
        "feasible": False,
        "variant": {"format": "minsum-variant", "version": 1},
        "complete": True,
    }
    assert minsum("run", "own-term", "-t", 2, "--as-printed", "--json").json["delta"][0] == [0, 0]
    assert minsum("run", "own-term", "-t", 2, "--mu", "--json").json["mu"] == [["1", "2"], ["2", "1"]]
    limit = minsum("run", "triangle-cover", "--json").json
    assert (limit["converges"], limit["even"]["estimate"], limit["odd"]["estimate"]) == (
        False,
        [0] * 3,
        [1] * 3,
    )
    assert "converges: from t = 13" in minsum("run", "four-cycle").stdout


def test_lp(minsum, tmp_path):
    answer = minsum("lp", "triangle", "--ranges", "--margin", "--vipr", tmp_path / "t.vipr", "--json").json
    halves = dict.fromkeys(("x", "dual", "x_min", "x_max"), ["1/2"] * 3)
    assert answer == {"value": "3/2", "unique": True, "c": "1/3", "complete": True} | halves
    assert "RTP range 3/2 3/2" in (tmp_path / "t.vipr").read_text()
    assert "Optima differ in 2 variables" in minsum("lp", "tie", "--ranges").stdout


def test_tree(minsum):
    answer = minsum("tree", "triangle", "--root", "x1", "-t", 2, "--json").json
    assert (answer["size"], answer["mu"], len(answer["assignments"])) == (9, ["2", "3"], 2)
    assert minsum("tree", "fractional-b", "--root", 0, "-t", 1, "--json").json["mu"] == ["0", "-inf"]
    refused = minsum("tree", "k4", "--root", 0, "-t", 60)
    assert refused.exit_code == 3 and "6,917,529,027,641,081,851 vertices" in refused.stderr
    assert minsum("tree", "k4", "-t", 60, "--shared", "--json").json["size"] == 6 * 2**60 - 5


def test_lift(minsum, tmp_path):
    answer = minsum("lift", "k4", "--realize", "--girth", 18, "-o", tmp_path / "lift.json", "--json").json
    lifted = from_dict(answer["instance"])
    assert answer["fold"] <= 32 and answer["girth"] == nx.girth(oracles.nx_factor_graph(lifted.graph)) >= 18
    assert oracles.feasible(lifted, answer["assignment"]) and sum(answer["assignment"]) == 2 * answer["fold"]
    assert (len(answer["variable_of"]), len(answer["row_of"])) == (lifted.n, lifted.m)
    assert read(tmp_path / "lift.json") == lifted
    flipped = minsum("lift", "triangle", "--bit-flip", "--json").json
    assert (flipped["fold"], flipped["girth"], "assignment" in flipped) == (64, 12, False)
    assert minsum("lift", "triangle", "--point", "1/3,2/3,1/6", "--json").json["fold"] == 6
    assert minsum("lift", "fractional-b", "--realize").exit_code == 1


def test_a_lift_that_cannot_be_written(minsum, tmp_path):
    lazy = minsum("lift", "petersen", "--bit-flip", "--json").json
    assert (lazy["fold"], lazy["girth"], "instance" in lazy) == (2**30, 20, False)
    refused = minsum("lift", "petersen", "--bit-flip", "-o", tmp_path / "lift.json")
    assert refused.exit_code == 3 and "fold 1073741824" in refused.stderr and not list(tmp_path.iterdir())
    deep = minsum("lift", "k4", "--girth", 100, "--budget", 10_000, "--json").json
    assert (deep["girth"], deep["girth_at_least"]) == (None, 192)


def test_prove_and_verify(minsum, tmp_path):
    path = tmp_path / "proof.json"
    answer = minsum("prove", "triangle", "--root", 0, "-t", 2, "--certificate", path, "--json").json
    (run,) = answer["runs"]
    assert (answer["verdict"], run["beta"], run["skinny_variables"], len(run["steps"])) == ("holds", 0, 5, 15)
    assert minsum("verify", path, "--json").json["valid"]
    path.write_text(path.read_text().replace('"gain":"1"', '"gain":"2"'))
    rejected = minsum("verify", path)
    assert rejected.exit_code == 1 and "theta: it gains 1" in rejected.stdout
    assert minsum("verify", tmp_path / "missing.json").exit_code == 2
    assert "Rests on the girth argument" in minsum("prove", "k4", "--root", 0, "-t", 61).stdout


def test_check(minsum):
    result = minsum("check", "triangle", "--json")
    assert result.exit_code == 0 and [r["statement"] for r in result.json["results"]] == list(PAPER)
    assert all(r["steps"] for r in result.json["results"] if r["verdict"] == "holds")
    assert minsum("check", "k23", "--statement", "converse", "--statement", "theorem-4").exit_code == 1
    assert minsum("check", "four-cycle", "--max-iterations", 3).exit_code == 3
    broken = minsum("check", "repeated-row", "--statement", "theorem-17", "--drop", "column-degree")
    assert broken.exit_code == 1 and "BREAKS at path" in broken.stdout
    assert "skinny tree has" in minsum("check", "triangle", "--steps").stdout


def test_errata_and_statements(minsum):
    assert all(erratum["reproduces"] for erratum in minsum("errata", "--json").json["errata"])
    assert minsum("errata").stdout.count(": reproduces") == 10
    assert len(minsum("statements", "--json").json["statements"]) == len(STATEMENTS)


@pytest.mark.parametrize(
    ("instance", "named"),
    [
        ({"kind": "covering", "rows": [[0], [0, 1]], "b": [1, 3]}, "row 1"),
        ({"kind": "packing", "rows": [[0, 5]], "w": [1, 1]}, "index 5"),
        ({"kind": "packing", "rows": [[0, 1, 0]]}, "variable 0 appears twice"),
        ({"kind": "packing", "rows": [[0, 1]], "w": [1, 1], "X": [1]}, "lengths differ"),
        ({"kind": "packing", "rows": [[0, 1]], "w": [1, float("nan")]}, "variable 1"),
        ({"kind": "packing", "rows": [[0, 1]], "X": [1, 1.5]}, "X of variable 1"),
        ({"kind": "packing", "rows": [[0, 1]], "weights": 1}, "weights"),
    ],
)
def test_bad_instances(minsum, instance, named):
    result = minsum("check", "-", input=json.dumps(instance))
    assert (result.exit_code, result.stdout) == (2, "") and named in result.stderr


@pytest.mark.parametrize(
    "command",
    [
        "prove triangle --root 9",
        "prove triangle --skinny some",
        "check triangle --statement theorem-5",
        "check triangle --drop nothing",
        "run triangle -t -1",
        "run triangle --mu",
        "lift triangle --point 1,1,1",
        "lift triangle --point 1,x",
        "prove triangle --json --certificate no/such/folder.json",
    ],
)
def test_bad_requests(minsum, command):
    assert minsum(*command.split()).exit_code == 2


def test_names_cannot_drive_the_terminal(minsum):
    instance = json.dumps({"kind": "packing", "rows": [[0, 1]], "names": ["\x1b[2Ja", "b\nc"]})
    for command in ("run", "lp", "tree", "lift", "prove", "check"):
        result = minsum(command, "-", input=instance)
        assert result.exit_code == 0 and "\x1b" not in result.stdout and "b\nc" not in result.stdout
