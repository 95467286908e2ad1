"""What a worker does: from blocks of instances to their tally."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from proofs_check.search.claims.claim import Claim, Conjecture, Pace
from proofs_check.search.claims.functions import UserError
from proofs_check.search.claims.measures import Measure
from proofs_check.search.running.counts import Counts, Extreme, Remark
from proofs_check.search.screens import Code
from proofs_check.search.spaces.space import Block, Structure
from proofs_check.search.spaces.values import magnitude
from proofs_check.statements import Case
from proofs_check.statements.batches import Batch, BatchCase, Corners
from toolkit import InputError, OverBudget, Program
from toolkit.support import progress
from toolkit.support.weight_arrays import Lanes

# Fewer instances than this do not repay setting up arrays.
_LEAST_BATCH = 4


@dataclass(frozen=True)
class Job:
    """A claim, and how to search it. With `stop`, nothing after the first counterexample is counted."""

    claim: Claim
    measure: Measure | None
    stop: bool
    budget: int
    max_iterations: int

    def case(self, program: Program) -> Case:
        """An instance by itself, under the budgets of the search."""
        return Case(program, self.budget, self.max_iterations)

    def tasks(self, blocks: Iterator[Block]) -> Iterator[list[Block]]:
        """Group blocks into tasks of about equal cost."""
        pace: Pace = self.claim.pace
        task, cost = list[Block](), 0
        try:
            for block in blocks:
                task.append(block)
                cost += pace.structure + block.size
                if cost >= pace.task or block.large:
                    yield task
                    task, cost = [], 0
        except InputError:
            # What came before a bad line is still searched, wherever the task happened to begin.
            yield task
            raise
        if task:
            yield task

    def __call__(self, task: Iterable[Block]) -> Counts:
        tally = Counts()
        # The steps of single instances would drown the progress of the search.
        with progress.muted():
            for block in task:
                tally += self._block(block)
                if self.stop and tally.found:
                    break
        return tally

    def _block(self, block: Block) -> Counts:
        corners = _corners(block.structure, block.size)
        if corners is None:
            return Counts(skipped=int(block.start == 0))
        program, tally = corners.program, Counts()
        batch = Batch(program, block.weights(), corners, self.max_iterations)
        codes = self.claim.screen(batch) if block.size >= _LEAST_BATCH else np.full(block.size, Code.OPEN)
        if self.measure:
            visited = codes != Code.OUT_OF_SCOPE
        else:
            visited = (codes == Code.OPEN) | (self.stop & (codes == Code.REFUTED))
        for lane in np.flatnonzero(visited).tolist():
            codes[lane] = code = self._instance(batch, lane, Code(codes[lane]), tally)
            if self.stop and code == Code.REFUTED:
                codes = codes[: lane + 1]
                break
        tally.counts[program.kind, program.n, program.m] = _counts(codes, first=block.start == 0)
        if len(refuted := np.flatnonzero(codes == Code.REFUTED)):
            weights = batch.weights[refuted].astype(object)
            tally.found = program.with_weights(weights[magnitude(weights).sum(axis=1).argmin()])
        return tally

    def _instance(self, batch: Batch, lane: int, code: Code, tally: Counts) -> Code:
        """Judge an instance if it is open, and measure it; what is worth keeping goes into `tally`."""
        if len(batch.weights) >= _LEAST_BATCH and (self.measure or isinstance(self.claim, Conjecture)):
            case: Case = BatchCase(batch, lane, self.budget)
        else:
            case = self.case(batch.program.with_weights(batch.weights[lane]))
        program = case.program
        try:
            if code == Code.OPEN:
                code = self.claim.judge(case).code
            value = self.measure(case) if self.measure and code != Code.OUT_OF_SCOPE else None
        except OverBudget as error:
            tally.undecided = tally.undecided or Remark(program, str(error))
            return code if code == Code.REFUTED else Code.UNDECIDED
        except UserError as error:
            tally.error = tally.error or Remark(program, str(error))
            return code if code == Code.REFUTED else Code.ERROR
        if value is not None and (tally.extreme is None or value > tally.extreme.value):
            tally.extreme = Extreme(program, value)
        return code


@lru_cache(maxsize=4)
def _corners(structure: Structure, instances: int) -> Corners | None:
    """None if the structure is no program. Its blocks follow one another, and share the vertices."""
    try:
        return Corners(structure.program(), instances)
    except InputError:
        return None


def _counts(codes: Lanes, first: bool) -> Counter[str]:
    times = np.bincount(codes, minlength=len(Code)).tolist()
    return Counter(
        structures=int(first),
        examined=len(codes),
        applicable=times[Code.HOLDS] + times[Code.REFUTED],
        counterexamples=times[Code.REFUTED],
        undecided=times[Code.UNDECIDED],
        errors=times[Code.ERROR],
    )
