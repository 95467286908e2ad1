"""Corollary 15: delta is the set of root values of the tree's optimal assignments.

The slopes (toolkit/minsum/slopes.py) are held to the DP (toolkit/trees/dynamic.py). They share no code.
"""

from proofs_check.statements.case import Case, decision_at
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import formulas
from proofs_check.statements.paper.hypotheses import THE_ALGORITHM
from proofs_check.statements.solved_trees import SolvedTree, by_depth, solved_trees
from proofs_check.statements.steps import Step
from toolkit import OverBudget
from toolkit.support.phrases import interval, vector
from toolkit.trees import SharedDP
from toolkit.trees.subtrees import best_values


def _conclusion(case: Case) -> Finding:
    trace = case.trace

    def fault(tree: SolvedTree) -> str | None:
        decision, best = case.once(decision_at, tree.t), best_values(case.program, tree.mu)
        low, high = decision.low[tree.root], decision.high[tree.root]
        if best != tuple(range(low, high + 1)):
            return f"delta = {interval(low, high)}, but the tree's best root values are {vector(best)}"
        if dp := tree.dp:
            for beta, z in ((beta, dp.assignment(beta)) for beta in {low, high}):
                if dp.tree.violation(z) or (z[0], dp.tree.value(z)) != (beta, tree.mu[beta]):
                    return f"no optimal assignment with root value {beta} was produced"
        return None

    def repeats(t: int) -> Step | None:
        alternates = trace.covers_every_t and trace.last <= t and len(trace.limit.cycle) == 2
        if not alternates or not _subtrees_repeat(case, t):
            return None
        claim = f"At t = {t} the messages, and up to constants the DP's tables, are those of t = {t - 2}."
        return Step("every-t", f"{claim} So both alternate for ever.", None, basis="tree")

    trees = [tree for tree in case.once(solved_trees) if trace.covers_every_t or tree.t <= trace.last]
    claim = "delta is the set of root values of the tree's optimal assignments"
    return by_depth(case, trees, claim, fault, repeats=repeats, cites="Corollary 15")


def _subtrees_repeat(case: Case, t: int) -> bool:
    """Whether each subtree under a root has, but for a constant, its table of two iterations before."""
    program, dp = case.program, SharedDP(case.program, max_work=case.budget)

    def differences(depth: int) -> list[int | None]:
        found: list[int | None] = []
        for v, most in enumerate(program.X):
            dp.mu(v, depth)
            for edge, _ in program.graph.incidence[v]:
                scores = [dp.score(edge, 2 * depth - 1, value) for value in range(most + 1)]
                best = max(score for score in scores if score is not None)
                found += [None if score is None else score - best for score in scores]
        return found

    try:
        return differences(t - 2) == differences(t)
    except OverBudget:
        return False


COROLLARY_15 = Statement(
    "corollary-15",
    "Corollary 15 (delta on the tree)",
    "delta is the set of root values of the computation tree's optimal assignments.",
    _conclusion,
    THE_ALGORITHM,
    ("lemma-13",),
    expected=True,
    source="Section 5.1",
    formula=formulas.DELTA_ON_THE_TREE,
)
