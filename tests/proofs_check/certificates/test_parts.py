"""Each part of the verifier accepts what is true, and nothing else."""

import json
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from proofs_check.certificates import certify, verify
from proofs_check.statements import Case, prove
from tests import oracles
from tests.proofs_check.certificates.test_certificates import changed, changes
from tests.proofs_check.certificates.test_forgeries import forged, instance_of, outcome, written
from toolkit import Program, example
from toolkit.lifts import CyclicLift, write_out
from toolkit.lp import solve_lp
from toolkit.lp.margins.least_ratio import directions, tilted
from toolkit.sampling import random_program

SLOW = Program("packing", [[0, 1], [0, 1], [0, 1], [2, 3]], w=[1, 2, 2, 1])
LONG = example("four-cycle").with_weights(["3/2", "3/2", "3/2", 1])
PROOFS = {
    "fold 3": lambda: prove(example("fano"), 2, 2),
    "X = 2": lambda: prove(example("b-matching"), 0, 3),
    "shared nodes": lambda: prove(example("nested-rows"), 0, 4, form="shared"),
    "leaves of L": lambda: prove(LONG, 0, 13, statement="theorem-17"),
    "covering": lambda: prove(example("edge-cover"), 1, statement="theorem-17"),
    "no gain": lambda: prove(example("tie"), 0, 2),
    "one point": lambda: prove(Program("packing", [[0]], b=0), 0, statement="theorem-17"),
}
REFUTATIONS = [
    ("fractional-b", "theorem-4", "integral-b"),
    ("fractional-b", "corollary-5", "integral-b"),
    ("fractional-b", "corollary-6", "integral-b"),
    ("fractional-b", "theorem-9", "integral-b"),
    (Program("covering", [[0, 1]], b="3/2", X=2), "theorem-9", "integral-b"),
    (Program("packing", [[0]], b="3/2", X=2), "corollary-5", "integral-b"),
    ("tie", "corollary-6-as-printed", ()),
    ("own-term", "theorem-4-as-printed", ()),
    ("k4", "lemma-13-as-printed", ()),
    ("repeated-row", "theorem-17", "column-degree"),
    ("repeated-row", "observation-18", "column-degree"),
    ("interior-triangle", "observation-19", "boundary"),
    ("k23", "independent-set-converse", ()),
]


@cache
def proof(name):
    return certify(PROOFS[name]())


@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_is_accepted(name):
    assert outcome(proof(name)).endswith("which leaves no beta unproved")


@pytest.mark.parametrize(("instance", "statement", "drop"), REFUTATIONS)
def test_a_refutation_is_accepted_and_its_opposite_is_not(instance, statement, drop):
    certificate = forged(instance, statement, drop, runs=None)
    assert outcome(certificate).startswith(f"{statement}{f' without {drop}' if drop else ''} refuted")
    for field, value in [("verdict", "holds"), ("proved", True)]:
        assert outcome(changed(certificate, ("claims", 0, field), value)).startswith("REJECTED")


@pytest.mark.parametrize("name", ["shared nodes", "X = 2"])
@pytest.mark.parametrize("field", ["row", "skinny_variables", "sign", "node"])
def test_a_run_with_one_field_changed(name, field):
    altered = [(path, value) for path, value in changes(proof(name)) if path[-1] == field]
    assert altered and all("REJECTED" in outcome(changed(proof(name), *change)) for change in altered[:12])


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"sign": 2}, "has a sign and a root"),
        ({"sign": 1.0}, "has a sign and a root"),
        ({"nodes": []}, "has a sign and a root"),
        ({"beta": 2}, "is infeasible"),
        ({"nodes": [[{"row": 0, "z": [0, 0], "kept": None}], []]}, "tree-optimum"),
        ({"nodes": [[{"row": 0, "z": [0, 1], "kept": {"variable": 2, "node": 1}}], []]}, "tree-optimum"),
        ({"nodes": [[{"row": 0, "z": [1, 1], "kept": {"variable": 1, "node": 1}}], []]}, "tree-optimum"),
        ({"nodes": [[{"row": 0, "z": [1, 0], "kept": {"variable": 1, "node": 0}}], []]}, "skinny-tree"),
        ({"nodes": [[{"row": 0, "z": [1, 0], "kept": {"variable": 1, "node": 1}}], [], []]}, "no parent"),
    ],
)
def test_a_run_on_one_row(fields, why):
    certificate = certify(prove(Program("packing", [[0, 1, 2]], w=[3, 2, 0]), 0, 2))
    certificate["claims"][0]["runs"][0] |= fields
    assert why in outcome(certificate)


