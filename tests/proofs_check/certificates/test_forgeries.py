"""The verifier claims only what it checked: these certificates are well formed, but false or empty."""

import json
from fractions import Fraction
from functools import cache

import pytest

from proofs_check.certificates import certify, verify
from proofs_check.statements import Case, check, prove
from toolkit import Program, example
from toolkit.minsum import Variant, run
from toolkit.sampling import random_program


def outcome(certificate):
    """The last line that is verified, or the rejection."""
    try:
        return list(verify.verified(json.loads(json.dumps(certificate))))[-1]
    except verify.Rejected as error:
        return f"REJECTED {error}"


@cache
def _certified(instance, source, drop):
    return json.dumps(
        certify(check(example(instance) if isinstance(instance, str) else instance, source, drop=drop))
    )


def forged(instance, source, drop=(), *, runs=(), **fields):
    """The certificate of the statement `source`, with those fields replaced. None keeps its runs."""
    certificate = json.loads(_certified(instance, source, drop))
    certificate["claims"][0] |= fields if runs is None else {"runs": runs, **fields}
    return certificate


def instance_of(program):
    certificate = json.loads(_certified(program, "claim-3", ()))
    return verify.Instance(certificate["instance"], certificate["optimum"])


@pytest.mark.parametrize("seed", range(12))
def test_its_min_sum_is_the_toolkits(seed):
    program = random_program(seed, X=3, fractional_b=seed % 3 == 0)
    p = instance_of(program)
    for own, theirs in ((p, program), (p.complement(), program.complement())):
        for t in (10**20 + 1, 10**20, 0, 1, 2, 3):
            decision = run(theirs, t)
            assert [own.delta(v, t) for v in range(p.n)] == [list(decision.values(v)) for v in range(p.n)]
            assert tuple(own.estimate(v, t) for v in range(p.n)) == decision.estimate


def test_its_min_sum_as_printed():
    program = example("b-matching")
    p = instance_of(program)
    for t in range(4):
        decision = run(program, t, variant=Variant(as_printed=True))
        assert [p.delta(v, t, own=False) for v in range(4)] == [list(decision.values(v)) for v in range(4)]


def test_a_long_wait_is_made_again_from_checkpoints(monkeypatch):
    program = example("four-cycle").with_weights([50, 50, 50, 49])
    p, trace = instance_of(program), Case(program).trace
    assert p.every_t() == range(201) and p.every_t(200) == range(200, 202)
    for t in (0, 63, 64, 65, 99, 100, 101, 199, 202):
        p.made.cache_clear()
        assert tuple(p.estimate(v, t) for v in range(4)) == trace[t].estimate
    monkeypatch.setattr(verify, "MAX_ITERATIONS", 200)
    with pytest.raises(verify.Rejected, match="does not settle in 200"):
        instance_of(program).every_t()


@pytest.mark.parametrize(
    ("instance", "statement", "dropped", "hypothesis"),
    [
        ("triangle", "converse", [], "integral-optimum"),
        ("triangle", "theorem-17", ["boundary"], "integral-optimum"),
        ("triangle", "observation-19", ["boundary"], "integral-optimum"),
        ("tie", "converse", [], "unique-optimum"),
        ("tie", "theorem-17", [], "unique-optimum"),
        ("tie", "observation-19", [], "unique-optimum"),
        ("repeated-row", "theorem-17", [], "column-degree"),
        ("interior-triangle", "theorem-17", [], "boundary"),
        ("interior-triangle", "observation-19", [], "boundary"),
        ("fractional-b", "converse", [], "integral-b"),
        ("interior-triangle", "independent-set-converse", [], "independent-set"),
        ("slow-matching", "independent-set-converse", [], "independent-set"),
        (Program("packing", [[0, 1]], w=[2, 1], X=2), "independent-set-converse", [], "independent-set"),
        (Program("packing", [[0, 1]], w=[2, 1], b=2), "independent-set-converse", [], "independent-set"),
    ],
)
def test_a_hypothesis_that_fails(instance, statement, dropped, hypothesis):
    certificate = forged(instance, "definition-16", statement=statement, dropped=dropped, verdict="refuted")
    assert f"hypothesis: {hypothesis} fails" in outcome(certificate)


def test_only_some_hypotheses_can_be_dropped_and_only_missed_ones_are_named():
    for name in ("integral-optimum", "iterations", "undamped"):
        certificate = forged("triangle", "definition-16", statement="theorem-17", dropped=["boundary", name])
        assert "no such hypothesis" in outcome(certificate)
    assert outcome(forged("k23", "converse", dropped=["integral-b"])) == "converse refuted on this instance"
    certificate = forged("k23", "converse", statement="independent-set-converse")
    assert outcome(certificate) == "independent-set-converse refuted on this instance"


