"""What a statement declares of a proof that runs forwards.

The paper argues by contradiction, from a best assignment z of the tree that does not exist. Here z is
best among those with a given root value beta. That does exist, and the same construction moves its root
one step at no loss.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofs_check.statements.case import Case
from proofs_check.statements.findings import Form, Run
from proofs_check.statements.forward.objects import Exchange
from proofs_check.statements.steps import Step, until_broken
from toolkit.lp.face import RationalPoint


class Bound(NamedTuple):
    """A theorem's condition on t: its name as a hypothesis, its wording, and how some t misses it."""

    name: str
    wording: str
    failure: Callable[[Case, int], str | None]


@dataclass(frozen=True)
class ForwardProof:
    """A proof that runs from root values beta. Most parts are functions of a case, a root and t.

    Attributes
    ----------
    aim : the optimum towards which the root moves
    starts : each direction with its values of beta; it is also told the root's value in a user's optimum
    steps : the steps of one run
    conclusion : the theorem at that root and t
    opening : what a reader must know before the first step
    default_t : the t at which `prove` runs unasked
    numbers : the theorem's own figures
    bound : the theorem's condition on t, if it has one
    along_path : whether its skinny trees are paths
    """

    aim: Callable[[Case, int, int], RationalPoint]
    starts: Callable[[Case, int, int, Fraction | None], Iterable[tuple[int, range]]]
    steps: Callable[[Exchange], Iterable[Step]]
    conclusion: Callable[[Case, int, int], Step]
    opening: Callable[[Case, int, int], tuple[str, ...]]
    default_t: Callable[[Case], int]
    numbers: Callable[[Case], dict[str, Any]] | None = None
    bound: Bound | None = None
    along_path: bool = False

    def run(self, exchange: Exchange) -> Run:
        """Execute the steps, up to the first that breaks."""
        tree, steps = exchange.tree, until_broken(self.steps(exchange))
        tree.work.spend(tree.work.run_price(tree.root))
        form: Form = "explicit" if tree.explicit else "shared"
        built = vars(exchange).get("hybrids")
        return Run(tree.root, tree.t, exchange.beta, tree.sign, form, exchange.index, steps, built)
