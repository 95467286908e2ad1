"""Which runs of a forward proof `check` makes, within its budget."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from proofs_check.statements.case import Case
from proofs_check.statements.exchange import Exchange
from proofs_check.statements.results import Finding, Run, Step
from proofs_check.statements.scene import MAX_EXPLICIT, MAX_EXPLICIT_T, Scene, Workbench
from toolkit import OverBudget
from toolkit.lp.face import RationalPoint
from toolkit.support import progress
from toolkit.support.phrases import counted, listed, share


@dataclass(frozen=True)
class ForwardProof:
    """A proof that runs from root values beta.

    `starts` gives, for a root and t, each optimum x to aim at, the direction, and the values of beta.
    """

    starts: Callable[[Case, int, int], Iterable[tuple[RationalPoint, int, range]]]
    steps: Callable[[Exchange], Iterable[Step]]
    as_printed: bool = False

    def exchanges(self, bench: Workbench, root: int, t: int, max_size: int) -> Iterator[Exchange]:
        """An exchange for each beta that is feasible on the tree."""
        for x, sign, betas in self.starts(bench.case, root, t):
            if betas:
                scene = Scene(bench, x, root, t, sign, max_size)
                yield from (Exchange(scene, beta) for beta in betas if abs(scene.mu[beta]) != math.inf)


def run_within_budget(
    case: Case, proof: ForwardProof, rounds: Sequence[tuple[int, ...]], first: tuple[int, int] | None
) -> Finding:
    """Run `proof` at the pair (root, t) `first`, then round by round at each root and each t of the round."""
    bench = Workbench(case, case.budget, as_printed=proof.as_printed)
    plan = dict.fromkeys(
        [*([first] if first else []), *((r, t) for ts in rounds for r in case.roots for t in ts)]
    )
    runs: list[Run] = []
    too_deep, whole = math.inf, True
    for done, (root, t) in enumerate(plan):
        progress.report("running the proof", done, len(plan))
        if t >= too_deep:
            continue
        # The second half of the budget goes to the shared form, which reaches more roots.
        spare = min(bench.left - case.budget // 2, case.budget // 8)
        max_size = min(MAX_EXPLICIT, spare // 20) if t <= MAX_EXPLICIT_T else 0
        try:
            for exchange in proof.exchanges(bench, root, t, max_size):
                runs.append(exchange.run(proof.steps))
                if bench.left <= 0:
                    break
        except OverBudget:
            too_deep, whole = t, False
        if bench.left <= 0:
            whole = False
            break
    return Finding((), _coverage(case, runs, whole), runs=tuple(runs))


def witness_place(conclusion: Finding) -> tuple[int, int] | None:
    """The root and t at which a conclusion fails."""
    witness = conclusion.witness
    return (witness["root"], witness["t"]) if witness and "root" in witness else None


def _coverage(case: Case, runs: list[Run], whole: bool) -> str:
    if not runs:
        return "nothing to prove at any root" if whole else "no run of the proof fits the budget (--budget)"
    roots = {run.root for run in runs}
    where = share(len(roots), case.program.n, "root")
    if case.fractional and len(roots) < case.program.n:
        where += f" ({len(roots & case.fractional):,} of the {len(case.fractional):,} fractional)"
    text = f"{counted(len(runs), 'run')} of the proof at {where}, t = {listed(run.t for run in runs)}"
    return text if whole else f"{text}, as far as --budget allows"
