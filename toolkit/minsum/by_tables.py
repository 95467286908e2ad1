"""Algorithms 1 and 2 with a table of true values for every message.

This is the slow, literal form that the slopes are held to. It assumes nothing about the shape of a
message. Its one economy is in step 2(b), where the maximum over a row's assignments is a knapsack
over the row's load instead of an enumeration.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any

from toolkit.minsum.decision import Decision, require_iterations
from toolkit.minsum.variant import STANDARD, Variant, checked
from toolkit.minsum.views import tables_view
from toolkit.problem import Program
from toolkit.support import progress
from toolkit.support.errors import InputError, OverBudget
from toolkit.support.phrases import vector
from toolkit.support.rationals import Extended, count_text

MAX_WORK = 200_000_000
# An operation on short fractions takes about as long as this many on integers.
_FRACTION_WORK = 10

# Scaled values at beta = 0, 1, ...; the table ends where the values become minus infinity.
# They are integers, or fractions under a variant.
_Table = list[Any]
# The best sum for each load that some of a row's variables can put on it.
_Loads = dict[int, Any]


@dataclass(frozen=True, repr=False, eq=False)
class Tables:
    """Every message of one execution, in the program's own variables.

    A table has one value for each beta in 0..X. An impossible beta has minus infinity in a packing.
    In a covering the tables are costs, and it has plus infinity.

    Attributes
    ----------
    program : Program
    t : int
        The number of iterations.
    variant : Variant
    as_printed : bool
        That of the variant.

    Examples
    --------
    >>> from toolkit import example
    >>> execution = tables(example("own-term"), 2)
    >>> [str(value) for value in execution.to_variable(0, "x0")], execution.delta("x0")
    (['1', '0'], (1,))
    """

    program: Program
    t: int
    variant: Variant
    _to_row: list[list[_Table]]
    _to_variable: list[list[_Table]]

    @property
    def as_printed(self) -> bool:
        """Whether mu leaves out the variable's own term."""
        return self.variant.as_printed

    def to_constraint(self, v: int | str, j: int, t: int | None = None) -> tuple[Extended, ...]:
        """The message from a variable to a row.

        Parameters
        ----------
        v : int or str
            The variable's index or name.
        j : int
            The row's index.
        t : int, optional
            The iteration, from 1; by default the last.

        Returns
        -------
        tuple
            A value for each beta in 0..X.
        """
        v = self._variable(v)
        return self._own(v, self._to_row[self._iteration(t, first=1)][self._edge(v, j)])

    def to_variable(self, j: int, v: int | str, t: int | None = None) -> tuple[Extended, ...]:
        """The message from a row to a variable.

        Parameters
        ----------
        j, v, t
            As for `to_constraint`. At t = 0 it is the start.

        Returns
        -------
        tuple
            A value for each beta in 0..X.
        """
        v = self._variable(v)
        return self._own(v, self._to_variable[self._iteration(t)][self._edge(v, j)])

    def mu(self, v: int | str, t: int | None = None) -> tuple[Extended, ...]:
        """The values mu_v of step 3(a).

        Parameters
        ----------
        v : int or str
            The variable's index or name.
        t : int, optional
            After how many iterations; by default all.

        Returns
        -------
        tuple
            A value for each beta in 0..X.
        """
        v, messages = self._variable(v), self._to_variable[self._iteration(t)]
        own = [0] * (self.program.X[v] + 1) if self.as_printed else _phi(self.program, v)
        return self._own(v, _added(own, *(messages[e] for e, _ in self.program.graph.incidence[v])))

    def delta(self, v: int | str, t: int | None = None) -> tuple[int, ...]:
        """Every value at which mu_v is best.

        Parameters
        ----------
        v, t
            As for `mu`.

        Returns
        -------
        tuple of int
            The whole set, where ``Decision.delta[v]`` is the pair of its ends.
        """
        mu = self.mu(v, t)
        best = max(mu) if self.program.kind == "packing" else min(mu)
        return tuple(beta for beta, value in enumerate(mu) if value == best)

    def decision(self, t: int | None = None) -> Decision:
        """The outcome of step 3.

        Parameters
        ----------
        t : int, optional
            After how many iterations; by default all.

        Returns
        -------
        Decision

        Raises
        ------
        InputError
            If some delta has a gap, which a pair of ends would hide. That takes a start that is not concave.
        """
        t, sets = self._iteration(t), [self.delta(v, t) for v in range(self.program.n)]
        for v, values in enumerate(sets):
            if len(values) <= values[-1] - values[0]:
                raise InputError(
                    f"at t = {t} the delta of {self.program.name(v)} is {vector(values)}, which is not an "
                    "interval; read it from Tables.delta"
                )
        return Decision(self.program, t, tuple(map(min, sets)), tuple(map(max, sets)))

    def _variable(self, v: int | str) -> int:
        # A negative index counts from the end.
        return self.program.variable(
            v + self.program.n if isinstance(v, int) and -self.program.n <= v < 0 else v
        )

    def _iteration(self, t: int | None, first: int = 0) -> int:
        t = self.t if t is None else t
        if not first <= t <= self.t:
            raise InputError(f"iteration {t} is outside {first}..{self.t}")
        return t

    def _edge(self, v: int, j: int) -> int:
        if not 0 <= j < self.program.m or v not in self.program.rows[j]:
            raise InputError(f"variable {v} is not in row {j}")
        return int(self.program.graph.row_start[j]) + self.program.rows[j].index(v)

    def _own(self, v: int, table: _Table) -> tuple[Extended, ...]:
        values: list[Extended] = [Fraction(value, self.program.scaled_w[1]) for value in table]
        values += [-math.inf] * (self.program.X[v] + 1 - len(table))
        return tuple(values if self.program.kind == "packing" else (-value for value in reversed(values)))

    def __repr__(self) -> str:
        return f"<Tables: {self.t} iterations on {self.program.n} variables>"

    def _repr_html_(self) -> str:
        named = "" if self.variant == STANDARD else f" with {self.variant.describe()}"
        summary = f"Min-sum's μ at t = {self.t}{named}. The best values, which make up δ, are in bold."
        return tables_view(self.program, summary, self.mu, self.delta)


