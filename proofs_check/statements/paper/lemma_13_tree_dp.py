"""Lemma 13: min-sum's values are those of the DP on the computation tree.

The table algorithm (toolkit/minsum/by_tables.py) is held to the DP (toolkit/trees/dynamic.py). They share
no code. On a graph with cycles the values grow for ever, so the iterations can only be sampled.
"""

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper.hypotheses import THE_ALGORITHM
from proofs_check.statements.solved_trees import SolvedTree, by_depth, solved_trees
from proofs_check.statements.steps import Step, unless
from toolkit.minsum import tables
from toolkit.support.phrases import vector
from toolkit.trees import tree_size


def equals_the_dp(case: Case) -> Finding:
    """The lemma at each root and each t that the budget reaches."""
    program, trees = case.program, case.once(solved_trees)
    depth = min(trees[-1].t, case.allows.table_iterations)
    messages = tables(program, depth, variant=case.variant)

    def fault(tree: SolvedTree) -> str | None:
        mu = messages.mu(tree.root, tree.t)
        return unless(mu == tree.mu, f"min-sum has mu = {vector(mu)} and the tree {vector(tree.mu)}")

    def repeats(t: int) -> Step | None:
        weightless = not any(w * most for w, most in zip(program.w, program.X, strict=True))
        edges = ((j, v) for j, row in enumerate(program.rows) for v in row)
        if not weightless and not _trees_are_whole(case, t):
            return None
        if any(messages.to_variable(j, v, t) != messages.to_variable(j, v, t - 1) for j, v in edges):
            return None
        why = "no assignment has any weight" if weightless else "the trees have stopped growing"
        return Step("every-t", f"No message changes at t = {t}, and {why}. So no later t differs.", None)

    trees = [tree for tree in trees if tree.t <= depth]
    claim = "mu is the best weight of the tree for each root value"
    return by_depth(case, trees, claim, fault, repeats=repeats, cites="Lemma 13")


def _trees_are_whole(case: Case, t: int) -> bool:
    """Whether every walk has ended within 2t edges."""
    if case.cycle:
        return False
    program = case.program
    return all(tree_size(program, root, t) == tree_size(program, root, t + 1) for root in range(program.n))


LEMMA_13 = Statement(
    "lemma-13",
    "Lemma 13 (min-sum is a tree DP)",
    "mu_r(beta) is the best value of a valid assignment to the computation tree with root value beta.",
    equals_the_dp,
    THE_ALGORITHM,
    expected=True,
    source="Section 5.1",
    figure=Figure("tree", "A computation tree with the values of its DP."),
    showcase="k4",
)
