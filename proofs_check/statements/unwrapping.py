"""Lemma 13 and Corollary 15: min-sum is the DP on the computation tree.

The lemma holds the table algorithm to the DP, and the corollary the slopes. The three share no code.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from proofs_check.statements.case import ESSENTIAL, Case, decision_at
from proofs_check.statements.declaration import Statement
from proofs_check.statements.results import Finding, Step, until_broken
from toolkit import OverBudget
from toolkit.minsum import tables
from toolkit.minsum.by_tables import iteration_work
from toolkit.support import progress
from toolkit.support.phrases import counted, interval, listed, share, vector
from toolkit.support.rationals import Extended
from toolkit.trees import SharedDP, TreeDP, path_prefix_tree, tree_size
from toolkit.trees.subtrees import best_values

_MAX_WRITTEN = 200
_LEAST_DEPTH, _MAX_DEPTH = 4, 40


@dataclass(frozen=True)
class _Tree:
    """The DP's values at one root and t, and the DP itself if the tree was written out."""

    root: int
    t: int
    mu: tuple[Extended, ...]
    dp: TreeDP | None


def _solved(case: Case) -> list[_Tree]:
    """The trees at t = 1, 2, ..., past the point where the messages repeat if the budget allows."""
    program, found, spent = case.program, list[_Tree](), 0
    shared = SharedDP(program)
    try:
        for t in range(1, min(max(case.trace.last + 1, _LEAST_DEPTH), _MAX_DEPTH) + 1):
            for root in range(program.n):
                progress.report(f"solving the trees of t = {t}", root, program.n)
                # The first tree is solved at any reasonable price: without it nothing is checked.
                shared.max_work = (case.budget if found else ESSENTIAL * case.budget) - spent
                may_write = t <= _LEAST_DEPTH and spent < case.budget // 4
                if may_write and tree_size(program, root, t, cap=_MAX_WRITTEN) <= _MAX_WRITTEN:
                    dp = TreeDP(path_prefix_tree(program, root, t), max_work=shared.max_work)
                    found.append(_Tree(root, t, dp.mu, dp))
                    spent += 3 * dp.work
                else:
                    found.append(_Tree(root, t, shared.mu(root, t), None))
                spent += 20 + 5 * program.X[root]
                if spent + shared.work > case.budget:
                    return found
            # Deep iterations of a large instance would take the whole budget and add little.
            if t >= _LEAST_DEPTH and spent + shared.work > case.budget // 3:
                break
    except OverBudget:
        if not found:
            raise
    return found


def _by_depth(case: Case, trees: list[_Tree], claim: str, fault: Callable[[_Tree], str | None]) -> Finding:
    """One step for each t, or the tree at which `fault` finds something."""

    def steps() -> Iterator[Step]:
        for t, group in groupby(trees, lambda tree: tree.t):
            layer = list(group)
            for tree in layer:
                if reason := fault(tree):
                    where = f"{case.program.name(tree.root)} at t = {t}"
                    numbers = {"root": tree.root, "t": t, "tree_mu": tree.mu}
                    yield Step(
                        f"t-{t}", f"For {where}, {claim}.", f"for {where}, {reason}", numbers, basis="tree"
                    )
            written = sum(tree.dp is not None for tree in layer)
            text = f"At t = {t}, {claim}, at {share(len(layer), case.program.n, 'root')}"
            text += f" ({counted(written, 'tree')} written out)." if written else "."
            witness = {"root": layer[0].root, "mu": layer[0].mu}
            yield Step(f"t-{t}", text, None, {"roots": len(layer), "written_out": written}, witness, "tree")

    n, whole, rest = case.program.n, *divmod(len(trees), case.program.n)
    covered = [f"{share(n, n, 'root')} at t = {listed(range(1, whole + 1))}"] if whole else []
    covered += [f"{share(rest, n, 'root')} at t = {whole + 1}, as far as --budget allows"] if rest else []
    return Finding(until_broken(steps()), ", and ".join(covered))


def _lemma_13(as_printed: bool, case: Case) -> Finding:
    program, trees = case.program, case.once(_solved)
    depth = min(trees[-1].t, max(1, 2 * case.budget // (1 + iteration_work(program))))
    messages = tables(program, depth, as_printed=as_printed)

    def fault(tree: _Tree) -> str | None:
        mu = messages.mu(tree.root, tree.t)
        return None if mu == tree.mu else f"min-sum has mu = {vector(mu)} and the tree {vector(tree.mu)}"

    trees = [tree for tree in trees if tree.t <= depth]
    return _by_depth(case, trees, "mu is the best value of the tree for each root value", fault)


def _corollary_15(case: Case) -> Finding:
    trace = case.trace

    def fault(tree: _Tree) -> str | None:
        decision, best = case.once(decision_at, tree.t, False), best_values(case.program, tree.mu)
        low, high = decision.low[tree.root], decision.high[tree.root]
        if best != tuple(range(low, high + 1)):
            return f"delta = {interval(low, high)}, but the tree's best root values are {vector(best)}"
        if dp := tree.dp:
            for beta, z in ((beta, dp.assignment(beta)) for beta in {low, high}):
                if dp.tree.violation(z) or (z[0], dp.tree.value(z)) != (beta, tree.mu[beta]):
                    return f"no optimal assignment with root value {beta} was produced"
        return None

    trees = [tree for tree in case.once(_solved) if trace.settled_at or tree.t <= trace.last]
    return _by_depth(case, trees, "delta is the set of root values of the tree's optimal assignments", fault)


LEMMA_13 = Statement(
    "lemma-13",
    "Lemma 13 (min-sum is a tree DP)",
    "mu_r(beta) is the best value of a valid assignment to the computation tree with root value beta.",
    partial(_lemma_13, False),
)
LEMMA_13_AS_PRINTED = Statement(
    "lemma-13-as-printed",
    "Lemma 13 with Algorithm 1 as printed",
    "Lemma 13, when step 3(a) leaves out the variable's own term.",
    partial(_lemma_13, True),
    in_paper=False,
)
COROLLARY_15 = Statement(
    "corollary-15",
    "Corollary 15 (delta on the tree)",
    "delta is the set of root values of the computation tree's optimal assignments.",
    _corollary_15,
    rests_on=("lemma-13",),
)
