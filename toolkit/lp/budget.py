"""A count of the work done on LPs.

An operation is about as dear as one exact step on one entry of the matrix: up to a microsecond.
"""

from toolkit.support.errors import OverBudget


class Budget:
    """The operations that `task` may still spend."""

    def __init__(self, task: str, limit: int) -> None:
        self._task, self._limit, self.left = task, limit, limit

    def expect(self, work: int) -> None:
        """Refuse now if `work` would not fit."""
        if work > self.left:
            raise OverBudget(f"{self._task} needs more than {self._limit:,} operations", limit="budget")

    def spend(self, work: int) -> None:
        """Count `work`, or refuse it."""
        self.expect(work)
        self.left -= work
