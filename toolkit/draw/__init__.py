"""Figures of the toolkit's objects. Each function draws on the axes it is given, or on new ones."""

from toolkit.draw.bit_flip import draw_bit_flip
from toolkit.draw.canvas.saving import save
from toolkit.draw.convergence import draw_convergence
from toolkit.draw.factor_graph import draw_factor_graph
from toolkit.draw.lift import draw_lift, draw_realization
from toolkit.draw.oscillation import draw_oscillation
from toolkit.draw.proof import draw_proof
from toolkit.draw.tree import draw_tree

__all__ = [
    "draw_bit_flip",
    "draw_convergence",
    "draw_factor_graph",
    "draw_lift",
    "draw_oscillation",
    "draw_proof",
    "draw_realization",
    "draw_tree",
    "save",
]
