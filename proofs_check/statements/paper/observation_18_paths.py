"""Observation 18: with at most two 1s in a column, every skinny tree is a path.

A constraint of a skinny tree keeps at most one child, so only a variable can branch. A variable with a
single valid value never alternates. Any other is the root of a skinny tree at t = 1 or 2, with all its
rows as children. So the degrees of those variables decide the observation.
"""

from dataclasses import replace

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding, Run
from proofs_check.statements.forward.schedule import Runner
from proofs_check.statements.forward.work import MAX_EXPLICIT, Work
from proofs_check.statements.paper import evidence
from proofs_check.statements.paper.hypotheses import COLUMN_DEGREE, INTEGRAL_B, TWO_POINTS, movable
from proofs_check.statements.paper.theorem_04_oscillation import PROOF, proof_runs
from proofs_check.statements.steps import Step, unless
from toolkit import OverBudget
from toolkit.support.phrases import counted, share


def _rooted_at(case: Case, root: int) -> list[Run]:
    """A run of Theorem 4's proof at that root."""
    runner = Runner(PROOF, Work(case, case.allows.essential))
    return runner.first_runs(root, 1, MAX_EXPLICIT, count=1) or runner.first_runs(
        root, 2, MAX_EXPLICIT, count=1
    )


def _paths(case: Case, runs: list[Run]) -> Step:
    built = [(run.hybrids.tally.max_degree, run) for run in runs if run.hybrids]
    if not built:
        raise OverBudget("no skinny tree was built", limit="budget")
    degree, worst = max(built, key=lambda pair: pair[0])
    where = f"{case.program.name(worst.root)}, t = {worst.t}, beta = {worst.beta}"
    return Step(
        "path",
        f"Theorem 4's proof built {counted(len(built), 'skinny tree')}, and each is a path.",
        unless(degree <= 2, f"the skinny tree at {where} has a variable with {degree} neighbours"),
        {"root": worst.root, "t": worst.t, "beta": worst.beta, "max_degree": degree},
        basis="tree",
        cites="Observation 18",
    )


def _conclusion(case: Case) -> Finding:
    free, degrees = movable(case.program), case.program.graph.degrees.tolist()
    widest = max(free, key=degrees.__getitem__)
    runs = _rooted_at(case, widest)
    if degrees[widest] <= 2:
        runs = list(proof_runs(case).runs) or runs
    degree = Step(
        "degrees",
        f"No variable that can alternate is in more than two rows ({len(free):,} can), so no skinny tree "
        "branches.",
        unless(degrees[widest] <= 2, f"{case.program.name(widest)} is in {degrees[widest]} rows"),
        {"max_degree": degrees[widest]},
        cites="Observation 18",
    )
    roots = share(len({run.root for run in runs}), case.program.n, "root")
    covered = f"by the degrees, and seen on {counted(len(runs), 'skinny tree')} at {roots}"
    return Finding((_paths(case, runs), degree), covered)


OBSERVATION_18 = Statement(
    "observation-18",
    "Observation 18 (skinny paths)",
    "If no column has more than two 1s, every skinny tree is a path.",
    _conclusion,
    (replace(INTEGRAL_B, droppable=False), COLUMN_DEGREE, TWO_POINTS),
    expected=True,
    source="Appendix A",
    evidence=lambda case, found: evidence.branching(found, lambda root: _rooted_at(case, root)),
)
