"""One independent factor of the optimal face, and the extremes of its variables.

An LP for each variable and direction would do, but a vertex found for one often serves others. It
is extreme in every variable that it puts at a bound of the box. And if it fills a row in which all
variables but one are as low as they can be, then that one is as high as it can be.
"""

from functools import cached_property
from itertools import count

from toolkit.factor_graph import FactorGraph
from toolkit.lp.budget import Budget
from toolkit.lp.optimum import solver
from toolkit.lp.solvers.simplex import BoxedLP, Vertex
from toolkit.lp.solvers.tableau import Tableau
from toolkit.support import progress

# A vertex frees few candidates of a wide part; after this many, a larger LP frees them together.
_PLAIN_ROUNDS = 8
# After each run of this many LPs, their rate says whether the rest would fit the budget.
_WINDOW = 20


class Part:
    """A polytope in units of 1 / `scale`, with the vertices met so far.

    `variables` gives each its known value and its bound; `rows` their variables, room and tightness.
    """

    def __init__(
        self,
        variables: dict[int, tuple[int, int]],
        rows: dict[int, tuple[list[int], int, bool]],
        scale: int,
        budget: Budget,
    ) -> None:
        self.place = {v: i for i, v in enumerate(variables)}
        self._rows, self._scale, self._budget = list(rows), scale, budget
        self._x, self._X = [x for x, _ in variables.values()], [most for _, most in variables.values()]
        self._high = [room for _, room, _ in rows.values()]
        self._low = [room if tight else -1 for _, room, tight in rows.values()]
        self._graph = FactorGraph.from_rows(
            ([self.place[v] for v in r] for r, _, _ in rows.values()), len(variables)
        )
        # For each direction, a vertex that is extreme in each settled variable.
        self._extremes: dict[int, dict[int, Vertex]] = {1: {}, -1: {}}
        self._unread = [Vertex(self._x, scale, [], 1)]

    @cached_property
    def _lp(self) -> BoxedLP | Tableau:
        return solver(self._graph, self._X, self._low, self._high, self._budget)

    def extreme(self, v: int, sign: int) -> Vertex | None:
        """A vertex that maximises ``sign * x_v``, in the face's own units; None if the known one does."""
        i, extremes = self.place[v], self._settled(sign)
        if i not in extremes:
            extremes[i] = self._maximize([sign * (k == i) for k in range(len(self._X))])
        vertex = extremes[i]
        return None if vertex.x[i] * self._scale == self._x[i] * vertex.scale else vertex

    def settle(self, sign: int) -> None:
        """Find every variable's extreme: all pushed together while that settles several, then one by one."""
        variables, extremes = list(self.place), self._settled(sign)
        together, then = True, (len(extremes), self._budget.left)
        for rounds in count(1):
            done = len(extremes)
            if done == len(variables):
                return
            progress.report("ranges over the optimal face", done, len(variables))
            if together and done + 1 < len(variables):
                self._maximize([sign * (i not in extremes) for i in range(len(variables))])
                together = len(self._settled(sign)) > done + 1
            else:
                self.extreme(next(v for i, v in enumerate(variables) if i not in extremes), sign)
            done = len(self._settled(sign))
            if not rounds % _WINDOW:
                spent = then[1] - self._budget.left
                self._budget.expect(spent * (len(variables) - done) // (done - then[0]))
                then = done, self._budget.left

    def stuck(self) -> tuple[set[int], set[int]]:
        """The variables at a bound, and the rows tight, on the whole part.

        Maximising the total slack of the candidates either frees some of them or proves all stuck.
        """
        at = {
            i: 1 if not x else -1
            for i, (x, most) in enumerate(zip(self._x, self._X, strict=True))
            if x in (0, most)
        }
        loads = self._graph.row_sums(self._x).tolist()
        tight = {j for j, load in enumerate(loads) if load == self._high[j] and self._low[j] < 0}
        rounds = 0
        while before := len(at) + len(tight):
            x, scale = (self._slackest if rounds < _PLAIN_ROUNDS else self._spread)(at, tight)
            loads, rounds = self._graph.row_sums(x).tolist(), rounds + 1
            at = {i: sign for i, sign in at.items() if x[i] == self._x[i] * scale}
            tight = {j for j in tight if loads[j] == self._high[j] * scale}
            if len(at) + len(tight) == before:
                break
        return {v for v, i in self.place.items() if i in at}, {self._rows[j] for j in tight}

    def _slackest(self, at: dict[int, int], tight: set[int]) -> tuple[list[int], int]:
        pull = self._graph.column_sums([j in tight for j in range(self._graph.m)]).tolist()
        vertex = self._maximize([at.get(i, 0) - k for i, k in enumerate(pull)])
        return vertex.x, vertex.scale // self._scale

    def _spread(self, at: dict[int, int], tight: set[int]) -> tuple[list[int], int]:
        """Reward only the first sliver of each slack, so that one point frees nearly all that can move.

        A variable's sliver is a copy of its column, and a row's is a new column in that row alone.
        """
        n, zoom, sliver = len(self._X), 2 * (len(at) + len(tight)), min(self._X)
        copy = {i: n + k for k, i in enumerate(at)}
        rows = [[*row, *(copy[i] for i in row if i in copy)] for row in self._graph.rows]
        for k, j in enumerate(tight):
            rows[j].append(n + len(at) + k)
        c = [0] * n + list(at.values()) + [1] * len(tight)
        X = [most * zoom - sliver * (i in at) for i, most in enumerate(self._X)] + [sliver] * (len(c) - n)
        low, high = ([max(k * zoom, -1) for k in bounds] for bounds in (self._low, self._high))
        point = solver(FactorGraph.from_rows(rows, len(c)), X, low, high, self._budget).maximize(c)
        return [point.x[i] + (point.x[copy[i]] if i in at else 0) for i in range(n)], point.scale * zoom

    def _maximize(self, c: list[int]) -> Vertex:
        vertex = self._lp.maximize(c)
        self._unread.append(Vertex(vertex.x, vertex.scale * self._scale, [], 1))
        return self._unread[-1]

    def _settled(self, sign: int) -> dict[int, Vertex]:
        """Vertices are read only now, because uniqueness alone does not need what they show."""
        for vertex in self._unread:
            self._read(vertex)
        self._unread.clear()
        return self._extremes[sign]

    def _read(self, vertex: Vertex) -> None:
        """Settle every variable in which the vertex is plainly extreme."""
        x, scale = vertex.x, vertex.scale // self._scale
        for i, (value, most) in enumerate(zip(x, self._X, strict=True)):
            if not value or value == most * scale:
                self._extremes[1 if value else -1].setdefault(i, vertex)
        # The variables that are extreme here, by direction; then how many in each row are not.
        reached = {
            sign: [i in known and known[i].x[i] * vertex.scale == k * known[i].scale for i, k in enumerate(x)]
            for sign, known in self._extremes.items()
        }
        rows, loads = self._graph.rows, self._graph.row_sums(x).tolist()
        others = {sign: self._graph.row_sums([not k for k in reached[sign]]).tolist() for sign in reached}
        queue = [(j, sign) for sign in others for j, k in enumerate(others[sign]) if k <= 1]
        for j, sign in queue:
            if loads[j] != (self._high if sign < 0 else self._low)[j] * scale:
                continue
            for i in rows[j]:
                if not reached[-sign][i] and not (others[sign][j] and reached[sign][i]):
                    reached[-sign][i] = True
                    self._extremes[-sign].setdefault(i, vertex)
                    for k in self._graph.columns[i]:
                        others[-sign][k] -= 1
                        if others[-sign][k] <= 1:
                            queue.append((k, -sign))
