"""Min-sum against PGMax. On small integers its floats are exact and must agree; on doubles it rounds."""

import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from tests.benchmarks import instances
from tests.benchmarks.measuring import Bench, agree, figure, goal, megabytes, nearly_agree, versus
from toolkit import Program, example
from toolkit.lp import solve_lp
from toolkit.lp.vertices import vertices
from toolkit.minsum import Decision, Variant, run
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


def doubles(bench: Bench) -> Iterator[tuple[str, ...]]:
    """Rows of two, with weights that need more than 64 bits."""
    w = instances.doubles(n := bench.size(100_000, 100))
    ours, peer = _both(bench, instances.independent_set(n), w)
    work = f"Min-sum, independent set, {n:,} vertices, doubles: an iteration"
    yield versus(work, ours["seconds"] / _T, "PGMax", peer["seconds"] / _T if peer else None, 4)
    work = f"the same: {_T} iterations in a new process"
    yield versus(work, ours["end_to_end"], "PGMax", peer.get("end_to_end"))


def b_matching(bench: Bench) -> Iterator[tuple[str, ...]]:
    """Rows of ten that allow one, two or three. PGMax has to list a row's assignments, so it runs briefly."""
    seconds, t = {}, 2
    for b, program in enumerate(instances.b_matchings(bench.size(20_000, 20), [1, 2, 3]), start=1):
        seconds[b] = _ours(bench, program, _question(program, _T))["seconds"] / _T
        peer = _pgmax(bench, _signs(run(program, t)), repeats=2, **_question(program, t))
        work = f"Min-sum, b-matching, {program.m:,} vertices of degree 10, b = 1: an iteration"
        work = work if b == 1 else f"the same with b = {b}"
        cells = versus(work, seconds[b], "PGMax", peer["seconds"] / t if peer else None)
        target = goal(
            f"{figure(seconds[b] / seconds[1])} times b = 1, within 3", seconds[b] <= 3 * seconds[1]
        )
        yield cells if b == 1 else (*cells[:-1], target)


def damped(bench: Bench) -> Iterator[tuple[str, ...]]:
    """Each iteration at damping 1/2 adds a bit, and after ten they still fit PGMax's 24."""
    program, t, variant = instances.independent_set(bench.size(10_000, 100)), 10, Variant(damping="1/2")
    seconds, decision = bench.best(lambda: run(program, t, variant=variant, budget=10**9), 2)
    peer = _pgmax(bench, _signs(decision), damping=0.5, **_question(program, t))
    work = f"Min-sum at damping 1/2, independent set, {program.n:,} vertices: {t} iterations"
    yield versus(work, seconds, "PGMax", peer.get("seconds"))


def many_small(bench: Bench) -> Iterator[tuple[str, ...]]:
    """One graph under many weight vectors. Only we also solve the LP, listing the vertices included."""
    work = "Min-sum on the Petersen graph, 20 iterations, ours with the exact LP: instances"
    yield _batch(bench, work, instances.weights(10 * bench.size(100_000, 100)), 5)
    yield _batch(bench, "the same with doubles", instances.doubles(10 * bench.size(10_000, 100)), None)


def _batch(bench: Bench, work: str, w: Any, target: int | None) -> tuple[str, ...]:
    program, t, w = example("petersen"), 20, w.reshape(-1, 10)

    def ours() -> tuple[Any, ...]:
        optima = vertices(program).optima(w)
        return *run_batch(program, w, t), optima.value, optima.x, optima.vertices.scale * optima.denominator

    seconds, (low, high, values, _, scale) = bench.best(ours)
    for k in range(0, len(w), len(w) // 20):
        alone = solve_lp(program.with_weights(w[k]))
        agree("batch and single LP", Fraction(int(values[k]), scale), alone.value)
    peer = _pgmax(bench, low + high - 1, rows=program.rows, w=w, t=t)
    return versus(work, seconds, "PGMax", peer.get("seconds"), target, lambda s: f"{figure(len(w) / s)}/s")


def _question(program: Program, t: int) -> dict[str, Any]:
    rows = program.graph.edge_variable.reshape(program.m, -1)
    return {"rows": rows, "w": np.array(program.scaled_w[0]), "t": t, "b": int(program.b[0])}


def _signs(decision: Decision) -> Any:
    return np.add(decision.low, decision.high) - 1


def _both(bench: Bench, program: Program, w: Any = None) -> tuple[dict[str, Any], dict[str, Any]]:
    question = _question(program, _T) | ({} if w is None else {"w": w})
    ours = _ours(bench, program.with_weights(question["w"]), question)
    return ours, _pgmax(bench, ours["found"], **question)


def _ours(bench: Bench, program: Program, question: dict[str, Any]) -> dict[str, Any]:
    # This also leaves the compiled kernel on disk, where every run after a user's first finds it.
    decision = run(program, _T)
    ours = bench.job(sys.executable, "ours", **question)
    agree("all iterations and `run`", ours["found"], _signs(decision))
    return ours


def _pgmax(bench: Bench, signs: Any, **question: Any) -> dict[str, Any]:
    if not bench.has("pgmax"):
        return {}
    peer = bench.job(bench.peer_python, "pgmax", **question)
    (nearly_agree if question["w"].dtype == float else agree)("delta, by PGMax", signs, peer["found"])
    return peer
