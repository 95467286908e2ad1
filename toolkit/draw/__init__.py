"""Figures of the toolkit's objects. Each function draws on the axes it is given, or on new ones."""

from toolkit.draw.computation import draw_tree
from toolkit.draw.convergence import draw_convergence
from toolkit.draw.exchange import draw_proof
from toolkit.draw.fibres import draw_lift, draw_realization
from toolkit.draw.flips import draw_bit_flip
from toolkit.draw.graphs import draw_factor_graph
from toolkit.draw.oscillation import draw_oscillation
from toolkit.draw.saving import save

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