def test_a_corollary_that_would_hold_vacuously():
    for version in (1, 2):
        certificate = forged("own-term", "theorem-4", statement="corollary-5") | {"version": version}
        assert "fractional-optimum fails" in outcome(certificate)
        certificate = forged("triangle", "theorem-4", statement="corollary-6") | {"version": version}
        assert "meeting fails" in outcome(certificate)
        assert outcome(forged("triangle", "corollary-5") | {"version": version}).endswith("on this instance")
    certificate = forged("own-term", "theorem-4", statement="corollary-5", fractional=["1/2", "1/2"])
    assert "not optimal" in outcome(certificate)
    assert "only its refutation" in outcome(
        forged("own-term", "theorem-4", statement="corollary-6-as-printed")
    )


def test_version_1_did_not_show_the_fractional_optimum():
    certificate = forged("tie", "corollary-5")
    assert outcome(certificate) == "corollary-5 holds on this instance"
    del certificate["claims"][0]["fractional"]
    assert "is not shown" in outcome(certificate)
    assert outcome(certificate | {"version": 1}).endswith("perhaps vacuously: no fractional optimum is shown")


def test_a_repeated_point_counts_once():
    certificate = certify(check(example("triangle"), "theorem-9"))
    certificate["realizations"] *= 1000
    assert outcome(certificate) == "points realized on lifts: 2"


@pytest.mark.parametrize("weights", [[3, 3, 3, 2], [9, 9, 9, 7], [5, 6, 5, 3]])
def test_the_first_t_that_theorem_17_promises(weights):
    case = Case(example("four-cycle").with_weights(weights))
    certificate = forged(case, "theorem-17", root=0, t=case.promised)
    assert outcome(certificate) == f"theorem-17 holds at variable 0, t = {case.promised}"
    certificate["claims"][0]["t"] -= 1
    assert "iterations fails" in outcome(certificate)
    certificate["claims"][0]["dropped"] = ["iterations"]
    assert outcome(certificate).startswith("theorem-17 without iterations holds")


def test_a_margin_that_is_not_infinite():
    point = Program("covering", [[0, 1], [2]], b=[2, 0], X=[1, 1, 0])
    for program in (point, point.complement()):
        assert outcome(forged(program, "theorem-17")) == "theorem-17 holds on this instance"
        assert outcome(forged(program, "definition-16")) == "definition-16 holds on this instance"
        assert outcome(forged(program, "definition-16-as-printed")).startswith(
            "definition-16-as-printed refuted"
        )
    for program in (example("single"), example("single").complement(), Program("covering", [[0, 1]])):
        assert "second point" in outcome(forged(program, "definition-16", margin={"c": "inf"}))


def test_a_margin_from_the_optimum_itself_or_from_a_poor_point():
    at_the_optimum = {"c": "0", "x": ["1", "0"], "duals": []}
    assert "ratio is not" in outcome(forged("own-term", "definition-16", margin=at_the_optimum))
    poor = {"c": "2", "x": ["0", "0"], "duals": [["2"]]}
    assert "not ruled out" in outcome(forged("own-term", "definition-16", margin=poor))


def test_a_remark_that_is_met_with_equality():
    for key in ("definition-16", "definition-16-as-printed"):
        assert outcome(forged("single", key)) == f"{key} holds on this instance"


def test_refutations_whose_witness_shows_nothing():
    half, refuted = ["1/2"] * 3, {"verdict": "refuted"}
    for fields, why in [
        ({"root": 0, "t": 2, "x": half}, "not passed"),
        ({"root": 0, "t": 1, "x": ["0", "0", "0"]}, "not optimal"),
        ({"statement": "corollary-6", "root": 0, "t": 2, "s": 1, "x": half}, "share []"),
        ({"statement": "corollary-6", "root": 0, "t": 2, "s": 2, "x": half}, "t is even and s is odd"),
        ({"statement": "corollary-6", "root": 0, "t": 1, "s": 1, "x": half}, "t is even and s is odd"),
        ({"statement": "theorem-9", "x": half, "row": 0}, "allows the load 1"),
        ({"statement": "observation-18"}, "every skinny tree is a path"),
        ({"statement": "lemma-13"}, "does not know"),
    ]:
        assert why in outcome(forged("triangle", "theorem-4", **refuted | fields))
    place = {"root": 0, "t": 2, "x": ["1", "0"]}
    assert "not passed" in outcome(forged("own-term", "theorem-4", **refuted | place))
    assert "share [1]" in outcome(forged("own-term", "corollary-6", s=1, **refuted | place))
    shared_by_deltas = forged("tie", "corollary-6-as-printed", statement="corollary-6")
    assert "share []" in outcome(shared_by_deltas)


