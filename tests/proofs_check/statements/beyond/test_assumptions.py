"""Which statements need a zero start, parallel updates and no damping, as docs/variants.md lists them."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from proofs_check.statements import STATEMENTS, Case, check
from proofs_check.statements.verdicts import conclude
from tests.toolkit.minsum.literal_variants import loopy_program, some_variant
from toolkit import Program, example
from toolkit.families import graph_program
from toolkit.minsum import Variant
from toolkit.minsum.messages import Messages
from toolkit.sampling import random_program

ASSUMPTIONS = ("zero-start", "parallel", "undamped")
SWEEPS, DAMPED = Variant(schedule="sequential"), Variant(damping="3/4")
TRIANGLE, SQUARE = example("triangle"), Program("packing", [[0, 1], [1, 2], [2, 3], [3, 0]])
ON_THE_TRIANGLE = {
    "zero-start": (TRIANGLE, Variant(start=[[-2, 0], [0, 0], [-2, 0]])),
    "parallel": (TRIANGLE, SWEEPS),
    "undamped": (TRIANGLE, DAMPED),
}
CONVERGING = {
    "zero-start": (SQUARE, Variant(start=[[0, -1], [-1, 0], [0, -1], [-1, 0]])),
    "parallel": (
        Program("packing", [[1, 2], [2, 0], [2, 0], [0, 4], [3, 2], [2, 3]], w=[3, 2, 4, 2, 4]),
        SWEEPS,
    ),
    "undamped": (TRIANGLE, DAMPED),
}
EVERY_T = ("theorem-4", "corollary-5", "corollary-6", "theorem-7", "lemma-13", "corollary-15", "dual-bracket")
WITNESSES = {
    **dict.fromkeys(EVERY_T, ON_THE_TRIANGLE),
    **dict.fromkeys(("necessary-condition", "independent-set"), CONVERGING),
    "matching": {name: CONVERGING[name] for name in ("zero-start", "undamped")},
    "theorem-17": {
        "zero-start": (example("negative-weights"), Variant(start=[[2, 2]])),
        "undamped": (example("slow-matching"), DAMPED),
    },
}


@pytest.mark.parametrize(
    ("statement", "name"), [(s, name) for s, found in WITNESSES.items() for name in found]
)
def test_an_assumption_is_needed(statement, name):
    program, variant = WITNESSES[statement][name]
    case = Case(program, 20_000, variant=variant)
    assert conclude(STATEMENTS[statement], case).hypothesis == name
    result = conclude(STATEMENTS[statement], case, [name])
    assert (result.verdict, result.dropped) == ("refuted", (name,))


def test_a_statement_without_them_does_not_depend_on_the_variant():
    free = [s for s in STATEMENTS.values() if not {h.name for h in s.hypotheses} & set(ASSUMPTIONS)]
    variant = Variant(start="random", schedule="sequential", damping="9/10")
    assert len(free) >= 7
    for name in ("triangle", "four-cycle"):
        here, there = (check(example(name), free, budget=20_000, variant=v) for v in (None, variant))
        assert [(r.verdict, r.complete) for r in here] == [(r.verdict, r.complete) for r in there]


def test_theorem_17_keeps_its_bound_from_any_start_and_on_any_schedule():
    rng, spare = random.Random(0), []
    path = graph_program("matching", 4, [(0, 1), (1, 2), (2, 3)], w=[2, 3, 2], b=2, X=2)
    for program in (path, *map(example, ("slow-matching", "four-cycle", "edge-cover", "own-term", "single"))):
        case = Case(program)
        for _ in range(40):
            start = [[rng.choice([-9, -2, 0, 9]) for _ in row] for row in program.rows]
            sweeps = {"schedule": "sequential", "order": rng.sample(range(program.m), program.m)}
            variant = Variant(start=start, **rng.choice([{}, sweeps]))
            result = conclude(STATEMENTS["theorem-17"], case.under(variant), ASSUMPTIONS)
            assert result and result.complete, (program, variant)
            spare.append(result.numbers["promised"] - result.numbers["right_from"])
    assert min(spare) <= 1


def test_verdicts_under_any_variant_agree_with_a_longer_run():
    verdicts, periods = Counter(), set()
    for seed in range(90):
        program = loopy_program(seed) if seed % 2 else random_program(seed)
        case = Case(program, 20_000, 40, replace(some_variant(program, seed), as_printed=False))
        messages, estimates, variables = Messages(program, case.variant), [], range(program.n)
        high = [(t % 2 == 0) == (program.kind == "packing") for t in range(2 * case.trace.last + 12)]
        for is_high in high:
            estimates.append(tuple(messages.delta()[is_high]))
            messages.step()
        true = {
            "theorem-4": all(
                x[v] >= case.x_max[v] if is_high else x[v] <= case.x_min[v]
                for x, is_high in zip(estimates, high, strict=True)
                for v in variables
            ),
            "corollary-6": all(
                case.x_min[v] == value == case.x_max[v]
                for v in variables
                for value in {x[v] for x in estimates[::2]} & {x[v] for x in estimates[1::2]}
            ),
            **dict.fromkeys(
                ("necessary-condition", "converse"),
                case.unique and set(estimates[case.trace.last :]) == {case.lp.x},
            ),
        }
        for statement, expected in true.items():
            verdict = conclude(STATEMENTS[statement], case, ASSUMPTIONS).verdict
            assert verdict != ("refuted" if expected else "holds"), (statement, seed)
            assert verdict != "holds" or case.trace.covers_every_t
            verdicts[statement, verdict] += 1
        periods.add(case.trace.period)
    assert {None, 1, 2, 3} <= periods
    assert all(verdicts[statement, "holds"] and verdicts[statement, "refuted"] for statement in true)
    assert verdicts["necessary-condition", "incomplete"]
