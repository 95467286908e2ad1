"""Each check is shown to fail: a fault is planted in the toolkit or in a witness, and must be caught."""

import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from proofs_check.statements import Case, check, prove
from proofs_check.statements.forward import objects, schedule, work
from proofs_check.statements.paper import (
    observation_18_paths,
    observation_19_lifted_margin,
    steps_into_the_lift,
    theorem_04_oscillation,
    theorem_09_realization,
    theorem_17_convergence,
    unnumbered,
)
from toolkit import Program, example
from toolkit.lifts import BitFlipLift, CoveringMap, CyclicLift, Fold, bit_flip, realize
from toolkit.lp import Margin, Optimum
from toolkit.minsum.slopes import Slopes
from toolkit.trees import AlternatingTree, SharedDP, TreeDP, ball, hybrids, path_prefix_tree


def refuted(instance, statements):
    instance = example(instance) if isinstance(instance, str) else instance
    return {r.statement: r.witness["step"] for r in check(instance, statements) if r.verdict == "refuted"}


def altered(monkeypatch, owner, name, change):
    """Pass each result of `owner.name` through `change`."""
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: change(original(*a, **k)))


def with_values(name, **known):
    case = Case(example(name))
    vars(case).update(known)
    return case


def test_a_wrong_slope(monkeypatch):
    step = Slopes.step

    def wrong(self):
        step(self)
        self._belief[0] += 2

    monkeypatch.setattr(Slopes, "step", wrong)
    found = refuted(
        "triangle", ["theorem-4", "corollary-5", "corollary-6", "theorem-7", "lemma-13", "corollary-15"]
    )
    assert found == {
        "theorem-4": "inequality",
        "corollary-5": "even-t",
        "corollary-6": "pinned",
        "theorem-7": "inequality",
        "corollary-15": "t-1",
    }


def test_a_dropped_own_term(monkeypatch):
    module = sys.modules["toolkit.minsum.by_tables"]
    mu = module.Tables.mu
    monkeypatch.setattr(
        module.Tables, "mu", lambda self, *a: mu(replace(self, variant=self.variant.printed()), *a)
    )
    assert refuted("own-term", ["lemma-13", "corollary-15", "theorem-9"]) == {"lemma-13": "t-1"}


def test_a_shifted_matching(monkeypatch):
    def shifted(realization):
        lift = realization.lift
        return replace(
            realization, lift=CyclicLift(lift.graph, lift.M, (lift.shifts[0] + 1, *lift.shifts[1:]))
        )

    for module in (theorem_09_realization, schedule):
        altered(monkeypatch, module, "realize", shifted)
    found = refuted("triangle", ["theorem-4", "theorem-9", "lemma-13", "proposition-10"])
    assert found == {"theorem-4": "realization", "theorem-9": "realization"}


def test_a_skinny_tree_missing_a_child(monkeypatch):
    altered(monkeypatch, AlternatingTree, "skinny", lambda nodes: nodes[:-1])
    assert refuted("triangle", ["theorem-4", "theorem-9", "lemma-13"]) == {"theorem-4": "skinny-tree"}
    assert refuted("four-cycle", "theorem-17") == {"theorem-17": "skinny-tree"}


def test_a_suboptimal_vertex():
    program = example("triangle")
    case = with_values(
        "triangle", lp=Optimum(program, Fraction(1), tuple(map(Fraction, (1, 0, 0))), (Fraction(1, 2),) * 3)
    )
    vars(case)["face"] = type(Case(program).face)(case.lp)
    vars(case.face)["_parts"] = {}
    assert refuted(case, ["claim-3", "theorem-4", "lemma-13"]) == {
        "claim-3": "optimum",
        "theorem-4": "optimum",
    }


def test_a_wrong_complement(monkeypatch):
    altered(monkeypatch, Program, "complement", lambda other: other._with(b=(0 * other.b[0], *other.b[1:])))
    assert refuted("triangle", ["claim-3", "theorem-7"]) == {
        "claim-3": "bijection",
        "theorem-7": "complement",
    }


