"""One run of a search: it hands out tasks, adds up what they give, and keeps the files in step."""

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import replace

from proofs_check.search.outcome import Outcome
from proofs_check.search.running.counts import COLUMNS, Counts
from proofs_check.search.running.forecast import Forecast
from proofs_check.search.running.growing import Extent, GrowingFile
from proofs_check.search.running.judging import Gain, Job, Task
from proofs_check.search.running.records import TABLE_COLUMNS, csv_line, table_row
from proofs_check.search.running.state import Position, StateFile, chained
from proofs_check.search.running.workers import results
from proofs_check.search.spaces.space import KINDS, Block, Space
from toolkit.minsum.variant import STANDARD
from toolkit.support import progress

File = str | os.PathLike[str]

# Seconds of work that a kill can cost.
_SAVE_EVERY = 1.0


class Run:
    """The position is only ever replaced whole, so Ctrl-C finds it consistent at any moment."""

    def __init__(
        self, job: Job, space: Space, *, state: File | None, table: File | None, finds: File | None
    ) -> None:
        self._job, self._space, self._position, self._forecast = job, space, Position(), Forecast(space)
        self._exhausted = False
        # The counts at which the run gave up. They are never saved: once the fault is mended, it goes on.
        self._only_errors: Counts | None = None
        self._files = {}
        if table is not None:
            self._files["table"] = GrowingFile(table, csv_line(TABLE_COLUMNS))
        if finds is not None:
            self._files["finds"] = GrowingFile(finds)
        self._state = None
        if state is not None:
            identity = {
                "claim": job.claim.identity,
                "space": space.identity(),
                "all": not job.stop,
                "maximize": job.measure and job.measure.identity,
                "budget": job.budget,
                "max-iterations": job.max_iterations,
                "variant": None if job.variant == STANDARD else job.variant.to_dict(),
            }
            self._state = StateFile(state, identity, job.claim)

    @property
    def counts(self) -> Counts:
        """What has been counted so far."""
        return self._only_errors or self._position.counts

    @property
    def _stopped(self) -> str | None:
        if self._only_errors:
            return "errors"
        return "counterexample" if self._job.stop and self.counts.found else None

    def advance(self, workers: int, scheduler: str | None) -> None:
        """Go on until the space ends or the search may stop."""
        blocks = self._space.blocks(self._job.block_size())
        if self._state:
            self._position = self._resumed(self._state, blocks)
        if self._stopped:
            return
        with ExitStack() as at_the_end:
            for file in self._files.values():
                at_the_end.callback(file.close)
            at_the_end.callback(self._save)
            self._collect(blocks, workers, scheduler)

    def _resumed(self, state: StateFile, blocks: Iterator[Block]) -> Position:
        position = state.resume(self._forecast.passing(blocks))
        if position.blocks and set(position.written) != set(self._files):
            written = " and ".join(f"the {name}" for name in position.written) or "no table and no finds"
            raise state.refusal(f"it is the state of another search, which wrote {written}")
        for name, extent in position.written.items():
            self._files[name].require(extent)
        return position

    def _collect(self, blocks: Iterator[Block], workers: int, scheduler: str | None) -> None:
        saved = time.monotonic()
        self._forecast.start(self.counts)
        progress.report("searching")
        tasks = self._job.tasks(blocks, opening=not self._position.blocks)
        with closing(results(self._job, tasks, workers, scheduler)) as finished:
            for task, gain in finished:
                self._add(task, gain)
                if self._stopped:
                    return
                if self._state and time.monotonic() - saved >= _SAVE_EVERY:
                    self._save()
                    saved = time.monotonic()
                self._forecast.report(task.blocks, self.counts)
        # A space without a structure still gets its files.
        self._position = replace(self._position, written=self._write(table="", finds=""))
        self._exhausted = True

    def _add(self, task: Task, gain: Gain) -> None:
        before = self._position
        counts = before.counts + gain.counts
        if counts.only_errors:
            self._only_errors = counts
            return
        if not task.blocks:
            return
        rows, unfinished = [], before.unfinished
        for block, gained in zip(task.blocks, gain.by_block, strict=False):
            unfinished += gained
            if block.last:
                if not unfinished.skipped:
                    rows.append(table_row(block.structure, unfinished, self._job.claim.scope))
                unfinished = Counts()
        self._position = Position(
            blocks=before.blocks + len(task.blocks),
            digest=chained(before.digest, task.blocks) if self._state else "",
            counts=counts,
            unfinished=unfinished,
            written=self._write(table="".join(rows), finds="".join(gain.finds)),
        )

    def _write(self, **texts: str) -> dict[str, Extent]:
        return {name: file.append(self._extent(name), texts[name]) for name, file in self._files.items()}

    def _extent(self, name: str) -> Extent:
        return self._position.written.get(name, Extent())

    def _save(self) -> None:
        for name, file in self._files.items():
            file.settle(self._extent(name))
        if self._state:
            self._state.save(self._position)

    def outcome(self) -> Outcome:
        """The counts so far, before any find is shrunk or replayed."""
        job, counts = self._job, self.counts
        sizes = sorted(counts.by_size, key=lambda size: (size[1:], KINDS.index(size[0])))
        found_variant = counts.found.variant if counts.found else STANDARD
        return Outcome(
            claim=job.claim.name,
            space=str(self._space),
            real=self._space.real,
            scope=job.claim.scope,
            problem=self._space.problem,
            exhausted=self._exhausted,
            stopped_by=self._stopped,
            skipped=counts.skipped,
            first_undecided=counts.undecided,
            limit=counts.limit,
            first_error=counts.error,
            found=counts.found.instance if counts.found else None,
            found_variant=None if found_variant == STANDARD else found_variant,
            variant=None if job.variant == STANDARD else job.variant,
            measure=job.measure.name if job.measure else None,
            maximum=counts.extreme,
            tallies=tuple(
                {"kind": kind, "variables": n, "rows": m}
                | {column: counts.by_size[kind, n, m][column] for column in COLUMNS}
                for kind, n, m in sizes
            ),
            structures=counts.total("structures"),
            examined=counts.total("examined"),
            applicable=counts.total("applicable"),
            counterexamples=counts.total("counterexamples"),
            undecided=counts.total("undecided"),
            errors=counts.total("errors"),
            sampled=counts.total("sampled"),
        )
