"""On which graphs min-sum finds every unique integral optimum of independent set.

The two statements are the two halves of one rule, proved in docs/proofs/independent-set.md. The first is a
convergence theorem that allows any degree, where Theorem 17 allows two.
"""

import math
from dataclasses import replace
from fractions import Fraction

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import formulas
from proofs_check.statements.paper.hypotheses import INTEGRAL, THE_ALGORITHM, UNIQUE
from proofs_check.statements.paper.theorem_04_oscillation import DELTA_AGAINST_THE_LP
from proofs_check.statements.paper.unnumbered import IS_INDEPENDENT_SET
from proofs_check.statements.steps import Step, unless, until_broken
from toolkit.support.phrases import counted, number, vector
from toolkit.weights.cuts import Component, cut_components, obstacle
from toolkit.weights.encoding import Encoding
from toolkit.weights.messages import rows_of
from toolkit.weights.script import Term, all_of, any_of, negation

_SOURCE = "docs/proofs/independent-set.md"
# Without it there is no graph, and so no cut.
_IS_A_GRAPH = replace(IS_INDEPENDENT_SET, droppable=False)


# If each component of the optimum's cut has at most one cycle, min-sum converges.


def _cut_of_the_optimum(case: Case) -> list[Component]:
    chosen = [v for v, value in enumerate(case.lp.x) if case.program.own(v, value) == 1]
    return list(cut_components(case.program, chosen))


def _one_cycle(case: Case) -> str | None:
    for part in case.once(_cut_of_the_optimum):
        if part.cycles > 1:
            name = case.program.name(min(part.degrees))
            return f"the component of {name} has {counted(part.cycles, 'independent cycle')}"
    return None


def _one_cycle_formula(encoding: Encoding) -> Term:
    """No component has more edges than vertices exactly when each edge can be given an end of its own."""
    script, rows = encoding.script, encoding.packing.rows
    in_cut = [any_of(encoding.x.above(v, 0) for v in row) for row in rows]
    first = [script.unknown(f"first_end_C{j}", "Bool") for j in range(len(rows))]
    given = (
        [all_of([in_cut[j], first[j] if rows[j][0] == v else negation(first[j])]) for j in edges]
        for v, edges in enumerate(rows_of(encoding.packing))
    )
    return all_of(negation(script.at_least(2, edges)) for edges in given)


def _outside_weight(case: Case) -> Fraction:
    """W: the most positive weight that one component of the cut has outside the optimum."""
    w, parts = case.program.w, case.once(_cut_of_the_optimum)
    outside = ([w[v] for v in part.degrees if v not in part.chosen and w[v] > 0] for part in parts)
    return max((sum(weights, Fraction(0)) for weights in outside), default=Fraction(0))


def _right_in_time(case: Case) -> Finding:
    W, x, right_from = _outside_weight(case), case.lp.x, case.right_from
    bound = 2 * W / case.c
    promised = math.floor(bound) + 1
    numbers = {"W": W, "c": case.c, "bound": bound, "promised": promised, "right_from": right_from}
    claim = (
        f"With W = {number(W)} and c = {number(case.c)}, the estimate is the optimum {vector(x)} at every "
        f"t > {number(bound)}."
    )
    if right_from is not None and right_from <= promised:
        step = Step("estimate", claim, None, numbers)
        return Finding((step,), f"promised from t = {promised}, right from t = {right_from}", numbers)
    late = max(promised, case.limit.settled_at)
    times = [right_from - 1] if right_from else range(late, late + len(case.limit.cycle))
    t = next(t for t in times if case.trace[t].estimate != x)
    fault = (
        f"the estimate at t = {t} is {vector(case.trace[t].estimate)}, but the optimum is {vector(x)}; "
        f"the bound is t > {number(bound)}"
    )
    return Finding((Step("estimate", claim, fault, numbers | {"t": t}),), "", numbers)


ONE_CYCLE = Statement(
    "one-cycle-converges",
    "Independent set converges with one cycle",
    "For weighted independent set with one optimum I, an integral one: if each component of the edges that "
    "leave I has at most one cycle, the estimate is I at every t > 2W / c, where W is the most positive "
    "weight that a component has outside I.",
    _right_in_time,
    (
        _IS_A_GRAPH,
        *THE_ALGORITHM,
        UNIQUE,
        INTEGRAL,
        Hypothesis(
            "one-cycle",
            "no component of the edges that leave the optimum has two cycles",
            _one_cycle,
            formula=_one_cycle_formula,
        ),
    ),
    ("theorem-9", "corollary-11", "corollary-15", "observation-19"),
    in_paper=False,
    expected=True,
    source=_SOURCE,
    formula=replace(formulas.CONVERGENCE, by_default=False),
    search_defaults={"b": 1, "X": 1},
    figure=DELTA_AGAINST_THE_LP,
)


# If some cut has a component with two cycles, there are weights for which it does not.


def _obstacle(case: Case) -> Component | None:
    return obstacle(case.program, max_work=case.budget)


def _defeated(case: Case) -> Finding:
    program, part = case.program, case.once(_obstacle)
    assert part is not None
    w = part.defeating_weights(program.n)
    built = Case(program.with_weights(w), case.budget, case.max_iterations, case.variant)
    x = tuple(program.own(v, int(v in part.chosen)) for v in range(program.n))
    numbers = {"w": w, "x": x}
    optimum = Step(
        "optimum",
        f"With w = {vector(w)}, the LP's only optimum is {vector(x)}.",
        unless(built.unique and built.lp.x == x, f"with w = {vector(w)}, {vector(built.lp.x)} is as good"),
        numbers,
    )
    oscillates = Step(
        "oscillates",
        "With those weights min-sum does not converge.",
        unless(not built.limit.converges, f"with w = {vector(w)}, min-sum converges"),
        numbers,
    )
    covered = f"with w = {vector(w)}, min-sum misses the only optimum {vector(x)}"
    return Finding(until_broken([optimum, oscillates]), covered, numbers)


TWO_CYCLES = Statement(
    "two-cycles-fail",
    "Independent set can fail with two cycles",
    "If the edges that leave some independent set have a component with two cycles, there are weights for "
    "which the LP has one optimum, an integral one, and min-sum does not converge.",
    _defeated,
    (
        _IS_A_GRAPH,
        *THE_ALGORITHM,
        Hypothesis(
            "two-cycles",
            "the edges that leave some independent set have a component with two cycles",
            lambda case: unless(case.once(_obstacle) is not None, "no independent set has such a component"),
            droppable=False,
        ),
    ),
    in_paper=False,
    expected=True,
    source=_SOURCE,
    search_defaults={"b": 1, "X": 1, "weights": 1},
    showcase="k23",
)
