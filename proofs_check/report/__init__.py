"""Figures from an instance alone, and the HTML reports."""

from proofs_check.report.dependencies import draw_statements
from proofs_check.report.figures import KINDS, figure
from proofs_check.report.pages import write_report, write_reproduction

__all__ = ["KINDS", "draw_statements", "figure", "write_report", "write_reproduction"]
