"""Bounds that are written as rows, and variables that their bounds fix."""

import math
from array import array
from fractions import Fraction
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.formats.messages import brief, counted, note, some
from toolkit.formats.models.model import AT_LEAST, AT_MOST, EQUAL, Model


def simplify(model: Model, sense: str | None) -> None:
    """Take for bounds the one-variable rows that no program could keep, and substitute what is fixed."""
    # Equalities go first: once a constant is substituted, more rows have a single variable.
    for equalities in (True, False):
        row, filled = np.asarray(model.term_row), np.fromiter(map(bool, model.coefficients), bool)
        length = np.bincount(row[filled], minlength=len(model.rhs))[row] * filled
        # For the term of each such row, how it bounds its variable.
        lone = {i: _relation(model, i) for i in np.flatnonzero(length == 1).tolist()}
        unwanted = EQUAL if equalities else -_prevailing(model, length > 1, {*lone.values()}, sense)
        if bounds := {i: how for i, how in lone.items() if how == unwanted or _is_sign(model, i, how)}:
            _make_bounds(model, bounds)
        _substitute(model)


def _relation(model: Model, term: int) -> int:
    return model.relations[model.term_row[term]] * (1 if model.coefficients[term] > 0 else -1)


def _is_sign(model: Model, term: int, relation: int) -> bool:
    """A variable that is declared free needs its row x >= 0 as a bound, even in a covering."""
    free = model.lower.get(model.term_column[term], 0) < 0
    return free and relation == AT_LEAST and model.rhs[model.term_row[term]] == 0


def _prevailing(model: Model, in_longer_row: NDArray[np.bool_], lone: set[int], sense: str | None) -> int:
    """The relation of a longer row; without one, that of all rows, or else the sense's."""
    if in_longer_row.any():
        return _relation(model, int(in_longer_row.argmax()))
    return lone.pop() if len(lone) == 1 else AT_MOST if sense == "max" else AT_LEAST


def _make_bounds(model: Model, relations: dict[int, int]) -> None:
    rows = [model.term_row[i] for i in relations]
    for j, (i, relation) in zip(rows, relations.items(), strict=True):
        v, value = model.term_column[i], Fraction(model.rhs[j]) / model.coefficients[i]
        if relation != AT_MOST and value > model.lower.get(v, 0):
            model.set_bound(v, AT_LEAST, value, model.row_lines[j])
        if relation != AT_LEAST and value < model.upper.get(v, math.inf):
            model.set_bound(v, AT_MOST, value, model.row_lines[j])
    note(f"took {counted(len(rows), 'row')} with one variable for bounds (the first: {model.row(min(rows))})")
    kept = _remove_terms(model, model.term_row, len(model.rhs), rows)
    model.row_names, model.rhs = list(compress(model.row_names, kept)), list(compress(model.rhs, kept))
    model.row_lines = array("i", compress(model.row_lines, kept))
    model.relations = array("b", compress(model.relations, kept))


def _substitute(model: Model) -> None:
    """A variable that is fixed at 0 has X = 0 and stays, unless it is PuLP's stand-in for an empty sum."""
    fixed: dict[int, Any] = {
        v: value
        for v, value in model.lower.items()
        if value
        and value == model.upper.get(v)
        and abs(value) != math.inf
        and not (v in model.integers and value % 1)
    }
    if (dummy := model.columns.get("__dummy")) is not None and model.upper.get(dummy) == 0:
        fixed[dummy] = 0
    if not fixed:
        return
    names = list(model.columns)
    values = (f"{names[v]} = {brief(value)}" for v, value in fixed.items())
    note(f"substituted what is fixed: {some(values, len(fixed))}")
    model.offset += sum(value * model.objective.get(v, 0) for v, value in fixed.items())
    for i in np.flatnonzero(np.isin(model.term_column, list(fixed))).tolist():
        model.rhs[model.term_row[i]] -= fixed[model.term_column[i]] * model.coefficients[i]
    kept = _remove_terms(model, model.term_column, len(names), list(fixed))
    new = {v: k for k, v in enumerate(np.flatnonzero(kept).tolist())}
    model.columns = {names[v]: k for v, k in new.items()}
    model.integers = {new[v] for v in model.integers if v in new}
    for field in ("objective", "lower", "upper", "bound_lines"):
        setattr(model, field, {new[v]: x for v, x in getattr(model, field).items() if v in new})


def _remove_terms(model: Model, owner: "array[int]", count: int, removed: Any) -> NDArray[np.bool_]:
    """Remove the terms of some of `count` rows or columns, renumber the others, and tell which stay."""
    owners, kept = np.asarray(owner), ~np.isin(np.arange(count), removed)
    keep = kept[owners]
    owners[:] = np.cumsum(kept)[owners] - 1
    model.term_row = array("i", np.asarray(model.term_row)[keep].tobytes())
    model.term_column = array("i", np.asarray(model.term_column)[keep].tobytes())
    model.coefficients = list(compress(model.coefficients, keep))
    return kept