def test_a_path_does_not_refute_observation_18():
    certificate = certify(prove(example("triangle"), 0, 2))
    claim = certificate["claims"][0]
    del claim["root"], claim["t"]
    claim |= {"statement": "observation-18", "verdict": "refuted", "proved": False}
    assert "every skinny tree is a path" in outcome(certificate)


def test_a_refutation_in_the_complement():
    certificate = forged(Program("covering", [[0]]), "lemma-13-as-printed")
    other = forged(Program("packing", [[0]], b=0), "lemma-13-as-printed")
    assert outcome(other) == "lemma-13-as-printed refuted in the complement at variable 0, t = 1"
    assert outcome(certificate) == "lemma-13-as-printed refuted at variable 0, t = 1"
    del other["claims"][0]["complement"]
    assert "the two agree" in outcome(other)
    assert "has no complement" in outcome(forged("k23", "converse", complement=True))


def test_a_lift_whose_point_only_attains_c():
    certificate = forged("own-term", "definition-16", statement="observation-19", verdict="refuted", fold=1)
    claim = certificate["claims"][0]
    for x in (claim["margin"]["x"], ["1", "0"]):
        claim |= {"matchings": [[0], [0]], "x": x}
        assert "not below c" in outcome(certificate)
    for x, why in [(["1", "1"], "row 0 breaks"), (["2", "-1"], "leaves the box")]:
        claim["x"] = x
        assert why in outcome(certificate)


def test_an_optimum_without_a_proof():
    certificate = forged("own-term", "theorem-4") | {"claims": []}
    worse = {"x": ["0", "1"], "value": "1"}
    assert "only proves 2" in outcome(certificate | {"optimum": certificate["optimum"] | worse})
    loose = forged(Program("packing", [[0]], b=2), "theorem-4") | {"claims": []}
    loose["optimum"] = {"x": ["0"], "value": "0", "dual": ["-1"]}
    assert "negative" in outcome(loose)
    loose["instance"]["rows"] = [[0, 0]]
    assert "repeats a variable" in outcome(loose)


@pytest.mark.parametrize("statement", ["theorem-4", "theorem-17"])
@pytest.mark.parametrize(("root", "t"), [(0, 6), (1, 7)])
def test_a_proof_that_lacks_a_run(statement, root, t):
    certificate = certify(
        prove(Program("packing", [[0, 1]], b=2, w=[2, 1], X=2), root, t, statement=statement)
    )
    assert outcome(certificate).endswith("distinct runs of the proof: 2, which leaves no beta unproved")
    runs = certificate["claims"][0]["runs"]
    for kept in runs:
        certificate["claims"][0] |= {"runs": [kept, kept], "proved": True}
        assert "no run starts from" in outcome(certificate)
        certificate["claims"][0]["proved"] = False
        assert outcome(certificate).endswith(f"t = {t}; distinct runs of the proof: 1")


def written(results):
    """The certificate with its runs written although they broke."""
    from proofs_check.certificates.writing import _Writer

    certificate, writer = certify(results), _Writer(results.case)
    runs = [writer._run(run) for run in results.runs]
    certificate["claims"][0] |= {"runs": runs, "proved": False}
    return json.loads(json.dumps(certificate | {"realizations": writer.realizations}, default=str))


def test_runs_that_break():
    early = prove(example("four-cycle"), 0, 1, statement="theorem-17", drop="iterations")
    assert "closing-inequality" in outcome(written(early))
    branching = prove(example("repeated-row"), 0, 5, statement="theorem-17", drop="column-degree")
    assert "not a path" in outcome(written(branching))
    interior = prove(example("interior-triangle"), 0, 8, statement="theorem-17", drop="boundary")
    assert "margin: y loses" in outcome(written(interior))


def test_a_run_at_the_wrong_parity_or_towards_no_optimum():
    early = written(prove(example("four-cycle"), 0, 1, statement="theorem-17", drop="iterations"))
    bounds = certify(check(example("four-cycle"), "theorem-4"))["claims"][0]["bounds"]
    early["claims"][0] |= {"statement": "theorem-4", "dropped": [], "verdict": "holds", "bounds": bounds}
    assert "layer-inequality" in outcome(early)
    certificate = certify(prove(Program("packing", [], w=[1, 1]), 0, 2))
    certificate["realizations"][0]["x"] = ["1", "0"]
    assert "realized point is not optimal" in outcome(certificate)


def test_numbers_must_be_exact():
    assert verify.numbers(["-3/2", 4], 2) == [Fraction(-3, 2), 4]
    for values in ([0.5], ["1e3"], "1", ["1", "2"]):
        with pytest.raises(verify.Rejected, match="rationals"):
            verify.numbers(values, 1)
    for value in (True, 1.0, -1, 3):
        with pytest.raises(verify.Rejected, match="not an integer"):
            verify.whole(value, 3)
