"""Clocks, child processes, and the rows of the printed tables."""

import json
import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

Answer = TypeVar("Answer")

ROOT = Path(__file__).parents[2]
_WORKER = Path(__file__).with_name("worker.py")

# A child's peak memory starts from its parent's, so the parent must be a small process.
_LAUNCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[2:], stdout=open(sys.argv[1], "w"))
seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps([done.returncode, seconds, peak * (1 if sys.platform == "darwin" else 1024)]))
"""


class Failed(Exception):
    """Two answers differ, or a command did not give one."""


@dataclass(frozen=True)
class Bench:
    """Where the files go, which Python has the peers, and whether to shrink the work to a trial."""

    folder: Path
    peer_python: str
    trial: bool

    def size(self, full: int, trial: int) -> int:
        """The size to use in this run."""
        return trial if self.trial else full

    def best(self, work: Callable[[], Answer], repeats: int = 5) -> tuple[float, Answer]:
        """The least wall time of several runs, and the last answer."""
        seconds = math.inf
        for _ in range(self.size(repeats, 1)):
            start = time.perf_counter()
            answer = work()
            seconds = min(seconds, time.perf_counter() - start)
        return seconds, answer

    def process(self, *command: object, allowed: Sequence[int] = (0,)) -> "Finished":
        """Run a command to its end."""
        words, output = [str(word) for word in command], self.folder / "output.txt"
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, str(output), *words]
        done = subprocess.run(launcher, capture_output=True, text=True, cwd=ROOT)
        status, seconds, peak = json.loads(done.stdout or "[null, 0, 0]")
        if status not in allowed:
            raise Failed(f"{' '.join(words)} ended with status {status}:\n{done.stderr[-2000:]}")
        return Finished(seconds, peak, output.read_text())

    def minsum(self, *arguments: object, allowed: Sequence[int] = (0,)) -> "Finished":
        """Run our command line."""
        main = "from proofs_check.cli import main; main()"
        return self.process(sys.executable, "-c", main, *arguments, allowed=allowed)

    def has(self, module: str) -> bool:
        """Whether the peers' Python can find a module."""
        probe = f"import importlib.util as u; raise SystemExit(u.find_spec({module!r}) is None)"
        return not subprocess.run([self.peer_python, "-c", probe]).returncode

    def job(self, python: str, name: str, repeats: int = 5, **arrays: Any) -> dict[str, Any]:
        """Run a function of `worker.py` in a fresh process, on these arrays."""
        question, answer = self.folder / "question.npz", self.folder / "answer.npz"
        np.savez(question, repeats=self.size(repeats, 1), **arrays)
        start = time.time()
        peak = self.process(python, _WORKER, name, question, answer).peak
        with np.load(answer) as found:
            return {**found, "end_to_end": found["first_done"] - start, "peak": peak}


@dataclass(frozen=True)
class Finished:
    """A process's wall time, its peak memory in bytes, and what it printed."""

    seconds: float
    peak: int
    output: str


def agree(what: str, ours: Any, theirs: Any) -> None:
    """Stop the row unless the answers are the same."""
    if not np.array_equal(ours, theirs):
        raise Failed(f"the answers differ: {what}")


def nearly_agree(what: str, ours: Any, theirs: Any) -> None:
    """For a peer that rounds: stop the row if more than one answer in a thousand differs."""
    if (differing := np.not_equal(ours, theirs)).mean() > 0.001:
        raise Failed(f"{differing.sum():,} of {differing.size:,} answers differ: {what}")


def figure(value: float) -> str:
    """Two or three significant digits, without an exponent."""
    if value >= 1000:
        return f"{float(f'{value:.3g}'):,.0f}"
    return f"{value:.{max(0, 1 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def duration(seconds: float) -> str:
    """In seconds or milliseconds."""
    return f"{figure(seconds)} s" if seconds >= 0.1 else f"{figure(seconds * 1000)} ms"


def megabytes(size: float) -> str:
    """In millions of bytes."""
    return f"{size / 1e6:,.0f} MB"


def goal(text: str, met: bool) -> str:
    """A target, and whether it was reached."""
    return f"{text}: {'met' if met else '**missed**'}"


def versus(
    work: str,
    ours: float,
    peer: str,
    theirs: float | None,
    target: float | None = None,
    show: Callable[[float], str] = duration,
) -> tuple[str, ...]:
    """A row that compares two costs; `theirs` is None if the peer is missing."""
    if theirs is None:
        return work, show(ours), f"{peer}: not installed, skipped", "", ""
    verdict = "" if target is None else goal(f"{target:.2g}", theirs / ours >= target)
    return work, show(ours), f"{peer} {show(theirs)}", figure(theirs / ours), verdict
