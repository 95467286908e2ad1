"""Every statement and every erratum, over the named examples and a seeded random sample."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from proofs_check.errata import Erratum, errata
from proofs_check.statements import STATEMENTS, Result, check
from proofs_check.statements.budgets import BUDGET
from toolkit import EXAMPLES, InputError, Program, example
from toolkit.families import graph_program
from toolkit.sampling import random_program
from toolkit.support import progress

__all__ = ["Record", "Reproduction", "reproduce"]

SAMPLE = 240
_BUDGET = BUDGET // 10


@dataclass
class Record:
    """How one statement fared. It `applied` where it held or was refuted."""

    statement: str
    tried: int = 0
    applied: int = 0
    refuted: int = 0
    incomplete: int = 0
    runs: int = 0
    steps: int = 0
    first_refutation: Result | None = field(default=None, repr=False)

    def add(self, result: Result) -> None:
        """Count one result."""
        self.tried += 1
        self.applied += result.verdict in ("holds", "refuted")
        self.incomplete += result.verdict == "incomplete"
        self.runs += len(result.runs)
        self.steps += result.steps_executed
        if result.verdict == "refuted":
            self.refuted += 1
            self.first_refutation = result if self.first_refutation is None else self.first_refutation

    @property
    def failure(self) -> str | None:
        """What went wrong: a statement must apply and hold, and a false variant must be refuted."""
        if not self.applied:
            return f"{self.statement} never applied"
        if not STATEMENTS[self.statement].expected:
            return None if self.refuted else f"{self.statement} is false, but was never refuted"
        first = self.first_refutation
        return None if first is None else f"{self.statement} fails on {first.case.program}: {first.reason}"


@dataclass(frozen=True)
class Reproduction:
    """A record for each statement id, the errata, and the full results on each named example.

    `leaves` counts the runs of Theorem 17's proof by the size of their set L.
    """

    seed: int
    sample: int
    records: dict[str, Record]
    errata: list[Erratum] = field(repr=False)
    examples: dict[str, list[Result]] = field(repr=False)
    leaves: Counter[int]

    @property
    def failures(self) -> list[str]:
        """Everything that did not come out as the corrected paper says."""
        found = [record.failure for record in self.records.values() if record.failure]
        found += [f"Theorem 17's case |L| = {size} never arose" for size in range(3) if not self.leaves[size]]
        return found + [f"erratum {e.number} does not reproduce" for e in self.errata if not e.reproduces]

    @property
    def verdict(self) -> str:
        """``holds``, ``refuted`` if there are failures, or ``incomplete`` if a budget ran out."""
        if self.failures:
            return "refuted"
        return "incomplete" if any(record.incomplete for record in self.records.values()) else "holds"

    def to_dict(self) -> dict[str, Any]:
        """The summary as JSON data."""
        keys = ("statement", "tried", "applied", "refuted", "incomplete", "runs", "steps")
        return {
            "verdict": self.verdict,
            "failures": self.failures,
            "seed": self.seed,
            "sample": self.sample,
            "examples": list(self.examples),
            "statements": [{key: getattr(record, key) for key in keys} for record in self.records.values()],
            "theorem_17_leaves": {str(size): count for size, count in sorted(self.leaves.items())},
            "errata": [erratum.to_dict() for erratum in self.errata],
        }


def reproduce(*, seed: int = 0, sample: int = SAMPLE) -> Reproduction:
    """Check every statement id on each named example and on `sample` random programs."""
    if sample < 0:
        raise InputError(f"the sample cannot have {sample} instances")
    records, examples, leaves = {key: Record(key) for key in STATEMENTS}, {}, Counter[int]()
    for done, (name, program) in enumerate(_instances(seed, sample)):
        progress.report("checking instances", done, len(EXAMPLES) + sample)
        with progress.muted():
            results = check(program, STATEMENTS, budget=_BUDGET)
        if name:
            examples[name] = results
        for result in results:
            records[result.statement].add(result)
            leaves.update(s.numbers["L"] for run in result.runs for s in run.steps if s.name == "leaves")
    return Reproduction(seed, sample, records, errata(), examples, leaves)


def _instances(seed: int, sample: int) -> Iterator[tuple[str | None, Program]]:
    yield from ((name, example(name)) for name in EXAMPLES)
    rng = random.Random(seed)
    for i in range(sample):
        yield None, _on_edges(rng) if i % 3 == 0 else random_program(rng.getrandbits(64), variables=6, X=3)


def _on_edges(rng: random.Random) -> Program:
    """A matching or edge cover in a graph with a long cycle, where Theorem 17 has work to do."""
    n, X = rng.randint(3, 6), rng.choice([1, 1, 2])
    edges = {(min(v, (v + 1) % n), max(v, (v + 1) % n)) for v in range(n)}
    edges.update(rng.sample(list(combinations(range(n), 2)), rng.randint(0, 2)))
    w = [rng.randint(2, 5) for _ in edges]
    return graph_program(rng.choice(["matching", "edge-cover"]), n, sorted(edges), w=w, b=X, X=X)
