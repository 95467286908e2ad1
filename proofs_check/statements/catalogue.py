"""Every statement by its id, and how a user names one."""

import os
from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType
from typing import Any

from proofs_check.statements import beyond, paper
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.user_files import names_file, run_file, split_name
from toolkit import InputError
from toolkit.support.phrases import nearest

#: An id, a Statement, or ``FILE.py`` or ``FILE.py:NAME``, which declares some.
Given = str | os.PathLike[str] | Statement

#: The statements under the headings by which they are listed.
GROUPS: Mapping[str, tuple[Statement, ...]] = {
    "the paper, corrected": paper.NUMBERED,
    "its unnumbered claims": paper.UNNUMBERED,
    "beyond the paper": beyond.OURS,
    "known to be false": paper.FALSE,
}
STATEMENTS: Mapping[str, Statement] = MappingProxyType({s.id: s for group in GROUPS.values() for s in group})
#: The ids of the paper's 14 numbered statements, in its order.
PAPER = tuple(statement.id for statement in paper.NUMBERED)


def resolve(given: Given) -> list[Statement]:
    """The statements that an id, an object or a file stands for."""
    if isinstance(given, Statement):
        return [given if STATEMENTS.get(given.id) is given else _adopted(given)]
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"a statement is an id, a Statement or a file, not {type(given).__name__}")
    text = os.fspath(given)
    if text in STATEMENTS:
        return [STATEMENTS[text]]
    if not names_file(text):
        raise InputError(
            f"no statement {text!r}; {nearest(text, STATEMENTS)}choose from {', '.join(STATEMENTS)}"
        )
    path, name = split_name(text)
    namespace = run_file(path)
    found = declared_in(namespace if name is None else {name: namespace.get(name)})
    if not found:
        raise InputError(f"{path} declares no Statement" + (f" called {name}" if name else ""))
    return found


def declared_in(namespace: Mapping[str, Any]) -> list[Statement]:
    """A user's own statements among the names of a file."""
    objects = {id(value): value for value in namespace.values() if isinstance(value, Statement)}
    return [_adopted(value) for value in objects.values() if STATEMENTS.get(value.id) is not value]


def _adopted(mine: Statement) -> Statement:
    """A user's statement, without what it may have copied from one of ours: least of all, being true."""
    if not isinstance(mine.id, str) or not mine.id or not callable(mine.conclusion):
        raise InputError("a Statement needs an id, a title, a wording, and a function as its conclusion")
    if mine.id in STATEMENTS:
        raise InputError(f"the id {mine.id} is taken; give your statement another")
    if not isinstance(mine.hypotheses, tuple | list) or not all(
        isinstance(h, Hypothesis) for h in mine.hypotheses
    ):
        raise InputError(f"the hypotheses of {mine.id} must be a tuple of Hypothesis objects")
    return Statement(
        mine.id,
        mine.title,
        mine.wording,
        mine.conclusion,
        tuple(mine.hypotheses),
        as_tuple(mine.rests_on),
        mine.proof,
        in_paper=False,
        variant=mine.variant,
    )


def named(given: Iterable[Given] | Given) -> list[Statement]:
    """The statements that one or several of those stand for, each once."""
    several = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    found: dict[str, Statement] = {}
    for statement in (statement for one in several for statement in resolve(one)):
        if found.setdefault(statement.id, statement) != statement:
            raise InputError(f"two different statements have the id {statement.id}")
    return list(found.values())


def as_tuple(names: Iterable[str] | str) -> tuple[str, ...]:
    """One name, or several."""
    return (names,) if isinstance(names, str) else tuple(names)


def require_droppable(statements: Collection[Statement], drop: Iterable[str]) -> None:
    """Refuse to drop what none of the statements lets go."""
    choices = sorted({h.name for statement in statements for h in statement.hypotheses if h.droppable})
    for name in drop:
        if name not in choices:
            whose = next(iter(statements)).id if len(statements) == 1 else "these statements"
            advice = f"choose from {', '.join(choices)}" if choices else "there is none to drop"
            raise InputError(f"{name!r} is not a hypothesis that can be dropped from {whose}; {advice}")
