"""Min-sum as a formula in w, on the packing form. docs/weights.md proves what is used here.

A state holds the slopes that rows send, and F is one iteration. F reverses order, so no state has to be
pinned down: one that lies over F of a state under S_t lies over S_(t+1). Each bound costs half of an
equation, and for a row with b = 1 the lower bound is a plain conjunction.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from toolkit.problem import Program
from toolkit.weights.script import FALSE, TRUE, ZERO, Script, Term, all_of, any_of, compare, negation, total

#: By row and variable, the slopes at k = 1, 2, ... Those past the end of a list are minus infinity.
State = dict[tuple[int, int], list[Term]]


class Messages:
    """The states of min-sum on one structure, for weights that are terms."""

    def __init__(self, script: Script, packing: Program, w: Sequence[Term]) -> None:
        self.script, self.packing, self.w = script, packing, w
        # Integral values meet b exactly when they meet its floor.
        self._room = [math.floor(bound) for bound in packing.b]
        self._rows_of = rows_of(packing)
        self._edges = [(j, v) for j, row in enumerate(packing.rows) for v in row]
        self.start: State = {(j, v): [ZERO] * packing.X[v] for j, v in self._edges}
        self._bounds: dict[tuple[str, int], State] = {}

    def belief(self, state: State, v: int, k: int, *, own_term: bool = True) -> Term | None:
        """The slope of v's belief at k; None stands for minus infinity."""
        return self._sum(state, v, k, self._rows_of[v], self.w[v] if own_term else ZERO)

    def _sum(self, state: State, v: int, k: int, rows: Sequence[int], own: Term) -> Term | None:
        if any(len(state[j, v]) < k for j in rows):
            return None
        return self.script.shared(total([own, *(state[j, v][k - 1] for j in rows)]), "Real")

    def _rivals(self, state: State, j: int, v: int, rank: int) -> Iterator[Term]:
        """The finite slopes that the others send to row j. They fall, so `rank` of each are enough."""
        for u in self.packing.rows[j]:
            if u != v:
                elsewhere = [other for other in self._rows_of[u] if other != j]
                for k in range(1, min(self.packing.X[u], rank) + 1):
                    if slope := self._sum(state, u, k, elsewhere, self.w[u]):
                        yield slope

    def sends_at_least(self, state: State, j: int, v: int, k: int, value: Term) -> Term:
        """That in the iteration after `state`, row j's slope at (v, k) is `value` or more."""
        if (rank := self._room[j] - k + 1) < 1:
            return FALSE
        better = [compare(total([slope, value]), ">") for slope in self._rivals(state, j, v, rank)]
        return all_of([compare(value, "<="), negation(self.script.at_least(rank, better))])

    def sends_at_most(self, state: State, j: int, v: int, k: int, value: Term) -> Term:
        """That in the iteration after `state`, row j's slope at (v, k) is `value` or less."""
        if (rank := self._room[j] - k + 1) < 1:
            return TRUE
        as_good = [compare(total([slope, value]), ">=") for slope in self._rivals(state, j, v, rank)]
        return any_of([compare(value, ">="), self.script.at_least(rank, as_good)])

    def arbitrary(self, name: str) -> State:
        """A state of unknowns, none positive. All are finite: a very negative one acts as minus infinity."""
        state = self._unknowns(name, lambda j, v: self.packing.X[v])
        self.script.require(all_of(compare(slope, "<=") for *_, slope in slots(state)))
        return state

    def falling(self, name: str) -> State:
        """A state of unknowns as rows send it, of which nothing is known but that each message is concave."""
        state = self._sent(name)
        self.script.require(all_of(map(falls, state.values())))
        return state

    def _sent(self, name: str) -> State:
        """Unknowns for a state from t = 1 on, when each row forbids what does not fit in it."""
        return self._unknowns(name, lambda j, v: min(self.packing.X[v], self._room[j]))

    def _unknowns(self, name: str, length: Callable[[int, int], int]) -> State:
        return {
            (j, v): [self.script.unknown(f"{name}_C{j}_x{v}_{k + 1}") for k in range(length(j, v))]
            for j, v in self._edges
        }

    def _bind(self, state: State, sends: Callable[[State, int, int, int, Term], Term], before: State) -> None:
        for j, v, k, slope in slots(state):
            self.script.require(sends(before, j, v, k, slope))

    def bound(self, side: str, t: int) -> State:
        """Unknowns that lie "under" or "over" S_t, and may equal it."""
        state = self.start
        for now in range(1, t + 1):
            under = (side == "under") == ((t - now) % 2 == 0)
            key = ("under" if under else "over", now)
            if key not in self._bounds:
                self.script.comment(f"Slopes that lie {key[0]} those of iteration {now}.")
                self._bounds[key] = self._sent(f"{key[0]}{now}")
                self._bind(self._bounds[key], self.sends_at_least if under else self.sends_at_most, state)
            state = self._bounds[key]
        return state

    def delta(self, t: int, *, own_term: bool = True) -> "Delta":
        """The sets delta of iteration t."""
        return Delta(self, lambda side: self.bound(side, t), own_term)

    @cached_property
    def _limits(self) -> dict[str, State]:
        self.script.comment("U <= F(L) and L >= F(U): so U is under the even limit, and L over the odd one.")
        even, odd = self._sent("U"), self._sent("L")
        self._bind(even, self.sends_at_least, odd)
        self._bind(odd, self.sends_at_most, even)
        return {"under": even, "over": odd}

    def even_estimates_reach(self, v: int, k: int) -> Term:
        """That v's estimate is k or more at every even t."""
        return Delta(self, self._limits.__getitem__).max_at_least(v, k)

    def odd_estimates_miss(self, v: int, k: int) -> Term:
        """That v's estimate is below k at every odd t."""
        return Delta(self, self._limits.__getitem__).min_below(v, k)

    def oscillates(self) -> Term:
        """That min-sum does not converge."""
        return any_of(
            all_of([self.even_estimates_reach(v, k), self.odd_estimates_miss(v, k)])
            for v, k in units(self.packing)
        )


