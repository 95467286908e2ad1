"""Statements, judged on one instance."""

import os
from collections.abc import Iterable
from typing import Literal

from proofs_check.statements import real_weights
from proofs_check.statements.budgets import BUDGET
from proofs_check.statements.case import Case, as_case
from proofs_check.statements.catalogue import PAPER, Given, as_tuple, named, require_droppable
from proofs_check.statements.results import Result, Results
from proofs_check.statements.verdicts import judge, with_proof
from toolkit import InputError, Program
from toolkit.minsum import Variant


def check(
    instance: Program | Case,
    statements: Iterable[Given] | Given = PAPER,
    *,
    drop: Iterable[str] | str = (),
    budget: int = BUDGET,
    variant: Variant | None = None,
    weights: Literal["real"] | None = None,
    t: int | None = None,
    smt: str | os.PathLike[str] | None = None,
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
    weights : "real", optional
        Decide the statements for every real w on the instance's structure, with an SMT solver. By default
        they are then `converse`, Theorems 4, 7 and 17, and Corollaries 5 and 6. A refuted result has the
        counterexample as its `case`.
    t : int, optional
        With real weights: the last iteration to cover, where no induction covers them all.
    smt : path, optional
        With real weights: a file to which the formulas are written as SMT-LIB.

    Returns
    -------
    list of Result
        One for each statement. A notebook shows the list as a table.

    Examples
    --------
    >>> from toolkit import example
    >>> [result.verdict for result in check(example("k23"), ["theorem-4", "converse", "theorem-17"])]
    ['holds', 'refuted', 'not-applicable']
    >>> (result,) = check(example("k4"), "converse", weights="real")
    >>> result.verdict, result.complete
    ('holds', True)
    """
    if weights is not None and not (isinstance(weights, str) and weights == "real"):
        raise InputError(f"weights can only be 'real', not {str(weights)[:40]!r}")
    if weights is None and (t is not None or smt is not None):
        raise InputError("t and smt apply only to a check for all real weights")
    chosen = real_weights.by_default() if weights and statements is PAPER else named(statements)
    drop = as_tuple(drop)
    require_droppable(chosen, drop)
    case = as_case(instance, budget, variant)
    if weights:
        return Results(real_weights.decide_all(chosen, case, drop, t=t, smt=smt))
    return Results(judge(statement, case, drop, with_proof) for statement in chosen)
