"""Figures from an instance alone, and the HTML reports."""

from proofs_check.report.dependencies import draw_statements
from proofs_check.report.figures import KINDS, figure, proof_steps
from proofs_check.report.pages import write_report
from proofs_check.report.reproduction import write_reproduction

__all__ = ["KINDS", "draw_statements", "figure", "proof_steps", "write_report", "write_reproduction"]