def test_a_complement_with_the_wrong_constant(monkeypatch):
    altered(monkeypatch, Program, "complement", lambda other: other._with(offset=Fraction(1)))
    assert refuted("triangle", "claim-3") == {"claim-3": "mirror-optimum"}


def test_bits_that_do_not_flip(monkeypatch):
    monkeypatch.setattr(BitFlipLift, "cross", lambda self, e, s: (self.below.cross(e, s[0]), s[1]))
    monkeypatch.setattr(BitFlipLift, "back", lambda self, e, s: (self.below.back(e, s[0]), s[1]))
    results = check(example("triangle"), ["proposition-10", "corollary-11", "theorem-4"])
    assert [r.witness["step"] for r in results] == ["no-short-cycle", "no-short-cycle", "girth"]
    assert not results[0].steps[-1].ok and not results[1].steps[-1].ok


def test_bits_that_flip_one_way(monkeypatch):
    monkeypatch.setattr(BitFlipLift, "back", lambda self, e, s: (self.below.back(e, s[0]), s[1]))
    assert refuted("petersen", "proposition-10") == {"proposition-10": "covering-map"}


def test_too_few_flips(monkeypatch):
    monkeypatch.setattr(objects, "flips_needed", lambda *_: 0)
    monkeypatch.setattr(work, "_GIRTH_SEARCH", 0)
    for form in ("explicit", "shared"):
        assert prove(example("k4"), 0, 3, form=form).witness["step"] == "girth"


def test_a_tree_that_is_not_the_ball():
    program = example("k4")
    tree, lift = path_prefix_tree(program, 0, 2), bit_flip(program.graph)
    assert ball(tree, lift, lift.above(0)).violation() is None
    pruned = replace(tree, children=(tree.children[0][1:], *tree.children[1:]))
    assert "other neighbours" in ball(pruned, lift, lift.above(0)).violation()


def test_the_wrong_copy_of_the_root(monkeypatch):
    monkeypatch.setattr(objects.TreeInLift, "copy", 1)
    assert prove(example("triangle"), 0, 2).witness["step"] == "lifted-root"


def test_an_optimum_that_is_not_extreme(monkeypatch):
    case = Case(example("tie"))
    monkeypatch.setattr(case.face, "highest_vertex", case.face.lowest_vertex)
    assert prove(case, 0, 2).witness["step"] == "optimum"


def test_the_wrong_parity(monkeypatch):
    altered(monkeypatch, theorem_04_oscillation, "side", lambda sign: -sign)
    assert prove(example("triangle"), 0, 2).runs[0].broken.name == "layers"


def test_a_z_that_is_not_optimal(monkeypatch):
    altered(monkeypatch, TreeDP, "assignment", lambda z: (z[0],) + (0,) * (len(z) - 1))
    altered(monkeypatch, SharedDP, "children", lambda children: [(e, v, 0) for e, v, _ in children])
    for form in ("explicit", "shared"):
        assert prove(example("own-term"), 0, 2, form=form).witness["step"] == "tree-optimum"
    assert refuted("triangle", "corollary-15") == {"corollary-15": "t-1"}


def test_a_wrong_alternating_tree(monkeypatch):
    altered(monkeypatch, objects, "alternating_tree", lambda tree: replace(tree, children={0: ()}))
    assert prove(example("triangle"), 0, 2).witness["step"] == "alternating-tree"


def moved(values, node, by):
    return tuple(value + by * (p == node) for p, value in enumerate(values))


