"""Which reader takes what: each format with its suffixes and the options that apply to it."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from toolkit.formats.graphs.dimacs import read_dimacs
from toolkit.formats.graphs.edge_list import read_edge_list
from toolkit.formats.graphs.graph6 import read_graph6
from toolkit.formats.graphs.listed import Graph
from toolkit.formats.graphs.markup import read_gml, read_graphml
from toolkit.formats.graphs.networkx_files import read_adjlist, read_gexf, read_node_link, read_pajek
from toolkit.formats.matrices.dense import read_dense
from toolkit.formats.matrices.entries import Matrix
from toolkit.formats.matrices.matrix_market import read_matrix_market
from toolkit.formats.models.cplex_lp import read_lp
from toolkit.formats.models.model import Model
from toolkit.formats.models.mps import read_mps
from toolkit.formats.native import read_json
from toolkit.formats.options import GRAPH, MATRIX, Options
from toolkit.formats.unmarked import read_numbers
from toolkit.problem import Program

Content = Program | Graph | Matrix | Model


class Format(NamedTuple):
    read: Callable[[bytes, Options], Content]
    options: tuple[str, ...]
    suffixes: str = ""


READERS = {
    "json": Format(lambda data, _: read_json(data), (), ".json"),
    "mps": Format(lambda data, _: read_mps(data), ("sense",), ".mps .fmps"),
    "lp": Format(lambda data, _: read_lp(data), ("sense",), ".lp"),
    "orlib": Format(partial(read_numbers, "orlib"), MATRIX),
    "rail": Format(partial(read_numbers, "rail"), MATRIX),
    "steiner": Format(partial(read_numbers, "steiner"), MATRIX),
    "dimacs": Format(read_dimacs, GRAPH + MATRIX, ".col .clq .wclq .mis .mwvc .gph .dimacs"),
    "pace": Format(read_dimacs, GRAPH + MATRIX, ".gr .hgr"),
    "metis": Format(partial(read_numbers, "metis"), GRAPH, ".graph .metis"),
    "graph6": Format(read_graph6, (*GRAPH, "index"), ".g6 .s6 .graph6 .sparse6"),
    "mtx": Format(read_matrix_market, (*GRAPH, *MATRIX, "bipartite"), ".mtx .mm"),
    "edgelist": Format(
        read_edge_list, (*GRAPH, "header", "bipartite"), ".edgelist .edges .el .csv .tsv .ncol"
    ),
    "gml": Format(lambda data, _: read_gml(data), GRAPH, ".gml"),
    "graphml": Format(lambda data, _: read_graphml(data), GRAPH, ".graphml"),
    "matrix": Format(read_dense, (*GRAPH, *MATRIX, "header", "bipartite")),
    "adjlist": Format(lambda data, _: read_adjlist(data), GRAPH, ".adjlist"),
    "node-link": Format(lambda data, _: read_node_link(data), GRAPH),
    "pajek": Format(lambda data, _: read_pajek(data), GRAPH, ".net .paj .pajek"),
    "gexf": Format(lambda data, _: read_gexf(data), GRAPH, ".gexf"),
}
ALIASES = {"csv": "edgelist", "sparse6": "graph6", "matrixmarket": "mtx", "gr": "pace", "hgr": "pace"}


def suffix_of(name: str) -> str:
    """A file's suffix, looking past that of a packer."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in (".gz", ".bz2", ".xz") else path.suffix


def format_of_name(name: str) -> str | None:
    """The format that a file's suffix stands for."""
    return next((key for key, format in READERS.items() if suffix_of(name) in format.suffixes.split()), None)
