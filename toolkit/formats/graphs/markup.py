"""GML and GraphML.

The readers of networkx turn weights into doubles, and its GML reader refuses a repeated edge and
any letter outside ASCII.
"""

import html
import re
from array import array
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

import numpy as np

from toolkit.formats.graphs.listed import Graph, columns_of, labels_of
from toolkit.formats.limits import MAX_NESTING
from toolkit.formats.messages import quoted
from toolkit.formats.text.source import blocks
from toolkit.support.errors import InputError

_GML_TOKEN = re.compile(r'\s*(?:#.*\s*)*+(?:(\])|([A-Za-z_][\w.]*)\s*("[^"]*"|\[|[^\s\[\]"]+)|(\S+)|\Z)')
_TOO_DEEP = f"nested deeper than the limit of {MAX_NESTING}"


class _Listing:
    """Nodes and edges that refer to each other by id, in any order."""

    def __init__(self) -> None:
        self.mentioned: dict[str, int] = {}
        self.declared: dict[int, str] = {}
        self.names: list[str | None] = []
        self.ends, self.lines = array("q"), array("q")
        self.vertex_data, self.edge_data = list[Any](), list[Any]()

    def node(self, line: int, key: str | None, data: dict[str, Any]) -> None:
        if key is None:
            raise InputError(f"line {line}: a node has no id")
        if (code := self.mentioned.setdefault(key, len(self.mentioned))) in self.declared:
            raise InputError(f"line {line}: the node id {quoted(key)} appears twice")
        self.declared[code] = key
        self.names.append(data.pop("label", None) or data.pop("name", None))
        data.pop("id", None)
        self.vertex_data.append(data)

    def edge(self, line: int, ends: tuple[str | None, str | None], data: dict[str, Any]) -> None:
        for key in ends:
            if key is None:
                raise InputError(f"line {line}: an edge needs a source and a target")
            self.ends.append(self.mentioned.setdefault(key, len(self.mentioned)))
        self.lines.append(line)
        data.pop("id", None)
        self.edge_data.append(dict(data))

    def graph(self) -> Graph:
        vertex = np.full(len(self.mentioned), -1)
        vertex[list(self.declared)] = np.arange(len(self.declared))
        ends, lines = vertex[np.array(self.ends, dtype=np.int64)], self.lines
        if (ends < 0).any():
            i = int(ends.argmin())
            raise InputError(
                f"line {lines[i // 2]}: no node has the id {quoted(list(self.mentioned)[self.ends[i]])}"
            )
        names = [name for name in self.names if name]
        labels = names if len(set(names)) == len(self.declared) else list(self.declared.values())
        data = columns_of(self.vertex_data), columns_of(self.edge_data)
        return Graph(labels_of(labels), ends.reshape(-1, 2), *data, place=lambda e: f"line {lines[e]}")


def read_gml(data: bytes) -> Graph:
    """The graph in a GML text. Labels name the vertices if all have different ones; otherwise ids do."""
    listing, graphs = _Listing(), 0
    for line, path, entries in _gml_lists(data.decode()):
        if path == ["graph", "edge"]:
            listing.edge(line, (entries.pop("source", None), entries.pop("target", None)), entries)
        elif path == ["graph", "node"]:
            listing.node(line, entries.get("id"), entries)
        elif path == ["graph"] and (graphs := graphs + 1) > 1:
            raise InputError(f"line {line}: a second graph; give one to a file")
    if not graphs:
        raise InputError("line 1: expected 'graph [ ... ]'")
    return listing.graph()


def _gml_lists(text: str) -> Iterator[tuple[int, list[str], dict[str, str]]]:
    """Each bracketed list as it closes: its first line, the keys that lead to it, and its plain entries."""
    path: list[str] = []
    opened: list[tuple[int, dict[str, str]]] = [(1, {})]
    line, counted_to = 1, 0
    for token in _GML_TOKEN.finditer(text):
        closing, key, value, stray = token.groups()
        line, counted_to = line + text.count("\n", counted_to, token.end()), token.end()
        if value == "[":
            path.append(key.lower())
            opened.append((line, {}))
            if len(path) > MAX_NESTING:
                raise InputError(f"line {line}: lists are {_TOO_DEEP}")
        elif key:
            key, entries = key.lower(), opened[-1][1]
            value = html.unescape(value[1:-1]) if value[0] == '"' else value
            # GML writes a list as a repeated key. Joined, it is no longer taken for a number or an id.
            entries[key] = f"{entries[key][:80]} {value}" if key in entries else value
        elif closing and path:
            start, entries = opened.pop()
            yield start, path, entries
            path.pop()
        elif closing or (stray and text[token.end() :].strip()):
            raise InputError(f"line {line}: expected a key and its value, not {quoted(closing or stray)}")
        elif stray or path:
            raise InputError(f"line {line}: the file is truncated: a key or a list is left open")


class _GraphML:
    """The handlers of a streaming XML parser."""

    def __init__(self, root: str) -> None:
        self.root, self.listing, self.graphs = root, _Listing(), 0
        self.keys: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.opened: list[tuple[str, dict[str, str], int, dict[str, str]]] = []
        self.text: list[str] = []
        self.parser = expat.ParserCreate("utf-8", namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = lambda *_: self.refuse("entity declarations are not supported")

    def refuse(self, cause: str) -> None:
        raise InputError(f"line {self.parser.CurrentLineNumber}: {cause}")

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        if not self.opened and tag != self.root:
            self.refuse(f"the XML document is {quoted(tag)}, not {quoted(self.root)}")
        if len(self.opened) >= MAX_NESTING:
            self.refuse(f"elements are {_TOO_DEEP}")
        self.graphs += tag == "graph"
        if tag == "hyperedge" or self.graphs > 1:
            self.refuse("hyperedges, nested graphs and several graphs in a file are not supported")
        if tag == "key" and "id" in attributes:
            self.keys[attributes["id"]] = attributes.get("attr.name", attributes["id"])
        self.opened.append((tag, attributes, self.parser.CurrentLineNumber, {}))
        self.text.clear()

    def end(self, name: str) -> None:
        tag, attributes, line, data = self.opened.pop()
        if tag == "data":
            key = attributes.get("key", "")
            key, given = self.keys.get(key, key), self.opened[-1][3]
            value = "".join(self.text).strip()
            if given.setdefault(key, value) != value:
                self.refuse(f"the attribute {quoted(key)} has two values")
        elif tag == "default":
            declared = self.opened[-1][1]
            for owner, defaults in self.defaults.items():
                if declared.get("for", "all") in (owner, "all") and declared.get("id") in self.keys:
                    defaults[self.keys[declared["id"]]] = "".join(self.text).strip()
        elif tag == "node":
            self.listing.node(line, attributes.pop("id", None), self.defaults[tag] | attributes | data)
        elif tag == "edge":
            ends = attributes.pop("source", None), attributes.pop("target", None)
            self.listing.edge(line, ends, self.defaults[tag] | attributes | data)


def read_graphml(data: bytes, root: str = "graphml") -> Graph:
    """The graph in a GraphML document, its vertices named as in `read_gml`."""
    reader, finished = _GraphML(root), False
    # XML allows nothing before its declaration; moving that space behind it keeps the line numbers.
    data = re.sub(rb"\A(\s+)(<\?xml[^>]*>)", rb"\2\1", data)
    try:
        for start, stop in blocks(data):
            reader.parser.Parse(data[start:stop])
        finished = True
        reader.parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = "the file is truncated" if finished else "not valid XML"
        raise InputError(f"line {error.lineno}: {cause}: {expat.ErrorString(error.code)}") from None
    return reader.listing.graph()
