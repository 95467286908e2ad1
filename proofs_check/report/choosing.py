"""Which root and t make a good picture."""

from collections.abc import Iterable
from itertools import islice, product

from proofs_check.statements import Case, Run
from proofs_check.statements.budgets import ESSENTIAL
from proofs_check.statements.forward.schedule import Runner
from proofs_check.statements.forward.work import MAX_EXPLICIT_T, Work
from proofs_check.statements.paper import theorem_04_oscillation as oscillation
from proofs_check.statements.paper import theorem_17_convergence as convergence
from toolkit import InputError, OverBudget
from toolkit.draw.parts.pruning import MAX_DEPTH
from toolkit.minsum.decision import takes_high
from toolkit.support.rationals import count_text
from toolkit.trees import Hybrids, tree_size

#: The most vertices of a tree that is built for a figure.
MAX_TREE = 50_000
# What the proof's figure holds without a cut: the leaves of its ball, and of its skinny tree.
_BALL, _SKINNY = 16, 6


def merit(run: Run) -> float:
    """How well a run shows the argument: a rich skinny tree, in an alternating tree, in a readable ball."""
    built = run.hybrids
    if not isinstance(built, Hybrids):
        return -1000
    tree, skinny = built.ball.tree, set(built.skinny)
    ends = sum(skinny.isdisjoint(tree.children[node]) for node in skinny)
    leaves = sum(not children for children in tree.children)
    score = min(built.tally.variables, 8) + 2 * min(max(tree.depth[node] for node in skinny), 4)
    score += 2 * (len(built.alternating.nodes) > len(skinny)) + 2 * (len(tree) > len(built.alternating.nodes))
    score += 3 * (built.realization.arc[run.root] > 0) + 2 * (tree.depth[built.skinny[-1]] == 2 * run.t)
    too_large = 4 * (leaves > _BALL) + 6 * (ends > _SKINNY) + 6 * (max(tree.depth) > MAX_DEPTH)
    return score - too_large - 2 * abs(run.t - 2) - len(tree) / MAX_TREE


def _roots(case: Case, t: int, count: int) -> list[int]:
    """A few roots at which the theorem says something, those with trees near a page's worth first."""
    program, x, high = case.program, case.lp.x, takes_high(case.program, t)
    useful = (v for v in case.roots if v in case.fractional or x[v] != (0 if high else program.X[v]))
    sizes = {v: tree_size(program, v, t, cap=MAX_TREE) for v in islice(useful, 5 * count)}
    small = [v for v, size in sizes.items() if size <= MAX_TREE]
    return sorted(small, key=lambda v: (v not in case.fractional, abs(sizes[v] - 30)))[:count]


def best_run(runs: Iterable[Run]) -> Run | None:
    """The explicit run of most merit."""
    return max((run for run in runs if isinstance(run.hybrids, Hybrids)), key=merit, default=None)


def readable_run(case: Case, root: int | None = None, t: int | None = None) -> Run:
    """A run of the proof of Theorem 4 (or 7) to draw. Whichever of `root` and `t` is missing is chosen."""
    program, runs, runner = (
        case.program,
        list[Run](),
        Runner(oscillation.PROOF, Work(case, case.allows.essential)),
    )
    if unmet := oscillation.THEOREM_4.unmet(case):
        raise InputError(f"there is no proof to draw: it needs {unmet}")
    if t is not None and t > MAX_EXPLICIT_T:
        raise OverBudget(f"a ball is followed in its lift only up to t = {MAX_EXPLICIT_T}; lower -t")
    if root is not None:
        require_small_tree(case, root, 1 if t is None else t)
    # Each root may need an optimum of its own, realized afresh.
    count = max(1, min(6, 100_000 // (program.n + program.graph.edges + 100 * max(program.X))))
    for depth in (2, 3, 1) if t is None else (t,):
        for v in _roots(case, depth, count) if root is None else [root]:
            most = 2000 if t is None and depth == 3 else MAX_TREE
            if tree_size(program, v, depth, cap=most) <= most:
                runs += runner.first_runs(v, depth, most, count=3)
    if run := best_run(runs):
        return run
    if root is None and t is not None:
        require_small_tree(case, case.roots[0], t)
    where = (f" at {program.name(root)}" if root is not None else "") + (
        f" for t = {t}" if t is not None else ""
    )
    advice = (
        "; try another --root, or a t of the other parity"
        if where
        else " at any root whose tree can be drawn"
    )
    raise InputError(f"the theorem has nothing to prove{where}{advice}")


def require_small_tree(case: Case, root: int, t: int) -> None:
    """Refuse a tree that is too large to build for a figure."""
    if (size := tree_size(case.program, root, t, cap=MAX_TREE)) > MAX_TREE:
        raise OverBudget(
            f"the tree has at least {count_text(size)} vertices, and a figure is cut from at most "
            f"{MAX_TREE:,}; lower -t"
        )


def readable_depth(case: Case, root: int) -> int:
    """The greatest t up to 3 whose tree fits a page; 1 if none does."""
    return max(
        (t for t in (2, 3) if tree_size(case.program, root, t, cap=40) <= (40 if t == 2 else 24)), default=1
    )


def path_run(case: Case, root: int | None = None, t: int | None = None) -> Run | None:
    """A run of Theorem 17's proof with a long path; None if there is nothing to prove or no budget to.

    With a `t` below the theorem's bound, the run may break: the path then shows why.
    """
    runs, runner = list[Run](), Runner(convergence.PROOF, Work(case, case.allows.essential))
    roots = case.roots[: 1 + 2000 // (case.program.graph.edges + 300)] if root is None else [root]
    # A path's ends are held, and the bound is needed, at only one parity.
    try:
        for v, depth in product(roots, [(case.promised or 0) + k for k in (0, 1)] if t is None else [t]):
            runs += runner.first_runs(v, depth, 0, count=3)
            if runner.work.left < (ESSENTIAL - 1) * case.budget:
                break
    except OverBudget:
        if t is not None and not runs:
            raise
    return max((run for run in runs if run.hybrids), key=lambda run: run.skinny_variables, default=None)
