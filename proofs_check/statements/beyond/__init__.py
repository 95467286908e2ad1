"""Statements that the toolkit adds to the paper's. Each is proved in docs/proofs/."""

from proofs_check.statements.declaration import Statement

OURS: tuple[Statement, ...] = ()
