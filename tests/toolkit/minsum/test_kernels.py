"""Each kernel at each width, held to the tables in every slope of every belief."""

import random
from itertools import pairwise

import numpy as np
import pytest

from toolkit import Program, example
from toolkit.minsum import Variant, limit, slopes, slots, tables, widths
from toolkit.minsum.slopes import Slopes

# The kernel that each shape of row is meant for, and its b for these bounds.
SHAPES = {
    "pairs": ("pair_rows", lambda X: range(max(X), sum(X))),
    "one": ("extreme_rows", lambda X: [1]),
    "all but one": ("extreme_rows", lambda X: [len(X) - 1]),
    "two or three": ("few_rows", lambda X: [2, 3]),
    "all but two or three": ("few_rows", lambda X: [len(X) - 2, len(X) - 3]),
    "half": ("general_rows", lambda X: [len(X) // 2]),
    "any": ("general_rows", lambda X: range(sum(X))),
}


def shaped(shape, seed, bits):
    """A program whose sums can just reach that many bits. Its weights tie in their high or low words."""
    rng, n = random.Random(seed), 40 if shape == "half" else 11
    X = [rng.randint(1 + (shape == "any"), 3) if shape in ("pairs", "any") else 1 for _ in range(n)]
    # Numba sorts a short row by insertion, and a long one by partition.
    lengths = {"pairs": [2], "any": [3, 4], "half": [8, 36]}.get(shape, [8, 9])
    rows = [rng.sample(range(n), rng.choice(lengths)) for _ in range(9 if shape == "pairs" else 3)]
    b = [rng.choice(SHAPES[shape][1]([X[v] for v in row])) for row in rows]
    top = (2 ** (bits - 1) - 1) // (np.bincount(np.concatenate(rows)).max().item() + 1) - 1
    near = [top, top - 1, top - 2 ** (bits // 2), top // 2, 1, 0, -top]
    w = [top, *(rng.choice(near) if seed % 2 else rng.randrange(top) for _ in range(n - 1))]
    return Program("packing", rows, b, w, X)


def assert_equals_tables(program, state):
    execution = tables(program, 5)
    for t in range(6):
        found = iter(widths.unpack(state.beliefs()).tolist())
        for v, weight in enumerate(program.w):
            for (below, above), slope in zip(pairwise(execution.mu(v, t=t)), found, strict=False):
                # Minus infinity and negative weights keep only their sign.
                assert slope < 0 if above == -np.inf or weight < 0 else slope == above - below
        assert tuple(zip(*state.delta(), strict=True)) == execution.decision(t).delta
        state.step()


@pytest.mark.parametrize("bits", [16, 32, 64, 128, 256])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_compiled_kernel_at_the_edge_of_each_width(shape, bits):
    for seed in range(6):
        state = Slopes(program := shaped(shape, seed, bits))
        state.compile()
        assert 8 * state.beliefs().itemsize == bits == state.bound.bit_length() + 1
        assert {kernel.__name__ for kernel, _ in state.slots.calls} == {SHAPES[shape][0]}
        assert_equals_tables(program, state)


@pytest.mark.parametrize("shape", SHAPES)
def test_each_kernel_in_plain_python(shape):
    for seed in range(20):
        program = shaped(shape, seed, [8, 300][seed // 10])
        assert_equals_tables(program, Slopes(program))


def test_ordering_the_pairs_for_the_cache_changes_nothing(monkeypatch):
    programs = [shaped("pairs", seed, 128) for seed in range(6)]
    before = [Slopes(program).slots.unit.tolist() for program in programs]
    monkeypatch.setattr(slots, "_BLOCK_BYTES", 16)
    for program, unit in zip(programs, before, strict=True):
        state = Slopes(program)
        assert state.slots.unit.tolist() != unit
        assert_equals_tables(program, state)


def test_a_kernel_that_overflows_is_noticed(monkeypatch):
    program = shaped("pairs", 0, 128)
    monkeypatch.setattr(widths, "type_for", lambda bound: np.dtype("V16"))
    state = Slopes(heavier := program.with_weights([w | 2**126 for w in map(int, program.w)]))
    state.compile()
    with pytest.raises(AssertionError):
        assert_equals_tables(heavier, state)


@pytest.mark.parametrize("bits", [128, 256])
def test_opaque_integers_keep_their_values(bits):
    values = [0, *(sign * 2**k + d for k in range(0, bits - 1, 32) for sign in (1, -1) for d in (-1, 0, 1))]
    packed = widths.pack(values, widths.type_for(2 ** (bits - 2)))
    assert widths.unpack(packed).tolist() == values
    assert np.sign(widths.signs(packed)).tolist() == [(k > 0) - (k < 0) for k in values]
    assert widths.residues(packed, 1_000_003).tolist() == [k % 1_000_003 for k in values]
    for shift in (0, 1, 6, 12):
        expected = [a != b for a, b in zip(values, values[shift:] + values[:shift], strict=True)]
        assert widths.unequal(packed, np.roll(packed, -shift)).tolist() == expected


@pytest.mark.parametrize("as_printed", [False, True])
def test_doubles_give_the_same_limit_in_machine_code(as_printed, monkeypatch):
    program = example("les-miserables").complement().with_weights(np.random.default_rng(0).random(254) ** 3)
    assert Slopes(program).bound > 2**63
    found = []
    for compiled in (False, True):
        monkeypatch.setattr(Slopes, "_worth_compiling", lambda self, compiled=compiled: compiled)
        found.append(limit(program, variant=Variant(as_printed)))
    assert found[0] == found[1]


def test_wider_weights_stay_right_and_say_once_that_they_are_slow(monkeypatch):
    monkeypatch.setattr(slopes, "_WORTH_LOADING", 0)
    small = example("four-cycle")
    with pytest.warns(RuntimeWarning, match="need 305 bits.* slower") as said:
        end = limit(small.with_weights([w * 2**300 for w in small.w]))
    assert len(said) == 1 and (end.settled_at, end.even.estimate) == (13, (1, 0, 1, 0))
