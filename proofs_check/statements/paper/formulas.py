"""The paper's hypotheses, and the failures of its conclusions, for unknown real weights.

All are written on the packing form, so one formula serves a program and its complement.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from proofs_check.statements.formula import Formula
from toolkit.weights.bracket import Bracket
from toolkit.weights.encoding import Encoding
from toolkit.weights.messages import Delta, falls, units
from toolkit.weights.script import FALSE, TRUE, Term, all_of, any_of, compare, minus, negation, total
from toolkit.weights.small import failing_on_grid
from toolkit.weights.tree_values import TreeValues

Deltas = Sequence[Delta]

# Hypotheses. Each is about the encoding's optimum x.

unique, integral, fractional = Encoding.unique, Encoding.is_integral, Encoding.is_fractional
boundary = Encoding.at_corner


def implied(encoding: Encoding) -> Term:
    """For a hypothesis that some weights meet on every structure, and that each failure meets."""
    return TRUE


# Conclusions about the sets delta of some even and some odd iterations.


def _over_t(fails: Callable[[Encoding, Deltas, Deltas], Term], *, own_term: bool = True) -> Formula:
    def up_to(t: int, encoding: Encoding) -> Term:
        deltas = [encoding.messages.delta(s, own_term=own_term) for s in range(t + 1)]
        return fails(encoding, deltas[::2], deltas[1::2])

    def induction(encoding: Encoding) -> Term:
        bracket = Bracket(encoding)
        even, odd = bracket.deltas(own_term=own_term)
        return any_of([bracket.breaks(), fails(encoding, [even], [odd])])

    return Formula(up_to=up_to, induction=induction)


def _wrong_side(encoding: Encoding, even: Deltas, odd: Deltas) -> Term:
    """An even estimate is below x, or an odd one above it."""
    x, faults = encoding.x, []
    for v, k in units(encoding.packing):
        faults += [all_of([x.above(v, k - 1), delta.max_below(v, k)]) for delta in even]
        faults += [all_of([x.below(v, k), delta.min_at_least(v, k)]) for delta in odd]
    return any_of(faults)


def _not_rounded(encoding: Encoding, even: Deltas, odd: Deltas) -> Term:
    """Where x is fractional, an even estimate is below its ceiling or an odd one above its floor."""
    faults = []
    for v, k in units(encoding.packing):
        wrong = [*(delta.max_below(v, k) for delta in even), *(delta.min_at_least(v, k) for delta in odd)]
        faults.append(all_of([encoding.x.between(v, k - 1, k), any_of(wrong)]))
    return any_of(faults)


def _meet(even: Deltas, odd: Deltas, v: int, k: int, *, anywhere_in_delta: bool = False) -> Term:
    """That k is v's estimate, or only in its delta, at one of the even iterations and one of the odd."""
    if anywhere_in_delta:
        return all_of(any_of(delta.contains(v, k) for delta in deltas) for deltas in (even, odd))
    return all_of([any_of(delta.max_is(v, k) for delta in even), any_of(delta.min_is(v, k) for delta in odd)])


def _meet_off_x(encoding: Encoding, even: Deltas, odd: Deltas, *, anywhere_in_delta: bool = False) -> Term:
    """Two iterations meet in a value that x does not have."""
    x = encoding.x
    return any_of(
        all_of(
            [
                _meet(even, odd, v, k, anywhere_in_delta=anywhere_in_delta),
                any_of([x.below(v, k), x.above(v, k)]),
            ]
        )
        for v, most in enumerate(encoding.packing.X)
        for k in range(most + 1)
    )


def _converges_off_x(encoding: Encoding, even: Deltas, odd: Deltas) -> Term:
    """Even estimates fall and odd ones rise, so a variable's estimate stays where the two have met."""
    converges = all_of(
        any_of(_meet(even, odd, v, k) for k in range(most + 1)) for v, most in enumerate(encoding.packing.X)
    )
    return all_of([converges, _meet_off_x(encoding, even, odd)])


OSCILLATION = replace(_over_t(_wrong_side), by_default=True)
OSCILLATION_AS_PRINTED = _over_t(_wrong_side, own_term=False)
ROUNDING = replace(_over_t(_not_rounded), by_default=True)
AGREEMENT = replace(_over_t(_meet_off_x), by_default=True)
AGREEMENT_AS_PRINTED = _over_t(partial(_meet_off_x, anywhere_in_delta=True))
NECESSARY = _over_t(_converges_off_x)

# Conclusions about the limit.

_MISSES = Formula(outright=Encoding.misses_optimum, integral=True, likely=failing_on_grid)
SUFFICIENT = replace(_MISSES, by_default=True)
#: For a theorem that also says how soon.
CONVERGENCE = replace(
    SUFFICIENT,
    shown_by=lambda case: case.right_from is None,
    only="convergence, not its rate",
)
SUFFICIENT_FOR_INDEPENDENT_SET = _MISSES
EXACTLY_WHEN = replace(
    NECESSARY, outright=lambda encoding: all_of([encoding.unique(), encoding.misses_optimum()]), integral=True
)

# The others.


def _slopes_leave_the_tree(encoding: Encoding) -> Term:
    """The induction: the tree's tables have the state's slopes, which fall. So delta is their best values."""
    messages, faults = encoding.messages, []
    state = messages.falling("S")
    for before in (messages.start, state):
        tree = TreeValues(messages, before)
        for j, v in before:
            slopes = [total([after, minus(first)]) for first, after in pairwise(tree.row(j, v))]
            agree = [TRUE if len(slopes) == len(state[j, v]) else FALSE, falls(slopes)]
            for k, slope in enumerate(slopes, start=1):
                agree += [
                    messages.sends_at_least(before, j, v, k, slope),
                    messages.sends_at_most(before, j, v, k, slope),
                ]
            faults.append(negation(all_of(agree)))
    tree, delta = TreeValues(messages, state), Delta(messages, lambda _: state)
    for v, most in enumerate(encoding.packing.X):
        faults += [negation(compare(tree.is_best(v, k), "=", delta.contains(v, k))) for k in range(most + 1)]
    return any_of(faults)


def _own_term_matters(encoding: Encoding) -> Term:
    """The term left out is w beta. The covering form allows beta = X even if the packing does not."""
    weighted = zip(encoding.w, encoding.packing.X, strict=True)
    return any_of(negation(compare(w, "=")) for w, most in weighted if most)


def _w_max_is_negative(encoding: Encoding) -> Term:
    """c is never negative, so these weights refute c <= w_max on every structure."""
    return all_of(compare(w, "<") for w in encoding.w)


DELTA_ON_THE_TREE = Formula(induction=_slopes_leave_the_tree)
TREE_DP_AS_PRINTED = Formula(outright=_own_term_matters)
MARGIN_AS_PRINTED = Formula(outright=_w_max_is_negative)
