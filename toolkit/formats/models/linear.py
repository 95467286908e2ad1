"""From a linear model, as a solver's file states it, to a packing or covering program."""

import math
from array import array
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.formats.messages import brief, counted, note, some
from toolkit.formats.text.words import Number, first_repeat, number
from toolkit.problem import MAX_X, Program
from toolkit.support.errors import InputError

AT_MOST, EQUAL, AT_LEAST = 1, 0, -1
SENSES = {
    spelling: sense
    for sense in ("max", "min")
    for spelling in (sense, f"{sense}imize", f"{sense}imise", f"{sense}imum")
}

#: A bound: a number, or a float that is plus or minus infinity.
Bound = Number | float

_SOLVER_INFINITY = 10**20
_ONE_SENSE = "a packing has only <= rows and a covering only >= rows"
_RELATION = {AT_MOST: "<=", AT_LEAST: ">="}


@dataclass
class Model:
    """A linear model. Term i is ``coefficients[i]`` times ``term_column[i]`` in row ``term_row[i]``."""

    sense: str | None = None
    offset: Number = 0
    columns: dict[str, int] = field(default_factory=dict)
    objective: dict[int, Number] = field(default_factory=dict)
    lower: dict[int, Bound] = field(default_factory=dict)
    upper: dict[int, Bound] = field(default_factory=dict)
    bound_lines: dict[int, int] = field(default_factory=dict)
    integers: set[int] = field(default_factory=set)
    row_names: list[str] = field(default_factory=list)
    row_lines: "array[int]" = field(default_factory=lambda: array("i"))
    relations: "array[int]" = field(default_factory=lambda: array("b"))
    rhs: list[Number] = field(default_factory=list)
    term_row: "array[int]" = field(default_factory=lambda: array("i"))
    term_column: "array[int]" = field(default_factory=lambda: array("i"))
    coefficients: list[Number] = field(default_factory=list)

    def column(self, name: str) -> int:
        """The index of a column, which is added if it is new."""
        return self.columns.setdefault(name, len(self.columns))

    def add_row(self, name: str, relation: int, rhs: Number, line: int = 0) -> None:
        """Add a row. Its terms are added separately, before or after."""
        self.row_names.append(name)
        self.relations.append(relation)
        self.rhs.append(rhs)
        self.row_lines.append(line)

    def row(self, j: int) -> str:
        """Row j, for a message."""
        return f"row {self.row_names[j][:60]}" + (f" (line {self.row_lines[j]})" if self.row_lines[j] else "")

    def name(self, v: int) -> str:
        """The name of column v, for a message."""
        return list(self.columns)[v][:60]

    def bounded(self, v: int) -> str:
        """Column v and where its bounds stand, for a message."""
        return (f"line {self.bound_lines[v]}: " if v in self.bound_lines else "") + self.name(v)

    def set_bound(self, v: int, relation: int, value: Bound, line: int) -> None:
        """State that column v is at most, equal to or at least `value`."""
        if relation != AT_MOST:
            self.lower[v] = value
        if relation != AT_LEAST:
            self.upper[v] = value
        # Only the line of a bound that may be refused is worth its memory.
        if value and (relation != AT_MOST or value not in (1, math.inf)):
            self.bound_lines.setdefault(v, line)


def bound(text: str) -> Bound:
    """A bound as solvers write it: from 1e20 on, and under several names, it is infinite."""
    if text.lower().lstrip("+-") in ("inf", "infinity"):
        return -math.inf if text.startswith("-") else math.inf
    value = number(text)
    return value if -_SOLVER_INFINITY < value < _SOLVER_INFINITY else math.inf if value > 0 else -math.inf


def program_of(model: Model, sense: str | None) -> Program:
    """The program that `model` states, under `sense` if that is given."""
    if not model.columns:
        raise InputError("the model has no variables")
    if sense is not None and sense.lower() not in SENSES:
        raise InputError(f"the sense is max or min, not {sense!r}")
    if EQUAL in model.relations:
        where = model.row(model.relations.index(EQUAL))
        raise InputError(f"{where} is an equality; {_ONE_SENSE}")
    graph, signs = _matrix(model)
    sense = _sense(model, SENSES[sense.lower()] if sense else None)
    relation = _common_relation(model, graph, signs, sense)
    if len(flipped := np.flatnonzero(signs < 0)):
        note(f"multiplied {counted(len(flipped), 'row')} by -1 (the first: {model.row(flipped[0])})")
    b = [rhs if sign > 0 else -rhs for rhs, sign in zip(model.rhs, signs.tolist(), strict=True)]
    w, offset = _objective(model, relation, sense)
    X = _upper_bounds(model, graph, relation, b, w)
    if continuous := len(model.columns) - len(model.integers):
        note(f"read {counted(continuous, 'continuous column')} as integer; the LP is the same")
    kind = "packing" if relation == AT_MOST else "covering"
    return Program(kind, graph, b, w, X, names=list(model.columns), row_names=model.row_names, offset=offset)


def _sense(model: Model, given: str | None) -> str | None:
    if given and model.sense and given != model.sense:
        note(f"the model says {model.sense}imise; --sense {given} overrides it")
    return given or model.sense


def _matrix(model: Model) -> tuple[FactorGraph, NDArray[np.int8]]:
    """The zero-one matrix, and for each row the factor, 1 or -1, that brings it to that form."""
    row, column, values = _terms(model)
    m, plus, minus = len(model.rhs), values == 1, values == -1
    negative = (np.bincount(row[minus], minlength=m) > 0) & (np.bincount(row[plus], minlength=m) == 0)
    if not (fine := plus | (minus & negative[row])).all():
        i = fine.argmin()
        raise InputError(
            f"{model.row(row[i])}: {model.name(column[i])} has the coefficient {brief(values[i])}"
            f"{_repeated(model, row[i], column[i])}; only 0 and 1 are allowed, or 0 and -1 throughout a row"
        )
    start = np.append(0, np.cumsum(np.bincount(row, minlength=m)))
    return FactorGraph(len(model.columns), start, column), np.where(negative, -1, 1).astype(np.int8)


