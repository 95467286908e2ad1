"""Instances in and out: files, networkx graphs, matrices and PuLP models.

Numbers are read exactly. What was merged, dropped or assumed is said in a `FormatWarning`, and
whatever is malformed or ambiguous raises `toolkit.InputError`. docs/formats.md has the formats.
"""

from toolkit.formats.graphs.networkx_graphs import from_networkx, to_networkx
from toolkit.formats.matrices.arrays import from_matrix, to_matrix
from toolkit.formats.messages import FormatWarning
from toolkit.formats.models.pulp_models import from_pulp, to_pulp
from toolkit.formats.native import from_dict, to_dict
from toolkit.formats.reading import FORMATS, read
from toolkit.formats.writing import write

__all__ = [
    "FORMATS",
    "FormatWarning",
    "from_dict",
    "from_matrix",
    "from_networkx",
    "from_pulp",
    "read",
    "to_dict",
    "to_matrix",
    "to_networkx",
    "to_pulp",
    "write",
]
