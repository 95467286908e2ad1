"""What a budget pays for. All prices are here, so that the statements read as mathematics."""

from dataclasses import dataclass

from toolkit import Program
from toolkit.minsum.by_tables import iteration_work

BUDGET = 1_000_000
#: Work without which there is no verdict may take this many budgets.
ESSENTIAL = 30
#: The most vertices and edges of a lift that is written out only to be checked.
MAX_WRITTEN_LIFT = 20_000


@dataclass(frozen=True)
class Allowance:
    """How much of each kind of work one statement may do on `program`."""

    program: Program
    budget: int

    @property
    def _size(self) -> int:
        return self.program.n + self.program.graph.edges

    @property
    def essential(self) -> int:
        """The steps for work without which there is no verdict."""
        return ESSENTIAL * self.budget

    @property
    def lp_work(self) -> int:
        """The steps for the LP. A larger budget lets it work longer; a smaller one does not starve it."""
        return 500 * max(self.budget, BUDGET)

    @property
    def face_work(self) -> int:
        """The steps for the ranges over all optima."""
        return 100 * max(self.budget, BUDGET)

    @property
    def lps(self) -> int:
        """The LPs of the program's size that may be solved to decide a statement."""
        return 1 + 5 * self.budget // (100 * self._size)

    @property
    def sampled_lps(self) -> int:
        """The LPs that may be solved for a sample, where a decision takes more than `lps`."""
        return min(16, 1 + self.lps // 5)

    @property
    def essential_lps(self) -> int:
        """The LPs that may be solved where there is no verdict without them."""
        return self.essential // (10 * self._size)

    @property
    def points(self) -> int:
        """The points that may be realized on lifts."""
        return 1 + self.budget // (100 * self._size)

    @property
    def folds(self) -> list[int]:
        """The folds of the random lifts on which the work on the program may be repeated."""
        return [M for M in (2, 3, 5) if 200 * M * self._size <= self.budget]

    @property
    def lift_size(self) -> int:
        """The most vertices and edges of a lift that is solved as a program."""
        return 10 * self.budget

    @property
    def table_iterations(self) -> int:
        """The iterations of min-sum by tables."""
        return max(1, 2 * self.budget // (1 + iteration_work(self.program)))

    @property
    def first_cycle_search(self) -> int:
        """The steps for a search for cycles that has not got through one fibre within the budget."""
        return self.essential // 10

    def another_flip(self, work: int) -> bool:
        """Whether a search for cycles after one more flip would fit: it costs about the square of `work`."""
        return work**2 <= self.budget * self.program.n // 4
