"""The count of the work that runs of a proof do, and the prices of their parts."""

import math

from proofs_check.statements.case import Case
from toolkit import OverBudget, Program
from toolkit.minsum.variant import STANDARD
from toolkit.support.phrases import number
from toolkit.support.rationals import Extended
from toolkit.trees import Hybrids, SharedDP, TreeDP

#: The most vertices of a tree that is written out unasked.
MAX_EXPLICIT = 20_000
#: A copy's name in a bit-flip lift grows with the walk that reaches it, so beyond this even a path is dear.
MAX_EXPLICIT_T = 64
#: The first run in a deep tree solves the DP for all the others, and may take this many budgets.
FIRST_DEEP_RUN = 5

_RUN = 300
_GIRTH_SEARCH = 20_000
#: While t times the number of edges is below this, the tree's values are cheap to write in full.
_SHORT_VALUES = 10_000


def is_deep(program: Program, t: int) -> bool:
    """Whether trees of height 2t are solved only up to a constant, which the proofs do not need."""
    return t > MAX_EXPLICIT_T and t * program.graph.edges > _SHORT_VALUES


class Work:
    """The steps that all runs on one instance may spend, and the DP that they share."""

    def __init__(self, case: Case, max_work: int) -> None:
        self.case, self.max_work = case, max_work
        self._dp, self._spent = SharedDP(case.program), 0

    @property
    def left(self) -> int:
        """The steps that may still be spent. Whoever schedules the runs stops once there are none."""
        return self.max_work - self._spent - self._dp.work

    @property
    def dp(self) -> SharedDP:
        """The shared DP, allowed what is left."""
        self._dp.max_work = self.max_work - self._spent
        return self._dp

    def relative_mu(self, root: int, t: int) -> tuple[Extended, ...]:
        """The values of a deep tree, less the best. If that is not expected to fit, it is tried briefly."""
        dp = self.dp
        if (price := dp.price(t) or 0) > dp.max_work:
            # The DP's levels repeat once min-sum's messages do. That only sets the price.
            price = dp.price(int(min(t, self.case.once(_settling_time)))) or 0
        if price <= dp.max_work:
            return dp.relative_mu(root, t)
        allowed, dp.max_work = dp.max_work, min(dp.max_work, dp.work + self.case.budget // 10)
        try:
            return dp.relative_mu(root, t)
        except OverBudget:
            raise OverBudget(
                f"at t = {number(t)} the tree's DP needs about {number(price)} steps, and "
                f"{max(allowed, 0):,} are allowed",
                limit="budget",
            ) from None

    def spend(self, work: int) -> None:
        """Count work."""
        self._spent += work

    def run_price(self, root: int) -> int:
        """What a run costs however small its tree is."""
        return _RUN + self.case.program.X[root]

    def pay_for_realization(self) -> None:
        """Count the realization of one more optimum."""
        graph = self.case.program.graph
        self.spend(5 * (graph.n + graph.edges))

    def pay_for_tree(self, dp: TreeDP) -> None:
        """Count a tree that is written out, solved, and followed in the lift."""
        self.spend(dp.work + len(dp.tree) * (8 + dp.tree.t // 2))

    def pay_for_alternating_tree(self, dp: TreeDP) -> None:
        """Count z and the alternating tree in such a tree."""
        self.spend(dp.work + 5 * len(dp.tree))

    def pay_for_hybrids(self, built: Hybrids) -> None:
        """Count the check of y, which reads every row beside the skinny tree."""
        incidence, copies = self.case.program.graph.incidence, built.tally.even + built.tally.odd
        self.spend(3 * sum(k * len(incidence[j]) for v, k in copies.items() for _, j in incidence[v]))


def _settling_time(case: Case) -> float:
    try:
        return case.under(STANDARD).limit.settled_at
    except OverBudget:
        return math.inf


def girth_search(t: int) -> int:
    """The steps of a search that confirms a girth which Proposition 10 promises."""
    return _GIRTH_SEARCH if t <= MAX_EXPLICIT_T else 0
