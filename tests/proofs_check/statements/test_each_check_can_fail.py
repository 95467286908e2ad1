"""Each comparison of each step fails by itself, when only the thing that it reads is corrupt."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_check.statements import Case, Finding, Statement, Step, check, prove
from proofs_check.statements.forward.schedule import Runner
from proofs_check.statements.forward.work import Work
from proofs_check.statements.paper import as_printed, proposition_10_girth
from proofs_check.statements.paper import corollary_11_any_girth as corollary_11
from proofs_check.statements.paper import corollary_15_delta_on_the_tree as corollary_15
from proofs_check.statements.paper import definition_16_margin as definition_16
from proofs_check.statements.paper import lemma_13_tree_dp as lemma_13
from proofs_check.statements.paper import steps_into_the_lift as lifting
from proofs_check.statements.paper import steps_of_the_exchange as exchange
from proofs_check.statements.paper import theorem_04_oscillation as theorem_4
from proofs_check.statements.paper import theorem_09_realization as theorem_9
from proofs_check.statements.paper import theorem_17_convergence as theorem_17
from proofs_check.statements.paper.claim_03_complement import optimality_fault
from proofs_check.statements.solved_trees import by_depth, solved_trees
from proofs_check.statements.verdicts import conclude
from toolkit import InputError, Program, example
from toolkit.lifts import CoveringMap, bit_flip, realize
from toolkit.lp import Margin
from toolkit.minsum import Decision, Variant
from toolkit.trees import Ball, PathPrefixTree, TreeDP

HALF = Fraction(1, 2)


def corrupt(thing, **values):
    vars(thing).update(values)
    return thing


def case_of(instance, **values):
    return corrupt(Case(example(instance) if isinstance(instance, str) else instance), **values)


def start(name, root=0, t=2, proof=theorem_4.PROOF, max_size=1000):
    return next(Runner(proof, Work(case_of(name), 10**7)).exchanges(root, t, max_size))


def path(**tally):
    run = start("four-cycle", 0, 14, theorem_17.PROOF)
    corrupt(run.hybrids, tally=replace(run.hybrids.tally, **tally))
    return run


def fault(case, statement):
    return (check(case, statement)[0].witness or {}).get("reason")


def test_optimality():
    program, x, dual = example("triangle"), (HALF,) * 3, (HALF,) * 3
    assert optimality_fault(program, x, dual) is None
    assert "holds 3/2 > 1" in optimality_fault(program, (1, HALF, 0), dual)
    assert "negative" in optimality_fault(program, x, (1, 1, -HALF))
    assert "the dual's bound is 3/2" in optimality_fault(program, (1, 0, 0), dual)


@pytest.mark.parametrize("change", [{"w": [2, 1, 1]}, {"kind": "packing"}])
def test_a_complement_that_is_another_program(monkeypatch, change):
    other = Program(**{"kind": "covering", "rows": example("triangle").rows} | change)
    monkeypatch.setattr(Program, "complement", lambda self: other)
    assert fault(example("triangle"), "claim-3") == "A, w or X differ"


def test_a_mirror_image_that_is_not_optimal(monkeypatch):
    case, other = case_of("triangle"), example("triangle").complement()
    monkeypatch.setattr(Program, "violation", lambda self, x: "outside" if self == other else None)
    assert fault(case, "claim-3") == "outside"
    monkeypatch.undo()
    assert check(Program("packing", [[0, 1]], offset=5), "claim-3")[0]


def test_a_realization(monkeypatch):
    realization = realize(example("triangle"), (HALF,) * 3)
    assert theorem_9.realization_fault(realization, (HALF, HALF, 0)) == "the average of x~ is not x"
    with monkeypatch.context() as patch:
        patch.setattr(CoveringMap, "violation", lambda self: "no covering")
        assert "no covering" in fault(example("triangle"), "theorem-9")
    with monkeypatch.context() as patch:
        patch.setattr(
            type(realization), "assignment", lambda self, covering: (1,) * len(covering.variable_of)
        )
        assert "holds 2 > 1" in fault(example("triangle"), "theorem-9")
    monkeypatch.setattr(CoveringMap, "average", lambda self, assignment: ())
    assert "the written average" in fault(example("triangle"), "theorem-9")


def test_the_girth_and_the_ball(monkeypatch):
    run = start("triangle", t=3)
    optimum, high = run.tree.optimum, run.tree.optimum.high_girth(3)
    for girth, flips, ok in ((6, 1, False), (12, 0, False), (13, 0, True), (4, 2, True)):
        corrupt(optimum, high_girth={3: high._replace(girth=girth, flips=flips)}.get)
        assert lifting.girth(optimum, 3).ok == ok
    monkeypatch.setattr(Ball, "violation", lambda self: "two walks meet")
    assert lifting.ball(start("triangle").tree).fault == "two walks meet"
    assert not lifting.ball(start("triangle", max_size=0).tree).executed


def test_z():
    for z, reason in (
        ((0, 0, 0, 1, 1, 0, 0, 1, 1), "holds 2 > 1"),
        ((1, 0, 0, 0, 0, 0, 0, 1, 0), "another value"),
    ):
        run = start("triangle")
        corrupt(run, alternating=replace(run.alternating, z=z))
        assert reason in exchange.tree_optimum(run).fault


def test_a_root_that_does_not_alternate_or_move():
    for beta in (1, 2):
        assert exchange.alternating_tree(corrupt(start("triangle", max_size=0), beta=beta)).fault
    for max_size in (0, 1000):
        run = start("triangle", max_size=max_size)
        assert run.hybrids and exchange.theta_valid(corrupt(run, beta=1), "").fault == "the root did not move"


@pytest.mark.parametrize(
    ("name", "root", "change", "reason"),
    [
        ("single", 0, {0: 1}, "the bound of x0 is tight"),
        ("own-term", 0, {1: -1}, "the bound of x1 is tight"),
        ("triangle", 0, {0: 2, 1: -1, 2: -2}, "C0 is tight"),
        ("triangle-cover", 0, {0: -1}, "C0 is tight"),
        ("triangle", 0, {0: 5000, 1: -5000, 2: -5000}, "the fold is below 10000"),
        ("triangle", 0, {0: 4096, 1: -4096, 2: -4096}, None),
        ("triangle-cover", 0, {0: 1}, None),
        ("b-matching", 0, {2: -1, 3: 1}, None),
    ],
)
def test_the_average(name, root, change, reason):
    run = start(name, root)
    corrupt(run.hybrids, change=change)
    found = exchange.average_feasible(run).fault
    assert reason in found if reason else found is None


def test_the_gain():
    assert "does not gain" in theorem_4.theta_no_worse(corrupt(start("triangle"), gain=0)).fault
    run = start("triangle")
    corrupt(run.tree, mu=(2, Fraction(5, 2)))
    assert "better than the DP's" in theorem_4.theta_no_worse(run).fault


@pytest.mark.parametrize(
    ("name", "delta", "best", "strict", "reason"),
    [
        ("triangle", (1, 1), (0, 1), False, "the tree's best"),
        ("triangle", (0, 0), (0,), False, "does not get past 0"),
        ("triangle", (0, 1), (0, 1), False, None),
        ("triangle", (0, 1), (0, 1), True, "does not get past 0"),
        ("triangle-cover", (1, 1), (1,), False, "does not get past 1"),
        ("triangle-cover", (0, 1), (0, 1), False, None),
        ("triangle-cover", (0, 1), (0, 1), True, "does not get past 1"),
    ],
)
def test_the_decision(monkeypatch, name, delta, best, strict, reason):
    run = start(name)
    corrupt(run.tree, best=best)
    monkeypatch.setattr(
        exchange, "decision_at", lambda case, t: Decision(case.program, t, delta[:1], delta[1:])
    )
    found = exchange.decision(run, strict=strict, cites="").fault
    assert reason in found if reason else found is None


@pytest.mark.parametrize(("held", "least"), [(0, 1), (1, 14), (2, 27)])
def test_the_length_of_the_path(held, least):
    def leaves(changed, held):
        return theorem_17.leaves(
            path(even=Counter({0: changed + held}), odd=Counter(), held=Counter({0: held}))
        )

    assert leaves(least, held).ok and leaves(least - 1, held).fault == "the path is too short"
    assert leaves(100, 3).fault == "L has more than two"
    assert theorem_17.path(path(max_degree=2)).ok and not theorem_17.path(path(max_degree=3)).ok


def test_the_closing_inequality():
    assert theorem_17.margin(corrupt(path(), loss=Fraction(3, 4))).ok
    assert not theorem_17.margin(corrupt(path(), loss=Fraction(74, 100))).ok
    assert "does not gain" in theorem_17.closing_inequality(corrupt(path(), gain=2)).fault
    assert "guaranteed" in theorem_17.closing_inequality(corrupt(path(), gain=HALF, loss=HALF)).fault
    assert theorem_17.closing_inequality(corrupt(path(), gain=Fraction(3, 4), loss=Fraction(3, 4))).ok
    run = path()
    corrupt(run.case, c=0)
    assert "guaranteed gain is 0" in theorem_17.closing_inequality(run).fault


def test_the_margin():
    nowhere = Margin(float("inf"), None)
    assert fault(case_of("single", margin=nowhere), "definition-16") == "P has another point"
    assert (
        fault(case_of(Program("packing", [[0]], w=-1), margin=nowhere), "definition-16")
        == "P has another point"
    )
    point = Program("packing", [[0]], b=0)
    assert fault(case_of(point, unique=False), "definition-16") == "P has another point"
    assert fault(case_of(point, margin=Margin(1, None)), "definition-16") == "P has another point"
    assert "ratio" in fault(case_of("single", margin=Margin(1, (1,))), "definition-16")
    assert "x0" in fault(case_of("single", margin=Margin(1, (-1,))), "definition-16")
    assert "do not go together" in fault(
        case_of("tie", unique=True, margin=case_of("tie").margin), "definition-16"
    )


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [(1, 2, "holds"), (2, 3, "incomplete"), (1, 3, "incomplete"), (3, 4, "refuted"), (0, 1, "refuted")],
)
def test_bounds_on_the_margin(monkeypatch, low, high, verdict):
    monkeypatch.setattr(definition_16, "margin_bounds", lambda *_, **__: (low, high))
    monkeypatch.setattr(
        Case, "c", property(lambda self: (_ for _ in ()).throw(definition_16.OverBudget("too dear")))
    )
    assert check(example("own-term"), "definition-16")[0].verdict == verdict


def test_a_cycle_of_the_wrong_length():
    case = case_of("triangle")
    lift = bit_flip(case.program.graph)
    assert [proposition_10_girth.long_cycle(lift, case.cycle, rounds).ok for rounds in (1, 2, 4)] == [
        False,
        True,
        False,
    ]


def test_a_walk_that_does_not_close(monkeypatch):
    case = case_of("triangle")
    monkeypatch.setattr(proposition_10_girth, "walk_round", lambda *_: [0, 1, 2, 1])
    assert not proposition_10_girth.long_cycle(bit_flip(case.program.graph), case.cycle, 2).ok


def test_a_short_cycle_after_two_flips(monkeypatch):
    def search_after(case, flips):
        search = proposition_10_girth.search_after(case, 1)
        return search if flips == 1 else replace(search, cycle=case.cycle, complete=False)

    monkeypatch.setattr(corollary_11, "search_after", search_after)
    assert check(example("triangle"), "corollary-11")[0].witness["flips"] == 2


def test_an_assignment_that_corollary_15_cannot_show(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(PathPrefixTree, "violation", lambda self, z: "a row is too full")
        assert "no optimal assignment" in fault(example("triangle"), "corollary-15")
    assignment = TreeDP.assignment
    monkeypatch.setattr(TreeDP, "assignment", lambda self, beta: assignment(self, 1 - beta))
    assert "no optimal assignment" in fault(example("tie"), "corollary-15")


def test_corollary_15_is_decided_only_once_both_sides_repeat(monkeypatch):
    slow = case_of("four-cycle")
    assert [t for t in range(3, 16) if corollary_15._subtrees_repeat(slow, t)] == [13, 14, 15]
    assert not corollary_15._subtrees_repeat(Case(example("four-cycle"), budget=1), 15)
    with monkeypatch.context() as patch:
        patch.setattr(corollary_15, "_subtrees_repeat", lambda *_: False)
        assert check(slow, "corollary-15")[0].partial
    monkeypatch.setattr(corollary_15, "_subtrees_repeat", lambda *_: True)
    for case in (Case(slow.program, budget=5000), Case(slow.program, max_iterations=6)):
        assert check(case, "corollary-15")[0].partial
    case = case_of("triangle")
    record = case.trace
    corrupt(record, limit=replace(record.limit, cycle=record.limit.cycle * 2))
    assert check(case, "corollary-15")[0].partial


def test_lemma_13_is_decided_only_once_nothing_changes(monkeypatch):
    line = Program("packing", [[v, v + 1] for v in range(6)])
    assert [t for t in range(1, 9) if lemma_13._trees_are_whole(Case(line), t)] == [6, 7, 8]
    assert check(example("triangle").with_weights(0), "lemma-13")[0].complete
    assert check(example("triangle").with_weights(-1), "lemma-13")[0].partial
    monkeypatch.setattr(lemma_13, "_trees_are_whole", lambda *_: True)
    assert check(example("triangle"), "lemma-13")[0].partial


@pytest.mark.parametrize("own", ["decided", "sampled", "refuted"])
@pytest.mark.parametrize("other", ["decided", "sampled", "refuted"])
def test_lemma_13_as_printed_takes_the_worse_of_both_forms(monkeypatch, own, other):
    real = {
        "decided": lemma_13.equals_the_dp(case_of("own-term")),
        "sampled": lemma_13.equals_the_dp(case_of("triangle")),
        "refuted": lemma_13.equals_the_dp(case_of("own-term").under(Variant(as_printed=True))),
    }
    monkeypatch.setattr(
        as_printed, "equals_the_dp", lambda case: real[own if case.program.sense > 0 else other]
    )
    (result,) = check(example("tie"), "lemma-13-as-printed")
    assert result.verdict == (
        "refuted" if "refuted" in (own, other) else "incomplete" if "sampled" in (own, other) else "holds"
    )
    assert (result.witness or {}).get("complement", False) == (other == "refuted" != own)


@pytest.mark.parametrize(("parity", "value"), [(0, 0), (1, 1)])
def test_an_estimate_that_stays_at_the_wrong_end(parity, value):
    for statement in ("theorem-4", "corollary-5"):
        case = case_of("triangle")
        case.trace.low[parity::2, 0] = case.trace.high[parity::2, 0] = value
        assert check(case, statement)[0].witness["t"] % 2 == parity


def test_the_estimate_of_a_tie_is_one_end_of_it():
    assert [theorem_4.PROOF.conclusion(case_of("tie"), 0, t).ok for t in (1, 2)] == [True, True]


def test_a_complement_that_runs_at_another_pace():
    case = case_of("triangle")
    corrupt(case.trace, times=[0, 1, 4])
    assert check(case, "theorem-7")[0].witness["step"] == "complement"


def test_a_point_has_an_infinite_margin():
    results = check(Program("packing", [[0]], b=0), ["definition-16", "definition-16-as-printed"])
    assert [result.verdict for result in results] == ["holds", "refuted"]


def test_a_variant_misses_the_hypothesis_that_it_changes():
    variants = Variant(start="random"), Variant(schedule="sequential"), Variant(damping=HALF)
    missed = [check(example("tie"), "theorem-4", variant=variant)[0].hypothesis for variant in variants]
    assert missed == ["zero-start", "parallel", "undamped"]


def test_a_given_optimum_rules_out_only_the_values_below_it():
    assert list(theorem_4.PROOF.starts(case_of("tie"), 0, 2, Fraction(0))) == [(1, range(0))]


def test_theorem_17_from_the_first_promised_t():
    def verdict(wrong_at, **values):
        case = case_of("four-cycle", **values)
        case.trace.low[wrong_at, 1] = case.trace.high[wrong_at, 1] = 1
        return conclude(theorem_17.THEOREM_17, case).verdict

    assert [verdict(t, promised=8) for t in (7, 8, 9, 10)] == ["holds", "refuted", "refuted", "refuted"]
    assert check(Case(example("four-cycle"), max_iterations=9), "theorem-17")[0].verdict == "incomplete"
    assert not theorem_17.PROOF.bound.failure(case_of("four-cycle", bound=12), 13)
    assert theorem_17.PROOF.bound.failure(case_of("four-cycle", bound=12), 12)


def test_theorem_9_strains_the_row_with_the_fractional_b(monkeypatch):
    monkeypatch.setattr(theorem_9, "_all_vertices", lambda case: None)
    (result,) = check(Program("packing", [[0], [1]], b=[1, HALF], w=[1, -1]), "theorem-9", drop="integral-b")
    assert "strains C1" in result.reason


def test_theorem_9_keeps_a_fault_that_later_checks_do_not_see(monkeypatch):
    case = case_of("triangle")
    with monkeypatch.context() as patch:
        patch.setattr(theorem_9, "realization_fault", lambda *_: "a row is too full")
        assert not theorem_9._realized(case, "the optimum", case.lp.x).ok
    monkeypatch.setattr(CoveringMap, "average", lambda self, assignment: ())
    assert not theorem_9._conclusion(case).steps[-1].ok


def test_theorem_17_rules_beta_out_of_all_of_delta():
    assert (
        "is not in it" in prove(example("four-cycle"), 0, 14, statement="theorem-17").runs[0].steps[-1].claim
    )


def test_a_conclusion_must_return_steps():
    mine = Statement("mine", "Mine", "It holds.", lambda case: Finding((True,), ""))
    with pytest.raises(InputError, match="a Finding of Steps"):
        check(example("tie"), mine)


def test_only_what_was_dropped_and_is_missed_counts_as_dropped():
    (result,) = check(example("repeated-row"), "theorem-17", drop=["column-degree", "boundary"])
    assert result.dropped == ("column-degree",)
    assert check(example("k4"), "theorem-17")[0].complete


def test_the_printed_step_is_not_blamed_on_a_true_statement():
    printed = Variant(as_printed=True)
    assert check(example("own-term"), "theorem-4-as-printed", variant=printed)[0].verdict == "refuted"
    with pytest.raises(InputError, match="corrected step"):
        check(example("own-term"), "theorem-4", variant=printed)


def test_a_run_ends_at_the_step_that_breaks():
    (run,) = prove(example("fractional-b"), 0, 2, drop="integral-b").runs
    assert [step.ok for step in run.steps] == [True, False] and not run.to_dict()["ok"]


def test_a_hypothesis_that_one_statement_cannot_drop_stays():
    results = check(example("fractional-b"), ["theorem-4", "observation-18"], drop="integral-b")
    assert [result.verdict for result in results] == ["refuted", "not-applicable"]


def test_fewer_than_three_layers_of_trees_decide_nothing():
    case, repeats = case_of("own-term"), lambda t: Step("every-t", "", None)
    trees = solved_trees(case)
    found = [by_depth(case, trees[:k], "", lambda tree: None, repeats=repeats, cites="") for k in (4, 5, 6)]
    assert [(finding.complete, finding.limit) for finding in found] == [
        (False, "budget"),
        (False, "budget"),
        (True, None),
    ]
