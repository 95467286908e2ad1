"""Whole commands on instances where t is large: a near tie, and Theorem 17 on the assignment problem."""

import json
from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from tests.benchmarks import instances
from tests.benchmarks.measuring import Bench, Finished, agree, duration, goal, megabytes, versus
from toolkit import Program, example
from toolkit.formats import write

# "About a second", for a process that also starts Python.
_SOON = 1.5


def near_tie(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The 4-cycle weighted (W, W, W, W - 1). It is last wrong at t = 2W, and settles at 4W + 1."""
    for shown, W in (("10^5", 10**5), ("10^30", 10**30)):
        program = example("four-cycle").with_weights([W, W, W, W - 1])
        command = partial(_answer, bench, program)
        done, decision = command(f"run -t {2 * W}")
        agree("the last wrong estimate", decision["estimate"], [1, 1, 1, 0])
        work = f"`run -t 2W` on the 4-cycle weighted (W, W, W, W - 1), W = {shown}"
        cells = (work, duration(done.seconds), "", "")
        # PGMax's floats are exact below 2^24.
        if 4 * W < 2**24:
            cells = versus(work, done.seconds, "PGMax", _pgmax_seconds(bench, program, decision))[:-1]
        yield *cells, _soon(done)
        done, end = command("run")
        agree("when the messages settle", end["settled_at"], 4 * W + 1)
        yield "the same: `run`", duration(done.seconds), "", "", _soon(done)
        for number in (4, 17):
            done, checked = command(f"check --statement theorem-{number}")
            (result,) = checked["results"]
            agree("the verdict", [result["verdict"] == "holds", result["complete"]], [True, True])
            if number == 17:
                agree("the first right estimate", result["numbers"]["right_from"], 2 * W + 1)
            yield f"the same: `check` of Theorem {number}", duration(done.seconds), "", "", _soon(done)


def _soon(done: Finished) -> str:
    return goal(f"{_SOON} s", done.seconds <= _SOON)


def _pgmax_seconds(bench: Bench, program: Program, decision: dict[str, Any]) -> float | None:
    if not bench.has("pgmax"):
        return None
    question = {"rows": program.rows, "w": program.scaled_w[0], "t": decision["t"]}
    peer = bench.job(bench.peer_python, "pgmax", repeats=1, **question)
    agree("delta, by PGMax", np.sum(decision["delta"], axis=1) - 1, peer["found"])
    return peer["end_to_end"]


def assignment(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The proof of Theorem 17 at the t that it promises, at the default budget. No peer runs proofs."""
    small, large = bench.size(10, 3), bench.size(30, 4)
    for name, side, weights, w in (
        ("check", small, "doubles", instances.doubles(small**2)),
        ("check", large, "weights in 1..1000", np.random.default_rng(1).integers(1, 1001, large**2)),
        ("prove", large, "doubles", instances.doubles(large**2)),
    ):
        done, answer = _answer(bench, instances.assignment(side, w), f"{name} --statement theorem-17", 2)
        result = answer["results"][0] if name == "check" else answer
        executed = bool(result["runs"]) and all(run["ok"] for run in result["runs"])
        target = goal("the proof is executed", executed)
        if name == "prove":
            target = goal("30 s and 1 GB", executed and done.seconds <= 30 and done.peak <= 1e9)
        work = f"`{name}` of Theorem 17, matching on K({side},{side}), {weights}"
        yield work, f"{duration(done.seconds)}, {megabytes(done.peak)}", "", "", target


def _answer(bench: Bench, program: Program, command: str, repeats: int = 3) -> tuple[Finished, Any]:
    """The quickest of a few runs, and its JSON."""
    write(program, path := bench.folder / "instance.json")
    name, *options = command.split()
    runs = [bench.minsum(name, path, *options, "--json") for _ in range(bench.size(repeats, 1))]
    done = min(runs, key=attrgetter("seconds"))
    return done, json.loads(done.output)
