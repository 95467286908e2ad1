from dataclasses import replace

import pytest

from proofs_check.statements import Case, check
from proofs_check.statements.beyond import zero_start
from tests.toolkit.minsum.literal_variants import loopy_program, some_variant
from toolkit import InputError, Program, example
from toolkit.minsum import Variant, trace
from toolkit.minsum.lockstep import Lockstep
from toolkit.minsum.messages import Messages
from toolkit.sampling import random_program

SWEEPS = Variant(schedule="sequential")


def judged(instance, **options):
    return check(example(instance) if isinstance(instance, str) else instance, "zero-start-worst", **options)[
        0
    ]


def test_a_given_variant_is_decided():
    converged = 0
    for seed in range(120):
        program = random_program(seed, X=3, fractional_b=seed % 4 == 0) if seed % 2 else loopy_program(seed)
        variant = replace(some_variant(program, seed, dampings=[0]), as_printed=False)
        result = judged(program, variant=variant)
        assert result.verdict == "holds" and result.complete != variant.standard_messages, seed
        converges = trace(program).limit.converges
        assert [step.name for step in result.steps] == ["nested", "messages", "delta"] + [
            "converges"
        ] * converges
        converged += converges
    assert 20 < converged < 100


def test_all_variants_are_only_sampled():
    result = judged("edge-cover")
    assert result.partial and result.limit is None and "6 choices" in result.reason
    small = judged("les-miserables", budget=20_000)
    assert small.partial and small.limit == "budget" and "1 choice of" in small.reason
    assert judged("les-miserables", budget=1000).verdict == "incomplete"


def test_a_run_that_is_cut_short_is_not_decided():
    result = judged(Case(example("four-cycle"), max_iterations=5, variant=SWEEPS))
    assert result.partial and result.limit == "max_iterations" and "t = 0 to 5" in result.reason


def test_a_start_that_is_not_concave_is_refused():
    with pytest.raises(InputError, match="not concave"):
        judged(Program("packing", [[0]], b=2, X=2), variant=Variant(start=[[[-1, 1]]]))


def test_damping_breaks_it_and_the_witness_replays():
    variant = Variant(damping="9/10")
    assert judged("own-term", variant=variant).hypothesis == "undamped"
    witness = judged("own-term", variant=variant, drop="undamped").witness
    assert (witness["step"], witness["t"], str(witness["slope"])) == ("messages", 2, "-19/100")
    assert Variant.from_dict(witness["variant"]) == variant


def test_a_damped_run_that_never_repeats_does_not_hold():
    result = judged("triangle", variant=Variant(damping="3/4"), drop="undamped", budget=5000)
    assert (result.verdict, result.limit) == ("incomplete", "budget")


def test_a_positive_start_needs_its_extra_iteration():
    program = Program("packing", [[0, 1]] * 2)
    ours, theirs = Messages(program, Variant()), Messages(program, Variant(start=[[1, 1]] * 2))
    ours.step()
    theirs.step()
    assert (set(ours.sent), set(theirs.sent)) == ({(-1,)}, {(-2,)})
    assert judged(program, variant=theirs.variant)


def test_damped_runs_end_at_the_papers_limit():
    seen = 0
    for seed in range(60):
        program = loopy_program(seed) if seed % 2 else random_program(seed)
        if (end := trace(program).limit).converges:
            variant = replace(some_variant(program, seed, dampings=["1/2", "1/4"]), as_printed=False)
            record = trace(program, variant=variant)
            assert all(d.low == d.high == end.even.estimate for d in record.limit.cycle), seed
            seen += 1
    assert seen > 10


def shifted(monkeypatch, standard, t, shift):
    """Move every slope of the paper's run, or of the variant's, at one t."""
    step = Messages.step

    def wrong(self):
        step(self)
        self.t = getattr(self, "t", 0) + 1
        if self.t == t and self.variant.standard_messages == standard:
            self.sent = [tuple(slope + shift * self.scale for slope in slopes) for slopes in self.sent]

    monkeypatch.setattr(Messages, "step", wrong)


@pytest.mark.parametrize("variant", [SWEEPS, None])
@pytest.mark.parametrize(("t", "shift"), [(11, 9), (11, -9), (12, 9), (12, -9)])
@pytest.mark.parametrize(("standard", "step"), [(True, "nested"), (False, "messages")])
def test_one_wrong_iteration_late_in_a_run(monkeypatch, variant, t, shift, standard, step):
    shifted(monkeypatch, standard, t, shift)
    witness = judged("four-cycle", variant=variant).witness
    assert (witness["step"], witness["t"]) == (step, t)


def test_a_start_without_a_positive_slope_gets_no_extra_iteration(monkeypatch):
    step = Messages.step

    def late(self):
        self.t = getattr(self, "t", 0) + 1
        if self.variant.standard_messages or self.t > 2:
            step(self)

    monkeypatch.setattr(Messages, "step", late)
    assert judged("own-term", variant=Variant(start=[[-1, 0]])).witness["t"] == 2


def test_a_message_that_forgets_a_forbidden_unit(monkeypatch):
    step = Messages.step

    def wrong(self):
        step(self)
        if not self.variant.standard_messages:
            self.sent = [(0,)]

    monkeypatch.setattr(Messages, "step", wrong)
    witness = judged("fractional-b", variant=SWEEPS).witness
    assert (witness["step"], witness["t"], witness["slope"]) == ("messages", 2, 0)


@pytest.mark.parametrize("delta", [([0, 0], [1, 0]), ([1, 0], [1, 1])])
def test_a_wrong_delta(monkeypatch, delta):
    monkeypatch.setattr(Messages, "delta", lambda self: delta)
    assert judged("own-term", variant=SWEEPS).witness["step"] == "delta"


def test_a_convergence_that_is_dated_too_early():
    case = Case(example("four-cycle"))
    vars(case.trace)["converged_from"] = 1
    assert judged(case).witness["step"] == "converges"


def test_the_sample_has_both_signs_and_both_schedules():
    program = example("k23")
    kinds = {
        (variant.parallel, max(max(slopes) for slopes in variant.first_slopes(program)) > 0)
        for variant in zero_start._sample(program)
    }
    assert len(kinds) == 4


def test_delta_is_compared_at_every_iteration_of_the_longer_run():
    program = Program("packing", [[v, (v + 1) % 5] for v in range(5)], w=[4, 5, 6, 5, 4])
    paper = trace(program)
    lockstep = Lockstep(program, (Variant(), SWEEPS), max_iterations=1000, budget=10**6)
    names = [name for name, _ in zero_start._faults(lockstep, paper)]
    assert names.count("delta") == names.count("messages") == lockstep.last > paper.last
