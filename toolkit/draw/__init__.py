"""Figures of the toolkit's objects. Each function draws on the axes it is given, or on new ones."""

from toolkit.draw.bit_flip import draw_bit_flip
from toolkit.draw.canvas.latex import caption
from toolkit.draw.canvas.page import FigureWarning, Page
from toolkit.draw.canvas.saving import save
from toolkit.draw.convergence import draw_convergence, draw_path, draw_path_steps
from toolkit.draw.factor_graph import draw_factor_graph
from toolkit.draw.graph import draw_graph
from toolkit.draw.lift import draw_lift, draw_realization
from toolkit.draw.oscillation import draw_oscillation
from toolkit.draw.parts.plain_graph import has_graph
from toolkit.draw.phases import draw_phases
from toolkit.draw.proof import draw_proof, draw_proof_steps
from toolkit.draw.tree import draw_tree
from toolkit.draw.variants import draw_variants

__all__ = [
    "FigureWarning",
    "Page",
    "caption",
    "draw_bit_flip",
    "draw_convergence",
    "draw_factor_graph",
    "draw_graph",
    "draw_lift",
    "draw_oscillation",
    "draw_path",
    "draw_path_steps",
    "draw_phases",
    "draw_proof",
    "draw_proof_steps",
    "draw_realization",
    "draw_tree",
    "draw_variants",
    "has_graph",
    "save",
]
