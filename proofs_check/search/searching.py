"""A search from its start, or its saved state, to its outcome."""

import os
import time
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from proofs_check.search.claims.claim import Claim, Given, claim_of
from proofs_check.search.claims.measures import measure_of
from proofs_check.search.outcome import Interrupted, Outcome
from proofs_check.search.running.confirming import confirmed, refutes
from proofs_check.search.running.counts import COLUMNS, Counts
from proofs_check.search.running.judging import Job
from proofs_check.search.running.state import Position, StateFile, chained
from proofs_check.search.running.workers import MAX_WORKERS, cores, results
from proofs_check.search.shrinking import shrink
from proofs_check.search.spaces import values
from proofs_check.search.spaces.matrices import Matrices
from proofs_check.search.spaces.space import Block, Space
from proofs_check.statements.case import BUDGET
from toolkit import InputError
from toolkit.minsum.iteration import MAX_ITERATIONS
from toolkit.support import progress

# Seconds of work that a kill can cost.
_SAVE_EVERY = 1.0


def search(
    claim: Given | Claim,
    space: Space | None = None,
    *,
    drop: Iterable[str] | str = (),
    all: bool = False,
    maximize: Given | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    state: str | os.PathLike[str] | None = None,
    budget: int = BUDGET,
    max_iterations: int = MAX_ITERATIONS,
) -> Outcome:
    """Look for a counterexample to a claim, shrink it and recheck it.

    Parameters
    ----------
    claim : a statement's id, a function of a `Case`, or ``FILE.py`` or ``FILE.py:NAME``
        A function returns True where it holds, False where it fails and None out of its scope.
    space : Matrices, Graphs or Random, optional
        By default a small `Matrices` that suits the claim.
    drop : names of the statement's hypotheses to do without
    all : bool
        Go through the whole space and count, instead of stopping at the first counterexample.
    maximize : "tightness", "right-from", "settled-at", a function of a `Case`, or a file
        Also find the applicable instance on which this is largest. Implies `all`.
    workers : int, optional
        The number of processes; by default one for each core. It never changes the outcome.
    scheduler : str, optional
        The address of a dask scheduler whose workers do the work instead.
    state : path, optional
        A file in which the search keeps its place, and from which it goes on.
    budget, max_iterations : int
        The limits for one instance, as in `Case`. An instance beyond them is undecided.

    Returns
    -------
    Outcome

    Raises
    ------
    InputError
        If the claim, the space or the state file is not what it should be.
    Interrupted
        On Ctrl-C, once the state is saved. It is a KeyboardInterrupt with an `outcome`.

    Examples
    --------
    >>> from proofs_check.search import Graphs
    >>> space = Graphs("independent-set", vertices=5, connected=True, weights="1..3")
    >>> outcome = search("converse", space, all=True)
    >>> outcome.examined, outcome.applicable, outcome.counterexamples
    (5103, 2229, 177)
    """
    started = time.monotonic()
    if scheduler is not None and workers is not None:
        raise InputError("a cluster brings its own workers; give --scheduler or --workers")
    job = Job(
        claim if isinstance(claim, Claim) else claim_of(claim, drop),
        None if maximize is None else measure_of(maximize),
        not all and maximize is None,
        values.count("budget", budget, 1),
        values.count("max-iterations", max_iterations, 1),
    )
    space = Matrices(**job.claim.defaults) if space is None else space
    if not isinstance(space, Space):
        raise InputError(f"the space must be Matrices, Graphs or Random, not {type(space).__name__}")
    run = _Run(job, space, state)
    try:
        run.advance(
            cores() if workers is None else values.count("workers", workers, 1, MAX_WORKERS), scheduler
        )
        found = run.position.tally.found
        outcome = confirmed(job, run.outcome(), found and shrink(found, space, partial(refutes, job)))
    except KeyboardInterrupt:
        outcome = confirmed(job, run.outcome(), run.position.tally.found)
        raise Interrupted(replace(outcome, seconds=time.monotonic() - started)) from None
    return replace(outcome, seconds=time.monotonic() - started)


class _Run:
    """`position` is only ever replaced whole, so Ctrl-C finds it consistent at any moment."""

    def __init__(self, job: Job, space: Space, state: str | os.PathLike[str] | None) -> None:
        self._job, self._space, self.position, self._exhausted = job, space, Position(), False
        self._file = None
        if state is not None:
            identity = {
                "claim": job.claim.identity,
                "space": space.identity(),
                "all": not job.stop,
                "maximize": job.measure and job.measure.identity,
                "budget": job.budget,
                "max-iterations": job.max_iterations,
            }
            self._file = StateFile(state, identity)

    @property
    def _finished(self) -> bool:
        return self._job.stop and self.position.tally.found is not None

    def advance(self, workers: int, scheduler: str | None) -> None:
        """Go on until the space ends or the search may stop."""
        blocks = self._space.blocks(self._job.claim.pace.block)
        if self._file:
            self.position = self._file.resume(blocks)
        if self._finished:
            return
        try:
            self._collect(blocks, workers, scheduler)
        finally:
            if self._file:
                self._file.save(self.position)

    def _collect(self, blocks: Iterator[Block], workers: int, scheduler: str | None) -> None:
        started = saved = time.monotonic()
        resumed = self.position.tally.total("examined")
        progress.report("searching")
        with closing(results(self._job, self._job.tasks(blocks), workers, scheduler)) as finished:
            for task, gained in finished:
                before, now = self.position, time.monotonic()
                digest = chained(before.digest, task) if self._file else ""
                self.position = Position(before.blocks + len(task), digest, tally := before.tally + gained)
                if self._finished:
                    return
                if self._file and now - saved >= _SAVE_EVERY:
                    self._file.save(self.position)
                    saved = now
                examined, finds = tally.total("examined"), tally.total("counterexamples")
                rate = (examined - resumed) / max(now - started, 1e-3)
                progress.report(f"searching {rate:,.0f} a second; {finds:,} found; examined", examined)
        self._exhausted = True

    def outcome(self) -> Outcome:
        """The counts so far."""
        tally: Counts = self.position.tally
        sizes = sorted(tally.counts.items(), key=lambda item: (item[0][1:], item[0][0] != "packing"))
        return Outcome(
            claim=self._job.claim.name,
            space=str(self._space),
            exhausted=self._exhausted,
            structures=tally.total("structures"),
            skipped=tally.skipped,
            examined=tally.total("examined"),
            applicable=tally.total("applicable"),
            counterexamples=tally.total("counterexamples"),
            undecided=tally.total("undecided"),
            errors=tally.total("errors"),
            first_undecided=tally.undecided,
            first_error=tally.error,
            found=tally.found,
            measure=self._job.measure.name if self._job.measure else None,
            maximum=tally.extreme,
            tallies=tuple(
                {"kind": kind, "variables": n, "rows": m} | {column: counts[column] for column in COLUMNS}
                for (kind, n, m), counts in sizes
            ),
        )
