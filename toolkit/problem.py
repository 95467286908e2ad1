"""Packing and covering programs (Definition 1) and their complements (Claim 3).

A packing program maximises w x subject to A x <= b and 0 <= x <= X. A covering program minimises
w x subject to A x >= b in the same box. Substituting X - x for x turns either into the other, so
the algorithms are written for packing and convert at their borders.
"""

from __future__ import annotations

import numbers
import operator
from collections.abc import Iterable, Sequence, Sized
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeVar

import numpy as np

from toolkit.factor_graph import FactorGraph, Frozen
from toolkit.support.errors import InputError
from toolkit.support.hypertext import Html, table, tag
from toolkit.support.phrases import counted, nearest, number
from toolkit.support.rationals import rational, scaled, unscaled

MAX_X = 1_000_000
_SHOWN_VARIABLES, _SHOWN_ROWS = 16, 20

Kind = Literal["packing", "covering"]
Point = Sequence[Fraction] | Sequence[int]
Value = TypeVar("Value", int, Fraction)


class Program(Frozen):
    """An immutable, exact packing or covering program (A, b, w, X).

    Parameters
    ----------
    kind : "packing" or "covering"
    rows : lists of variable indices, or a FactorGraph
        The ones of each row of A. Rows may repeat, and a variable may be in none.
    b, w, X : a number, or one for each row (b) or variable (w, X)
        Integers, fractions, decimals, or strings such as ``"3/2"``. A float stands for the decimal
        that it prints as. X is integral.
    names, row_names : strings, optional
    offset : a number
        A constant added to the objective.

    Attributes
    ----------
    kind : "packing" or "covering"
    graph : FactorGraph
    b, w : tuple of Fraction
    X : tuple of int
    names, row_names : tuple of str, or None
    offset : Fraction
    n, m : int
        The numbers of variables and of rows.
    rows : tuple of tuples
        The variables of each row.
    sense : int
        1 for a packing, and -1 for a covering.
    integral_b : bool
    packing : Program
        This program if it is a packing, otherwise its complement.

    Raises
    ------
    InputError
        If the data are malformed or no point is feasible.

    Examples
    --------
    >>> triangle = Program("packing", [[0, 1], [1, 2], [0, 2]], w=[1, 1, "3/2"])
    >>> triangle.value([0, 0, 1]), triangle.is_feasible([1, 0, 1])
    (Fraction(3, 2), False)
    """

    kind: Kind
    graph: FactorGraph
    b: tuple[Fraction, ...]
    w: tuple[Fraction, ...]
    X: tuple[int, ...]
    names: tuple[str, ...] | None
    row_names: tuple[str, ...] | None
    offset: Fraction

    def __init__(
        self,
        kind: str,
        rows: Iterable[Iterable[int]] | FactorGraph,
        b: Any = 1,
        w: Any = 1,
        X: Any = 1,
        *,
        names: Sequence[str] | None = None,
        row_names: Sequence[str] | None = None,
        offset: Any = 0,
    ) -> None:
        if kind not in ("packing", "covering"):
            raise InputError(f"kind must be 'packing' or 'covering', not {str(kind)[:40]!r}")
        b, w, X = _listed(b), _listed(w), _listed(X)
        if not isinstance(rows, FactorGraph):
            rows = FactorGraph.from_rows(rows, _common_length(w=w, X=X, names=names))
        vars(self).update(
            kind=kind,
            graph=rows,
            **_vector("b", b, rows.m, "row"),
            **_vector("w", w, rows.n, "variable"),
            X=_bounds(X, rows.n),
            names=_names("names", names, rows.n, "variable"),
            row_names=_names("row_names", row_names, rows.m, "row"),
            offset=_vector("offset", offset, 1, "program")["offset"][0],
        )
        self._require_feasible()

    def _require_feasible(self) -> None:
        # Every row is easiest at the same corner of the box, so that corner decides.
        b, scale = self.scaled_b
        if self.kind == "packing":
            if min(b, default=0) < 0:
                j = next(j for j, bound in enumerate(b) if bound < 0)
                raise InputError(f"{self._row(j)}: b = {self.b[j]} is negative, so no packing is feasible")
            return
        for j, most in enumerate(self.graph.row_sums(self.X).tolist()):
            if most * scale < b[j]:
                raise InputError(
                    f"{self._row(j)}: the cover is infeasible: "
                    f"it needs {self.b[j]} but its variables can give at most {most}"
                )

    def _row(self, j: int) -> str:
        return f"row {j}" + (f" ({self.row_names[j]})" if self.row_names else "")

    @property
    def n(self) -> int:
        """The number of variables."""
        return self.graph.n

    @property
    def m(self) -> int:
        """The number of rows."""
        return self.graph.m

    @property
    def sense(self) -> int:
        """1 for a packing, which maximises; -1 for a covering, which minimises."""
        return 1 if self.kind == "packing" else -1

    @property
    def rows(self) -> tuple[tuple[int, ...], ...]:
        """The variables of each row."""
        return self.graph.rows

    def name(self, v: int) -> str:
        """The name of variable v; ``x0``, ``x1``, ... if none were given."""
        return self.names[v] if self.names else f"x{v}"

    def row_name(self, j: int) -> str:
        """The name of row j; ``C0``, ``C1``, ... if none were given."""
        return self.row_names[j] if self.row_names else f"C{j}"

    def variable(self, key: int | str) -> int:
        """The index of a variable given by index or by name.

        Parameters
        ----------
        key : int or str
            A string of digits is an index.

        Returns
        -------
        int

        Raises
        ------
        InputError
            If there is no such variable. The message suggests the nearest names.

        Examples
        --------
        >>> program = Program("packing", [[0, 1]], names=["left", "right"])
        >>> program.variable("right"), program.variable("0")
        (1, 0)
        """
        if isinstance(key, str) and not (key.isascii() and key.isdigit() and len(key) < 12):
            for v in range(self.n):
                if self.name(v) == key:
                    return v
        elif isinstance(key, str | numbers.Integral) and 0 <= int(key) < self.n:
            return int(key)
        raise InputError(f"no variable {key!r}: {self._advice(str(key))}")

    def _advice(self, key: str) -> str:
        near = nearest(key, map(self.name, range(self.n)))
        return f"{near}give a name, or an index in 0..{self.n - 1}"

    @cached_property
    def scaled_w(self) -> tuple[list[int], int]:
        """w as integers over a common denominator, and that denominator."""
        return scaled(self.w)

    @cached_property
    def scaled_b(self) -> tuple[list[int], int]:
        """b as integers over a common denominator, and that denominator."""
        return scaled(self.b)

    @property
    def integral_b(self) -> bool:
        """Whether b is integral, as the theorems need."""
        return self.scaled_b[1] == 1

    def value(self, x: Point) -> Fraction:
        """The objective at x, with the offset.

        Parameters
        ----------
        x : a number for each variable
            It need not be feasible.

        Returns
        -------
        Fraction

        Examples
        --------
        >>> Program("packing", [[0, 1]], w=[3, 0.1]).value([1, 1])
        Fraction(31, 10)
        """
        (w, w_scale), (point, scale) = self.scaled_w, self._scaled_point(x)
        return Fraction(sum(map(operator.mul, w, point)), w_scale * scale) + self.offset

    def violation(self, x: Point) -> str | None:
        """The first bound or row that x breaks, in words.

        Parameters
        ----------
        x : a number for each variable

        Returns
        -------
        str or None
            None if x is feasible.

        Examples
        --------
        >>> Program("packing", [[0, 1]]).violation([1, 1])
        'row 0 holds 2 > 1'
        """
        (b, b_scale), (point, scale) = self.scaled_b, self._scaled_point(x)
        for v, (value, most) in enumerate(zip(point, self.X, strict=True)):
            if not 0 <= value <= most * scale:
                return f"{self.name(v)} = {x[v]} is outside 0..{most}"
        sign, relation = (1, ">") if self.kind == "packing" else (-1, "<")
        for j, load in enumerate(self.graph.row_sums(point).tolist()):
            if sign * (load * b_scale - b[j] * scale) > 0:
                return f"{self._row(j)} holds {Fraction(load, scale)} {relation} {self.b[j]}"
        return None

    def row_violation(self, j: int, load: Fraction | int) -> str | None:
        """How `load` breaks row j, in words; None if the row allows it."""
        b, scale = self.scaled_b
        if self.sense * (load * scale - b[j]) <= 0:
            return None
        return f"{self._row(j)} holds {load} {'>' if self.sense > 0 else '<'} {self.b[j]}"

    def is_feasible(self, x: Point) -> bool:
        """Whether x, integral or not, is in the polytope."""
        return self.violation(x) is None

    def _scaled_point(self, x: Point) -> tuple[list[int], int]:
        if len(x) != self.n:
            raise InputError(f"the point has {len(x)} entries for {self.n} variables")
        if (types := set(map(type, x))) == {int}:
            return list(x), 1  # type: ignore[arg-type]
        return scaled(x if types == {Fraction} else [rational(value) for value in x])  # type: ignore[arg-type]

    def complement(self) -> Program:
        """The program of the other kind in the variables X - x: its bounds are A X - b.

        Returns
        -------
        Program

        Examples
        --------
        >>> Program("packing", [[0, 1, 2]]).complement()
        Program('covering', [[0, 1, 2]], b=[2], w=[1, 1, 1], X=[1, 1, 1])
        """
        b, scale = self.scaled_b
        full = self.graph.row_sums(self.X).tolist()
        room = [most * scale - bound for most, bound in zip(full, b, strict=True)]
        return self._with(
            kind="covering" if self.kind == "packing" else "packing",
            b=unscaled(room, scale),
            scaled_b=(room, scale),
            offset=-self.offset,
        )

    @property
    def packing(self) -> Program:
        """This program if it is a packing, otherwise its complement."""
        return self if self.kind == "packing" else self._complement

    @cached_property
    def _complement(self) -> Program:
        return self.complement()

    def own(self, v: int, value: Value) -> Value:
        """A value of variable v in `packing`, as a value of this program's variable; and back."""
        return value if self.kind == "packing" else self.X[v] - value

    def with_weights(self, w: Any) -> Program:
        """The same polytope under other weights.

        Parameters
        ----------
        w : a number, or one for each variable

        Returns
        -------
        Program

        Examples
        --------
        >>> Program("packing", [[0, 1]]).with_weights([2, "1/3"]).w
        (Fraction(2, 1), Fraction(1, 3))
        """
        return self._with(**_vector("w", _listed(w), self.n, "variable"))

    def _with(self, **changes: object) -> Program:
        changed = object.__new__(Program)
        vars(changed).update({field: vars(self)[field] for field in _FIELDS}, **changes)
        return changed

    def _key(self) -> tuple[object, ...]:
        return tuple(vars(self)[field] for field in _FIELDS)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Program) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_html_(self) -> Html:
        """The matrix between its weights and bounds; of a large program, the top left corner."""
        variables, rows = range(min(self.n, _SHOWN_VARIABLES)), range(min(self.m, _SHOWN_ROWS))
        more, graph = ["…"] * (len(variables) < self.n), self.graph
        goal, relation = ("maximise", "≤") if self.sense > 0 else ("minimise", "≥")
        constant = f"+ {number(self.offset)}" if self.offset else ""
        lines = [[f"{goal} w", *(number(self.w[v]) for v in variables), *more, constant]]
        for j in rows:
            ones = set(graph.edge_variable[graph.row_start[j] : graph.row_start[j + 1]].tolist())
            entries = ("1" if v in ones else "·" for v in variables)
            lines.append([self.row_name(j), *entries, *more, f"{relation} {number(self.b[j])}"])
        lines.append(["at most X", *(str(self.X[v]) for v in variables), *more, ""])
        summary = f"A {self.kind} program with {counted(self.n, 'variable')} and {counted(self.m, 'row')}."
        if more or len(rows) < self.m:
            summary += (
                f" Shown are the first {counted(len(variables), 'variable')} and {counted(len(rows), 'row')}."
            )
        return tag("div", tag("p", summary), table(["", *map(self.name, variables), *more, "b"], lines))

    def __repr__(self) -> str:
        if self.graph.edges + self.n > 200:
            return f"<Program: {self.kind}, {self.n} variables, {self.m} rows, {self.graph.edges} nonzeros>"
        parts = [repr(self.kind), repr([list(row) for row in self.rows])]
        for key in ("b", "w", "X"):
            parts.append(f"{key}={[int(q) if q.denominator == 1 else str(q) for q in vars(self)[key]]}")
        parts += [f"{key}={list(vars(self)[key])}" for key in ("names", "row_names") if vars(self)[key]]
        parts += [f"offset='{self.offset}'"] if self.offset else []
        return f"Program({', '.join(parts)})"


