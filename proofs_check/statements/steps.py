"""A step: one claim of a proof, with the numbers that make it true or false."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from toolkit import InputError
from toolkit.support.rationals import any_digits

#: Where a step was carried out. A step on the "girth argument" trusts Proposition 10 for the lift's girth.
Basis = Literal["instance", "lift", "tree", "girth argument"]


@dataclass(frozen=True)
class Step:
    """One claim of a proof, on one instance.

    Attributes
    ----------
    name : str
    claim : str
        What is claimed, with the instance's numbers.
    fault : str or None
        Why the claim is false; None if it is true. `unless` makes one from a comparison.
    numbers : mapping
        The numbers of the claim, which a refutation reports as its witness.
    witness : mapping
        The objects on which it was checked.
    basis : "instance", "lift", "tree" or "girth argument"
        Where it was checked. On the last, it trusts Proposition 10 that the lift has no short cycle.
    notes : tuple of str
        The terms that it introduces, and why it is true.
    cites : str
        Its place in the paper.
    executed : bool
        False if nothing was checked, and the step is an argument.
    """

    name: str
    claim: str
    fault: str | None
    numbers: Mapping[str, Any] = field(default_factory=dict)
    witness: Mapping[str, Any] = field(default_factory=dict, repr=False)
    basis: Basis = "instance"
    _: KW_ONLY
    notes: tuple[str, ...] = field(default=(), repr=False)
    cites: str = field(default="", repr=False)
    executed: bool = field(default=True, repr=False)

    @property
    def ok(self) -> bool:
        """Whether the claim is true."""
        return self.fault is None

    @any_digits()
    def to_dict(self) -> dict[str, Any]:
        """The step as JSON data."""
        return plain({"name": self.name, "ok": self.ok, **vars(self)})


def unless(true: bool | np.bool_, fault: str) -> str | None:
    """The fault of a step, or the failure of a hypothesis, that is a plain comparison.

    Parameters
    ----------
    true : bool
        The outcome of the comparison.
    fault : str
        What is wrong if it is false.

    Returns
    -------
    str or None

    Examples
    --------
    >>> unless(1 < 2, "too large"), unless(3 < 2, "too large")
    (None, 'too large')
    """
    if not isinstance(true, bool | np.bool_) or not isinstance(fault, str):
        # A generator or a list is always true, and so would make a check that cannot fail.
        raise InputError(
            f"unless takes True or False and then what is wrong, not {type(true).__name__} and "
            f"{type(fault).__name__}"
        )
    return None if true else fault


def require_words(fault: object, whose: str) -> None:
    """Refuse a fault that is no words: True would be taken for a failure, and an empty text for none."""
    if fault is not None and not (isinstance(fault, str) and fault.strip()):
        raise InputError(
            f"{whose} must be None where all is well and otherwise say what is wrong, "
            f"but it is {repr(fault)[:40]}; use unless(condition, 'what is wrong')"
        )


def until_broken(steps: Iterable[Step]) -> tuple[Step, ...]:
    """Execute steps up to the first that fails: the later ones rest on it."""
    done = []
    for step in steps:
        done.append(step)
        if not step.ok:
            break
    return tuple(done)


def first_broken(steps: Iterable[Step]) -> Step | None:
    """The first step that fails."""
    return next((step for step in steps if not step.ok), None)


def plain(value: Any) -> Any:
    """`value` as JSON data: rationals and infinities become strings."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [item if type(item) is int else plain(item) for item in value]
    if isinstance(value, Fraction) or (isinstance(value, float) and math.isinf(value)):
        return str(value)
    # A user's statement may well put numpy's integers or arrays among its numbers.
    return value.tolist() if hasattr(value, "tolist") else value
