"""The exact LP against two exact solvers, and against HiGHS in floats.

HiGHS and we start from a model in memory. The exact solvers are commands, so their times include
reading an MPS file; a last row has us read that file too.
"""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from shutil import which

import highspy
import numpy as np

from tests.benchmarks import instances
from tests.benchmarks.measuring import Bench, Failed, agree, versus
from toolkit import Program
from toolkit.formats import read
from toolkit.lp import solve_lp


def set_cover(bench: Bench) -> Iterator[tuple[str, ...]]:
    """A basis that elimination leaves dense."""
    m, n = bench.size(1000, 20), bench.size(10_000, 200)
    work = f"Exact LP, set cover, {m:,} x {n:,}"
    return _compare(bench, work, lambda: instances.set_cover(m, n, 0.02), {"HiGHS": 1 / 1.5}, 1)


def matching(bench: Bench) -> Iterator[tuple[str, ...]]:
    """A basis that elimination solves."""
    m, n = bench.size(1000, 20), bench.size(5000, 60)
    work = f"Exact LP, matching, {m:,} vertices, {n:,} edges"
    return _compare(bench, work, lambda: instances.matching(m, n), {"esolver": 1}, 5)


def _compare(
    bench: Bench, work: str, make: Callable[[], Program], targets: dict[str, float], repeats: int
) -> Iterator[tuple[str, ...]]:
    # A program caches what is derived from it, so each run gets a new one.
    fresh = [make() for _ in range(6)]
    program, model = fresh.pop(), bench.folder / "model.mps"
    ours, optimum = bench.best(lambda: solve_lp(fresh.pop()))
    _loaded(program).writeModel(str(model))
    # The peers all minimise.
    value = -program.sense * optimum.value
    solvers = [_loaded(program) for _ in range(5)]
    times = {"HiGHS": bench.best(lambda: _highs(solvers.pop(), value))[0]}
    for name, peer in (("esolver", _esolver), ("glpsol", _glpsol)):
        if which(name):
            times[name] = min(peer(bench, model, value) for _ in range(bench.size(repeats, 1)))
    for name in ("HiGHS", "esolver", "glpsol"):
        yield versus(work, ours, name, times.get(name), targets.get(name))
        work = "the same"
    with warnings.catch_warnings(action="ignore"):
        ours, reread = bench.best(lambda: solve_lp(read(model)), 3)
    agree("the LP value, from the file", reread.value, optimum.value)
    yield versus("the same, ours from the MPS file", ours, "esolver", times.get("esolver"))


def _loaded(program: Program) -> highspy.Highs:
    graph, highs = program.graph, highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(program.n, np.zeros(program.n), np.array(program.X, dtype=float))
    highs.changeColsCost(program.n, np.arange(program.n), -program.sense * np.array(program.w, dtype=float))
    b, free = np.array(program.b, dtype=float), np.full(program.m, np.inf)
    low, high = (-free, b) if program.kind == "packing" else (b, free)
    ones = np.ones(graph.edges)
    highs.addRows(program.m, low, high, graph.edges, graph.row_start[:-1], graph.edge_variable, ones)
    return highs


def _highs(highs: highspy.Highs, value: Fraction) -> None:
    highs.run()
    agree("the LP value, by HiGHS", math.isclose(highs.getObjectiveValue(), value), True)


def _esolver(bench: Bench, model: Path, value: Fraction) -> float:
    solution = bench.folder / "esolver.sol"
    done = bench.process("esolver", "-O", solution, model)
    agree("the LP value, by esolver", Fraction(_found(r"Value = (\S+)", solution.read_text())), value)
    return done.seconds


def _glpsol(bench: Bench, model: Path, value: Fraction) -> float:
    """It solves in rationals but prints a decimal."""
    solution = bench.folder / "glpsol.sol"
    done = bench.process("glpsol", "--freemps", model, "--xcheck", "-w", solution)
    printed = float(_found(r"s bas \d+ \d+ f f (\S+)", solution.read_text()))
    agree("the LP value, by glpsol", math.isclose(printed, value), True)
    return done.seconds


def _found(pattern: str, text: str) -> str:
    if not (match := re.search(pattern, text)):
        raise Failed(f"a peer printed nothing like {pattern!r}:\n{text[-2000:]}")
    return match[1]
