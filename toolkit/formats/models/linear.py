"""From a linear model, as a solver's file states it, to a packing or covering program."""

import math
from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.factor_graph import FactorGraph, Indices
from toolkit.formats.messages import brief, counted, note, some
from toolkit.formats.models.model import AT_LEAST, AT_MOST, EQUAL, SENSES, Model
from toolkit.formats.models.substitution import simplify
from toolkit.formats.text.words import Number, first_repeat
from toolkit.problem import MAX_X, Program
from toolkit.support.errors import InputError

_ONE_SENSE = "a packing has only <= rows and a covering only >= rows"
_RELATION = {AT_MOST: "<=", AT_LEAST: ">="}


def program_of(model: Model, sense: str | None) -> Program:
    """The program that `model` states, under `sense` if that is given."""
    if sense is not None and sense.lower() not in SENSES:
        raise InputError(f"the sense is max or min, not {sense!r}")
    sense = SENSES[sense.lower()] if sense else model.sense
    if model.sense not in (None, sense):
        note(f"the model says {model.sense}imise; --sense {sense} overrides it")
    simplify(model, sense)
    if not model.columns:
        raise InputError("the model has no variables that are not fixed")
    if EQUAL in model.relations:
        raise InputError(f"{model.row(model.relations.index(EQUAL))} is an equality; {_ONE_SENSE}")
    graph, signs = _matrix(model)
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
            f"sense; give --sense max{', or --sense min if that is meant' if negative else ''}"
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
            if relation * w[v] > 0 and (relation == AT_LEAST or not graph.degrees[v]):
                raise InputError(f"{model.name(v)} has no upper bound and no row limits it: it is unbounded")
            if X[v] > MAX_X:
                raise InputError(
                    f"{model.name(v)} has no upper bound; its rows imply one past the limit of {MAX_X:,}"
                )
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
