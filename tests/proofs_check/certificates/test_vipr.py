from collections import Counter
from fractions import Fraction

import pytest

from proofs_check.certificates import write_vipr
from toolkit import example
from toolkit.lp import solve_lp
from toolkit.sampling import random_program

SENSES = {"L": -1, "E": 0, "G": 1}


def proven_value(text):
    """Read the file as the VIPR 1.0 specification says, and check its solution and its derivation."""
    words = iter(" ".join(line for line in text.splitlines() if not line.startswith("%")).split())

    def expect(*wanted):
        assert [next(words) for _ in wanted] == list(wanted)

    def sparse():
        size = next(words)
        return (
            objective
            if size == "OBJ"
            else {int(next(words)): Fraction(next(words)) for _ in range(int(size))}
        )

    def constraint():
        next(words)
        return SENSES[next(words)], Fraction(next(words)), sparse()

    expect("VER", "1.0", "VAR")
    names = [next(words) for _ in range(int(next(words)))]
    expect("INT", "0", "OBJ")
    sense, objective = {"max": -1, "min": 1}[next(words)], sparse()
    expect("CON")
    count, bounds = int(next(words)), int(next(words))
    constraints = [constraint() for _ in range(count)]
    assert bounds == 2 * len(names) and all(len(a) == 1 for _, _, a in constraints[:bounds])
    expect("RTP", "range")
    low, high = Fraction(next(words)), Fraction(next(words))
    expect("SOL", "1", "optimum")
    x = sparse()
    assert all(s * (sum(k * x.get(v, 0) for v, k in a.items()) - b) >= 0 for s, b, a in constraints)
    assert low == high == sum(k * x.get(v, 0) for v, k in objective.items())
    expect("DER", "1")
    assert constraint() == (sense, low, objective)
    expect("{", "lin")
    left, right = Counter(), 0
    for index, multiplier in sparse().items():
        s, b, a = constraints[index]
        assert multiplier * s * sense > 0
        left.update({v: multiplier * k for v, k in a.items()})
        right += multiplier * b
    expect("}", "-1")
    assert ({v: k for v, k in left.items() if k}, right, list(words)) == (objective, low, [])
    return low


def test_optima_are_proved(tmp_path):
    for seed in range(100):
        optimum = solve_lp(random_program(seed, fractional_b=seed % 2))
        write_vipr(optimum, tmp_path / "lp.vipr")
        assert proven_value((tmp_path / "lp.vipr").read_text()) == optimum.value


def test_a_wrong_dual_is_caught(tmp_path):
    write_vipr(solve_lp(example("triangle")), tmp_path / "lp.vipr")
    with pytest.raises(AssertionError):
        proven_value((tmp_path / "lp.vipr").read_text().replace("6 1/2", "6 1"))
