"""The fixed variables that modelling tools write where a format has no place for a constant."""

from array import array
from itertools import compress

import numpy as np

from toolkit.formats.messages import note
from toolkit.formats.models.linear import EQUAL, Model

#: Each with its value, and the row that fixes it if its bounds do not: Gurobi's, Pyomo's and PuLP's.
_PLACEHOLDERS = {
    "Constant": (1, None),
    "ONE_VAR_CONSTANT": (1, "c_e_ONE_VAR_CONSTANT"),
    "__dummy": (0, "_dummy"),
}


def remove_placeholders(model: Model) -> None:
    """Put each placeholder's value in its place."""
    for name, (value, row) in _PLACEHOLDERS.items():
        if (v := model.columns.get(name)) is None:
            continue
        j = model.row_names.index(row) if row in model.row_names else None
        if j is not None and _fixes(model, j, v, value):
            _remove_row(model, j)
        elif not model.lower.get(v, 0) == model.upper.get(v) == value:
            continue
        _substitute(model, v, value)
        note(f"took {name}, which is fixed at {value}, for a constant")


def _fixes(model: Model, j: int, v: int, value: int) -> bool:
    terms = np.flatnonzero(np.asarray(model.term_row) == j).tolist()
    left = [(model.term_column[i], model.coefficients[i]) for i in terms]
    return (left, model.relations[j], model.rhs[j]) == ([(v, 1)], EQUAL, value)


def _remove_row(model: Model, j: int) -> None:
    _remove_terms(model, model.term_row, j)
    del model.row_names[j], model.row_lines[j], model.relations[j], model.rhs[j]


def _substitute(model: Model, v: int, value: int) -> None:
    model.offset += value * model.objective.get(v, 0)
    for i in np.flatnonzero(np.asarray(model.term_column) == v).tolist():
        model.rhs[model.term_row[i]] -= value * model.coefficients[i]
    _remove_terms(model, model.term_column, v)
    model.columns = {name: u - (u > v) for name, u in model.columns.items() if u != v}
    model.integers = {u - (u > v) for u in model.integers if u != v}
    for field in ("objective", "lower", "upper", "bound_lines"):
        setattr(model, field, {u - (u > v): x for u, x in getattr(model, field).items() if u != v})


def _remove_terms(model: Model, owner: "array[int]", k: int) -> None:
    """Remove the terms of row or column k, and renumber those behind it."""
    owners = np.asarray(owner)
    keep = owners != k
    owners -= owners > k
    model.term_row = array("i", np.asarray(model.term_row)[keep].tobytes())
    model.term_column = array("i", np.asarray(model.term_column)[keep].tobytes())
    model.coefficients = list(compress(model.coefficients, keep))
