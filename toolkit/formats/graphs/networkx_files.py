"""The formats that networkx reads for us. What it would pass over in silence is refused first."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from toolkit.formats.graphs.edge_list import in_order, require_whole_names
from toolkit.formats.graphs.listed import Graph, labels_of
from toolkit.formats.graphs.markup import read_graphml
from toolkit.formats.graphs.networkx_graphs import listed_graph
from toolkit.formats.limits import require_size
from toolkit.formats.messages import note, quoted
from toolkit.formats.native import parsed_json
from toolkit.formats.text.source import line_at
from toolkit.formats.text.table import Table
from toolkit.support.errors import InputError

_PAJEK_VERTICES = re.compile(rb"(?ims)^\*vertices[ \t]+(\d{1,18})[^\n]*(.*?)(^\*.*|\Z)")
_PAJEK_STRAY = re.compile(
    rb"(?im)^(?!(?:\*edges|\*arcs|\d+[ \t]+\d+(?:[ \t]+-?\d*\.?\d+(?:e[+-]?\d+)?(?:[ \t].*)?)?)[ \t]*$).+"
)


def read_adjlist(data: bytes) -> Graph:
    """A line for each vertex: its name, then its neighbours."""
    table = Table(data, ragged=True)
    if table.has_dicts:
        raise InputError("networkx's multiline adjacency lists are not supported; write a plain one")
    with _networkx("an adjacency list") as nx:
        lines = ("\0".join(filter(None, cells)) for _, cells in table.rows())
        graph = listed_graph(nx.parse_adjlist(lines, "\n", "\0", nx.MultiDiGraph))
    require_whole_names(graph.labels)
    heads = {cells[0] for _, cells in table.rows()}
    strays = [label for label in graph.labels if label not in heads]
    if strays and not all(map(str.isdecimal, graph.labels)):
        doubt = (
            f"split the lines at {quoted(table.separator or ' ')}, but {quoted(strays[0])} begins none, so "
            "it may be no vertex; separate all names by one mark that none contains, such as ';'"
        )
        # networkx, which dates its files, gives every vertex a line.
        if b"\n# GMT " in data:
            raise InputError(doubt)
        note(doubt)
    return Graph(*in_order(graph.labels, graph.ends))


def read_node_link(data: bytes) -> Graph:
    """JSON with a list of nodes, and one of edges or links."""
    parsed = parsed_json(data)
    for key, layout in (("adjacency", "adjacency_data"), ("elements", "cytoscape_data")):
        if isinstance(parsed, dict) and key in parsed:
            raise InputError(f"the JSON of networkx's {layout} is not supported; write node_link_data")
    with _networkx("node-link JSON") as nx:
        # As a multigraph it keeps an edge that is listed again.
        graph = nx.node_link_graph(
            parsed | {"multigraph": True}, edges="links" if "links" in parsed else "edges"
        )
    return _declared(graph, len(parsed["nodes"]))


def read_pajek(data: bytes) -> Graph:
    """``*Vertices`` with or without their lines, then ``*Edges`` or ``*Arcs``."""
    data = re.sub(rb"(?m)^[ \t]*(%.*)?", b"", data)
    if not (found := _PAJEK_VERTICES.search(data)):
        raise InputError("expected '*Vertices N', with which a Pajek file begins")
    if stray := _PAJEK_STRAY.search(data, found.start(3)):
        raise InputError(
            f"line {line_at(data, stray.start())}: expected *Edges, *Arcs or an edge, not {quoted(stray[0])}"
        )
    require_size(n := int(found[1]), "vertices", len(data))
    vertices = {str(k): f"{k} {k}" for k in range(1, n + 1)}
    vertices |= {line.split()[0]: line for line in found[2].decode().split("\n") if len(line.split()) > 1}
    with _networkx("Pajek") as nx:
        graph = nx.parse_pajek(
            [f"*vertices {len(vertices)}", *vertices.values(), *found[3].decode().split("\n")]
        )
    return _declared(graph, n)


def read_gexf(data: bytes) -> Graph:
    """Gephi's XML, its vertices named as in GraphML."""
    # Nodes and edges are marked up as in GraphML, whose reader holds the file to the limits.
    labels = read_graphml(data, root="gexf").labels
    with _networkx("GEXF") as nx:
        graph = nx.read_gexf(io.StringIO(data.decode().lstrip()))
    for thing, listed in (("node", graph.nodes), ("edge", graph.edges)):
        for attributes in listed.values():
            attributes.update(graph.graph.get(f"{thing}_default", {}) | attributes)
    return _declared(graph, len(labels), labels)


def _declared(graph: Any, count: int, labels: list[str] | None = None) -> Graph:
    if len(graph) != count:
        fault = (
            "two have the same name" if len(graph) < count else "an edge has an end that is not among them"
        )
        raise InputError(f"the file declares {count:,} vertices, but {fault}")
    listed = listed_graph(graph)
    listed.labels = labels or labels_of(listed.labels)
    for layout in ("id", "label", "x", "y"):
        listed.vertex_data.pop(layout, None)
    listed.edge_data.pop("id", None)
    return listed


@contextmanager
def _networkx(format: str) -> Iterator[Any]:
    import networkx as nx

    try:
        yield nx
    except (nx.NetworkXException, ValueError, LookupError, TypeError, AttributeError, RuntimeError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"networkx cannot read it as {format}: {cause[:200]}") from None
