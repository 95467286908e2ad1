"""The errata, each recomputed on a witness that is read with only its own fault left uncorrected.

They concern the arXiv source. Four make a statement false as printed. The other six are slips of wording
or cases left undefined.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import partial
from itertools import combinations, product
from typing import Any, Literal

from proofs_check.statements.case import Case
from proofs_check.statements.checking import check
from proofs_check.statements.proving import prove
from proofs_check.statements.results import Result
from toolkit import Program, example
from toolkit.formats import to_dict
from toolkit.lp import solve_lp
from toolkit.support.phrases import counted, interval, number, vector
from toolkit.trees import AlternatingTree, Hybrids

Kind = Literal["false-as-printed", "wording"]

#: The two classes of errata, with their headings.
KINDS: Mapping[Kind, str] = {
    "false-as-printed": "Statements that are false as printed",
    "wording": "Slips of wording, and cases left undefined",
}


@dataclass(frozen=True)
class Reading:
    """One reading of a place in the text.

    Attributes
    ----------
    text : str
    stands : bool
        Whether it is borne out on the witness. If it excludes the witness, it must hold `elsewhere`.
    evidence : str
        What was computed.
    elsewhere : Program or None
        An instance to which it applies, if it does not apply to the witness.
    """

    text: str
    stands: bool
    evidence: str
    _: KW_ONLY
    elsewhere: Program | None = None

    def to_dict(self) -> dict[str, Any]:
        """The reading as JSON data."""
        return vars(self) | {"elsewhere": to_dict(self.elsewhere) if self.elsewhere else None}


@dataclass(frozen=True)
class Erratum:
    """A place where the text needs a correction.

    Attributes
    ----------
    number : int
    place : str
    witness : Program
        An instance that tells the two readings apart.
    printed, corrected : Reading
    kind : "false-as-printed" or "wording"
    reproduces : bool
        Whether the corrected reading stands and the printed one does not.
    """

    number: int
    place: str
    witness: Program
    printed: Reading
    corrected: Reading
    kind: Kind = "wording"

    @property
    def reproduces(self) -> bool:
        """Whether the printed reading fails on the witness and the corrected one does not."""
        return self.corrected.stands and not self.printed.stands

    def to_dict(self) -> dict[str, Any]:
        """The erratum as JSON data."""
        readings = {"printed": self.printed.to_dict(), "corrected": self.corrected.to_dict()}
        facts = {"number": self.number, "place": self.place, "kind": self.kind, "reproduces": self.reproduces}
        return facts | {"witness": to_dict(self.witness)} | readings


Readings = tuple[Reading, Reading]


def _judged(text: str, results: Iterable[Result]) -> Reading:
    results = list(results)
    return Reading(text, all(results), " ".join(f"{r.statement} {_outcome(r)}." for r in results))


def _outcome(result: Result) -> str:
    if result:
        return f"holds ({result.reason})"
    return f"is {result.verdict.replace('-', ' ')}: {result.reason}"


def _excluding(text: str, statements: list[str], witness: Case, elsewhere: Program) -> Reading:
    """A correction that adds a hypothesis. The witness misses it, and the statements hold `elsewhere`."""
    here, there = check(witness, statements), _judged(text, check(elsewhere, statements))
    excluded = all(result.verdict == "not-applicable" for result in here)
    evidence = f"On the witness it {here[0].reason}. On {elsewhere!r} it applies: {there.evidence}"
    return Reading(text, excluded and there.stands, evidence, elsewhere=elsewhere)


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
        _excluding("b is integral, as the abstract has it.", ids, case, example("triangle")),
    )


def _intersection(case: Case) -> Readings:
    return (
        _judged(
            "Any value common to an even and an odd delta is the only one, and is the LP's.",
            check(case, "corollary-6-as-printed"),
        ),
        _excluding(
            "That follows if the even maximum equals the odd minimum.",
            ["corollary-6"],
            case,
            example("four-cycle"),
        ),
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


def _margin(case: Case, corrected: str) -> Readings:
    return (
        _judged("c(P, w) <= w_max.", check(case, "definition-16-as-printed")),
        _judged(corrected, check(case, "definition-16")),
    )


def _single_point(case: Case) -> Readings:
    printed, here = _margin(case, "That needs a second point in P. Without one, c is a minimum over nothing.")
    elsewhere = example("single")
    there = _judged(here.text, check(elsewhere, "definition-16-as-printed"))
    evidence = f"On the witness we take c as infinite. On {elsewhere!r} it applies: {there.evidence}"
    return printed, Reading(here.text, here.stands and there.stands, evidence, elsewhere=elsewhere)


def _senses(case: Case) -> Readings:
    program = case.program
    lowest = solve_lp(program.with_weights([-w for w in program.w])).x
    return (
        Reading(
            "A packing minimises w x, and a covering maximises it.",
            program.value(lowest) == case.lp.value,
            f"That asks for {vector(lowest)}, worth {number(program.value(lowest))}. Definition 1 asks for "
            f"{vector(case.lp.x)}, worth {number(case.lp.value)}.",
        ),
        Reading(
            "The two words are swapped. Definition 1 and the rest of the paper have them right.",
            case.right_from is not None,
            f"Algorithm 1 ends at {vector(case.limit.even.estimate)}.",
        ),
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

    Returns
    -------
    list of Erratum
        By number.

    Examples
    --------
    >>> all(erratum.reproduces for erratum in errata())
    True
    >>> [erratum.number for erratum in errata() if erratum.kind == "false-as-printed"]
    [1, 2, 3, 5]
    """
    negative = partial(_margin, corrected="That holds for w >= 0. In general c <= max |w|.")
    five_cycle = Program("packing", [[v, (v + 1) % 5] for v in range(5)], b=[1, 1, 2, 1, 1])
    places: list[tuple[str, Kind, Program, Callable[[Case], Readings]]] = [
        ("Algorithm 1, step 3(a)", "false-as-printed", example("own-term"), _own_term),
        ("Definition 1", "false-as-printed", example("fractional-b"), _real_b),
        ("Corollary 6", "false-as-printed", example("tie"), _intersection),
        ("The skinny tree", "wording", example("single"), _skinny_degree),
        ("After Definition 16", "false-as-printed", example("negative-weights"), negative),
        ("The introduction, on the two problems", "wording", example("own-term"), _senses),
        ("After Definition 16", "wording", Program("packing", [[0]], X=0), _single_point),
        ("Theorem 7", "wording", Program("covering", [[0, 1]], w=[1, 2]), _covering_delta),
        ("The introduction, on trees", "wording", example("tie"), _on_trees),
        ("The proof of Theorem 4", "wording", five_cycle, _two_neighbours),
    ]
    return [
        Erratum(k, place, program, *readings(Case(program)), kind)
        for k, (place, kind, program, readings) in enumerate(places, start=1)
    ]
