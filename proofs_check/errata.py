"""Where the paper's text is wrong as printed, each fault recomputed on a witness.

These concern the arXiv source. Each witness is read with only its own fault left uncorrected.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

from proofs_check.statements import Case, Result, check, prove
from toolkit import Program, example
from toolkit.formats import to_dict
from toolkit.lp import solve_lp
from toolkit.support.phrases import counted, interval, vector
from toolkit.trees import AlternatingTree, Hybrids

__all__ = ["Erratum", "Reading", "errata"]


@dataclass(frozen=True)
class Reading:
    """One reading of the text, whether it `stands` on the witness, and the `evidence` computed there."""

    text: str
    stands: bool
    evidence: str


@dataclass(frozen=True)
class Erratum:
    """A fault at a `place` of the paper, with the `printed` and the `corrected` reading on `witness`."""

    number: int
    place: str
    witness: Program
    printed: Reading
    corrected: Reading

    @property
    def reproduces(self) -> bool:
        """Whether the printed reading fails on the witness and the corrected one does not."""
        return self.corrected.stands and not self.printed.stands

    def to_dict(self) -> dict[str, Any]:
        """The erratum as JSON data."""
        readings = {"printed": dict(vars(self.printed)), "corrected": dict(vars(self.corrected))}
        facts = {"number": self.number, "place": self.place, "reproduces": self.reproduces}
        return facts | {"witness": to_dict(self.witness)} | readings


Readings = tuple[Reading, Reading]


def _judged(text: str, results: Iterable[Result]) -> Reading:
    results = list(results)
    stands = all(result.verdict in ("holds", "not-applicable") for result in results)
    return Reading(text, stands, ". ".join(f"{r.statement} {r.verdict}: {r.reason}" for r in results) + ".")


def _own_term(case: Case) -> Readings:
    return (
        _judged(
            "mu_v is the sum of the incoming messages.",
            check(case, ["lemma-13-as-printed", "theorem-4-as-printed"]),
        ),
        _judged("mu_v also has the variable's own term w_v beta.", check(case, ["lemma-13", "theorem-4"])),
    )


def _real_b(case: Case) -> Readings:
    ids = ["theorem-4", "theorem-9"]
    return (
        _judged("b may be any non-negative real vector.", check(case, ids, drop="integral-b")),
        _judged("b is integral, as the abstract has it.", check(case, ids)),
    )


def _intersection(case: Case) -> Readings:
    return (
        _judged(
            "Any value common to an even and an odd delta is the only one, and is the LP's.",
            check(case, "corollary-6-as-printed"),
        ),
        _judged("That follows if the even maximum equals the odd minimum.", check(case, "corollary-6")),
    )


def _hybrids(result: Result) -> Hybrids:
    built = result.runs[0].hybrids
    assert isinstance(built, Hybrids), "the witnesses are small enough to be written out"
    return built


def _printed_skinny_trees(alternating: AlternatingTree) -> int:
    """How many sets of nodes meet the printed conditions on degrees."""
    tree, others = alternating.tree, alternating.nodes[1:]

    def meets(nodes: set[int]) -> bool:
        return all(node == 0 or tree.parent[node] in nodes for node in nodes) and all(
            len(nodes.intersection(children)) == (1 if tree.depth[node] % 2 else len(children))
            for node, children in alternating.children.items()
            if node in nodes
        )

    return sum(meets({0, *chosen}) for k in range(len(others) + 1) for chosen in combinations(others, k))


def _skinny_degree(case: Case) -> Readings:
    result = prove(case, 0, 2)
    built = _hybrids(result)
    count, childless = _printed_skinny_trees(built.alternating), built.tally.childless
    return (
        Reading(
            "Every constraint of a skinny tree has degree 2.",
            count > 0,
            f"At t = 2 and beta = 0, {counted(count, 'subtree')} of the alternating tree qualify.",
        ),
        Reading(
            "A constraint with no child in the alternating tree has degree 1.",
            bool(result),
            f"With {counted(childless, 'constraint')} of degree 1, the proof {result.verdict}.",
        ),
    )


def _margin(corrected: str) -> Callable[[Case], Readings]:
    return lambda case: (
        _judged("c(P, w) <= w_max.", check(case, "definition-16-as-printed")),
        _judged(corrected, check(case, "definition-16")),
    )


def _senses(case: Case) -> Readings:
    lowest = solve_lp(case.program.with_weights([-w for w in case.program.w])).x
    odd = case.trace[1].estimate
    return (
        Reading(
            "A packing minimises w x, and a covering maximises it.",
            all(estimate <= x for estimate, x in zip(odd, lowest, strict=True)),
            f"The estimate {odd} at t = 1 is above the minimum {vector(lowest)}, against Theorem 4.",
        ),
        _judged("A packing maximises and a covering minimises (Definition 1).", check(case, "theorem-4")),
    )


def _covering_delta(case: Case) -> Readings:
    inner = Case(case.program.complement()).trace[2]
    return (
        Reading(
            "Theorem 7 speaks of delta, which Algorithm 2 computes only for the complement.",
            all(low <= x for low, x in zip(inner.low, case.x_min, strict=True)),
            f"At t = 2 those sets are {', '.join(interval(*ends) for ends in inner.delta)}, "
            f"and x_min = {vector(case.x_min)}.",
        ),
        _judged("Its delta is X minus the complement's.", check(case, "theorem-7")),
    )


def _on_trees(case: Case) -> Readings:
    program, even, odd = case.program, case.limit.even, case.limit.odd
    valid = list(filter(program.is_feasible, product(*(range(most + 1) for most in program.X))))
    optima = [x for x in valid if program.value(x) == max(map(program.value, valid))]
    ranges = tuple((min(values), max(values)) for values in zip(*optima, strict=True))
    return (
        Reading(
            "On a factor graph that is a tree, min-sum is optimal.",
            even.estimate in optima or odd.estimate in optima,
            f"Its output alternates between {even.estimate} and {odd.estimate}. "
            f"The optima are {', '.join(map(vector, optima))}.",
        ),
        Reading(
            "Each delta is the set of that variable's optimal values, but they need not fit together.",
            even.delta == odd.delta == ranges,
            f"The sets delta settle at {', '.join(interval(*ends) for ends in even.delta)}.",
        ),
    )


def _two_neighbours(case: Case) -> Readings:
    result = prove(case, 0, 2)
    built, steps = _hybrids(result), dict[Any, list[int]]()
    for p in set(built.skinny).intersection(built.ball.tree.variables):
        for row in built.ball.lift.neighbours(built.ball.image[p]):
            steps.setdefault(row, []).append(built.y[p] - built.alternating.x[p])
    alike = [
        case.program.row_name(j - case.program.n) for (j, _), moves in steps.items() if abs(sum(moves)) > 1
    ]
    return (
        Reading(
            "Of a constraint's two neighbours in the skinny tree, y raises one and lowers the other.",
            not alike,
            f"At root x0, t = 2 and beta = 0, y moves both alike at {', '.join(alike) or 'no row'}.",
        ),
        Reading(
            "A constraint just outside the ball may have several, and y lowers them all.",
            bool(result),
            f"y is checked on every row of the lift, and the proof {result.verdict}.",
        ),
    )


def errata() -> list[Erratum]:
    """Recompute every erratum.

    >>> all(erratum.reproduces for erratum in errata())
    True
    """
    faults = [
        ("Algorithm 1, step 3(a)", example("own-term"), _own_term),
        ("Definition 1", example("fractional-b"), _real_b),
        ("Corollary 6", example("tie"), _intersection),
        ("The skinny tree", example("single"), _skinny_degree),
        (
            "After Definition 16",
            example("negative-weights"),
            _margin("That holds for w >= 0. In general c <= max |w|."),
        ),
        ("The introduction, on the two problems", example("own-term"), _senses),
        ("After Definition 16", Program("packing", [[0]], X=0), _margin("That needs a second point in P.")),
        ("Theorem 7", Program("covering", [[0, 1]], w=[1, 2]), _covering_delta),
        ("The introduction, on trees", example("tie"), _on_trees),
        (
            "The proof of Theorem 4",
            Program("packing", [[v, (v + 1) % 5] for v in range(5)], b=[1, 1, 2, 1, 1]),
            _two_neighbours,
        ),
    ]
    return [
        Erratum(number, place, program, *readings(Case(program)))
        for number, (place, program, readings) in enumerate(faults, start=1)
    ]
