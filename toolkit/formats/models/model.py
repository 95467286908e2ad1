"""A linear model, as a solver's file states it."""

import math
from array import array
from dataclasses import dataclass, field

from toolkit.formats.text.words import Number, number

AT_MOST, EQUAL, AT_LEAST = 1, 0, -1
SENSES = {
    spelling: sense
    for sense in ("max", "min")
    for spelling in (sense, f"{sense}imize", f"{sense}imise", f"{sense}imum")
}

#: A bound: a number, or a float that is plus or minus infinity.
Bound = Number | float

_SOLVER_INFINITY = 10**20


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
