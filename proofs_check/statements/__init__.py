"""The paper's statements, each declared once, and the functions that judge them on an instance."""

from proofs_check.statements.case import Case
from proofs_check.statements.catalogue import PAPER, STATEMENTS
from proofs_check.statements.checking import check
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.proving import prove
from proofs_check.statements.results import Finding, Result, Run, Step

__all__ = [
    "PAPER",
    "STATEMENTS",
    "Case",
    "Finding",
    "Hypothesis",
    "Result",
    "Run",
    "Statement",
    "Step",
    "check",
    "prove",
]
