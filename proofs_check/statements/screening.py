"""A statement's verdicts on a whole batch at once, as far as arrays can tell.

An instance that they cannot decide stays open, and goes to the statement's own conclusion.
"""

from collections.abc import Collection
from dataclasses import replace
from enum import IntEnum

import numpy as np

from proofs_check.statements.batches import Batch
from proofs_check.statements.declaration import Statement
from toolkit import OverBudget
from toolkit.support.weight_arrays import Lanes


class Code(IntEnum):
    """What became of one instance."""

    OPEN = 0
    OUT_OF_SCOPE = 1
    HOLDS = 2
    REFUTED = 3
    UNDECIDED = 4
    ERROR = 5


def screen(statement: Statement, drop: Collection[str], batch: Batch) -> Lanes:
    """The Code of each instance of the batch, under the paper's start, schedule and damping."""
    codes, tests = np.full(len(batch.weights), Code.OPEN), [h.batch for h in statement.assumed(drop)]
    if statement.batch is None or None in tests:
        return codes
    try:
        for meets in filter(None, tests):
            codes[np.logical_not(meets(batch))] = Code.OUT_OF_SCOPE
            if not (codes == Code.OPEN).any():
                return codes
        applies = codes == Code.OPEN
        codes[applies] = statement.batch(
            batch if applies.all() else replace(batch, weights=batch.weights[applies])
        )
    except OverBudget:
        pass  # The polytope's vertices or the traces are too many for arrays.
    return codes