def test_theorem_17_needs_a_run_in_each_direction_and_theorem_4_in_one():
    certificate = changed(proof("leaves of L"), ("claims", 0, "runs"), [])
    assert "no run starts from beta = 0" in outcome(certificate)
    assert "no run starts from beta = 0" in outcome(changed(proof("no gain"), ("claims", 0, "runs"), []))
    assert outcome(certify(prove(example("own-term"), 1, 2))).endswith("no beta unproved")
    assert "no run starts" in outcome(forged("tie", "theorem-4", root=1, t=2, proved=True))
    assert "no run starts" in outcome(forged("tie", "theorem-4", root=0, t=2, proved=True))


def test_runs_prove_only_the_theorems_at_one_root():
    assert "nothing is proved" in outcome(forged("triangle", "theorem-4", proved=True))
    certificate = forged("single", "theorem-4", statement="theorem-4-as-printed", root=0, t=1, proved=True)
    assert "nothing is proved" in outcome(certificate)
    assert "nothing is proved" in outcome(forged("fractional-b", "theorem-4", "integral-b", proved=True))
    printed = changed(proof("no gain"), ("claims", 0, "statement"), "theorem-4-as-printed")
    assert "out of place" in outcome(printed)
    assert "not about one root" in outcome(forged("k23", "converse", root=0, t=2))


def test_what_holds_is_checked_against_min_sum():
    assert "may be passed" in outcome(forged("own-term", "theorem-4", statement="theorem-4-as-printed"))
    assert "may be passed" in outcome(forged("own-term", "theorem-4", bounds=[]))
    assert outcome(forged(SLOW, "theorem-17", "column-degree", root=2, t=9, verdict="holds")).endswith(
        "t = 9"
    )


def test_convergence_is_judged_in_the_limit_and_theorem_17_from_its_bound():
    assert outcome(forged("four-cycle", "converse")) == "converse holds on this instance"
    p = instance_of(example("four-cycle"))
    # With a c that is too large, the bound comes before min-sum is right.
    assert [verify.convergence(p, {"statement": "theorem-17"}, Fraction(c)) for c in ("1/2", "2/3")] == [
        True,
        False,
    ]
    assert verify.convergence(p, {"statement": "converse"}, Fraction(1))
    assert verify.promised(instance_of(example("negative-weights")), Fraction(1, 10)) == 0


def test_corollary_5_is_refuted_only_at_a_fractional_value():
    program = Program("packing", [[0, 1]], b="3/2", w=[2, 1])
    certificate = forged(program, "theorem-4", "integral-b", statement="corollary-5", root=0, t=2)
    assert "x_r is an integer" in outcome(certificate)


@pytest.mark.parametrize("seed", range(6))
def test_any_multipliers_give_true_bounds_on_the_optima(seed):
    rng, case = random.Random(seed), Case(random_program(seed + 20, variables=3, X=3))
    p = instance_of(case.program)
    for _ in range(40):
        signs, factor = [rng.choice((1, -1, 0)) for _ in range(p.n)], rng.choice((1, 2, 30))
        dual = [str(factor * y + rng.choice((0, 0, 1))) for y in case.lp.dual]
        up, down = ([v for v in range(p.n) if signs[v] == sign] for sign in (1, -1))
        most = verify.reach(p, [{"up": up, "down": down, "multiplier": str(factor), "dual": dual}])
        assert all(-most[-1][v] <= case.x_min[v] <= case.x_max[v] <= most[1][v] for v in range(p.n))


def test_bounds_that_are_tight():
    p = instance_of(Program("packing", [[0, 1], [2]], b=[4, 1], w=[2, 1, 1], X=3))
    entries = [([1], [], ["9", "8"]), ([], [1], ["7", "8"]), ([], [0, 2], ["8", "7"])]
    bounds = [{"up": up, "down": down, "multiplier": "8", "dual": dual} for up, down, dual in entries]
    assert verify.reach(p, bounds) == {1: [3, 1, 3], -1: [-1, -1, -1]}
    assert verify.reach(p, []) == {1: [3, 3, 3], -1: [0, 0, 0]}


@pytest.mark.parametrize("weights", [[3, 1], [4, 3]])
@pytest.mark.parametrize("kind", ["packing", "covering"])
def test_only_the_least_ratio_is_accepted_as_c(kind, weights):
    case = Case(Program(kind, [[0, 1]], b=3, w=weights, X=2))
    p, x = instance_of(case.program), case.lp.x
    for point in (vertex for vertex in oracles.vertices(case.program) if tuple(vertex) != x):
        distance = sum(abs(a - b) for a, b in zip(point, x, strict=True))
        c = abs(case.lp.value - case.program.value(point)) / distance
        duals = [list(solve_lp(tilted(case.lp, signs, c)).dual) for signs in product(*directions(case.lp))]
        for claimed in (c, c / 2):
            try:
                accepted = verify.margin(p, {"c": claimed, "x": list(point), "duals": duals}) == claimed
            except verify.Rejected:
                accepted = False
            assert accepted == (claimed == c == case.c)


