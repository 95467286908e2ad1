"""What a worker does: from blocks of instances to their counts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from proofs_check.search.claims.claim import Claim, Judgement
from proofs_check.search.claims.functions import UserError
from proofs_check.search.claims.measures import Measure
from proofs_check.search.running.counts import MOST_ERRORS, Counts, Extreme, Find, Remark
from proofs_check.search.running.records import find_line, find_lines
from proofs_check.search.spaces.space import Block, Structure
from proofs_check.search.spaces.values import magnitude
from proofs_check.statements import Case
from proofs_check.statements.batches import Batch, BatchCase, Corners
from proofs_check.statements.screening import Code
from toolkit import InputError, OverBudget, Program
from toolkit.families import graph_of
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.support import progress
from toolkit.support.weight_arrays import Lanes

# Fewer instances than this do not repay setting up arrays.
_LEAST_BATCH = 4
# The most in a task whose finds are all sent back, or whose instances no array can decide.
_LISTING_TASK, _VARIANT_TASK = 20_000, 64


class Task(NamedTuple):
    """Blocks that one worker judges. The `opening` task of a search gives up on nothing but errors."""

    blocks: list[Block]
    opening: bool = False


@dataclass
class Gain:
    """What a task gave: its counts, and if they are kept those of each block and the lines of its finds."""

    counts: Counts = field(default_factory=Counts)
    by_block: list[Counts] = field(default_factory=list)
    finds: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Job:
    """A claim, and how to search it. With `stop`, nothing after the first counterexample is counted."""

    claim: Claim
    measure: Measure | None
    stop: bool
    budget: int
    max_iterations: int
    variant: Variant
    problem: str | None
    keeps_table: bool
    keeps_finds: bool

    def case(self, program: Program) -> Case:
        """An instance by itself, under the budgets and the variant of the search."""
        case = Case(program, self.budget, self.max_iterations, self.variant)
        case.graph = self.graph(program)
        return case

    def fits(self, program: Program) -> bool:
        """Whether the variant can run on a program: a given start or order suits only one shape."""
        try:
            self.variant.validate(program)
        except InputError:
            return False
        return True

    def graph(self, program: Program) -> Any:
        """The graph of an instance, if there is one and a user's code could ask for it."""
        if self.problem and (self.claim.by_user or (self.measure and self.measure.by_user)):
            from networkx import freeze

            # The instances of a block share it.
            return freeze(graph_of(program, self.problem))
        return None

    def block_size(self) -> int:
        """The most instances in a block."""
        most = self.claim.pace.block
        return most if self.variant == STANDARD else min(most, _VARIANT_TASK)

    def tasks(self, blocks: Iterator[Block], *, opening: bool) -> Iterator[Task]:
        """Group blocks into tasks of about equal cost."""
        pace = self.claim.pace
        most = min(pace.task, _LISTING_TASK) if self.keeps_finds else pace.task
        if self.variant != STANDARD:
            most = min(most, _VARIANT_TASK)
        group, cost = list[Block](), 0
        try:
            for block in blocks:
                group.append(block)
                cost += pace.structure + block.size
                if cost >= most or block.large:
                    yield Task(group, opening)
                    group, cost, opening = [], 0, False
        except InputError:
            # What came before a bad line is still searched, wherever the task happened to begin.
            yield Task(group, opening)
            raise
        if group:
            yield Task(group, opening)

    def __call__(self, task: Task) -> Gain:
        gain = Gain()
        # The steps of single instances would drown the progress of the search.
        with progress.muted():
            for block in task.blocks:
                unanswered = task.opening and not gain.counts.total("applicable")
                patience = MOST_ERRORS - gain.counts.total("errors") if unanswered else None
                counts = self._block(block, patience, gain.finds)
                gain.counts += counts
                if self.keeps_table:
                    gain.by_block.append(counts)
                if (self.stop and counts.found) or (task.opening and gain.counts.only_errors):
                    break
        return gain

    def _block(self, block: Block, patience: int | None, lines: list[str]) -> Counts:
        corners = _corners(block.structure, block.size)
        if corners is None or not self.fits(corners.program):
            return Counts(skipped=int(block.start == 0))
        judging = _Judging(self, Batch(corners.program, block.weights(), corners, self.max_iterations))
        judging.visit(patience)
        if self.keeps_finds:
            lines += judging.lines()
        return judging.counted(first=block.start == 0)


