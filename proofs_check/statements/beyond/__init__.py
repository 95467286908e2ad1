"""Statements that the toolkit adds to the paper's. Each is proved in docs/proofs/."""

from proofs_check.statements.beyond.dual_bracket import DUAL_BRACKET
from proofs_check.statements.beyond.independent_set import ONE_CYCLE, TWO_CYCLES
from proofs_check.statements.beyond.zero_start import ZERO_START_WORST
from proofs_check.statements.declaration import Statement

OURS: tuple[Statement, ...] = (DUAL_BRACKET, ZERO_START_WORST, ONE_CYCLE, TWO_CYCLES)
