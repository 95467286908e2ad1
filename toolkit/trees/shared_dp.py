"""The DP of Lemma 13 at any depth, with equal subtrees shared.

A subtree depends only on the edge by which it is entered and on its height. A shallow tree meets few
such pairs, and they are solved one by one. A deep tree meets all, and they are solved in `levels`.
"""

from collections.abc import Sequence
from functools import cache, cached_property, partial

from toolkit.lifts.arguments import require_type, whole_number
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import InputError
from toolkit.support.rationals import Extended
from toolkit.trees import subtrees
from toolkit.trees.levels import Levels, Recurrence
from toolkit.trees.subtrees import MAX_WORK, Table, too_much

#: The steps that setting up the arrays takes, beside one for each edge.
_SETUP = 2_000
#: Differences are expected to repeat after about so many levels. The values themselves are not.
_EXPECTED_LEVELS = 50
#: Beyond each multiple of this height, the values of a single subtree take another step to add.
_LONG_VALUES = 4_000


class SharedDP:
    """The tree DP for all roots and depths of one program.

    The height of a subtree is odd under a constraint and even under a variable.

    Attributes
    ----------
    program : Program
    work : int
        The steps taken in all calls so far.
    max_work : int
        A call that would take `work` past this raises OverBudget. What was solved is kept.

    Examples
    --------
    >>> from toolkit import example
    >>> dp = SharedDP(example("k4"))
    >>> print(*dp.mu(0, 20))
    2097150 2097151
    >>> print(*dp.relative_mu(0, 10**30))
    -1 0
    """

    def __init__(self, program: Program, *, max_work: int = MAX_WORK) -> None:
        require_type(program, Program, "program")
        self.program, self.max_work = program, max_work
        self.cost = cache(partial(subtrees.cost, program))
        self._tables: dict[tuple[int, int], Table] = {}
        self._single_work = self._reading_work = 0
        #: By whether they are absolute.
        self._levels: dict[bool, Levels] = {}

    @property
    def work(self) -> int:
        """The steps taken in all calls so far."""
        return self._single_work + self._reading_work + sum(levels.work for levels in self._levels.values())

    def mu(self, root: int | str, t: int) -> tuple[Extended, ...]:
        """The best value of the tree of height 2t at `root`, for each value of the root."""
        root = self.program.variable(root)
        return subtrees.as_mu(self.program, root, self._root_table(root, t, absolute=True))

    def relative_mu(self, root: int | str, t: int) -> tuple[Extended, ...]:
        """`mu` less its best entry. These differences stay short, so far deeper trees fit."""
        root = self.program.variable(root)
        table = self._root_table(root, t, absolute=False)
        best = max(table)
        return subtrees.as_mu(self.program, root, [score - best for score in table])

    def price(self, t: int) -> int | None:
        """About the most steps that `relative_mu` takes in a deep tree; None if that cannot be said."""
        return self._recurrence.price(t)

    def children(self, edge: int, height: int, value: int) -> list[tuple[int, int, int]]:
        """(edge, variable, value) for the children of a constraint, in the assignment that TreeDP gives.

        The constraint is entered by `edge` from a variable with `value`, in a tree that has been solved.
        """
        others, below, room = self._constraint(edge, height, value)
        if room < 0:
            raise InputError(f"the constraint does not allow its parent the value {value}")
        split = subtrees.best_split(below, room)
        return [(e, v, self.program.own(v, k)) for (e, v), k in zip(others, split, strict=True)]

    def is_best(self, edge: int, height: int, value: int, values: Sequence[int]) -> bool:
        """Whether these `values` of that constraint's children are valid, and as good as any.

        The constraint's table is worked out again from its children's, and must be the one that was stored.
        """
        others, below, room = self._constraint(edge, height, value)
        if len(values) != len(others):
            return False
        taken = [self.program.own(v, k) for (_, v), k in zip(others, values, strict=True)]
        chosen = list(zip(below, taken, strict=True))
        if sum(taken) > room or not all(0 <= k < len(table) for table, k in chosen):
            return False
        program, stored = self.program, self._table(edge, height, absolute=False)
        parent = program.graph.edge_variable.item(edge)
        if not 0 <= (own := program.own(parent, value)) <= program.X[parent]:
            return False
        again = subtrees.constraint_table(below, room + own, program.X[parent])
        same = [score - again[0] for score in again] == [score - stored[0] for score in stored]
        return same and sum(table[k] for table, k in chosen) == again[own]

    def score(self, edge: int, height: int, value: int) -> int | None:
        """A solved subtree's entry when the variable of `edge` has `value`; None if that is infeasible."""
        if (edge, height) not in self._tables and any(self._reaching(height, absolute=False)):
            self._extend((height + 1) // 2, absolute=True)
        table = self._table(edge, height, absolute=True)
        k = self.program.own(self.program.graph.edge_variable.item(edge), value)
        return table[k] if 0 <= k < len(table) else None

    def _constraint(
        self, edge: int, height: int, value: int
    ) -> tuple[list[tuple[int, int]], list[Table], int]:
        """A constraint's children as (edge, variable), their tables, and the room that is left to them."""
        program, graph = self.program, self.program.graph
        if not 0 <= edge < graph.edges or height % 2 == 0:
            raise InputError(f"a constraint is entered by an edge in 0..{graph.edges - 1}, at an odd height")
        j, parent = graph.edge_row.item(edge), graph.edge_variable.item(edge)
        others = [(e, v) for e, v in graph.incidence[program.n + j] if e != edge]
        below = [self._table(e, height - 1, absolute=False) for e, _ in others]
        return others, below, subtrees.capacity(program, j) - program.own(parent, value)

    def _root_table(self, root: int, t: int, *, absolute: bool) -> Table:
        t = whole_number(t, "t, which counts iterations,")
        height = 2 * t
        if not any(self._reaching(height, absolute=absolute)):
            missing = self._missing(root, height, t if absolute else min(t, _EXPECTED_LEVELS))
            if missing is None:
                self._extend(t, absolute=absolute)
            else:
                self._solve(missing)
        return subtrees.variable_table(self.program, root, self._below(root, -1, height, absolute=absolute))

    def _table(self, edge: int, height: int, *, absolute: bool) -> Table:
        """A solved subtree's table. Unless it is `absolute`, it may be off by a constant."""
        if (edge, height) in self._tables:
            return self._tables[edge, height]
        for levels in self._reaching(height, absolute=absolute):
            if height % 2:
                return levels.table(edge, (height + 1) // 2)
            v = self.program.graph.edge_variable.item(edge)
            self._reading_work += self.cost(v) + 2 * len(self.program.graph.incidence[v])
            return subtrees.variable_table(self.program, v, self._below(v, edge, height, absolute=absolute))
        raise InputError(f"no tree that was solved has a subtree of height {height} under edge {edge}")

    def _below(self, vertex: int, edge: int, height: int, *, absolute: bool) -> list[Table]:
        around = self.program.graph.incidence[vertex] if height else ()
        return [self._table(e, height - 1, absolute=absolute) for e, _ in around if e != edge]

    def _reaching(self, height: int, *, absolute: bool) -> list[Levels]:
        """The levels from which subtrees of that height can be read."""
        usable = (levels for known, levels in self._levels.items() if known or not absolute)
        return [levels for levels in usable if height >= 0 and levels.reach((height + 1) // 2)]

    @cached_property
    def _recurrence(self) -> Recurrence:
        return Recurrence(self.program)

    def _extend(self, t: int, *, absolute: bool) -> None:
        if absolute not in self._levels:
            self._levels[absolute] = Levels(self._recurrence, absolute=absolute)
        self._levels[absolute].extend(t, self.work, self.max_work)

    def _missing(self, root: int, height: int, levels: int) -> list[tuple[int, int, int]] | None:
        """The subtrees to solve, as (edge, top vertex, height), highest first; None if levels cost less."""
        incidence = self.program.graph.incidence
        missing: list[tuple[int, int, int]] = []
        # For each vertex of this layer, the one edge by which it is entered, or -1 if there are several.
        layer, work, left = {root: -1}, 0, self.max_work - self.work
        while layer and height:
            height -= 1
            following: dict[int, int] = {}
            for vertex, arrival in layer.items():
                for e, other in incidence[vertex]:
                    if e != arrival and (e, height) not in self._tables:
                        following[other] = -1 if other in following else e
                        missing.append((e, other, height))
                        work += (1 + height // _LONG_VALUES) * self.cost(other)
                if self._levels_cost_less(levels, self._single_work + work, left):
                    return None
                if work > left:
                    raise too_much(self.work + work, self.max_work)
            layer = following
        self._single_work += work
        return missing

    def _levels_cost_less(self, levels: int, single_work: int, left: int) -> bool:
        setup = _SETUP + self.program.graph.edges
        if single_work <= setup or (cost := self._recurrence.cost) is None:
            return False
        expected = levels * cost
        return expected <= left and setup + expected < single_work

    def _solve(self, missing: list[tuple[int, int, int]]) -> None:
        program = self.program
        for e, vertex, height in reversed(missing):
            below = self._below(vertex, e, height, absolute=True)
            if vertex < program.n:
                table = subtrees.variable_table(program, vertex, below)
            else:
                progress.report("solving subtrees of height", height, missing[0][2])
                most = program.X[program.graph.edge_variable.item(e)]
                table = subtrees.constraint_table(below, subtrees.capacity(program, vertex - program.n), most)
            self._tables[e, height] = table
