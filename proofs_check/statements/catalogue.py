"""Every statement by its id."""

from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType

from proofs_check.statements import (
    claim_3,
    convergence,
    corollaries,
    lifting,
    margins,
    oscillation,
    unwrapping,
)
from proofs_check.statements.declaration import Statement
from toolkit import InputError

STATEMENTS: Mapping[str, Statement] = MappingProxyType(
    {
        statement.id: statement
        for statement in (
            claim_3.CLAIM_3,
            oscillation.THEOREM_4,
            corollaries.COROLLARY_5,
            corollaries.COROLLARY_6,
            oscillation.THEOREM_7,
            lifting.THEOREM_9,
            lifting.PROPOSITION_10,
            lifting.COROLLARY_11,
            unwrapping.LEMMA_13,
            unwrapping.COROLLARY_15,
            margins.DEFINITION_16,
            convergence.THEOREM_17,
            convergence.OBSERVATION_18,
            margins.OBSERVATION_19,
            oscillation.THEOREM_4_AS_PRINTED,
            unwrapping.LEMMA_13_AS_PRINTED,
            corollaries.COROLLARY_6_AS_PRINTED,
            margins.DEFINITION_16_AS_PRINTED,
            corollaries.CONVERSE,
        )
    }
)

#: The ids of the paper's 14 statements, in its order.
PAPER = tuple(key for key, statement in STATEMENTS.items() if statement.in_paper)


def named(ids: Iterable[str]) -> list[Statement]:
    """The statements with these ids, each once."""
    for key in (ids := list(dict.fromkeys(ids))):
        if key not in STATEMENTS:
            raise InputError(f"no statement {key!r}; choose from {', '.join(STATEMENTS)}")
    return [STATEMENTS[key] for key in ids]


def require_droppable(statements: Collection[Statement], drop: Iterable[str]) -> None:
    """Refuse to drop what none of the statements lets go."""
    choices = sorted({h.name for statement in statements for h in statement.hypotheses if h.droppable})
    for name in drop:
        if name not in choices:
            whose = "these statements" if len(statements) > 1 else next(iter(statements)).id
            advice = f"choose from {', '.join(choices)}" if choices else "there is none to drop"
            raise InputError(f"{name!r} is not a hypothesis that can be dropped from {whose}; {advice}")
