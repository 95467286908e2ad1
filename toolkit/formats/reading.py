"""Reading an instance from a file."""

import os

from toolkit.formats.messages import reporting
from toolkit.formats.native import read_json
from toolkit.formats.set_cover import read_orlib
from toolkit.formats.source import Source, content
from toolkit.formats.words import Words
from toolkit.problem import Program


def read(source: Source, *, encoding: str | None = None) -> Program:
    """Read a JSON or OR-Library file."""
    with reporting(os.fspath(source) if isinstance(source, str | os.PathLike) else "<stream>"):
        data = content(source, encoding)
        return read_json(data) if data.lstrip()[:1] in b"{[" else read_orlib(Words(data))