def tables(
    program: Program,
    t: int,
    *,
    variant: Variant = STANDARD,
    as_printed: bool = False,
    max_work: int = MAX_WORK,
) -> Tables:
    """Run min-sum for `t` iterations and keep every message.

    Parameters
    ----------
    program : Program
    t : int
    variant : Variant
        The start, schedule and damping. The start need not be concave. A first message is 0 at
        beta = 0 in a packing, and at beta = X in a covering.
    as_printed : bool
        Short for a variant in which step 3(a) leaves out the variable's own term.
    max_work : int
        The most operations on table entries; more are refused at once, with OverBudget.

    Returns
    -------
    Tables

    Examples
    --------
    >>> from toolkit import example
    >>> [str(value) for value in tables(example("own-term"), 2).mu(0)]
    ['1', '2']
    >>> [str(value) for value in tables(example("own-term"), 2, variant=Variant(damping="1/2")).mu(0)]
    ['3/4', '2']
    """
    require_iterations(t)
    variant = checked(variant, program, any_shape=True).printed(as_printed)
    if (work := _work(program, t, variant)) > max_work:
        raise OverBudget(f"the tables need {count_text(work)} operations; the limit is {max_work:,}")
    to_row: list[list[_Table]] = [[]]
    to_variable = [_first_messages(program, variant)]
    b = [math.floor(bound) for bound in program.packing.b]
    for done in range(t):
        progress.report("min-sum by tables", done, t)
        sent, received = _iteration(program, b, variant, to_variable[-1])
        to_row.append(sent)
        to_variable.append(received)
    return Tables(program, t, variant, to_row, to_variable)