@pytest.mark.parametrize("kind", ["packing", "covering"])
def test_a_realization_is_accepted_exactly_if_it_is_valid_written_out(kind):
    program, x = Program("packing", [[0, 1, 2, 3]], b=3, X=2), [Fraction(k, 5) for k in (7, 1, 2, 5)]
    if kind == "covering":
        program, x = program.complement(), [2 - k for k in x]
    p, copies = instance_of(program), [int(k) + (s < k % 1 * 5) for k in x for s in range(5)]
    for shifts in product((1,), range(5), range(5), (3,)):
        lifted = write_out(CyclicLift(program.graph, 5, shifts)).lift_program(program)
        try:
            lift = verify.Realization(p, {"x": x, "fold": 5, "shifts": [shifts]})
        except verify.Rejected:
            lift = None
        assert bool(lift) == lifted.is_feasible(copies)
        if lift:
            beside = [0, *(5 * u + s for u, s in lift.across(0, [0, 1, 2, 3], 0, 0).items())]
            assert beside in map(list, lifted.rows)
    for fold in (0, 2):
        with pytest.raises(verify.Rejected, match="M x is fractional"):
            verify.Realization(p, {"x": x, "fold": fold, "shifts": [[0] * 4]})


def test_a_point_must_be_feasible():
    p = instance_of(example("own-term"))
    for point, why in [([1, 1], "breaks row 0"), ([0, 1], "not optimal"), ([2, -1], "leaves the box")]:
        with pytest.raises(verify.Rejected, match=why):
            p.feasible(point, "step", optimal=True)


def test_matchings_must_be_a_lift():
    certificate = forged("interior-triangle", "observation-19", "boundary")
    fold = certificate["claims"][0]["fold"]
    assert "not a lift" in outcome(changed(certificate, ("claims", 0, "matchings", 0), [*range(fold), 0]))


def test_another_format_is_unreadable(tmp_path):
    (path := tmp_path / "c.json").write_text(json.dumps(proof("no gain") | {"format": "other"}))
    assert verify.examine(str(path))[0] == 2
    for claims, last in [([], "It gives no verdict"), (proof("no gain")["claims"], "verified: theorem-4")]:
        path.write_text(json.dumps(proof("no gain") | {"claims": claims}))
        assert verify.examine(str(path))[1][-2].startswith(last)


def test_wide_boxes_and_rows_that_ask_for_nothing():
    for program in (Program("packing", [[0]], X=100), Program("covering", [[0, 1]], b=-1)):
        assert outcome(forged(program, "theorem-4")) == "theorem-4 holds on this instance"
    assert outcome(forged(Program("packing", [], w=[1], X=0), "definition-16")).endswith("on this instance")


def test_a_margin_needs_its_point_and_both_directions():
    case = Case(Program("packing", [[0, 1]], b=3, w=[3, 1], X=2))
    p, (claim,) = instance_of(case.program), forged(case.program, "definition-16")["claims"]
    with pytest.raises(verify.Rejected, match="ratio is not"):
        verify.margin(p, claim["margin"] | {"x": [0, 0]})
    # Lowering x0 from its upper bound costs 1 a unit, so 2 is not the least ratio.
    with pytest.raises(verify.Rejected, match="not ruled out"):
        verify.margin(instance_of(Program("packing", [], w=[1, 2])), {"c": 2, "x": [1, 0], "duals": [[]]})


def run_of(result, **fields):
    """The instance, the lifts and the first run of a result, though that run may have broken."""
    certificate = written(result)
    p = verify.Instance(certificate["instance"], certificate["optimum"])
    lifts = [verify.Realization(p, entry) for entry in certificate["realizations"]]
    return p, lifts, certificate["claims"][0]["runs"][0] | fields


def test_the_inequalities_of_theorem_17_are_exact():
    slower = example("four-cycle").with_weights([5, 5, 5, 4])
    # The path has 45 variables, 2 of them in L, and y loses 16.
    run = run_of(prove(slower, 3, 22, statement="theorem-17"))
    assert verify.exchange(*run, Fraction(16, 43)) == verify.exchange(*run, Fraction(11, 43)) == 2
    for c, step in [(Fraction(17, 43), "margin"), (Fraction(10, 43), "closing-inequality")]:
        with pytest.raises(verify.Rejected, match=step):
            verify.exchange(*run, c)


