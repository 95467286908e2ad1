"""The computation trees of every root at t = 1, 2, ..., solved as far as a budget allows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

from proofs_check.statements.case import Case
from proofs_check.statements.findings import Finding
from proofs_check.statements.steps import Step, until_broken
from toolkit import OverBudget
from toolkit.support import progress
from toolkit.support.phrases import counted, listed, share
from toolkit.support.rationals import Extended
from toolkit.trees import SharedDP, TreeDP, path_prefix_tree, tree_size

_MAX_WRITTEN = 200
_LEAST_DEPTH, _MAX_DEPTH = 4, 40


@dataclass(frozen=True)
class SolvedTree:
    """The DP's values at one root and t, and the DP itself if the tree was written out."""

    root: int
    t: int
    mu: tuple[Extended, ...]
    dp: TreeDP | None


def solved_trees(case: Case) -> list[SolvedTree]:
    """The trees by t and root, past the point where the messages repeat if the budget allows."""
    program, found, spent = case.program, list[SolvedTree](), 0
    shared = SharedDP(program)
    try:
        for t in range(1, min(max(case.trace.last + 1, _LEAST_DEPTH), _MAX_DEPTH) + 1):
            for root in range(program.n):
                progress.report(f"solving the trees of t = {t}", root, program.n)
                # The first tree is solved at any reasonable price: without it nothing is checked.
                shared.max_work = (case.budget if found else case.allows.essential) - spent
                may_write = t <= _LEAST_DEPTH and spent < case.budget // 4
                if may_write and tree_size(program, root, t, cap=_MAX_WRITTEN) <= _MAX_WRITTEN:
                    dp = TreeDP(path_prefix_tree(program, root, t), max_work=shared.max_work)
                    found.append(SolvedTree(root, t, dp.mu, dp))
                    spent += 3 * dp.work
                else:
                    found.append(SolvedTree(root, t, shared.mu(root, t), None))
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


def by_depth(
    case: Case,
    trees: list[SolvedTree],
    claim: str,
    fault: Callable[[SolvedTree], str | None],
    *,
    repeats: Callable[[int], Step | None],
    cites: str,
) -> Finding:
    """One step for each t, or the tree at which `fault` finds something.

    They are a sample, unless `repeats` has a step to show that nothing new happens after the last whole t.
    """

    if not trees:
        raise OverBudget("not one iteration of min-sum fits", limit="budget")

    def each_t() -> Iterator[Step]:
        for t, group in groupby(trees, lambda tree: tree.t):
            layer = list(group)
            for tree in layer:
                if reason := fault(tree):
                    where = f"{case.program.name(tree.root)} at t = {t}"
                    numbers = {"root": tree.root, "t": t, "tree_mu": tree.mu}
                    text, why = f"For {where}, {claim}.", f"for {where}, {reason}"
                    yield Step(f"t-{t}", text, why, numbers, basis="tree", cites=cites)
            written = sum(tree.dp is not None for tree in layer)
            text = f"At t = {t}, {claim}, at {share(len(layer), case.program.n, 'root')}"
            text += f" ({counted(written, 'tree')} written out)." if written else "."
            numbers, witness = (
                {"roots": len(layer), "written_out": written},
                {"root": layer[0].root, "mu": layer[0].mu},
            )
            yield Step(f"t-{t}", text, None, numbers, witness, "tree", cites=cites)

    n, steps = case.program.n, until_broken(each_t())
    whole, rest = divmod(len(trees), n)
    covered = [f"{share(n, n, 'root')} at t = {listed(range(1, whole + 1))}"] if whole else []
    if steps[-1].ok and whole >= 3 and (last := repeats(whole)):
        return Finding((*steps, last), f"{covered[0]}, after which both sides repeat")
    if rest:
        covered.append(f"{share(rest, n, 'root')} at t = {whole + 1}")
    return Finding(
        steps, ", and ".join(covered), complete=False, limit="budget" if rest or whole < 3 else None
    )