@dataclass(frozen=True)
class Delta:
    """What can be said of the sets delta of one iteration, given states under it and over it.

    Each term can be made true exactly when what it says is true. It must not be negated: the opposite
    has a method of its own.
    """

    messages: Messages
    bound: Callable[[str], State]
    own_term: bool = True

    def max_at_least(self, v: int, k: int) -> Term:
        """That max delta >= k."""
        return self._at_least(v, k, ">=")

    def min_at_least(self, v: int, k: int) -> Term:
        """That min delta >= k."""
        return self._at_least(v, k, ">")

    def max_below(self, v: int, k: int) -> Term:
        """That max delta < k."""
        return self._below(v, k, "<")

    def min_below(self, v: int, k: int) -> Term:
        """That min delta < k."""
        return self._below(v, k, "<=")

    def contains(self, v: int, k: int) -> Term:
        """That k is in delta."""
        return all_of([self.max_at_least(v, k), self.min_below(v, k + 1)])

    def max_is(self, v: int, k: int) -> Term:
        """That max delta = k."""
        return all_of([self.max_at_least(v, k), self.max_below(v, k + 1)])

    def min_is(self, v: int, k: int) -> Term:
        """That min delta = k."""
        return all_of([self.min_at_least(v, k), self.min_below(v, k + 1)])

    def _at_least(self, v: int, k: int, relation: str) -> Term:
        if not 1 <= k <= self.messages.packing.X[v]:
            return TRUE if k < 1 else FALSE
        slope = self.messages.belief(self.bound("under"), v, k, own_term=self.own_term)
        return compare(slope, relation) if slope else FALSE

    def _below(self, v: int, k: int, relation: str) -> Term:
        if not 1 <= k <= self.messages.packing.X[v]:
            return FALSE if k < 1 else TRUE
        slope = self.messages.belief(self.bound("over"), v, k, own_term=self.own_term)
        return compare(slope, relation) if slope else TRUE


def falls(slopes: Sequence[Term]) -> Term:
    """That no slope exceeds the one before."""
    return all_of(compare(first, ">=", second) for first, second in pairwise(slopes))


def slots(state: State) -> Iterator[tuple[int, int, int, Term]]:
    """Each finite slope of a state, after its row, its variable and its k."""
    for (j, v), slopes in state.items():
        for k, slope in enumerate(slopes, start=1):
            yield j, v, k, slope


def units(program: Program) -> Iterator[tuple[int, int]]:
    """Each unit (v, k): the step of variable v from k - 1 to k."""
    return ((v, k) for v, most in enumerate(program.X) for k in range(1, most + 1))


def rows_of(program: Program) -> list[list[int]]:
    """The rows of each variable."""
    found: list[list[int]] = [[] for _ in range(program.n)]
    for j, row in enumerate(program.rows):
        for v in row:
            found[v].append(j)
    return found
