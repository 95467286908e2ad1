"""The LP relaxation, exactly: an optimum with its dual, the optimal face, and the margin c(P, w)."""

from toolkit.lp.face import OptimalFace
from toolkit.lp.margins.least_ratio import Margin, margin
from toolkit.lp.optimum import Optimum, dual_bound, solve_lp

__all__ = ["Margin", "OptimalFace", "Optimum", "dual_bound", "margin", "solve_lp"]
