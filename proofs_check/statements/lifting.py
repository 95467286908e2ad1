"""The statements about lifts: Theorem 9, Proposition 10 and Corollary 11."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, cycle, islice

from proofs_check.statements.case import ESSENTIAL, Case, midpoint
from proofs_check.statements.declaration import Statement
from proofs_check.statements.hypotheses import CYCLE, INTEGRAL_B
from proofs_check.statements.results import Finding, Step, unless, until_broken
from toolkit import OverBudget
from toolkit.lifts import Lift, bit_flip, realize, write_out
from toolkit.lifts.covering import fits
from toolkit.lifts.cycles import Cycle, CycleSearch, search_cycles
from toolkit.lp import solve_lp
from toolkit.lp.face import RationalPoint
from toolkit.support.phrases import counted, number, share, vector

_MAX_WRITTEN = 20_000
_MAX_FLIPS = 3


def _points(case: Case) -> Iterator[tuple[str, RationalPoint]]:
    """Feasible points to realize: optima, one that is no vertex, and any that strain a fractional b."""
    program, x = case.program, case.lp.x
    yield "the LP optimum", x
    if not case.unique:
        yield "the midpoint of two optima", midpoint(case)
    shrunk = tuple(program.own(v, program.own(v, k) * Fraction(2 - v % 2, 3)) for v, k in enumerate(x))
    if shrunk != x:
        yield "a point off the optimum", shrunk
    strained = [j for j, bound in enumerate(program.b) if bound.denominator > 1]
    for done, j in enumerate(strained):
        if done * (program.n + program.graph.edges) > case.budget:
            raise OverBudget(f"{done:,} of the rows with a fractional b were tried", limit="budget")
        row = set(program.rows[j])
        strain = program.with_weights([int(v in row) for v in range(program.n)])
        yield f"the point that strains {program.row_name(j)}", solve_lp(strain).x


def _realized(case: Case, what: str, x: RationalPoint) -> Step:
    program, realization = case.program, realize(case.program, x)
    M, written = realization.lift.M, fits(realization.lift, _MAX_WRITTEN)
    fault = realization.violation() or unless(realization.average() == x, "the average is not the point")
    if written and not fault:
        covering = write_out(realization.lift)
        assignment = realization.assignment(covering)
        fault = covering.violation() or covering.lift_program(program).violation(assignment)
        fault = fault or unless(covering.average(assignment) == x, "the written average is not the point")
    return Step(
        "realization",
        f"{what[0].upper()}{what[1:]}, {vector(x)}, is the average of a valid integral assignment "
        f"on a lift of fold {number(M)}, checked "
        + ("copy by copy." if written else "wherever a row's load changes."),
        fault and f"{what}, {vector(x)}, is not realized: {fault}",
        {"fold": M, "x": x},
        {"floor": realization.floor, "arc": realization.arc, "shifts": realization.lift.shifts},
        "lift",
    )


def _theorem_9(case: Case) -> Finding:
    steps = until_broken(_realized(case, what, x) for what, x in _points(case))
    folds = ", ".join(number(step.numbers["fold"]) for step in steps[:3])
    return Finding(steps, f"{counted(len(steps), 'feasible point')}, at folds {folds}")


def _covers(lift: Lift, base: Cycle) -> Step:
    if fits(lift, _MAX_WRITTEN):
        fault, how = write_out(lift).violation(), "checked at every vertex"
    else:
        walk = _wind(lift, base, len(base))
        mutual = all(here in lift.neighbours(there) for here in walk for there in lift.neighbours(here)[:20])
        fault, how = unless(mutual, "an edge differs at its two ends"), "checked along a cycle"
    claim = f"The bit-flip lift, of fold {lift.fold}, covers the factor graph ({how})."
    return Step("covering-map", claim, fault, {"fold": lift.fold.exact or str(lift.fold)}, basis="lift")


def _wind(lift: Lift, base: Cycle, length: int) -> list[tuple[int, object]]:
    """The walk in the lift that goes round and round a cycle of the base graph."""
    walk = [(base[0][0], lift.above(0))]
    for vertex, _ in islice(cycle(base), 1, length + 1):
        walk.append(next(lifted for lifted in lift.neighbours(walk[-1]) if lifted[0] == vertex))
    return walk


def _closes(lift: Lift, base: Cycle, rounds: int) -> Step:
    walk = _wind(lift, base, rounds * len(base))
    return Step(
        "long-cycle",
        f"A walk round a shortest cycle of the factor graph first closes after {rounds} rounds, "
        f"at length {len(walk) - 1}.",
        unless(walk[0] == walk[-1] and len(set(walk)) == len(walk) - 1, "it closes sooner, or not then"),
        {"length": len(walk) - 1},
        {"cycle": [vertex for vertex, _ in base]},
        "lift",
    )


def _search(case: Case, flips: int) -> CycleSearch:
    lift, girth = bit_flip(case.program.graph, flips), len(case.cycle or ()) << flips
    search = search_cycles(lift, girth, case.budget)
    if flips == 1 and not search.searched:
        search = search_cycles(lift, girth, ESSENTIAL * case.budget // 10)
    return search


def _no_short_cycle(case: Case, flips: int, search: CycleSearch) -> Step:
    girth, found = len(case.cycle or ()) << flips, search.cycle or ()
    fibres = share(search.fibres, case.program.n, "fibre")
    return Step(
        "no-short-cycle",
        f"After {counted(flips, 'bit flip')}, a search from {fibres} finds no cycle below {girth}.",
        unless(not found, f"there is a cycle of length {len(found)}"),
        {"flips": flips, "girth": girth, "fibres": search.fibres},
        {"cycle": [vertex for vertex, _ in found]} if found else {},
        "lift",
    )


def _first_search(case: Case) -> CycleSearch:
    search = case.once(_search, 1)
    if not search.searched and not search.cycle:
        raise OverBudget("not one fibre of the bit-flip lift could be searched for cycles", limit="budget")
    return search


def _extent(case: Case, search: CycleSearch) -> str:
    fibres = share(search.fibres, case.program.n, "fibre")
    return f"searched from {fibres}" + ("" if search.complete else ", as far as --budget allows")


def _proposition_10(case: Case) -> Finding:
    base, lift, search = case.cycle or (), bit_flip(case.program.graph), _first_search(case)
    steps = _covers(lift, base), _no_short_cycle(case, 1, search), _closes(lift, base, 2)
    return Finding(steps, f"girth {len(base)} becomes {2 * len(base)}; {_extent(case, search)}")


def _corollary_11(case: Case) -> Finding:
    base, last = case.cycle or (), _first_search(case)
    steps = [_no_short_cycle(case, 1, last)]
    for flips in count(2):
        # A search costs about the square of the one before it.
        if flips > _MAX_FLIPS or not last.complete or last.work**2 > case.budget * case.program.n // 4:
            break
        search = _search(case, flips)
        if not search.complete and not search.cycle:
            break
        steps.append(_no_short_cycle(case, flips, last := search))
    girth = steps[-1].numbers["girth"]
    flips = _MAX_FLIPS if len(base) < 200 else 1
    steps.append(_closes(bit_flip(case.program.graph, flips), base, 2**flips))
    return Finding(
        tuple(steps), f"girth {girth} >= 2^{girth.bit_length() - 1} is reached; {_extent(case, last)}"
    )


THEOREM_9 = Statement(
    "theorem-9",
    "Theorem 9 (realization)",
    "Every rational feasible point is the average of a valid integral assignment on some lift.",
    _theorem_9,
    (INTEGRAL_B,),
)
PROPOSITION_10 = Statement(
    "proposition-10",
    "Proposition 10 (girth doubling)",
    "The bit-flip lift has at least twice the girth of the factor graph.",
    _proposition_10,
    (CYCLE,),
)
COROLLARY_11 = Statement(
    "corollary-11",
    "Corollary 11 (any girth)",
    "For every k, repeated bit flips give a finite lift of girth at least 2^k.",
    _corollary_11,
    (CYCLE,),
    ("proposition-10",),
)
