"""Min-sum against PGMax. The weights are small integers, so its floats are exact and must agree."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from tests.benchmarks import instances
from tests.benchmarks.measuring import Bench, agree, figure, goal, megabytes, versus
from toolkit import Program, example
from toolkit.lp import solve_lp
from toolkit.lp.vertices import vertices
from toolkit.minsum import run
from toolkit.minsum.batch import run_batch

_T = 100


def independent_set(bench: Bench) -> Iterator[tuple[str, ...]]:
    """Rows of two."""
    program = instances.independent_set(bench.size(100_000, 100))
    ours, peer = _both(bench, program)
    work = f"Min-sum, independent set, {program.n:,} vertices: an iteration"
    yield versus(work, ours["seconds"] / _T, "PGMax", peer["seconds"] / _T if peer else None, 5)
    work = f"the same: {_T} iterations in a new process"
    yield versus(work, ours["end_to_end"], "PGMax", peer.get("end_to_end"), 4)
    memory = versus("the same: peak memory", ours["peak"], "PGMax", peer.get("peak"), show=megabytes)
    yield *memory[:-1], goal("under 300 MB", ours["peak"] < 300e6)


def long_rows(bench: Bench) -> Iterator[tuple[str, ...]]:
    """Rows of twenty."""
    program = instances.long_rows(bench.size(40_000, 100))
    ours, peer = _both(bench, program)
    work = f"Min-sum, rows of 20, {program.n:,} variables: an iteration"
    yield versus(work, ours["seconds"] / _T, "PGMax", peer["seconds"] / _T if peer else None, 8)


def many_small(bench: Bench) -> Iterator[tuple[str, ...]]:
    """One graph under many weight vectors. Only we also solve the LP, listing the vertices included."""
    program, count, t = example("petersen"), bench.size(100_000, 100), 20
    w = instances.weights(count * program.n).reshape(count, -1)

    def work() -> tuple[Any, ...]:
        optima = vertices(program).optima(w)
        return *run_batch(program, w, t), optima.value, optima.x, optima.vertices.scale

    seconds, (low, high, values, _, scale) = bench.best(work)
    for k in range(0, count, count // 20):
        agree(
            "batch and single LP", Fraction(int(values[k]), scale), solve_lp(program.with_weights(w[k])).value
        )
    peer = _pgmax(bench, low + high - 1, rows=program.rows, w=w, t=t)
    yield versus(
        f"Min-sum on the Petersen graph, {t} iterations, ours with the exact LP: instances",
        seconds,
        "PGMax",
        peer.get("seconds"),
        5,
        lambda seconds: f"{figure(count / seconds)}/s",
    )


def _both(bench: Bench, program: Program) -> tuple[dict[str, Any], dict[str, Any]]:
    question = {"rows": program.graph.edge_variable.reshape(program.m, -1), "w": program.scaled_w[0], "t": _T}
    # This also leaves the compiled kernel on disk, where every run after a user's first finds it.
    decision = run(program, _T)
    ours = bench.job(sys.executable, "ours", **question)
    agree("all iterations and `run`", ours["found"], np.add(decision.low, decision.high) - 1)
    return ours, _pgmax(bench, ours["found"], **question)


def _pgmax(bench: Bench, signs: Any, **question: Any) -> dict[str, Any]:
    if not bench.has("pgmax"):
        return {}
    peer = bench.job(bench.peer_python, "pgmax", **question)
    agree("delta, by PGMax", signs, peer["found"])
    return peer