class _Judging:
    """One block: what the arrays decide, and then the other instances one by one."""

    def __init__(self, job: Job, batch: Batch) -> None:
        self._job, self._batch, self._graph = job, batch, job.graph(batch.program)
        self._counts, self._sampled, self._finds = Counts(), 0, dict[int, Find]()
        # The arrays run the paper's algorithm and no other.
        self._arrays = len(batch.weights) >= _LEAST_BATCH and job.variant == STANDARD
        self._codes = job.claim.screen(batch) if self._arrays else np.full(len(batch.weights), Code.OPEN)

    def visit(self, patience: int | None) -> None:
        """Judge and measure what is left to do, until `patience` errors have come before any answer."""
        job, codes = self._job, self._codes
        if job.measure:
            visited = codes != Code.OUT_OF_SCOPE
        elif job.stop:
            visited = (codes == Code.OPEN) | (codes == Code.REFUTED)
        else:
            visited = codes == Code.OPEN
        for lane in np.flatnonzero(visited).tolist():
            codes[lane] = code = self._instance(lane)
            if patience is not None and code == Code.ERROR:
                patience -= 1
            elif code in (Code.HOLDS, Code.REFUTED):
                patience = None
            if patience == 0 or (job.stop and code == Code.REFUTED):
                self._codes = codes[: lane + 1]
                return

    def _case(self, lane: int) -> Case:
        job, batch = self._job, self._batch
        if self._arrays and (job.measure or job.claim.by_user):
            case: Case = BatchCase(batch, lane, job.budget)
        else:
            program = batch.program.with_weights(batch.weights[lane])
            case = Case(program, job.budget, job.max_iterations, job.variant)
        case.graph = self._graph
        return case

    def _instance(self, lane: int) -> Code:
        """Judge an instance if it is open, and measure it."""
        job, counts, case = self._job, self._counts, self._case(lane)
        judgement = Judgement(Code(self._codes[lane]))
        try:
            if judgement.code == Code.OPEN:
                judgement = job.claim.judge(case)
            if judgement.code == Code.REFUTED:
                self._finds[lane] = _find_of(judgement, case)
            value = job.measure(case) if job.measure and judgement.code != Code.OUT_OF_SCOPE else None
        except OverBudget as error:
            if not counts.undecided:
                counts.undecided, counts.limit = Remark(case.program, error.reason), error.limit
            return Code.REFUTED if judgement.code == Code.REFUTED else Code.UNDECIDED
        except UserError as error:
            counts.error = counts.error or Remark(case.program, str(error))
            return Code.REFUTED if judgement.code == Code.REFUTED else Code.ERROR
        if value is not None and (counts.extreme is None or value > counts.extreme.value):
            counts.extreme = Extreme(case.program, value)
        self._sampled += judgement.sampled
        return judgement.code

    def lines(self) -> list[str]:
        """A line for each counterexample."""
        refuted = np.flatnonzero(self._codes == Code.REFUTED).tolist()
        if not self._finds:
            return find_lines(self._batch.program, self._batch.weights[refuted])
        return [find_line(self._find(lane)) for lane in refuted]

    def _find(self, lane: int) -> Find:
        return self._finds.get(lane) or Find(self._batch.program.with_weights(self._batch.weights[lane]))

    def counted(self, *, first: bool) -> Counts:
        """The counts of the block. Its structure is counted with its `first` block."""
        program, counts = self._batch.program, self._counts
        times = np.bincount(self._codes, minlength=len(Code)).tolist()
        counts.by_size[program.kind, program.n, program.m] = Counter(
            structures=int(first),
            examined=len(self._codes),
            applicable=times[Code.HOLDS] + times[Code.REFUTED],
            counterexamples=times[Code.REFUTED],
            undecided=times[Code.UNDECIDED],
            errors=times[Code.ERROR],
            sampled=self._sampled,
        )
        if len(refuted := np.flatnonzero(self._codes == Code.REFUTED)):
            weights: Lanes = self._batch.weights[refuted].astype(object)
            counts.found = self._find(int(refuted[magnitude(weights).sum(axis=1).argmin()]))
        return counts


def _find_of(judgement: Judgement, judged: Case) -> Find:
    """The counterexample of a refutation."""
    case = judgement.case or judged
    return Find(case.program, case.variant, (judgement.witness or {}).get("reason"))


@lru_cache(maxsize=4)
def _corners(structure: Structure, instances: int) -> Corners | None:
    """None if the structure is no program. Its blocks follow one another, and share the vertices."""
    try:
        return Corners(structure.program(), instances)
    except InputError:
        return None
