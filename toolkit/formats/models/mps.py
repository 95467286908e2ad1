"""MPS files, free and fixed. The readers of HiGHS and PuLP turn every number into a double."""

import math
import re
from collections.abc import Callable

from toolkit.formats.messages import note, quoted, some, tentatively
from toolkit.formats.models.model import AT_LEAST, AT_MOST, EQUAL, SENSES, Bound, Model, bound
from toolkit.formats.text.source import lines
from toolkit.formats.text.words import number
from toolkit.support.errors import InputError

_RELATIONS = {"L": AT_MOST, "G": AT_LEAST, "E": EQUAL}
_OBJECTIVE, _FREE = -1, -2
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_SENSE_COMMENT = re.compile(r"\*\s*SENSE\s*:\s*(\w+)", re.IGNORECASE)
_GLPK_COMMENT = re.compile(r"\* Format: +(Fixed|Free) MPS")
#: PuLP 3 prints 1 as 1.000000000000e+00, and PuLP 4 as 1.000000000000e0.
_PULP_4_NUMBER = re.compile(rb"\d\.\d{12}[eE]-?\d\s")
#: What each type of bound states; None stands for the value in its line.
_BOUND_TYPES: dict[str, tuple[tuple[int, Bound | None], ...]] = {
    **dict.fromkeys(("UP", "UI"), ((AT_MOST, None),)),
    **dict.fromkeys(("LO", "LI"), ((AT_LEAST, None),)),
    "FX": ((EQUAL, None),),
    "BV": ((AT_LEAST, 0), (AT_MOST, 1)),
    "PL": ((AT_MOST, math.inf),),
    "MI": ((AT_LEAST, -math.inf),),
    "FR": ((AT_LEAST, -math.inf), (AT_MOST, math.inf)),
}
_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("INDICATORS", "GENCONS", "PWLOBJ", "CSECTION"), "conditions that are not linear"),
    **dict.fromkeys(("LAZYCONS", "USERCUTS"), "lazy constraints and cuts"),
}
_SECTIONS = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}


def read_mps(data: bytes) -> Model:
    """The model in an MPS file. Fields are split at white space or, if that fails, by position."""
    failures = []
    for fixed in (False, True):
        reader = _Reader(fixed)
        try:
            with tentatively():
                reader.read(data)
            return reader.model
        except InputError as error:
            failures.append((reader.line, -fixed, f"line {reader.line}: {error}"))
    # The reading that got further is the one that was meant.
    line, _, cause = max(failures)
    cut = line > data.count(b"\n") and "ENDATA" not in cause
    raise InputError(f"{cause}; is the file truncated?" if cut else cause)


def _by_position(line: str) -> list[str]:
    gaps = zip((0, *(stop for _, stop in _FIELDS)), (*(start for start, _ in _FIELDS), 72), strict=True)
    if any(line[start:stop].strip() for start, stop in gaps):
        raise InputError("the fields are not in the columns of fixed MPS")
    return [field for start, stop in _FIELDS if (field := line[start:stop].strip())]