def _work(program: Program, t: int, variant: Variant) -> int:
    # Values grow by a few bits an iteration, and all iterations are kept.
    work = t * (1 + t // 1000) * iteration_work(program)
    if variant.standard_messages:
        return work
    if not variant.parallel:
        # Each row of a sweep asks its variables afresh.
        work += t * sum(
            int(d) ** 2 * (most + 1) for d, most in zip(program.graph.degrees, program.X, strict=True)
        )
    # Each damped update may lengthen a denominator, and reducing a fraction takes quadratic time.
    bits = t * len(variant.stages(program)) * (variant.damping.denominator - 1).bit_length()
    return work * (_FRACTION_WORK + (bits // 400) ** 2)


def iteration_work(program: Program) -> int:
    """About how many table entries one iteration touches."""
    graph, work = program.graph, 0
    full = graph.row_sums(program.X).tolist()
    for size, most, bound in zip(
        graph.row_sums([1] * graph.n).tolist(), full, program.packing.b, strict=True
    ):
        loads = 1 + max(0, min(int(bound), most - int(bound)))
        work += 3 * (most + size) * (loads + 1)
    return work


def _phi(program: Program, v: int) -> _Table:
    # A covering's packing variable is X - z; the shift makes phi minus the cost of z.
    shift = 0 if program.kind == "packing" else program.X[v]
    return [program.scaled_w[0][v] * (beta - shift) for beta in range(program.X[v] + 1)]


def _added(*terms: _Table) -> _Table:
    return [sum(values) for values in zip(*terms, strict=False)]


def _first_messages(program: Program, variant: Variant) -> list[_Table]:
    if variant.zero_start:
        return [[0] * (program.X[v] + 1) for v in program.graph.edge_variable.tolist()]
    scale = program.scaled_w[1]
    return [[0, *accumulate(scale * slope for slope in slopes)] for slopes in variant.first_slopes(program)]


def _iteration(
    program: Program, b: list[int], variant: Variant, before: list[_Table]
) -> tuple[list[_Table], list[_Table]]:
    """Step 2: what each row hears when its turn comes, and the rows' messages afterwards."""
    heard, received, damping = list(before), list(before), variant.damping
    first = program.graph.row_start.tolist()
    for rows in variant.stages(program):
        sent = _from_variables(program, {v for j in rows for v in program.rows[j]}, received)
        for j in rows:
            edges = range(first[j], first[j + 1])
            replies = _from_row([sent[e] for e in edges], [program.X[v] for v in program.rows[j]], b[j])
            for e, reply in zip(edges, replies, strict=True):
                if damping:
                    pairs = zip(received[e], reply, strict=False)
                    reply = [damping * old + (1 - damping) * new for old, new in pairs]
                heard[e], received[e] = sent[e], reply
    return heard, received


def _from_variables(program: Program, variables: set[int], received: list[_Table]) -> dict[int, _Table]:
    """Step 2(a), on each edge of these variables: phi plus the messages of the other rows."""
    sent = {}
    for v in variables:
        edges = [e for e, _ in program.graph.incidence[v]]
        before = list(accumulate((received[e] for e in edges), _added, initial=_phi(program, v)))
        after = [0] * (program.X[v] + 1)
        for i in reversed(range(len(edges))):
            sent[edges[i]] = _added(before[i], after)
            after = _added(after, received[edges[i]])
    return sent


def _from_row(received: list[_Table], X: list[int], b: int) -> list[_Table]:
    """Step 2(b): for each neighbour and each of its values, the best that the others can add."""
    b = min(b, sum(X))
    before = _knapsacks(received, X, b)
    after = _knapsacks(received[::-1], X[::-1], b)[::-1]
    replies = []
    for most, left, right in zip(X, before, after[1:], strict=False):
        loads = sorted(right)
        best_up_to = list(accumulate((right[load] for load in loads), max))
        replies.append(
            [
                max(
                    value + best_up_to[bisect_right(loads, b - beta - load) - 1]
                    for load, value in left.items()
                    if load + loads[0] + beta <= b
                )
                for beta in range(min(most, b) + 1)
            ]
        )
    return replies


def _knapsacks(received: list[_Table], X: list[int], b: int) -> list[_Loads]:
    """The best sums of the first 0, 1, 2, ... neighbours, by their load."""
    found: list[_Loads] = [{0: 0}]
    # Loads so low that the row holds whatever the rest take are all alike, and count as one.
    safe = b - sum(X)
    for table, most in zip(received, X, strict=True):
        safe += most
        grown: _Loads = {}
        for load, value in found[-1].items():
            for beta, gain in enumerate(table[: b - load + 1]):
                key = max(load + beta, safe)
                if key not in grown or value + gain > grown[key]:
                    grown[key] = value + gain
        found.append(grown)
    return found
