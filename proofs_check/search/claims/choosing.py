"""From what a user gives to the claim that it stands for."""

import os
from collections.abc import Callable, Iterable
from typing import Any

from proofs_check.search.claims.claim import Claim, Conjecture
from proofs_check.search.claims.functions import FileFunction, Function, UserFile
from proofs_check.search.claims.statement_claims import Declaration, DeparturesClaim, StatementClaim
from proofs_check.statements import STATEMENTS, Case, Statement
from proofs_check.statements.catalogue import as_tuple, declared_in, require_droppable, resolve
from proofs_check.statements.user_files import names_file
from toolkit import InputError
from toolkit.minsum.variant import STANDARD, Variant

Given = str | os.PathLike[str] | Statement | Callable[[Case], Any]

_USUAL_NAME = "claim"


def claim_of(given: Given, drop: Iterable[str] | str = ()) -> Claim:
    """The claim that an id, a Statement, a file or a function stands for."""
    dropped = tuple(sorted(set(as_tuple(drop))))
    claim = _claim(given, dropped)
    if isinstance(claim, StatementClaim):
        require_droppable([claim.statement], dropped)
    elif dropped:
        raise InputError(
            "only a statement has hypotheses to drop; a conjecture sets its scope by returning None"
        )
    return claim


def _claim(given: Given, drop: tuple[str, ...]) -> Claim:
    if isinstance(given, Statement):
        return StatementClaim(Declaration(resolve(given)[0]), drop)
    if callable(given):
        return Conjecture(Function(given))
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"a claim is an id, a Statement, a function or a file, not {type(given).__name__}")
    if isinstance(given, str) and (given in STATEMENTS or not names_file(given)):
        try:
            return StatementClaim(Declaration(resolve(given)[0]), drop)
        except InputError as error:
            raise InputError(f"{error}; or give a Python file") from None
    file = UserFile(os.fspath(given))
    if name := _statement_in(file):
        return StatementClaim(Declaration.in_file(file, name), drop)
    return Conjecture(FileFunction(file, _USUAL_NAME))


def _statement_in(file: UserFile) -> str | None:
    """The name of the statement that is meant; None if a function is."""
    name = file.wanted or _USUAL_NAME
    if name in file.namespace:
        return name if isinstance(file.namespace[name], Statement) else None
    names = [key for key, value in file.namespace.items() if declared_in({key: value})]
    if names and (file.wanted or len(declared_in(file.namespace)) > 1):
        raise InputError(f"{file.path} declares {', '.join(names)}; name one, as in {file.path}:{names[0]}")
    return names[0] if names else None


def adapted(claim: Claim, *, real: bool, t: int | None, variant: Variant) -> Claim:
    """The claim as it is judged: for all real weights, under variants that are tried, or as it stands."""
    if t is not None and not (real and isinstance(claim, StatementClaim)):
        raise InputError("t applies only to a statement that is searched for all real weights")
    if real and variant != STANDARD:
        raise InputError(
            f"real weights are decided only for the paper's algorithm, not with {variant.describe()}"
        )
    if real:
        return claim.for_real_weights(t)
    if isinstance(claim, StatementClaim) and claim.dropped_assumptions and variant == STANDARD:
        return DeparturesClaim(claim.declaration, claim.drop)
    return claim