@pytest.mark.parametrize(
    ("field", "node", "by", "step"),
    [
        ("y", 0, 1, "y-valid"),
        ("y", 0, -1, "y-valid"),
        ("y", 3, -1, "layer-inequality"),
        ("theta", 3, 1, "theta-valid"),
        ("theta", 0, -1, "theta-valid"),
        ("theta", 8, -1, "theta-no-worse"),
    ],
)
def test_a_corrupt_hybrid(monkeypatch, field, node, by, step):
    altered(
        monkeypatch, objects, "hybrids", lambda h: replace(h, **{field: moved(getattr(h, field), node, by)})
    )
    assert prove(example("triangle"), 0, 2).witness["step"] == step


def test_y_is_checked_outside_the_ball():
    program = example("triangle")
    built = prove(program, 0, 1).runs[0].hybrids
    wrong_way = replace(built.alternating, z=(0, 0, 0, 1, 1), x=(1, 0, 0, 0, 0), sign=1)
    realization = realize(program, ["1/2"] * 3)
    held = hybrids(realization, ball(built.ball.tree, realization.lift, 0), wrong_way)
    assert held.held == (3, 4) and held.y_violation() is None
    assert "holds 2 > 1" in replace(held, y=(0, 0, 0, 1, 1)).y_violation()


def test_an_infeasible_average(monkeypatch):
    def pushed(built):
        vars(built)["change"] = {0: 1}
        return built

    altered(monkeypatch, objects, "hybrids", pushed)
    assert prove(example("triangle"), 0, 2).witness["step"] == "average-feasible"


def test_a_fold_too_small_for_the_average(monkeypatch):
    monkeypatch.setattr(Fold, "at_least", lambda self, bound: bound <= 1)
    assert prove(example("triangle"), 0, 2).witness["reason"] == "the fold is below 2"


@pytest.mark.parametrize(
    ("name", "options", "step"),
    [
        ("triangle", {"root": 0, "t": 2}, "theta-no-worse"),
        ("four-cycle", {"root": 0, "statement": "theorem-17"}, "closing-inequality"),
    ],
)
def test_a_dp_that_misses_theta(monkeypatch, name, options, step):
    altered(monkeypatch, TreeDP, "values", lambda mu: (mu[0], mu[0]))
    witness = prove(example(name), **options).witness
    assert witness["step"] == step and "better than the DP's" in witness["reason"]


def test_a_corrupt_shared_tree():
    built = prove(example("triangle"), 0, 2, form="shared").runs[0].hybrids
    root, (first, second) = next(iter(built.branches.items()))
    assert not any((built.skinny_violation(), built.y_violation(), built.theta_violation()))
    assert (
        "lacks a constraint" in replace(built, branches=built.branches | {root: (first,)}).skinny_violation()
    )
    childless = replace(built, branches=built.branches | {root: (first._replace(kept=None), second)})
    assert "does not keep" in childless.skinny_violation() and "holds 2" in childless.theta_violation()
    flipped = replace(built, sign=-1)
    assert flipped.skinny_violation() and flipped.y_violation() and flipped.theta_violation()


@pytest.mark.parametrize(
    ("c", "x", "step"),
    [("1/5", None, "attained"), ("1", (0, 0, 0), "least"), ("1/3", (1, 1, 0), "attained")],
)
def test_a_wrong_margin(c, x, step):
    true = Case(example("triangle")).margin
    case = with_values("triangle", margin=Margin(Fraction(c), true.x if x is None else x))
    assert refuted(case, "definition-16") == {"definition-16": step}


def test_wrong_claims_of_uniqueness():
    assert refuted(with_values("triangle", unique=False), "definition-16") == {"definition-16": "sign"}
    point = with_values("triangle", margin=Margin(float("inf"), None))
    assert refuted(point, "definition-16") == {"definition-16": "attained"}


def test_a_margin_that_is_too_large():
    found = refuted(with_values("four-cycle", c=Fraction(3)), ["theorem-17", "observation-19"])
    assert found == {"theorem-17": "estimate", "observation-19": "lifted-margin"}


