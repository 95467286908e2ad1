"""The hypotheses and conclusions of the statements, for a whole batch at once.

Each form repeats a declaration in `proofs_check.statements` on arrays, and the tests hold the two
equal. An instance that a form cannot decide stays open, and goes to the declaration itself.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from enum import IntEnum
from functools import partial

import numpy as np

from proofs_check.statements import Case, Statement
from proofs_check.statements.batches import Batch
from toolkit.lp.vertices import Optima
from toolkit.minsum.batch import Traces
from toolkit.minsum.decision import takes_high
from toolkit.minsum.variant import STANDARD
from toolkit.support.weight_arrays import Lanes, integer_type, largest


class Code(IntEnum):
    """What became of one instance."""

    OPEN = 0
    OUT_OF_SCOPE = 1
    HOLDS = 2
    REFUTED = 3
    UNDECIDED = 4
    ERROR = 5


def _integral(optima: Optima) -> Lanes:
    return np.all(optima.x % optima.vertices.scale == 0, axis=0)


def _boundary(optima: Optima) -> Lanes:
    corners = optima.vertices
    top = np.array([most * corners.scale for most in corners.program.X], dtype=corners.points.dtype)
    return np.all((corners.points == 0) | (corners.points == top), axis=1)[optima.vertex]


_OF_THE_STRUCTURE = ("integral-b", "column-degree")
# "boundary" and "integral-optimum" look at one optimum, so they are only ever assumed with uniqueness.
_OF_THE_LP: dict[str, Callable[[Optima], Lanes]] = {
    "unique-optimum": lambda optima: optima.unique,
    "integral-optimum": _integral,
    "boundary": _boundary,
    "fractional-optimum": lambda optima: ~(optima.unique & _integral(optima)),
}
# This one needs min-sum, and is tested together with its conclusion.
_OF_THE_TRACE = ("meeting",)


def _unless(refuted: Lanes) -> Lanes:
    return np.where(refuted, Code.REFUTED, Code.HOLDS)


def _rounded(optima: Optima) -> tuple[Lanes, Lanes]:
    """The floor of x_min and the ceiling of x_max. They are equal unless some optimum is fractional."""
    (low, high), scale = optima.ranges, optima.vertices.scale
    return low // scale, -(-high // scale)


def _oscillation(optima: Optima, traces: Traces, only_fractional: bool = False) -> Lanes:
    floor, ceiling = _rounded(optima)
    above = 0 if takes_high(traces.program, 0) else 1
    short = (traces.high[above::2].min(axis=0) < ceiling) | (traces.low[1 - above :: 2].max(axis=0) > floor)
    return _unless((short & (floor < ceiling) if only_fractional else short).any(axis=0))


def _agreement(optima: Optima, traces: Traces, anywhere_in_delta: bool = False) -> Lanes:
    low, high = (traces.low, traces.high) if anywhere_in_delta else (traces.estimates, traces.estimates)
    floor, ceiling = _rounded(optima)
    met, wrong = np.zeros((2, *floor.shape), dtype=bool)
    for beta in range(max(traces.program.X) + 1):
        inside = (low <= beta) & (beta <= high)
        common = inside[0::2].any(axis=0) & inside[1::2].any(axis=0)
        met |= common
        wrong |= common & ((floor != beta) | (ceiling != beta))
    return np.where(met.any(axis=0), _unless(wrong.any(axis=0)), Code.OUT_OF_SCOPE)


def _wrong(optima: Optima, traces: Traces) -> Lanes:
    """By iteration and lane, whether the estimate differs from the optimum, which is integral."""
    return np.any(traces.estimates != (optima.x // optima.vertices.scale).astype(traces.low.dtype), axis=1)


def _converse(optima: Optima, traces: Traces) -> Lanes:
    return _unless(np.any(_wrong(optima, traces)[-2:], axis=0))


def _widened(optima: Optima) -> tuple[Lanes, Lanes, Lanes]:
    """The weights, and c as a loss over a distance, in a type that holds their products."""
    loss, distance = optima.margin
    kind = integer_type(2 * (largest(optima.weights) + 1) * (largest(distance) + 1) + 2 * largest(loss))
    return optima.weights.astype(kind), loss.astype(kind), distance.astype(kind)


def _convergence(optima: Optima, traces: Traces) -> Lanes:
    w, loss, distance = _widened(optima)
    promised = (2 * w.max(axis=0) * distance + loss) // (2 * loss) + 1
    t = np.arange(len(traces.low))[:, None]
    # The last two iterations stand for all later ones.
    return _unless(np.any(_wrong(optima, traces) & ((t >= promised) | (t >= len(t) - 2)), axis=0))


def _margin(optima: Optima, as_printed: bool) -> Lanes:
    w, loss, distance = _widened(optima)
    beyond = loss > (w if as_printed else np.abs(w)).max(axis=0) * distance
    return _unless(((loss > 0) != optima.unique) | (beyond & (as_printed | (distance > 0))))


_Form = Callable[[Optima, Batch], Lanes]


def _on_traces(form: Callable[[Optima, Traces], Lanes], as_printed: bool = False) -> _Form:
    def settled(optima: Optima, batch: Batch) -> Lanes:
        traces = batch.traces(STANDARD.printed(as_printed))
        if traces is None or not traces.settled_at.any():
            return np.array(Code.OPEN)
        return np.where(traces.settled_at > 0, form(optima, traces), Code.OPEN)

    return settled


CONCLUSIONS: dict[str, _Form] = {
    "theorem-4": _on_traces(_oscillation),
    "theorem-7": _on_traces(_oscillation),
    "theorem-4-as-printed": _on_traces(_oscillation, as_printed=True),
    "corollary-5": _on_traces(partial(_oscillation, only_fractional=True)),
    "corollary-6": _on_traces(_agreement),
    "corollary-6-as-printed": _on_traces(partial(_agreement, anywhere_in_delta=True)),
    "converse": _on_traces(_converse),
    "theorem-17": _on_traces(_convergence),
    "definition-16": lambda optima, _: _margin(optima, as_printed=False),
    "definition-16-as-printed": lambda optima, _: _margin(optima, as_printed=True),
}


def screen(statement: Statement, drop: Collection[str], batch: Batch) -> Lanes:
    """The Code of each instance of the batch."""
    codes, assumed = np.full(len(batch.weights), Code.OPEN), statement.assumed(drop)
    if any(h.failure(Case(batch.program)) for h in assumed if h.name in _OF_THE_STRUCTURE):
        return np.full_like(codes, Code.OUT_OF_SCOPE)
    known = all(h.name in (*_OF_THE_STRUCTURE, *_OF_THE_LP, *_OF_THE_TRACE) for h in assumed)
    if statement.id not in CONCLUSIONS or not known or not batch.optima:
        return codes
    for hypothesis in assumed:
        if hypothesis.name in _OF_THE_LP:
            codes[~_OF_THE_LP[hypothesis.name](batch.optima)] = Code.OUT_OF_SCOPE
    applies = codes == Code.OPEN
    rest = batch if applies.all() else replace(batch, weights=batch.weights[applies])
    if applies.any() and rest.optima:
        codes[applies] = CONCLUSIONS[statement.id](rest.optima, rest)
    return codes
