"""The paper's hypotheses and conclusions on arrays, for many weight vectors at once.

Each repeats a declaration, and the tests hold the two equal.
"""

import numpy as np

from proofs_check.statements.batches import Batch
from proofs_check.statements.screening import Code
from toolkit import OverBudget
from toolkit.lp.vertices import Optima
from toolkit.minsum.batch import Traces
from toolkit.minsum.decision import takes_high
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.support.weight_arrays import Lanes, integer_type, largest


def all_of_them(batch: Batch) -> bool:
    """For a hypothesis that every batch meets, or that is tested together with its conclusion."""
    return True


def unique(batch: Batch) -> Lanes:
    """Whether the LP has one optimum."""
    return batch.solved.unique


def integral(batch: Batch) -> Lanes:
    """Whether an optimum is integral. It is assumed only together with `unique`."""
    optima = batch.solved
    return np.all(optima.x % optima.vertices.scale == 0, axis=0)


def fractional(batch: Batch) -> Lanes:
    """Whether some optimum is fractional."""
    return ~(unique(batch) & integral(batch))


def boundary(batch: Batch) -> Lanes:
    """Whether an optimum is a corner of the box. It is assumed only together with `unique`."""
    corners = batch.solved.vertices
    top = np.array([most * corners.scale for most in corners.program.X], dtype=corners.points.dtype)
    return np.all((corners.points == 0) | (corners.points == top), axis=1)[batch.solved.vertex]


def oscillation(batch: Batch, *, variant: Variant = STANDARD, only_fractional: bool = False) -> Lanes:
    """Theorems 4 and 7, or Corollary 5."""
    (floor, ceiling), traces = _rounded(batch.solved), _traces(batch, variant)
    above = 0 if takes_high(traces.program, 0) else 1
    short = (traces.high[above::2].min(axis=0) < ceiling) | (traces.low[1 - above :: 2].max(axis=0) > floor)
    if only_fractional:
        short &= floor < ceiling
    return _where_settled(traces, _unless(short.any(axis=0)))


def agreement(batch: Batch, *, anywhere_in_delta: bool = False) -> Lanes:
    """Corollary 6."""
    (floor, ceiling), traces = _rounded(batch.solved), _traces(batch)
    low, high = (traces.low, traces.high) if anywhere_in_delta else (traces.estimates, traces.estimates)
    met, wrong = np.zeros((2, *floor.shape), dtype=bool)
    for beta in range(max(traces.program.X) + 1):
        inside = (low <= beta) & (beta <= high)
        common = inside[0::2].any(axis=0) & inside[1::2].any(axis=0)
        met |= common
        wrong |= common & ((floor != beta) | (ceiling != beta))
    return _where_settled(traces, np.where(met.any(axis=0), _unless(wrong.any(axis=0)), Code.OUT_OF_SCOPE))


def sufficient(batch: Batch) -> Lanes:
    """Min-sum converges to the optimum, which is unique and integral."""
    traces = _traces(batch)
    return _where_settled(traces, _unless(np.any(_wrong(batch.solved, traces)[-2:], axis=0)))


def necessary(batch: Batch) -> Lanes:
    """Where min-sum converges, its limit is the only optimum."""
    traces = _traces(batch)
    codes = _unless(fractional(batch) | _wrong(batch.solved, traces)[-1])
    return _where_settled(traces, np.where(_converges(traces), codes, Code.OUT_OF_SCOPE))


def oscillates(batch: Batch) -> Lanes:
    """Min-sum does not converge."""
    traces = _traces(batch)
    return _where_settled(traces, _unless(_converges(traces)))


def exactly_when(batch: Batch) -> Lanes:
    """Min-sum converges exactly if the only optimum is integral, and then to it."""
    traces = _traces(batch)
    wrong = _wrong(batch.solved, traces)[-2:].any(axis=0)
    return _where_settled(traces, _unless(np.where(fractional(batch), _converges(traces), wrong)))


def convergence(batch: Batch) -> Lanes:
    """Theorem 17."""
    (w, loss, distance), traces = _widened(batch.solved), _traces(batch)
    promised = (2 * w.max(axis=0) * distance + loss) // (2 * loss) + 1
    t = np.arange(len(traces.low))[:, None]
    # The last two iterations stand for all later ones.
    late = (t >= promised) | (t >= len(t) - 2)
    return _where_settled(traces, _unless(np.any(_wrong(batch.solved, traces) & late, axis=0)))


def margin(batch: Batch, *, below_w_max: bool = False) -> Lanes:
    """The remarks after Definition 16; with `below_w_max`, as they are printed."""
    w, loss, distance = _widened(batch.solved)
    if below_w_max:
        beyond = (loss > w.max(axis=0) * distance) | (distance == 0)
    else:
        beyond = (loss > np.abs(w).max(axis=0) * distance) & (distance > 0)
    return _unless(((loss > 0) != unique(batch)) | beyond)


def _traces(batch: Batch, variant: Variant = STANDARD) -> Traces:
    traces = batch.traces(variant)
    if traces is None or not traces.settled_at.any():
        raise OverBudget("no instance of the batch settles soon")
    return traces


def _where_settled(traces: Traces, codes: Lanes) -> Lanes:
    return np.where(traces.settled_at > 0, codes, Code.OPEN)


def _unless(refuted: Lanes) -> Lanes:
    return np.where(refuted, Code.REFUTED, Code.HOLDS)


def _rounded(optima: Optima) -> tuple[Lanes, Lanes]:
    """The floor of x_min and the ceiling of x_max. They are equal unless some optimum is fractional."""
    (low, high), scale = optima.ranges, optima.vertices.scale
    return low // scale, -(-high // scale)


def _converges(traces: Traces) -> Lanes:
    return np.all(traces.estimates[-1] == traces.estimates[-2], axis=0)


def _wrong(optima: Optima, traces: Traces) -> Lanes:
    """By iteration and lane, whether the estimate differs from the optimum, where that is integral."""
    return np.any(traces.estimates != (optima.x // optima.vertices.scale).astype(traces.low.dtype), axis=1)


def _widened(optima: Optima) -> tuple[Lanes, Lanes, Lanes]:
    """The weights, and c as a loss over a distance, in a type that holds their products."""
    loss, distance = optima.margin
    kind = integer_type(2 * (largest(optima.weights) + 1) * (largest(distance) + 1) + 2 * largest(loss))
    return optima.weights.astype(kind), loss.astype(kind), distance.astype(kind)