def _repeated(model: Model, j: int, v: int) -> str:
    times = int(((np.asarray(model.term_row) == j) & (np.asarray(model.term_column) == v)).sum())
    return "" if times < 2 else f", as it appears {'twice' if times == 2 else f'{times} times'}"


def _terms(model: Model) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The nonzero terms row by row, those of one variable in one row added up."""
    row, column = np.asarray(model.term_row), np.asarray(model.term_column)
    try:
        values: NDArray[Any] = np.asarray(array("b", model.coefficients))  # type: ignore[type-var]
    except (TypeError, OverflowError):
        values = np.array(model.coefficients, dtype=object)
    keys = row * np.int64(len(model.columns))
    keys += column
    if (i := first_repeat(keys)) is not None:
        note(f"added up repeated terms (the first: {model.name(column[i])} in {model.row(row[i])})")
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        summed = np.zeros(len(values), dtype=object)
        np.add.at(summed, first[inverse], values.astype(object))
        values = summed
    del keys
    order = np.argsort(row, kind="stable")
    order = order[(values != 0)[order]]
    return row[order], column[order], values[order]


def _common_relation(model: Model, graph: FactorGraph, signs: NDArray[np.int8], sense: str | None) -> int:
    """The relation of every row once `signs` is applied. An empty row takes the sign that makes it agree."""
    relations, filled = np.asarray(model.relations) * signs, np.diff(graph.row_start) > 0
    first = int(filled.argmax()) if filled.any() else None
    relation = int(relations[first]) if first is not None else AT_MOST if sense == "max" else AT_LEAST
    if first is not None and (other := filled & (relations != relation)).any():
        raise InputError(
            f"mixed senses: {model.row(first)} is {_RELATION[relation]} but "
            f"{model.row(int(other.argmax()))} is {_RELATION[-relation]}; {_ONE_SENSE}"
        )
    signs[relations != relation] = -1
    return relation


def _objective(model: Model, relation: int, sense: str | None) -> tuple[list[Number], Number]:
    """The weights and the constant, negated if the sense runs against the rows."""
    w = [model.objective.get(v, 0) for v in range(len(model.columns))]
    natural, rows = "max" if relation == AT_MOST else "min", f"under {_RELATION[relation]} rows"
    positive, negative = max(w) > 0, min(w) < 0
    if sense == natural == "max" and negative and not positive:
        note("no weight is positive, so x = 0 is optimal; if the writer negated them, give --sense min")
    if sense == natural or not (positive or negative or model.offset):
        return w, model.offset
    if sense is None and (positive if natural == "max" else negative and not positive):
        signs = "positive" if positive else "negative"
        raise InputError(
            f"the objective sense is missing, and minimising {signs} weights {rows} looks like a lost "
            "sense; give --sense max" + ", or --sense min if that is meant" * negative
        )
    if sense is None and natural == "min":
        return w, model.offset
    sense = sense or "min"
    if positive and not negative:
        raise InputError(
            f"{sense}imising positive weights {rows} is trivial, so the objective sense was probably lost; "
            f"give --sense {natural}"
        )
    note(f"negated the objective to {natural}imise {rows}: values have the opposite sign to a solver's")
    return [-weight for weight in w], -model.offset


def _upper_bounds(
    model: Model, graph: FactorGraph, relation: int, b: list[Number], w: list[Number]
) -> list[Any]:
    for v, least in model.lower.items():
        if least != 0:
            raise InputError(
                f"{model.bounded(v)} has the lower bound {brief(least)}; every lower bound must be 0"
            )
    X = [model.upper.get(v, math.inf) for v in range(graph.n)]
    for v, most in enumerate(X):
        if most != math.inf and not (0 <= most <= MAX_X and most % 1 == 0):
            raise InputError(
                f"{model.bounded(v)} has the upper bound {brief(most)}; "
                f"X must be an integer from 0 to the limit of {MAX_X:,}"
            )
    if missing := [v for v, most in enumerate(X) if most == math.inf]:
        implied = _implied_bounds(graph, relation, b).tolist()
        for v in missing:
            X[v] = implied[v]
            _require_bounded(model, v, implied[v], relation * w[v] > 0, graph, relation)
        names = list(model.columns)
        assumed = (f"{names[v]} <= {X[v]}" for v in missing)
        note(f"assumed for missing upper bounds what the rows imply: {some(assumed, len(missing))}")
    return X


def _implied_bounds(graph: FactorGraph, relation: int, b: list[Number]) -> Indices:
    """Bounds that change no optimal value: a packing's tightest row, a covering's most demanding one."""
    ceiling = np.array([min(max(math.ceil(rhs), 1), MAX_X + 1) for rhs in b], dtype=np.int64)
    implied = np.where((graph.degrees > 0) & (relation == AT_MOST), MAX_X + 1, 1)
    (np.minimum if relation == AT_MOST else np.maximum).at(
        implied, graph.edge_variable, ceiling[graph.edge_row]
    )
    return implied


def _require_bounded(
    model: Model, v: int, implied: int, gains: bool, graph: FactorGraph, relation: int
) -> None:
    if gains and (relation == AT_LEAST or not graph.degrees[v]):
        raise InputError(
            f"{model.name(v)} has no upper bound and no row limits it, so the model is unbounded"
        )
    if implied > MAX_X:
        raise InputError(
            f"{model.name(v)} has no upper bound, and its rows imply one past the limit of {MAX_X:,}"
        )
