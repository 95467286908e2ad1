"""Which algorithm runs: the paper's, or one that departs from it."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any

from toolkit.minsum import starts
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.phrases import counted, nearest, vector
from toolkit.support.rationals import rational

FORMAT, VERSION = "minsum-variant", 1
SCHEDULES = ("parallel", "sequential")


@dataclass(frozen=True, init=False, repr=False)
class Variant:
    """A variant of min-sum. The default is the paper's algorithm, with its first erratum corrected.

    The arguments are the attributes, with lists for tuples and any exact number for a fraction.

    Attributes
    ----------
    as_printed : bool
        Whether step 3(a) leaves out the variable's own term, as the paper's text does.
    start : "zero", "random", or nested tuples
        The rows' messages at t = 0. ``start[j][i]`` goes from row j to its i-th variable. It lists
        the slopes m(k) - m(k - 1) for k = 1..X, or is one number for a message of constant slope.
    seed : int
        The seed of a random start.
    schedule : "parallel" or "sequential"
        Whether all rows are updated at once, or one after another in a sweep that counts as one iteration.
    order : tuple of int or None
        The rows in the order of a sweep; None for 0, 1, 2, ...
    damping : Fraction
        A row's new message is this times its old one, plus the rest times the computed one.
    zero_start, parallel, undamped : bool
        Whether each of the paper's three assumptions holds.
    standard_messages : bool
        Whether all three do.

    Raises
    ------
    InputError
        If an argument is malformed, or the damping is outside [0, 1).

    Examples
    --------
    >>> variant = Variant(schedule="sequential", damping=0.5)
    >>> variant
    Variant(schedule='sequential', damping='1/2')
    >>> variant.describe(), variant.zero_start, variant.undamped
    ('sweeps over the rows and damping 1/2', True, False)
    """

    as_printed: bool
    start: str | starts.Start
    seed: int
    schedule: str
    order: tuple[int, ...] | None
    damping: Fraction

    def __init__(
        self,
        as_printed: bool = False,
        *,
        start: Any = "zero",
        seed: int = 0,
        schedule: str = "parallel",
        order: Iterable[int] | None = None,
        damping: Any = 0,
    ) -> None:
        if not (isinstance(start, str) and start in ("zero", "random")):
            start = starts.read_start(start)
        if not _is_index(seed):
            raise InputError(f"the seed must be a whole number from 0, not {str(seed)[:40]!r}")
        if seed and start != "random":
            raise InputError("a seed applies only to a random start")
        if schedule not in SCHEDULES:
            raise InputError(f"the schedule must be 'parallel' or 'sequential', not {str(schedule)[:40]!r}")
        if order is not None and schedule == "parallel":
            raise InputError("an order applies only to the sequential schedule")
        vars(self).update(
            as_printed=bool(as_printed),
            start=start,
            seed=int(seed),
            schedule=schedule,
            order=None if order is None else _order(order),
            damping=_damping(damping),
        )

    @property
    def zero_start(self) -> bool:
        """Whether every first message is zero."""
        if isinstance(self.start, str):
            return self.start == "zero"
        return not any(slope for row in self.start for slopes in row for slope in slopes)

    @property
    def parallel(self) -> bool:
        """Whether all rows are updated at once."""
        return self.schedule == "parallel"

    @property
    def undamped(self) -> bool:
        """Whether a new message replaces the old one."""
        return self.damping == 0

    @property
    def standard_messages(self) -> bool:
        """Whether the messages are the paper's: all three of its assumptions hold."""
        return self.zero_start and self.parallel and self.undamped

    def printed(self, as_printed: bool = True) -> Variant:
        """This variant, with step 3(a) as printed if that is asked for."""
        return replace(self, as_printed=True) if as_printed else self

    def complement(self) -> Variant:
        """The variant that does on a program's complement what this one does on the program."""
        if isinstance(self.start, str):
            return self
        return replace(self, start=tuple(tuple(slopes[::-1] for slopes in row) for row in self.start))

    def validate(self, program: Program, *, any_shape: bool = False) -> None:
        """Raise InputError unless the start and the order fit `program`.

        A given start must be concave (for a covering, convex), unless `any_shape` is set.
        """
        if self.order is not None and len(self.order) != program.m:
            raise InputError(
                f"the order has {counted(len(self.order), 'row')}, and the program has {program.m:,}"
            )
        if not isinstance(self.start, str):
            starts.require_shape(self.start, program)
            if not any_shape:
                starts.require_concave(self.start, program)

    def require_standard_messages(self, work: str) -> None:
        """Raise InputError, naming `work`, unless the messages are the paper's."""
        if not self.standard_messages:
            raise InputError(f"{work} is only for the paper's algorithm, not for one with {self.describe()}")

    def first_slopes(self, program: Program) -> starts.EdgeSlopes:
        """The start on the packing form of `program`, edge by edge."""
        if not isinstance(self.start, str):
            return starts.given_slopes(self.start, program)
        if self.start == "random":
            return starts.random_slopes(self.seed, program)
        return [(Fraction(0),) * program.X[v] for v in program.graph.edge_variable.tolist()]

    def stages(self, program: Program) -> list[list[int]]:
        """The rows of one iteration, in groups that are updated at once."""
        if self.parallel:
            return [list(range(program.m))]
        return [[j] for j in self.order or range(program.m)]

    def describe(self) -> str:
        """How this differs from the paper's algorithm, in words that can follow "with"."""
        parts = []
        if self.start == "random":
            parts.append(f"a random start (seed {self.seed})")
        elif not self.zero_start:
            parts.append("a given start")
        if not self.parallel:
            parts.append(
                "sweeps over the rows" + (f" in the order {vector(self.order)}" if self.order else "")
            )
        if not self.undamped:
            parts.append(f"damping {self.damping}")
        if self.as_printed:
            parts.append("the decision as printed")
        *first, last = parts or ["a zero start", "parallel updates", "no damping"]
        return f"{', '.join(first)} and {last}" if first else last

    def to_dict(self) -> dict[str, Any]:
        """A versioned form that is fit for JSON.

        Returns
        -------
        dict
            Its format and version, and the arguments that differ from their defaults.
        """
        return {"format": FORMAT, "version": VERSION} | self._arguments()

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Variant:
        """The inverse of `to_dict`.

        Parameters
        ----------
        data : mapping

        Returns
        -------
        Variant

        Examples
        --------
        >>> Variant.from_dict({"format": "minsum-variant", "version": 1, "damping": "1/4"})
        Variant(damping='1/4')
        """
        if not isinstance(data, Mapping) or data.get("format") != FORMAT:
            raise InputError(f'a stored variant is an object with "format": "{FORMAT}"')
        if data.get("version") != VERSION:
            raise InputError(f"this release reads variants of version {VERSION}, not {data.get('version')}")
        arguments = {key: value for key, value in data.items() if key not in ("format", "version")}
        known = [field.name for field in fields(cls)]
        for key in arguments:
            if key not in known:
                raise InputError(f"unknown key {key!r}; {nearest(str(key), known)}use {', '.join(known)}")
        if not isinstance(arguments.get("as_printed", False), bool):
            raise InputError("as_printed must be true or false")
        return cls(**arguments)

    def _arguments(self) -> dict[str, Any]:
        """The arguments that differ from their defaults."""
        changed = {key: value for key, value in vars(self).items() if value != getattr(STANDARD, key)}
        if not isinstance(self.start, str):
            changed["start"] = starts.written(self.start)
        if self.order is not None:
            changed["order"] = list(self.order)
        if not self.undamped:
            changed["damping"] = str(self.damping)
        return changed

    def __repr__(self) -> str:
        return f"Variant({', '.join(f'{key}={value!r}' for key, value in self._arguments().items())})"


def checked(variant: Variant, program: Program, *, any_shape: bool = False) -> Variant:
    """`variant`, once it is known to be one and to fit `program`."""
    if not isinstance(variant, Variant):
        raise InputError(f"variant takes a Variant, such as Variant(damping='1/2'), not {variant!r:.40}")
    variant.validate(program, any_shape=any_shape)
    return variant


def _is_index(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 0


def _order(given: Any) -> tuple[int, ...]:
    rows = tuple(given) if starts.is_list(given) else None
    if rows is None or not all(map(_is_index, rows)):
        raise InputError("the order must be a list of row indices, from 0")
    if missing := set(range(len(rows))).difference(rows):
        raise InputError(f"the order must name each row once, and leaves out row {min(missing)}")
    return tuple(map(int, rows))


def _damping(given: Any) -> Fraction:
    try:
        damping = rational(given)
    except InputError as error:
        raise InputError(f"damping: {error}") from None
    if not 0 <= damping < 1:
        raise InputError(f"damping must be at least 0 and less than 1, not {damping}")
    return damping


STANDARD = Variant()
AS_PRINTED = Variant(as_printed=True)