def test_a_run_of_theorem_4_moves_to_the_side_of_its_t():
    with pytest.raises(verify.Rejected, match="layer-inequality"):
        verify.exchange(*run_of(prove(example("single"), 0, 3, statement="theorem-17")), None)


def test_a_skinny_tree_that_branches_below_its_root():
    program = Program("packing", [[0, 1], [1], [1]], w=[2, 1])
    assert verify.exchange(*run_of(prove(program, 0, 2)), None) == 3


def test_parents_come_before_their_children():
    p, lifts, run = run_of(prove(example("nested-rows"), 0, 4, form="shared"))
    parents = Counter(b["kept"]["node"] for node in run["nodes"] for b in node if b["kept"])
    shared = next(i for i, count in parents.items() if count > 1)
    first = next(
        i for i, node in enumerate(run["nodes"]) for b in node if b["kept"] and b["kept"]["node"] == shared
    )
    order = [i for i in range(len(run["nodes"])) if i != shared]
    order.insert(first + 1, shared)
    for branch in (branch for node in run["nodes"] for branch in node if branch["kept"]):
        branch["kept"]["node"] = order.index(branch["kept"]["node"])
    with pytest.raises(verify.Rejected, match=r"skinny-tree: row \d under node"):
        verify.exchange(p, lifts, run | {"nodes": [run["nodes"][i] for i in order]}, None)


def test_iterations_meet_across_parities_only():
    assert "t is even and s is odd" in outcome(forged("tie", "corollary-6-as-printed", s=4))
    assert outcome(forged("tie", "corollary-6-as-printed", s=3)).startswith("corollary-6-as-printed refuted")
    agreeing = forged("own-term", "corollary-6", root=1, t=0, s=1, x=["1", "0"], verdict="refuted")
    assert "share []" in outcome(agreeing)
    assert outcome(forged("single", "corollary-6")) == "corollary-6 holds on this instance"


def test_the_converse_reads_only_the_limit():
    p = instance_of(Program("packing", [[0, 1], [1, 2]], w=[2, 3, 2]))
    p.every_t = lambda: range(1, 4)
    assert p.estimate(0, 1) != p.x[0] and verify.convergence(p, {"statement": "converse"}, 1)
    assert [verify.promised(p, Fraction(c)) for c in ("6/5", "5/4", "3")] == [4, 3, 2]


def test_a_row_that_a_lift_can_fill():
    for program, x in [
        (Program("packing", [[0, 1]], b="5/2", X=2), [1, 1]),
        (example("triangle-cover"), [1, 1, 1]),
    ]:
        with pytest.raises(verify.Rejected, match="allows the load 2"):
            verify.unrealizable(instance_of(program), {"x": x, "row": 0}, None)


def test_the_own_term_is_missed_only_where_it_weighs():
    p = instance_of(Program("packing", [[0, 1], [0, 2], [0, 3]], w=[0, 1, 2, 3]))
    with pytest.raises(verify.Rejected, match="the two agree"):
        verify.own_term(p, {"root": 0, "t": 2}, None)
    assert verify.own_term(p, {"root": 3, "t": 2}, None) is False


def test_the_ratio_of_a_lifted_point_is_exact():
    p = instance_of(Program("packing", [[0, 1]], w=[3, 1]))
    claim = {"fold": 3, "matchings": [[0, 1, 2], [1, 2, 0]], "x": [1, 1, 0, 0, 1, 0]}
    assert verify.lifted_margin(p, claim, Fraction(11, 10)) is False
    with pytest.raises(verify.Rejected, match="not below c"):
        verify.lifted_margin(p, claim, Fraction(1))


def test_deltas_that_share_only_the_optimums_value_refute_nothing():
    p = instance_of(example("tie"))
    p.delta = lambda v, t: [0, 1] if t % 2 else [1]
    claim = {"statement": "corollary-6-as-printed", "root": 0, "t": 2, "s": 1}
    assert verify.oscillation(p, claim | {"x": [0, 1]}, None) is False
    with pytest.raises(verify.Rejected, match=r"share \[1\]"):
        verify.oscillation(p, claim | {"x": [1, 0]}, None)


def test_iterations_of_one_parity_do_not_meet():
    p = instance_of(example("triangle"))
    p.every_t = lambda: range(8)
    assert not verify.iterations_meet(p, {}, None)


def test_a_leaf_does_not_see_the_rows_beyond_it():
    p = instance_of(Program("packing", [[0, 1], [1]], b=[1, 0], w=[2, 1]))
    assert verify.own_term(p, {"root": 0, "t": 1}, None) is False