class _Reader:
    """One pass over a file, with a method for the lines of each section."""

    def __init__(self, fixed: bool) -> None:
        self.fixed, self.line, self.model = fixed, 0, Model()
        self.seen: list[str] = []
        self.rows: dict[str, int] = {}
        self.sets: dict[str, str] = {}
        #: Whether the objective, and then each row, has had its right-hand side.
        self.given = bytearray(1)
        self.objective: str | None = None
        self.column_name, self.column, self.integral, self.glpk = "", -1, False, False

    def read(self, data: bytes) -> None:
        handle: Callable[[list[str]], None] = self.nothing
        for self.line, line in enumerate(lines(data), 1):
            fields = line.split()
            if not fields or fields[0][0] == "*":
                self.comment(line.strip())
            elif (len(fields) < 3 or "ROWS" not in self.seen) and self.is_header(fields, line):
                handle = self.section(fields)
            else:
                if "$" in line:
                    line = re.sub(r"\s\$\s.*", "", line)
                    fields = line.split() or fields
                handle(_by_position(line) if self.fixed and "ROWS" in self.seen else fields)
        if "ENDATA" not in self.seen:
            raise InputError("the file is truncated: ENDATA is missing")
        self.finish()
        self.undo_negation(data)

    def undo_negation(self, data: bytes) -> None:
        """Under its comment Maximize, PuLP 4 writes the negated objective and PuLP 3 the true one."""
        model = self.model
        in_comment = model.sense == "max" and not {"OBJSENSE", "OBJSENS"} & {*self.seen}
        if in_comment and _PULP_4_NUMBER.search(data):
            model.objective = {v: -weight for v, weight in model.objective.items()}
            note("negated the objective back: PuLP 4 writes that of a maximisation negated")

    def comment(self, line: str) -> None:
        if (found := _SENSE_COMMENT.match(line)) and self.model.sense is None:
            self.sense([found[1]])
        self.glpk |= bool(_GLPK_COMMENT.match(line))

    def is_header(self, fields: list[str], line: str) -> bool:
        word = fields[0].upper()
        alone = len(fields) == 1 or "ROWS" not in self.seen or not line[0].isspace()
        return alone and (word in _SECTIONS or word in _UNSUPPORTED)

    def section(self, fields: list[str]) -> Callable[[list[str]], None]:
        word = fields[0].upper()
        if word in _UNSUPPORTED:
            raise InputError(f"{word}: {_UNSUPPORTED[word]} are not part of a packing or covering program")
        if word in self.seen or "ENDATA" in self.seen:
            raise InputError(f"{word} stands a second time, or after ENDATA")
        self.seen.append(word)
        handle = {
            "OBJSENSE": self.sense,
            "OBJSENS": self.sense,
            "OBJNAME": self.objective_name,
            "ROWS": self.row,
            "COLUMNS": self.terms,
            "RHS": self.rhs,
            "RANGES": self.ranges,
            "BOUNDS": self.bound,
        }.get(word, self.nothing)
        if len(fields) > 1 and word.startswith("OBJ"):
            handle(fields[1:])
        return handle

    def nothing(self, fields: list[str]) -> None:
        raise InputError(f"{quoted(' '.join(fields))} stands in no section of an MPS file")

    def sense(self, fields: list[str]) -> None:
        if len(fields) != 1 or fields[0].lower() not in SENSES:
            raise InputError(f"the objective sense is MAX or MIN, not {quoted(' '.join(fields))}")
        self.model.sense = SENSES[fields[0].lower()]

    def objective_name(self, fields: list[str]) -> None:
        if "ROWS" in self.seen:
            raise InputError("OBJNAME must stand before ROWS")
        self.objective = " ".join(fields)

    def row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if len(fields) != 2 or (kind != "N" and kind not in _RELATIONS):
            raise InputError(f"expected N, L, G or E and the name of a row, not {quoted(' '.join(fields))}")
        if (name := fields[1]) in self.rows:
            raise InputError(f"two rows are called {quoted(name)}")
        if kind == "N":
            self.objective = self.objective or name
            self.rows[name] = _OBJECTIVE if name == self.objective else _FREE
        else:
            self.rows[name] = len(self.model.rhs)
            self.given.append(False)
            self.model.add_row(name, _RELATIONS[kind], 0, self.line)

    def row_index(self, name: str) -> int:
        try:
            return self.rows[name]
        except KeyError:
            raise InputError(f"no row is called {quoted(name)}") from None

    def terms(self, fields: list[str]) -> None:
        model = self.model
        if self.fixed and len(fields) in (2, 4) and self.column_name:
            fields = [self.column_name, *fields]
        if len(fields) not in (3, 5):
            raise InputError("expected a column, a row and a value")
        if fields[1] not in self.rows and fields[1].upper().strip("'\"") == "MARKER":
            return self.marker(fields[2].upper().strip("'\""))
        if fields[0] != self.column_name:
            self.column_name, self.column = fields[0], model.column(fields[0])
            if self.integral:
                model.integers.add(self.column)
        for k in range(1, len(fields), 2):
            j, value = self.row_index(fields[k]), number(fields[k + 1])
            if j >= 0:
                model.term_row.append(j)
                model.term_column.append(self.column)
                model.coefficients.append(value)
            elif j == _OBJECTIVE:
                if self.column in model.objective:
                    raise InputError(f"{quoted(fields[0])} appears twice in the objective")
                model.objective[self.column] = value

    def marker(self, word: str) -> None:
        if word not in ("INTORG", "INTEND"):
            raise InputError(f"the marker {quoted(word)} is neither INTORG nor INTEND")
        self.integral = word == "INTORG"

    def one_set(self, name: str) -> None:
        if self.sets.setdefault(self.seen[-1], name) != name:
            raise InputError(
                f"{self.seen[-1]} holds a second set, {quoted(name)}; keep the one that is meant"
            )

    def pairs(self, fields: list[str]) -> list[tuple[str, str]]:
        if not 2 <= len(fields) <= 5:
            raise InputError("expected a row and a value")
        if len(fields) % 2:
            self.one_set(fields.pop(0))
        return list(zip(fields[::2], fields[1::2], strict=True))

    def rhs(self, fields: list[str]) -> None:
        for name, text in self.pairs(fields):
            j, value = self.row_index(name), number(text)
            if j == _FREE:
                continue
            if self.given[j + 1]:
                raise InputError(f"row {quoted(name)} has two right-hand sides")
            self.given[j + 1] = True
            if j >= 0:
                self.model.rhs[j] = value
            elif value:
                # GLPK writes the constant itself, and the other solvers its negative.
                self.model.offset = value if self.glpk else -value
                note(f"read the objective's right-hand side {value} as the constant {self.model.offset}")

    def ranges(self, fields: list[str]) -> None:
        name = self.pairs(fields)[0][0]
        raise InputError(f"row {quoted(name)} has a range, so it is bounded on both sides")

    def bound(self, fields: list[str]) -> None:
        model, kind, rest = self.model, fields[0].upper(), fields[1:]
        if kind not in _BOUND_TYPES:
            raise InputError(f"the bound type {quoted(fields[0])} is not supported")
        valued = _BOUND_TYPES[kind][0][1] is None
        # The name of the set may be left out, and a type that needs no value may have one.
        if len(rest) == 3 or (len(rest) == 2 and not valued and rest[1] in model.columns):
            self.one_set(rest.pop(0))
        if not 1 + valued <= len(rest) <= 2:
            raise InputError("expected a bound type, a column and a value")
        if rest[0] not in model.columns:
            raise InputError(f"no column is called {quoted(rest[0] if valued else ' '.join(rest))}")
        v = model.columns[rest[0]]
        for relation, value in _BOUND_TYPES[kind]:
            model.set_bound(v, relation, bound(rest[1]) if value is None else value, self.line)
        if kind in ("BV", "UI", "LI"):
            model.integers.add(v)

    def finish(self) -> None:
        model = self.model
        if self.objective is not None and self.rows.get(self.objective) != _OBJECTIVE:
            raise InputError(f"the objective {quoted(self.objective)} is not an N row")
        if free := [name for name, j in self.rows.items() if j == _FREE]:
            note(f"the objective is {self.objective}; dropped the other N rows: {some(free, len(free))}")
        if binary := sorted(v for v in model.integers if v not in model.upper and v not in model.lower):
            names = list(model.columns)
            listed = some((f"{names[v]} <= 1" for v in binary), len(binary))
            note(f"assumed, as solvers do, that integer columns without bounds are binary: {listed}")
            model.upper.update(dict.fromkeys(binary, 1))
