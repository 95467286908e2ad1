"""With w pinned, each term can be made true exactly when enumeration says that it is."""

import itertools
import math

import pytest

from tests import oracles
from tests.toolkit.weights.structures import seeded
from toolkit import example, minsum
from toolkit.weights import messages, optima
from toolkit.weights.encoding import Encoding
from toolkit.weights.script import FALSE, TRUE, Script, all_of, any_of, compare, constant, negation
from toolkit.weights.solver import Allowance, Solver

NAMED = ["k23", "triangle", "four-cycle", "tie", "b-matching", "interior-triangle", "repeated-row"]
PROGRAMS = [*map(example, NAMED), *map(seeded, range(40))]


def satisfiable(script, term):
    solver = Solver(script.text(), Allowance())
    solver.require(term)
    return solver.satisfiable()


def pinned(program, **options):
    encoding = Encoding(program, **options)
    for unknown, weight in zip(encoding.w, program.w, strict=True):
        encoding.script.require(compare(unknown, "=", constant(weight)))
    return encoding


def agree(encoding, claims):
    """The true terms can all be met at once, and none of the others can."""
    true, false = ([term for term, truth in claims if truth == wanted] for wanted in (True, False))
    return satisfiable(encoding.script, all_of(true)) and not satisfiable(encoding.script, any_of(false))


def deltas_agree(program):
    encoding, claims = pinned(program), []
    for t, own_term in itertools.product(range(5), (True, False)):
        delta = encoding.messages.delta(t, own_term=own_term)
        for v, mu in enumerate(oracles.literal_mu(program.packing, t, own_term)):
            best = [k for k, value in enumerate(mu) if value == max(mu)]
            for k in range(len(mu) + 1):
                claims += [
                    (delta.max_at_least(v, k), max(best) >= k),
                    (delta.min_at_least(v, k), min(best) >= k),
                    (delta.max_below(v, k), max(best) < k),
                    (delta.min_below(v, k), min(best) < k),
                    (delta.contains(v, k), k in best),
                    (delta.max_is(v, k), k == max(best)),
                    (delta.min_is(v, k), k == min(best)),
                ]
    return agree(encoding, claims)


def limits_agree(program):
    encoding, end = pinned(program), minsum.limit(program.packing)
    claims = [(encoding.messages.oscillates(), not end.converges)]
    for v, k in messages.units(program):
        claims.append((encoding.messages.even_estimates_reach(v, k), end.even.estimate[v] >= k))
        claims.append((encoding.messages.odd_estimates_miss(v, k), end.odd.estimate[v] < k))
    return agree(encoding, claims)


def optima_agree(program):
    _, best = oracles.optimal_vertices(program.packing)
    one, x, real = len(best) == 1, best[0], pinned(program)
    whole = all(value.denominator == 1 for value in x)
    terms = [
        (real.unique(), one),
        (real.second_optimum(), not one),
        (real.is_fractional(), not (one and whole)),
    ]
    for v, k in messages.units(program):
        terms.append((real.x.above(v, k - 1), max(point[v] for point in best) > k - 1))
        terms.append((real.x.below(v, k), min(point[v] for point in best) < k))
    if not all(satisfiable(real.script, term) for term, truth in terms if truth):
        return False
    if satisfiable(real.script, any_of(term for term, truth in terms if not truth)):
        return False
    integral, end = pinned(program, integral=True), minsum.limit(program.packing)
    integral.script.require(integral.unique())
    if not (one and whole):
        return not satisfiable(integral.script, TRUE)
    corner = all(value in (0, most) for value, most in zip(x, program.X, strict=True))
    misses = not end.even.estimate == end.odd.estimate == x
    return agree(integral, [(integral.at_corner(), corner), (integral.misses_optimum(), misses)])


@pytest.mark.parametrize("agrees", [deltas_agree, limits_agree, optima_agree])
def test_the_formula_is_the_iteration(agrees):
    assert [program for program in PROGRAMS if not agrees(program)] == []


def test_the_sample_has_every_kind_of_instance():
    kinds = {(len(oracles.optimal_vertices(p)[1]) == 1, minsum.limit(p).converges) for p in PROGRAMS}
    assert kinds >= {(True, True), (True, False), (False, False)}
    assert any(not p.integral_b for p in PROGRAMS) and any(0 in p.X for p in PROGRAMS)


def swapped(old, new):
    return lambda left, relation, *right: compare(left, new if relation == old else relation, *right)


FAULTS = {
    "a tie beats a slope": (messages, "compare", swapped(">", ">="), deltas_agree),
    "a tie is not as good": (messages, "compare", swapped(">=", ">"), limits_agree),
    "b is rounded up": (messages, "math", type("M", (), {"floor": math.ceil}), deltas_agree),
    "no rivals": (messages.Messages, "_rivals", lambda *_: iter(()), limits_agree),
    "a multiplier may be 0": (optima, "compare", swapped(">", ">="), optima_agree),
    "any point is a vertex": (optima.Dual, "_vertex", lambda *_: TRUE, optima_agree),
    "no integral row is tight": (optima.IntegralPoint, "tight", lambda *_: FALSE, optima_agree),
    "min-sum never misses": (Encoding, "misses_optimum", lambda _: FALSE, optima_agree),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_seen(fault, monkeypatch):
    *planted, agrees = FAULTS[fault]
    monkeypatch.setattr(*planted)
    assert not all(map(agrees, PROGRAMS))


@pytest.mark.parametrize("count", range(6))
def test_counting(count):
    for values in itertools.product((TRUE, FALSE), repeat=4):
        assert Script().at_least(count, values) == (TRUE if values.count(TRUE) >= count else FALSE)
    script = Script()
    bits = [script.unknown(f"p{i}", "Bool") for i in range(4)]
    listed = any_of(map(all_of, itertools.combinations(bits, count)))
    assert not satisfiable(script, negation(compare(script.at_least(count, bits), "=", listed)))
