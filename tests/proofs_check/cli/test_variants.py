import json
import shlex

import pytest

from proofs_check.cli.variants import flags
from toolkit.minsum import Variant


def test_a_damped_run_that_is_decided(minsum):
    answer = minsum("run", "k23", "--damping", "1/2", "--json").json
    assert (answer["complete"], answer["converges"], answer["converged_from"]) == (True, True, 2)
    assert (answer["period"], answer["even"]["estimate"]) == (None, [0, 0, 1, 1, 1])


def test_a_cycle_is_reported_whole(minsum):
    answer = minsum("run", "triangle", "--schedule", "sequential", "--json").json
    assert (answer["period"], answer["converges"], [d["t"] for d in answer["cycle"]]) == (
        4,
        False,
        [2, 3, 4, 5],
    )


def test_an_undecided_run_says_what_was_seen(minsum):
    arguments = ("run", "triangle", "--schedule", "sequential", "--damping", "1/2")
    result = minsum(*arguments, "--max-iterations", 20, "--json")
    assert (result.exit_code, result.json["complete"], result.json["converges"]) == (3, False, None)
    assert [decision["t"] for decision in result.json["last"]] == [19, 20]
    result = minsum(*arguments, "--budget", 500)
    assert result.exit_code == 3 and "is undecided" in result.stdout and "raise --budget" in result.stdout
    result = minsum(*arguments, "--budget", 500, "-t", 100)
    assert result.exit_code == 3 and "raise --budget" in result.stderr


def test_mu_follows_the_variant(minsum):
    answer = minsum("run", "own-term", "-t", 2, "--mu", "--damping", "0.5", "--json").json
    assert answer["mu"] == [["3/4", "2"], ["3/2", "1"]]


@pytest.mark.parametrize(
    "variant",
    [
        Variant(),
        Variant(start="random", seed=5, damping="2/3"),
        Variant(schedule="sequential", order=[2, 0, 1]),
        Variant(start=[[0, "-1/2"], [["3/2", "-7/3"], 1], [0, 0]], schedule="sequential"),
    ],
    ids=repr,
)
def test_flags_and_files_replay_a_variant(variant, minsum, tmp_path):
    (tmp_path / "variant.json").write_text(json.dumps(variant.to_dict()))
    for words in (shlex.split(flags(variant)), ["--start", tmp_path / "variant.json"]):
        assert (
            minsum("run", "interior-triangle", "-t", 1, "--json", *words).json["variant"] == variant.to_dict()
        )


def test_flags_override_a_file(minsum, tmp_path):
    stored = Variant(start=[[0.1, 0]], schedule="sequential", order=[0], damping="1/2")
    (path := tmp_path / "variant.json").write_text(json.dumps(stored.to_dict()))
    answer = minsum("run", "tie", "-t", 0, "--start", path, "--schedule", "parallel", "--json").json
    assert Variant.from_dict(answer["variant"]) == Variant(start=[["1/10", 0]], damping="1/2")


@pytest.mark.parametrize(
    ("words", "content", "message"),
    [
        ("--damping 1", b"", "less than 1"),
        ("--sweep-order a,b", b"", "such as 2,0,1"),
        ("--sweep-order 0 --schedule parallel", b"", "only to the sequential"),
        ("--start-seed 3", b"", "only to a random start"),
        ("--start randm", b"", "randm: No such file"),
        ("--start [[0,0],[0,0]]", b"", "the start has 2 rows"),
        ("--start [[0,", b"", "--start, line 1: not JSON"),
        ("--start s.json", b"[[0,\n x]]", "s.json, line 2: not JSON"),
        ("--start s.json", b"[[0, null]]", "s.json: start, row 0"),
        ("--start s.json", b'{"kind": "packing"}', "s.json: a stored variant"),
        ("--start s.json", b"\xff\x00\x80", "s.json: not a JSON text"),
        pytest.param("--start s.json", b"[" * 100_000, "s.json: not a JSON text", id="deep"),
        pytest.param("--start s.json", b"[[0, %s]]" % (b"9" * 5000), "limit of 4000 digits", id="long"),
    ],
)
def test_bad_flags_get_one_line(words, content, message, minsum, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.json").write_bytes(content)
    result = minsum("run", "tie", *words.split())
    assert result.exit_code == 2 and message in result.stderr and result.stderr.count("\n") == 1
