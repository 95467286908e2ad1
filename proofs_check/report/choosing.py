"""Which root and t make a good picture."""

from collections.abc import Iterable
from itertools import islice, product

from proofs_check.statements import STATEMENTS, Case, Run, Statement
from proofs_check.statements.budgets import ESSENTIAL
from proofs_check.statements.forward.objects import Exchange
from proofs_check.statements.forward.schedule import Runner
from proofs_check.statements.forward.work import MAX_EXPLICIT_T, Work
from proofs_check.statements.paper import MAIN_THEOREM
from toolkit import InputError, OverBudget
from toolkit.draw.parts.pruning import MAX_DEPTH
from toolkit.minsum.decision import takes_high
from toolkit.support.rationals import count_text
from toolkit.trees import Hybrids, tree_size

#: The most vertices of a tree that is built for a figure.
MAX_TREE = 50_000
# What the proof's figure holds without a cut: the leaves of its ball, and of its skinny tree.
_BALL, _SKINNY = 16, 6
#: The theorem whose proof follows a path.
PATH_THEOREM = next(s for s in STATEMENTS.values() if s.forward and s.forward.along_path)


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


def _runner(case: Case, theorem: Statement) -> Runner:
    if theorem.forward is None:
        others = ", ".join(key for key, other in STATEMENTS.items() if other.forward)
        raise InputError(f"{theorem.id} has no proof to draw at a root; choose from {others}")
    if unmet := theorem.unmet(case):
        raise InputError(f"there is no proof to draw: {theorem.id} needs {unmet}")
    return Runner(theorem.forward, Work(theorem.view(case), case.allows.essential))


def readable_run(
    case: Case, root: int | None = None, t: int | None = None, theorem: Statement | None = None
) -> Run:
    """A run to draw, by default of the oscillation theorem. A missing `root` or `t` is chosen."""
    program, runs = case.program, list[Run]()
    runner = _runner(case, theorem or MAIN_THEOREM[program.kind])
    if t is not None and t > MAX_EXPLICIT_T:
        raise OverBudget(f"a ball is followed in its lift only up to t = {MAX_EXPLICIT_T}; take a smaller t")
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
        "; try another root, or a t of the other parity" if where else " at any root whose tree can be drawn"
    )
    raise InputError(f"the theorem has nothing to prove{where}{advice}")


def require_small_tree(case: Case, root: int, t: int) -> None:
    """Refuse a tree that is too large to build for a figure."""
    if (size := tree_size(case.program, root, t, cap=MAX_TREE)) > MAX_TREE:
        raise OverBudget(
            f"the tree has at least {count_text(size)} vertices, and a figure is cut from at most "
            f"{MAX_TREE:,}; take a smaller t"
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
    runs, runner = list[Run](), _runner(case, PATH_THEOREM)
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


def with_skinny_tree(case: Case, theorem: Statement, run: Run, index: int) -> Run:
    """The same run, with another of the skinny trees in its alternating tree."""
    require_small_tree(case, run.root, run.t)
    runner = _runner(case, theorem)
    exchanges = runner.exchanges(run.root, run.t, MAX_TREE)
    same = next(e for e in exchanges if (e.beta, e.tree.sign) == (run.beta, run.sign))
    if not 0 <= index < (count := same.alternating.skinny_count):
        where = f"at {case.program.name(run.root)} and t = {run.t}"
        raise InputError(f"there is no skinny tree {index}: {where} the last is {count_text(count - 1)}")
    return runner.proof.run(Exchange(same.tree, run.beta, index))
