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
from proofs_check.statements.catalogue import GROUPS
from toolkit import EXAMPLES, InputError, Program, example
from toolkit.families import graph_program
from toolkit.sampling import random_program
from toolkit.support import progress

__all__ = ["Record", "Reproduction", "reproduce"]

SAMPLE = 240
_BUDGET = BUDGET // 10


#: What the counts of a Record mean, under the headings by which they are shown.
COLUMNS = {
    "applied": "instances that met the hypotheses and got a verdict",
    "partial": "of those, the ones where a proved statement was only sampled",
    "refuted": "of those, the counterexamples",
    "incomplete": "instances with no verdict: the work did not fit, or a sample did not refute a false claim",
    "proof runs": "passes through a proof, each from one root, one t and one root value",
    "steps": "single claims that were executed, in conclusions and in proofs",
}


@dataclass
class Record:
    """How one statement fared.

    Attributes
    ----------
    statement : str
    tried : int
        The instances that it was given.
    applied : int
        Those on which it held or was refuted.
    refuted, incomplete : int
    runs, steps : int
        The runs of its proof, and the steps that were executed.
    first_refutation : Result or None
    partial : int
        The instances on which it held but was only sampled.
    """

    statement: str
    tried: int = 0
    applied: int = 0
    refuted: int = 0
    incomplete: int = 0
    runs: int = 0
    steps: int = 0
    first_refutation: Result | None = field(default=None, repr=False)
    partial: int = 0

    def add(self, result: Result) -> None:
        """Count one result."""
        self.tried += 1
        self.applied += result.verdict in ("holds", "refuted")
        self.partial += result.partial
        self.incomplete += result.verdict == "incomplete"
        self.runs += len(result.runs)
        self.steps += result.steps_executed
        if result.verdict == "refuted":
            self.refuted += 1
            self.first_refutation = result if self.first_refutation is None else self.first_refutation

    @property
    def counts(self) -> tuple[int, ...]:
        """The counts in the order of `COLUMNS`."""
        return self.applied, self.partial, self.refuted, self.incomplete, self.runs, self.steps

    @property
    def verdict(self) -> str:
        """The verdict over all instances."""
        if self.refuted:
            return "refuted"
        return "incomplete" if self.incomplete else "holds" if self.applied else "not-applicable"

    @property
    def failure(self) -> str | None:
        """What went wrong: a statement must apply and hold, and a false variant must be refuted."""
        if not self.applied:
            return f"{self.statement} never applied"
        if STATEMENTS[self.statement].expected is False:
            return None if self.refuted else f"{self.statement} is false, but was never refuted"
        first = self.first_refutation
        return None if first is None else f"{self.statement} fails on {first.case.program}: {first.reason}"


@dataclass(frozen=True)
class Reproduction:
    """How the paper fared on the examples and on a random sample.

    Attributes
    ----------
    seed, sample : int
    records : dict
        A Record for each statement id.
    errata : list of Erratum
    examples : dict
        The full results on each named example.
    leaves : Counter
        The runs of Theorem 17's proof, by the size of their set L.
    verdict : "holds", "refuted" or "incomplete"
    complete : bool
        Whether every statement that should hold was decided on every instance.
    failures : list of str
    """

    seed: int
    sample: int
    records: dict[str, Record]
    errata: list[Erratum] = field(repr=False)
    examples: dict[str, list[Result]] = field(repr=False)
    leaves: Counter[int]

    @property
    def groups(self) -> dict[str, list[Record]]:
        """The records under the headings by which statements are listed."""
        listed = {
            heading: [self.records[s.id] for s in group if s.id in self.records]
            for heading, group in GROUPS.items()
        }
        return {heading: records for heading, records in listed.items() if records}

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
        return "incomplete" if any(record.incomplete for record in self._to_hold) else "holds"

    @property
    def complete(self) -> bool:
        """Whether every statement that should hold was decided on every instance."""
        return not any(record.partial or record.incomplete for record in self._to_hold)

    @property
    def _to_hold(self) -> list[Record]:
        """A false variant is settled by one refutation, whatever else was left open."""
        return [record for key, record in self.records.items() if STATEMENTS[key].expected is not False]

    def to_dict(self) -> dict[str, Any]:
        """The summary as JSON data."""
        keys = ("statement", "tried", "applied", "partial", "refuted", "incomplete", "runs", "steps")
        return {
            "verdict": self.verdict,
            "complete": self.complete,
            "failures": self.failures,
            "seed": self.seed,
            "sample": self.sample,
            "examples": list(self.examples),
            "statements": [{key: getattr(record, key) for key in keys} for record in self.records.values()],
            "theorem_17_leaves": {str(size): count for size, count in sorted(self.leaves.items())},
            "errata": [erratum.to_dict() for erratum in self.errata],
        }


def reproduce(*, seed: int = 0, sample: int = SAMPLE) -> Reproduction:
    """Check every statement on each named example and on random programs, and recompute the errata.

    Parameters
    ----------
    seed : int
    sample : int
        The number of random programs.

    Returns
    -------
    Reproduction

    Examples
    --------
    >>> reproduce(sample=0).verdict
    'holds'
    """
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
