"""Which runs of a forward proof are made: by `check` within its budget, and by `prove` at one root."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal

from proofs_check.statements.case import Case
from proofs_check.statements.findings import Finding, Form, Run
from proofs_check.statements.forward.objects import Exchange, LiftedOptimum, TreeInLift
from proofs_check.statements.forward.proof import ForwardProof
from proofs_check.statements.forward.work import FIRST_DEEP_RUN, MAX_EXPLICIT, MAX_EXPLICIT_T, Work, is_deep
from toolkit import OverBudget
from toolkit.lifts import realize
from toolkit.lp.face import RationalPoint
from toolkit.support import progress
from toolkit.support.phrases import counted, listed, number, share
from toolkit.support.rationals import count_text
from toolkit.trees import tree_size

#: A run builds each layer of its tree, so no machine gets this deep.
_HOPELESS_T = 10**9


class Runner:
    """Makes runs of one proof on one instance. If an optimum is `given`, they all aim at it."""

    def __init__(self, proof: ForwardProof, work: Work, given: LiftedOptimum | None = None) -> None:
        self.proof, self.work, self.case, self.given = proof, work, work.case, given
        self._optima: dict[int, LiftedOptimum] = {}

    def starts(self, root: int, t: int) -> list[tuple[int, range]]:
        """Each direction in which there is something to prove, with its values of beta."""
        given = self.given.x[root] if self.given else None
        return [(sign, betas) for sign, betas in self.proof.starts(self.case, root, t, given) if betas]

    def exchanges(self, root: int, t: int, max_size: int) -> Iterator[Exchange]:
        """An exchange for each beta that is feasible on the tree, which is written out up to `max_size`."""
        for sign, betas in self.starts(root, t):
            tree = TreeInLift(self.given or self._lifted(self._aim(root, t)), root, t, sign, max_size)
            yield from (Exchange(tree, beta) for beta in betas if abs(tree.mu[beta]) != math.inf)

    def first_runs(self, root: int, t: int, max_size: int, count: int) -> list[Run]:
        """The runs from the first few root values. There may be thousands."""
        return list(map(self.proof.run, islice(self.exchanges(root, t, max_size), count)))

    def _aim(self, root: int, t: int) -> RationalPoint:
        return self.given.x if self.given else self.proof.aim(self.case, root, t)

    def _lifted(self, x: RationalPoint) -> LiftedOptimum:
        if id(x) not in self._optima:
            # The first is free, so that even a huge instance gets its runs.
            if self._optima:
                self.work.pay_for_realization()
            self._optima[id(x)] = LiftedOptimum(self.work, x, realize(self.case.program, x))
        return self._optima[id(x)]


def runs_within_budget(
    case: Case, proof: ForwardProof, rounds: Sequence[tuple[int, ...]], first: tuple[int, int] | None
) -> Finding:
    """Run `proof` at the pair (root, t) `first`, then round by round at each root and each t of the round."""
    plan = dict.fromkeys(
        [*([first] if first else []), *((r, t) for ts in rounds for r in case.roots for t in ts)]
    )
    if (least := min(t for _, t in plan)) >= _HOPELESS_T:
        return Finding((), f"the proof was not run: {_hopeless(least)}", complete=False)
    first_is_free = is_deep(case.program, least)
    runner = Runner(proof, work := Work(case, case.budget * (FIRST_DEEP_RUN if first_is_free else 1)))
    runs: list[Run] = []
    too_deep, whole, obstacle = math.inf, True, ""
    for done, (root, t) in enumerate(plan):
        progress.report("running the proof", done, len(plan))
        if t >= too_deep:
            continue
        # The second half of the budget goes to the shared form, which reaches more roots.
        spare = min(work.left - case.budget // 2, case.budget // 8)
        max_size = min(MAX_EXPLICIT, spare // 20) if t <= MAX_EXPLICIT_T else 0
        try:
            for earlier, exchange in enumerate(runner.exchanges(root, t, max_size)):
                if earlier and work.left <= 0:
                    whole = False
                    break
                runs.append(proof.run(exchange))
                if first_is_free and len(runs) == 1:
                    work.max_work += case.budget - work.left
        except OverBudget as error:
            too_deep, whole, obstacle = t, False, obstacle or error.reason
        if work.left <= 0 and done + 1 < len(plan):
            whole = False
            break
    limit = None if whole else "budget"
    if not runs and obstacle:
        return Finding((), f"no run of the proof fits the budget: {obstacle}", complete=False, limit=limit)
    return Finding((), _coverage(case, runs, whole), runs=tuple(runs), complete=whole, limit=limit)


def _hopeless(t: int) -> str:
    return f"at t = {number(t)} its tree is too deep for any machine"


def witness_place(conclusion: Finding) -> tuple[int, int] | None:
    """The root and t at which a conclusion fails."""
    witness = conclusion.witness
    return (witness["root"], witness["t"]) if witness and "root" in witness else None


def _coverage(case: Case, runs: list[Run], whole: bool) -> str:
    if not runs:
        return "nothing to prove at any root" if whole else "no run of the proof fits the budget"
    roots = {run.root for run in runs}
    where = share(len(roots), case.program.n, "root")
    if case.fractional and len(roots) < case.program.n:
        where += f" ({len(roots & case.fractional):,} of the {len(case.fractional):,} fractional)"
    text = f"{counted(len(runs), 'run')} of the proof at {where}, t = {listed(run.t for run in runs)}"
    return text if whole else f"{text}, as far as the budget allows"


def runs_at(
    runner: Runner, root: int, t: int, form: Form | None, skinny: int | Literal["all"]
) -> Iterator[Run]:
    """Every run at one root and t, or OverBudget."""
    work, size = runner.work, None
    betas = sum(len(betas) for _, betas in runner.starts(root, t))
    if betas and t >= _HOPELESS_T:
        raise OverBudget(f"no run of the proof can fit: {_hopeless(t)}")
    if betas * work.run_price(root) > work.left:
        raise OverBudget(f"{counted(betas, 'run')} would not fit", limit="budget")
    most = MAX_EXPLICIT if form is None and t <= MAX_EXPLICIT_T else 0
    if form == "explicit":
        most = work.left // (30 + t * t // 20)
    for done, exchange in enumerate(runner.exchanges(root, t, most)):
        tree = exchange.tree
        if done == 0:
            with suppress(OverBudget):
                size = tree_size(
                    tree.program, root, t, max_work=tree.case.budget * (1 if tree.relative else 10)
                )
        tree.size = size
        if form == "explicit" and not tree.explicit:
            raise OverBudget(
                f"the tree has {count_text(size) if size else 'too many'} vertices, and at most {most:,} are "
                "written out; the shared form has no such limit",
                limit="budget",
            )
        count = exchange.alternating.skinny_count if skinny == "all" else 1
        if count * (work.run_price(root) + (5 * len(tree.dp.tree) if tree.explicit else 0)) > work.left:
            raise OverBudget(f"{counted(count, 'more run')} would not fit", limit="budget")
        for index in range(count) if skinny == "all" else (skinny,):
            progress.report("running the proof", done * count + index, betas * count)
            yield runner.proof.run(Exchange(tree, exchange.beta, index))
