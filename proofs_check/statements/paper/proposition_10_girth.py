"""Proposition 10: the bit-flip lift doubles the girth. The lift is in toolkit/lifts/flips.py.

Flipping a fixed set of bits everywhere is a symmetry of that lift, so one copy of a vertex stands for all.
"""

from proofs_check.statements.budgets import MAX_WRITTEN_LIFT
from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Figure, Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper.hypotheses import CYCLE
from proofs_check.statements.steps import Step, unless
from toolkit import OverBudget
from toolkit.lifts import Lift, bit_flip, write_out
from toolkit.lifts.covering import fits
from toolkit.lifts.cycles import Cycle, CycleSearch, search_cycles, walk_round
from toolkit.support.phrases import counted, share

#: The statements on girth speak of the factor graph alone.
ONLY_THE_GRAPH = {"weights": 1, "b": 1, "X": 1}


def _covers(lift: Lift) -> Step:
    if fits(lift, MAX_WRITTEN_LIFT):
        fault, how = write_out(lift).violation(), "at every vertex"
    else:
        copy = lift.above(0)
        matched = all(lift.back(e, lift.cross(e, copy)) == copy for e in range(lift.graph.edges))
        fault, how = unless(matched, "an edge differs at its two ends"), "at one copy of each edge"
    return Step(
        "covering-map",
        f"The bit-flip lift, of fold {lift.fold}, covers the factor graph (checked {how}).",
        fault,
        {"fold": lift.fold.exact or str(lift.fold)},
        basis="lift",
        notes=("It names each copy by one bit for each edge, and crossing an edge flips that edge's bit.",),
        cites="the proof of Proposition 10, first paragraph",
    )


def no_short_cycle(case: Case, flips: int, search: CycleSearch) -> Step:
    """The search after so many flips found nothing."""
    girth, found = len(case.cycle or ()) << flips, search.cycle or ()
    return Step(
        "no-short-cycle",
        f"After {counted(flips, 'bit flip')}, a search from "
        f"{share(search.fibres, case.program.n, 'variable')} finds no cycle below {girth}.",
        unless(not found, f"there is a cycle of length {len(found)}"),
        {"flips": flips, "girth": girth, "fibres": search.fibres},
        {"cycle": [vertex for vertex, _ in found]} if found else {},
        "lift",
        cites="the proof of Proposition 10, second paragraph",
    )


def long_cycle(lift: Lift, base: Cycle, rounds: int) -> Step:
    """The cycle that attains the girth."""
    walk = walk_round(lift, base, rounds * len(base))
    return Step(
        "long-cycle",
        f"A walk round a shortest cycle of the factor graph first closes after {rounds} rounds, "
        f"at length {len(walk) - 1}.",
        unless(walk[0] == walk[-1] and len(set(walk)) == len(walk) - 1, "it closes sooner, or not then"),
        {"length": len(walk) - 1},
        {"cycle": [vertex for vertex, _ in base]},
        "lift",
        cites="the proof of Proposition 10: each edge is crossed an even number of times",
    )


def search_after(case: Case, flips: int) -> CycleSearch:
    """A search for a cycle below the doubled girth. After one flip it must get through one fibre at least."""
    lift, girth = bit_flip(case.program.graph, flips), len(case.cycle or ()) << flips
    search = search_cycles(lift, girth, case.budget)
    if flips == 1 and not search.searched:
        search = search_cycles(lift, girth, case.allows.first_cycle_search)
        if not search.searched and not search.cycle:
            raise OverBudget(
                "not one fibre of the bit-flip lift could be searched for cycles", limit="budget"
            )
    return search


def extent(case: Case, search: CycleSearch) -> str:
    """How far a search got."""
    return f"a search for shorter cycles from {share(search.fibres, case.program.n, 'variable')}"


def _conclusion(case: Case) -> Finding:
    base, lift, search = case.cycle or (), bit_flip(case.program.graph), case.once(search_after, 1)
    return Finding(
        (_covers(lift), no_short_cycle(case, 1, search), long_cycle(lift, base, 2)),
        f"girth {len(base)} becomes {2 * len(base)}, by {extent(case, search)}",
        complete=search.complete,
        limit=None if search.complete else "budget",
    )


PROPOSITION_10 = Statement(
    "proposition-10",
    "Proposition 10 (girth doubling)",
    "The bit-flip lift has at least twice the girth of the factor graph.",
    _conclusion,
    (CYCLE,),
    expected=True,
    source="Section 4.2",
    search_defaults=ONLY_THE_GRAPH,
    figure=Figure("bit-flip", "A shortest cycle, and the cycle over it."),
)
