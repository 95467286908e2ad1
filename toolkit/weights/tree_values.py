"""One level of the DP on the computation tree, as terms. It takes maxima, and knows nothing of slopes."""

import math
from itertools import accumulate

from toolkit.weights.messages import Messages, State, rows_of
from toolkit.weights.script import FALSE, ZERO, Term, all_of, compare, constant, total

#: The best weight at the values 0, 1, ...; it ends where they stop being feasible.
Table = list[Term]


class TreeValues:
    """The DP above subtrees whose tables have the slopes of a state. Their constants change no choice."""

    def __init__(self, messages: Messages, state: State) -> None:
        self._script, self._packing, self._w = messages.script, messages.packing, messages.w
        self._rows_of = rows_of(self._packing)
        self._below = {
            edge: list(accumulate(slopes, self._sum, initial=ZERO)) for edge, slopes in state.items()
        }

    def _sum(self, *terms: Term) -> Term:
        return self._script.shared(total(terms), "Real")

    def _variable(self, v: int, parent: int | None) -> Table:
        own = [f"(* {constant(value)} {self._w[v]})" for value in range(self._packing.X[v] + 1)]
        children = (self._below[j, v] for j in self._rows_of[v] if j != parent)
        return [self._sum(*terms) for terms in zip(own, *children, strict=False)]

    def is_best(self, root: int, value: int) -> Term:
        """That some best assignment has that value at the root."""
        mu = self._variable(root, None)
        return all_of(compare(mu[value], ">=", other) for other in mu) if value < len(mu) else FALSE

    def row(self, j: int, parent: int) -> Table:
        """The table of row j one level up, by the value of its parent."""
        row, X = self._packing.rows[j], self._packing.X
        room = min(math.floor(self._packing.b[j]), sum(X[v] for v in row))
        within = [ZERO] * (room + 1)
        for child in (self._variable(v, j) for v in row if v != parent):
            options = (zip(reversed(within[: load + 1]), child, strict=False) for load in range(room + 1))
            within = [self._script.maximum(list(map(total, pairs))) for pairs in options]
        return [within[room - value] for value in range(min(X[parent], room) + 1)]
