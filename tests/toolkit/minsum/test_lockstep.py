import pytest

from tests.toolkit.minsum.literal_variants import loopy_program, some_variant
from toolkit import OverBudget, example
from toolkit.minsum import Variant
from toolkit.minsum.lockstep import Lockstep


def test_every_window_of_three_states_is_seen_before_the_end():
    lengths = set()
    for seed in range(60):
        program = loopy_program(seed)
        variants = [Variant(), some_variant(program, seed, dampings=[0])]
        lockstep = Lockstep(program, variants, max_iterations=1000, budget=10**6)
        states = [tuple(tuple(run.sent) for run in lockstep.runs) for _ in lockstep]
        assert lockstep.cut_by is None and len(states) == lockstep.last + 1
        for _ in range(40):
            for run in lockstep.runs:
                run.step()
            states.append(tuple(tuple(run.sent) for run in lockstep.runs))
        windows = [(t % 2, *states[t - 2 : t + 1]) for t in range(2, len(states))]
        assert set(windows) == set(windows[: lockstep.last - 1]), seed
        lengths.add(len(set(windows[-40:])))
    assert max(lengths) > 4


def test_the_runs_share_a_scale():
    variants = [Variant(), Variant(start=[["-1/3", 0]])]
    lockstep = Lockstep(example("tie"), variants, max_iterations=9, budget=100, scale=2)
    assert [run.scale for run in lockstep.runs] == [6, 6] and lockstep.runs[1].sent == [(-2,), (0,)]


def test_it_says_which_limit_stopped_it():
    program, variants = example("four-cycle"), [Variant(damping="1/2")]
    by_count = Lockstep(program, variants, max_iterations=3, budget=10**6)
    assert (list(by_count), by_count.cut_by) == ([0, 1, 2, 3], "max_iterations")
    by_work = Lockstep(program, variants, max_iterations=99, budget=100)
    assert (list(by_work), by_work.cut_by, by_work.describe()) == ([0, 1, 2, 3], "budget", "t = 0 to 3")
    with pytest.raises(OverBudget, match="takes 32 steps"):
        Lockstep(program, variants, max_iterations=99, budget=31)
