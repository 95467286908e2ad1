"""Statements, each declared once, and the functions that judge them on an instance.

The paper's statements are in `paper`, by their numbers, and our own in `beyond`. The other files are
the engine, which knows no statement.
"""

from proofs_check.statements.case import Case
from proofs_check.statements.catalogue import PAPER, STATEMENTS
from proofs_check.statements.checking import check
from proofs_check.statements.declaration import Hypothesis, Statement
from proofs_check.statements.findings import Finding, Run
from proofs_check.statements.proving import prove
from proofs_check.statements.results import Result
from proofs_check.statements.steps import Step, unless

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
    "unless",
]
