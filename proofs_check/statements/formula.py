"""What a statement declares so that a solver can decide it for all real weights."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from proofs_check.statements.case import Case
from toolkit import Program
from toolkit.weights.encoding import Encoding
from toolkit.weights.script import TRUE, Term
from toolkit.weights.small import Weights

#: Something said of the unknown weights, and of min-sum and the LP under them.
Condition = Callable[[Encoding], Term]


def without_weights(encoding: Encoding) -> Term:
    """The formula of a hypothesis that does not depend on w. It is tested on the instance instead."""
    return TRUE


@dataclass(frozen=True, kw_only=True)
class Formula:
    """The ways in which a conclusion can fail, each as a term that the solver tries to make true.

    Attributes
    ----------
    outright : Condition, optional
        That it fails in a way which needs no count of iterations.
    integral : bool
        Whether `outright` may take the LP's optimum to be integral, which is much faster.
    up_to : function of t and an Encoding, optional
        That it fails within t iterations.
    induction : Condition, optional
        That an induction over t does not prove it for every t. A solution need not refute anything.
    likely : function of a Program
        Weights that are worth running before the solver is.
    shown_by : function of a Case
        Whether a refutation on that case is of the kind that the terms speak of.
    only : str
        If the terms cover only a part of the statement, that part.
    by_default : bool
        Whether it is decided when no statement is named.
    """

    outright: Condition | None = None
    integral: bool = False
    up_to: Callable[[int, Encoding], Term] | None = None
    induction: Condition | None = None
    likely: Callable[[Program], Iterable[Weights]] = lambda program: ()
    shown_by: Callable[[Case], bool] = lambda case: True
    only: str = ""
    by_default: bool = False