def test_a_lift_that_does_not_cover(monkeypatch):
    altered(
        monkeypatch,
        observation_19_lifted_margin,
        "write_out",
        lambda covering: replace(covering, row_of=covering.row_of[::-1]),
    )
    assert refuted("four-cycle", "observation-19") == {"observation-19": "lifted-margin"}


def test_a_path_that_is_too_short(monkeypatch):
    monkeypatch.setattr(theorem_17_convergence, "_distance", lambda run: 0)
    assert refuted("four-cycle", "theorem-17") == {"theorem-17": "leaves"}


def test_a_late_wrong_estimate():
    case = Case(example("four-cycle"))
    case.trace.high[-2:, 1] = case.trace.low[-2:, 1] = np.int8(1)
    assert refuted(case, ["theorem-17", "converse"]) == {"theorem-17": "estimate", "converse": "converges"}


def test_a_point_that_y_improves(monkeypatch):
    """With the check of optimality out of the way, only equation (7) can notice that x is no optimum."""
    monkeypatch.setattr(steps_into_the_lift, "optimality_fault", lambda *_: None)
    case = with_values("own-term", face=Case(example("own-term").with_weights([1, 2])).face)
    broken = prove(case, 1, 2).runs[0].broken
    assert (broken.name, broken.fault) == ("layer-inequality", "avg(y) is better than x")


def test_a_vertex_that_is_not_realized(monkeypatch):
    def wrong_at_one_vertex(program, x):
        return realize(program, (0, 0, 0) if tuple(x) == (0, 0, 1) else x)

    monkeypatch.setattr(theorem_09_realization, "realize", wrong_at_one_vertex)
    (result,) = check(example("triangle"), "theorem-9")
    assert result.witness["x"] == (0, 0, 1) and result.reason.startswith("a vertex")


def test_a_branching_variable_whose_tree_is_not_built(monkeypatch):
    paths = list(prove(example("triangle")).runs)
    monkeypatch.setattr(observation_18_paths, "_rooted_at", lambda *_: paths)
    assert check(example("k4"), "observation-18", drop="column-degree")[0].witness["step"] == "degrees"


@pytest.mark.parametrize("by", [Fraction(1, 100), Fraction(-1, 100)])
def test_a_wrong_least_margin(monkeypatch, by):
    altered(
        monkeypatch,
        observation_19_lifted_margin,
        "least_on_lifts",
        lambda least: replace(least, c=least.c + by),
    )
    assert refuted("four-cycle", "observation-19") == {"observation-19": "all-lifts"}


def test_a_limit_that_contradicts_the_lp():
    def with_the_trace_of(name, weights):
        return with_values(name, trace=Case(example(name).with_weights(weights)).trace)

    ids = ["necessary-condition", "matching", "independent-set"]
    assert refuted(with_the_trace_of("triangle", [5, 1, 1]), ids) == dict.fromkeys(ids, "oscillates")
    assert refuted(with_the_trace_of("four-cycle", [1, 5, 1, 5]), ids) == dict.fromkeys(ids[:2], "converges")
    assert refuted(with_the_trace_of("four-cycle", [1, 1, 1, 1]), ids) == {"matching": "converges"}


@pytest.mark.parametrize(
    ("weights", "reason"), [((1, 5, 1, 5), "some delta differs"), ((6, 6, 6, 4), "some mu differs")]
)
def test_a_lift_with_other_weights(monkeypatch, weights, reason):
    lift_program = CoveringMap.lift_program
    monkeypatch.setattr(
        CoveringMap, "lift_program", lambda self, p: lift_program(self, p.with_weights(weights))
    )
    assert check(example("four-cycle"), "same-on-lifts")[0].witness["reason"] == reason


def test_a_run_on_what_is_no_lift(monkeypatch):
    monkeypatch.setattr(CoveringMap, "violation", lambda self: "no covering")
    assert refuted("four-cycle", unnumbered.SAME_ON_LIFTS) == {"same-on-lifts": "lifted-run"}
