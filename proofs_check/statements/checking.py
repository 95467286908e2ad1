"""Statements, judged on one instance."""

from collections.abc import Iterable

from proofs_check.statements.budgets import BUDGET
from proofs_check.statements.case import Case, as_case
from proofs_check.statements.catalogue import PAPER, Given, as_tuple, named, require_droppable
from proofs_check.statements.results import Result, Results
from proofs_check.statements.verdicts import judge, with_proof
from toolkit import Program
from toolkit.minsum import Variant


def check(
    instance: Program | Case,
    statements: Iterable[Given] | Given = PAPER,
    *,
    drop: Iterable[str] | str = (),
    budget: int = BUDGET,
    variant: Variant | None = None,
) -> list[Result]:
    """Judge statements on one instance: by default the paper's 14.

    Parameters
    ----------
    instance : Program, or a Case, which brings its own budget
    statements : one or several of: an id in `STATEMENTS`, a `Statement`, or a file that declares some
    drop : names of hypotheses to do without
    budget : int
        The elementary steps that each statement may spend.
    variant : Variant, optional
        The start, schedule and damping of min-sum; by default the paper's.

    Returns
    -------
    list of Result
        One for each statement. A notebook shows the list as a table.

    Examples
    --------
    >>> from toolkit import example
    >>> [result.verdict for result in check(example("k23"), ["theorem-4", "converse", "theorem-17"])]
    ['holds', 'refuted', 'not-applicable']
    """
    chosen, drop = named(statements), as_tuple(drop)
    require_droppable(chosen, drop)
    case = as_case(instance, budget, variant)
    return Results(judge(statement, case, drop, with_proof) for statement in chosen)
