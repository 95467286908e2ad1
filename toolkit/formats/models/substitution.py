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
    for equalities in (True, False):
        row, terms, relations = _lone_terms(model)
        unwanted = relations == (EQUAL if equalities else -_prevailing(model, relations, sense))
        _make_bounds(model, row[unwanted], terms[unwanted], relations[unwanted])
        _substitute(model)


def _lone_terms(model: Model) -> tuple[NDArray[Any], ...]:
    """The rows with one variable, its term in each, and how each bounds it."""
    row = np.asarray(model.term_row)
    filled = np.fromiter(map(bool, model.coefficients), bool, len(row))
    terms = np.flatnonzero(filled & (np.bincount(row[filled], minlength=len(model.rhs)) == 1)[row])
    signs = np.array([1 if model.coefficients[i] > 0 else -1 for i in terms.tolist()], dtype=int)
    return row[terms], terms, np.asarray(model.relations)[row[terms]] * signs


def _prevailing(model: Model, lone: NDArray[Any], sense: str | None) -> int:
    """The relation of the first longer row; without one, that of all rows, or else the sense's."""
    row = np.asarray(model.term_row)
    for j in np.flatnonzero(np.bincount(row) > 1).tolist():
        values = [model.coefficients[i] for i in np.flatnonzero(row == j).tolist()]
        if sum(map(bool, values)) > 1:
            return model.relations[j] * ((sum(values) > 0) - (sum(values) < 0))
    return int(lone[0]) if len(set(lone.tolist())) == 1 else AT_MOST if sense == "max" else AT_LEAST


def _make_bounds(model: Model, rows: NDArray[Any], terms: NDArray[Any], relations: NDArray[Any]) -> None:
    if not len(rows):
        return
    for j, i, relation in zip(rows.tolist(), terms.tolist(), relations.tolist(), strict=True):
        v, value = model.term_column[i], Fraction(model.rhs[j]) / model.coefficients[i]
        if relation != AT_MOST and value > model.lower.get(v, 0):
            model.set_bound(v, AT_LEAST, value, model.row_lines[j])
        if relation != AT_LEAST and value < model.upper.get(v, math.inf):
            model.set_bound(v, AT_MOST, value, model.row_lines[j])
    note(
        f"took {counted(len(rows), 'row')} with one variable for bounds (the first: {model.row(rows.min())})"
    )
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
    note(
        "substituted what is fixed: "
        f"{some((f'{names[v]} = {brief(x)}' for v, x in fixed.items()), len(fixed))}"
    )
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
