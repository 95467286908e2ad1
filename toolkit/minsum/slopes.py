"""Min-sum on the differences s(k) = mu(k) - mu(k - 1) of its concave messages.

With w scaled to integers and W = max(w_max, 0), every finite slope that a row sends lies in
[-W, 0]. Only the signs of sums are ever asked for, so -W - 1 serves as minus infinity and -1 as
any negative weight. No sum then leaves (degree + 1)(W + 1), which fixes the integer type for all t.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import Indices, integer_array
from toolkit.minsum import widths
from toolkit.minsum.slots import Slots, starts
from toolkit.minsum.variant import STANDARD, Variant
from toolkit.minsum.widths import Packed
from toolkit.problem import Program
from toolkit.support.errors import OverBudget

MAX_SLOPES = 100_000_000
# Slope updates that plain Python makes in about the time it takes to load numba.
_WORTH_LOADING = 1_000_000
#: From this size on, machine code is used at once if numba is loaded already.
WORTH_CALLING = 2_000

#: The low and the high end of each variable's delta.
Ends = tuple[NDArray[Any], NDArray[Any]]


class Slopes:
    """The state of min-sum on a program's packing form, advanced one iteration at a time.

    It starts on lists of Python integers, and moves to machine code once that would repay the wait.

    Parameters
    ----------
    program : Program
    w : integers, optional
        Weights to use in place of the program's.

    Attributes
    ----------
    t : int
        The iteration whose messages are held.
    executed : int
        The iterations that were computed, which leaves out those jumped over.
    slots : Slots
    top : int
        W.
    bound : int
        No belief or offer is larger, in absolute value.
    """

    def __init__(self, program: Program, w: NDArray[Any] | None = None) -> None:
        graph = program.graph
        self.t = self.executed = 0
        self._covering, self._binary = program.kind == "covering", set(program.X) == {1}
        X = np.array(program.X, dtype=np.int64)
        self.size = int(X @ (graph.degrees + 1))
        if self.size > MAX_SLOPES:
            raise OverBudget(f"min-sum would keep {self.size:,} slopes; the limit is {MAX_SLOPES:,}")
        w = np.maximum(integer_array(program.scaled_w[0]) if w is None else w, -1)
        self.top = max(int(w.max()), 0)
        self.bound = (int(graph.degrees.max()) + 1) * (self.top + 1)
        self._type = widths.type_for(self.bound)
        self.slots = Slots(program.packing, X, self._type.itemsize)
        self._w: Any = widths.pack(w, self._type).repeat(X)
        self._belief: Any = self._w
        self._sent: Any = np.zeros(len(self.slots.unit), dtype=self._type)
        # The messages and beliefs of up to two iterations before, the earlier first.
        self._earlier: list[tuple[Any, Any]] = []
        self._machine = self._warned = False
        if self._type.kind != "O" and self._worth_compiling():
            self._use_machine_code()
        else:
            self._use_lists()

    def compile(self) -> None:
        """Use machine code from now on; warn instead if the weights are too wide for it."""
        if self._machine or self._warned:
            return
        if self._type.kind != "O":
            self._use_machine_code()
            return
        self._warned = True
        warnings.warn(
            f"over a common denominator these weights need {self.bound.bit_length() + 1:,} bits, and the "
            f"compiled kernels have {widths.MAX_BITS}; min-sum stays exact, but is about 100 times slower",
            RuntimeWarning,
            stacklevel=2,
        )

    def _worth_compiling(self) -> bool:
        if self.size > WORTH_CALLING and self._type.kind != "O" and widths.compiler_loaded():
            return True
        # Few runs end before ten more iterations.
        return (self.executed + 10) * self.size > _WORTH_LOADING

    def _use_lists(self) -> None:
        self._w = self._belief = widths.unpack(self._w).tolist()
        self._sent, shared = [0] * len(self._sent), [[-self.top - 1], self.slots.unit.tolist()]
        self._calls = [
            (kernel, [*(part if isinstance(part, int) else part.tolist() for part in rows), *shared])
            for kernel, rows in self.slots.calls
        ]

    def _use_machine_code(self) -> None:
        self._w, self._belief, self._sent = map(self._packed, (self._w, self._belief, self._sent))
        self._earlier = [(self._packed(sent), self._packed(belief)) for sent, belief in self._earlier]
        shared, state = [self._packed([-self.top - 1]), self.slots.unit], [self._w] * 4
        self._calls = [
            (widths.compiled(kernel, [*rows, *shared, *state]), [*rows, *shared])
            for kernel, rows in self.slots.calls
        ]
        self._machine = True

    def _packed(self, values: Any) -> Packed:
        return widths.pack(values, self._type) if isinstance(values, list) else values

    def step(self) -> None:
        """Make one iteration."""
        if not self._machine and self._worth_compiling():
            self.compile()
        replies, after = self._room() if self._machine else (self._sent.copy(), self._w.copy())
        sent, belief = self._sent, self._belief
        self._earlier = [*self._earlier[-1:], (sent, belief)]
        for kernel, rows in self._calls:
            kernel(*rows, sent, belief, replies, after)
        self._sent, self._belief = replies, after
        self.t, self.executed = self.t + 1, self.executed + 1

    def _room(self) -> tuple[Packed, Packed]:
        """Arrays for the next state: those of the oldest, because fresh memory costs as much as a step."""
        replies, after = self._earlier[0] if len(self._earlier) == 2 else (None, None)
        if replies is None or not replies.flags.writeable:
            replies = np.empty_like(self._sent)
        if after is None or not after.flags.writeable or after is self._w:
            after = np.empty_like(self._w)
        after[:] = self._w
        return replies, after

    @property
    def settled(self) -> bool:
        """Whether the messages equal those of two iterations before."""
        if len(self._earlier) < 2:
            return False
        sent, belief = self._earlier[0]
        if not self._machine:
            return bool(sent == self._sent)
        # The beliefs are fewer, and nearly always show a difference.
        return widths.equal(belief, self._belief) and widths.equal(sent, self._sent)

    def messages(self, ago: int = 0) -> Packed:
        """The slope in each slot, now or up to two iterations before. The array is never written to again."""
        return self._lent(self._earlier[-ago][0] if ago else self._sent)

    def beliefs(self, ago: int = 0) -> Packed:
        """The slope of the beliefs at each unit, now or up to two iterations before."""
        return self._lent(self._earlier[-ago][1] if ago else self._belief)

    def _lent(self, held: Any) -> Packed:
        """An array that a caller may keep. Being read-only, it is not reused for a later state."""
        packed = self._packed(held)
        packed.flags.writeable = False
        return packed

    def own_terms(self) -> Packed:
        """The weight of each unit."""
        return self._packed(self._w)

    def jump(self, t: int, slots: Indices, sent: NDArray[Any], units: Indices, beliefs: NDArray[Any]) -> None:
        """Go to iteration `t`, at which only these slots and units differ from what they are now."""
        self._sent = self._changed(self._sent, slots, sent)
        self._belief = self._changed(self._belief, units, beliefs)
        self.t, self._earlier = t, []

    def _changed(self, held: Any, where: Indices, values: NDArray[Any]) -> Any:
        packed = self._packed(held).copy()
        packed[where] = widths.pack(values, self._type)
        return packed if self._machine else widths.unpack(packed).tolist()

    def signs(self, variant: Variant, ago: int = 0) -> NDArray[Any]:
        """For each unit, a number with the sign of the slope that step 3(a) finds there."""
        if variant.as_printed:
            # Without the own term, only slopes of at most 0 are summed.
            return -widths.unequal(self.beliefs(ago), self.own_terms()).view(np.int8)
        return widths.signs(self.beliefs(ago))

    def delta(self, variant: Variant = STANDARD) -> Ends:
        """The ends of each delta."""
        return self.ends(self.signs(variant))

    def ends(self, signs: NDArray[Any]) -> Ends:
        """The ends of each delta under these signs: the numbers of positive, and of non-negative, units."""
        # A covering's variable counts the other slopes.
        marked = (signs < 0, signs <= 0) if self._covering else (signs > 0, signs >= 0)
        return self._count(marked[0]), self._count(marked[1])

    def _count(self, marked: NDArray[np.bool_]) -> NDArray[Any]:
        if self._binary:
            return marked.view(np.int8)
        below = starts(marked)[self.slots.first_unit]
        return below[1:] - below[:-1]
