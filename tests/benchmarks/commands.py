"""Whole commands, each in a new process: the search's rates, and how time and memory grow."""

import json
from collections.abc import Iterator
from functools import partial

from tests.benchmarks import instances
from tests.benchmarks.measuring import Bench, Finished, agree, duration, figure, goal, megabytes
from toolkit import Program
from toolkit.formats import write

#: The converse of Theorem 4, as a user would write it.
_CLAIM = """
def claim(case):
    if not case.unique or any(x.denominator > 1 for x in case.lp.x):
        return None
    return case.limit.converges
"""
_COUNTS = ("examined", "applicable", "counterexamples")


def census(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The built-in claim `converse` on every connected graph of one size, under all weights in 1..3."""
    vertices = bench.size(7, 4)
    seconds, counts = _search(bench, "converse", vertices)
    agree("the size of the census", counts[0], bench.size(853, 6) * 3**vertices)
    work = f"Census of `converse`, {vertices} vertices, {counts[0]:,} instances"
    yield work, duration(seconds), "", "", goal("10 s", seconds <= 10)


def real_census(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The same graphs, each under all real weights at once."""
    vertices, counts = bench.size(7, 4), ("examined", "counterexamples", "undecided")
    seconds, found = _search(bench, "converse", vertices, "real", counts)
    agree("the census for all real weights", found, [bench.size(853, 6), bench.size(622, 0), 0])
    work = f"Census of `converse` for all real weights, {vertices} vertices, {found[0]:,} graphs"
    yield work, duration(seconds), "", "", goal("60 s", seconds <= 60)


def user_claim(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The same claim as a Python function, which must count the same."""
    vertices, path = bench.size(6, 4), bench.folder / "claim.py"
    path.write_text(_CLAIM)
    seconds, counts = _search(bench, path, vertices)
    agree("a user's claim and the built-in one", counts, _search(bench, "converse", vertices)[1])
    work, rate = (
        f"The same claim in Python, {vertices} vertices, {counts[0]:,} instances",
        counts[0] / seconds,
    )
    yield work, f"{figure(rate)}/s", "", "", goal("5,000/s", rate >= 5000)


def _search(
    bench: Bench, claim: object, vertices: int, weights: str = "1..3", counts: tuple[str, ...] = _COUNTS
) -> tuple[float, list[int]]:
    space = f"--atlas --connected --vertices {vertices} --problem independent-set --weights {weights}"
    done = bench.minsum("search", claim, *space.split(), "--all", "--json", allowed=(0, 1))
    outcome = json.loads(done.output)
    return done.seconds, [outcome[key] for key in counts]


def start(bench: Bench) -> Iterator[tuple[str, ...]]:
    """The wait before anything happens."""
    seconds = min(bench.minsum("--help").seconds for _ in range(bench.size(5, 1)))
    yield "`minsum --help`", duration(seconds), "", "", goal("0.3 s", seconds < 0.3)


def _growth(bench: Bench, command: str, n: int, stretched: int | None) -> Iterator[tuple[str, ...]]:
    """At `n` variables and ten times that; then, on `stretched` variables, at X = 10 and X = 100."""
    n = bench.size(n, 4)
    small, large = (_command(bench, command, instances.independent_set(k)) for k in (n, 10 * n))
    yield _compared(command, f"n = {n:,} and {10 * n:,}", small, large)
    if stretched:
        n = bench.size(stretched, 4)
        small, large = (_command(bench, command, instances.independent_set(n, X)) for X in (10, 100))
        yield _compared(command, f"X = 10 and 100, n = {n:,}", small, large)


def _command(bench: Bench, command: str, program: Program) -> Finished:
    path = bench.folder / f"n{program.n}-X{program.X[0]}.json"
    if not path.exists():
        write(program, path)
    name, *options = command.split()
    return bench.minsum(name, path, *options, "--json")


def _compared(command: str, sizes: str, small: Finished, large: Finished) -> tuple[str, ...]:
    return (
        f"`{command}`",
        sizes,
        *(f"{duration(done.seconds)}, {megabytes(done.peak)}" for done in (small, large)),
        figure(large.seconds / small.seconds),
        figure(large.peak / small.peak),
    )


GROWTH = {
    "grow-read": partial(_growth, command="info", n=100_000, stretched=None),
    "grow-run": partial(_growth, command="run -t 100", n=100_000, stretched=10_000),
    "grow-lp": partial(_growth, command="lp --ranges", n=10_000, stretched=10_000),
    "grow-check": partial(_growth, command="check", n=1000, stretched=100),
}