_FIELDS = ("kind", "graph", "b", "w", "X", "names", "row_names", "offset")


def _listed(values: Any) -> Any:
    if isinstance(values, np.ndarray) and (
        values.dtype.kind in "iu" or values.dtype == float or not values.ndim
    ):
        return values.tolist()
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str | dict) else values


def _common_length(**vectors: object) -> int | None:
    lengths = {key: len(v) for key, v in vectors.items() if isinstance(v, Sized) and not isinstance(v, str)}
    if len(set(lengths.values())) > 1:
        raise InputError(
            "lengths differ: " + ", ".join(f"{key} has {k} entries" for key, k in lengths.items())
        )
    return next(iter(lengths.values()), None)


def _vector(key: str, values: Any, length: int, unit: str) -> dict[str, Any]:
    """The attribute `key`, and its scaled form where that comes free: finding it again is slow."""
    if not isinstance(values, list):
        try:
            q = rational(values)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
        return {key: (q,) * length, f"scaled_{key}": ([q.numerator] * length, q.denominator if length else 1)}
    if len(values) != length:
        raise InputError(f"lengths differ: {key} has {len(values)} entries for {length} {unit}s")
    if set(map(type, values)) <= {int}:
        return {key: unscaled(values), f"scaled_{key}": (values, 1)}
    read: list[Fraction] = []
    try:
        for value in values:
            read.append(rational(value))
    except InputError as error:
        raise InputError(f"{key} of {unit} {len(read)}: {error}") from None
    return {key: tuple(read)}


def _bounds(values: Any, n: int) -> tuple[int, ...]:
    read = _vector("X", values, n, "variable")
    bounds, scale = read.get("scaled_X") or scaled(read["X"])
    if scale != 1 or min(bounds) < 0 or max(bounds) > MAX_X:
        v = next(v for v, most in enumerate(bounds) if most % scale or not 0 <= most <= MAX_X * scale)
        shown = str(Fraction(bounds[v], scale))[:40]
        raise InputError(f"X of variable {v}: {shown} is not an integer from 0 to the limit of {MAX_X:,}")
    return tuple(bounds)


def _names(key: str, names: Any, length: int, unit: str) -> tuple[str, ...] | None:
    if names is None:
        return None
    names = _listed(names)
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{key} must be a list of strings")
    if len(names) != length:
        raise InputError(f"lengths differ: {key} has {len(names)} entries for {length} {unit}s")
    return tuple(names) or None
