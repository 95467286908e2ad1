"""One small program in every format, and ways to read a text."""

import io
import warnings
from typing import NamedTuple

import pytest

from toolkit import InputError
from toolkit.formats import read

MPS = """\
NAME          path
OBJSENSE
    MAX
ROWS
 N  gain
 L  ab
 L  bc
COLUMNS
    M1        'MARKER'                 'INTORG'
    a         gain      0.1            ab        1
    b         gain      0.3            ab        1
    b         bc        1
    c         gain      0.2            bc        1
    M2        'MARKER'                 'INTEND'
RHS
    RHS       ab        1              bc        1
BOUNDS
 UP BND       a         1
 BV BND       b
 UP BND       c         1
ENDATA
"""
LP = """\
\\ a path
Maximize
 gain: 0.1 a + 0.3 b + 0.2 c
Subject To
 ab: a + b <= 1
 bc: b + c <= 1
Bounds
 0 <= a <= 1
Binaries
 b c
Generals
 a
End
"""
GML = """\
graph [
  node [ id 1 weight 0.1 ]
  node [ id 2 weight 0.3 ]
  node [ id 3 weight 0.2 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 ]
]
"""
GRAPHML = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="weight" attr.type="double"><default>0.2</default></key>
<graph edgedefault="undirected">
<node id="a"><data key="d0">0.1</data></node>
<node id="b"><data key="d0">0.3</data></node>
<node id="c"/>
<edge source="a" target="b"/>
<edge source="b" target="c"/>
</graph>
</graphml>
"""
GEXF = """\
<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
<graph defaultedgetype="undirected">
<nodes><node id="a"/><node id="b"/><node id="c"/><node id="d"/></nodes>
<edges>
<edge source="a" target="b" weight="0.1"/>
<edge source="b" target="c" weight="0.3"/>
<edge source="c" target="d" weight="0.2"/>
</edges>
</graph>
</gexf>
"""
NODE_LINK = """\
{"nodes": [{"id": "a", "weight": 0.1}, {"id": "b", "weight": 0.3}, {"id": "c", "weight": 0.2}],
"links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]}
"""
PAJEK = '*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 "d"\n*Edges\n1 2 0.1\n2 3 0.3\n3 4 0.2\n'
FANO = "7 7\n1 2 3\n1 4 5\n1 6 7\n2 4 6\n2 5 7\n3 4 7\n3 5 6\n"

TIE = ["1/10", "3/10", "1/5"]
PATH = ("packing", [[0, 1], [1, 2]], TIE)
PLAIN_PATH = ("packing", [[0, 1], [1, 2]], ["1"] * 3)
EDGE_PATH = ("packing", [[0], [0, 1], [1, 2], [2]], TIE)
COVER = ("covering", [[0, 1], [1, 2]], TIE)
FANO_COVER = ("covering", [[int(k) - 1 for k in line.split()] for line in FANO.splitlines()[1:]], ["1"] * 7)


class Sample(NamedTuple):
    format: str
    text: str
    problem: str | None
    shape: tuple


SAMPLES = {
    "json": Sample(
        "json", '{"kind": "packing",\n"rows": [[0, 1], [1, 2]],\n"w": [0.1, 0.3, 0.2]}\n', None, PATH
    ),
    "mps": Sample("mps", MPS, None, PATH),
    "lp": Sample("lp", LP, None, PATH),
    "orlib": Sample("orlib", "2 3\n0.1 0.3 0.2\n2\n1 2\n2\n2 3\n", None, COVER),
    "rail": Sample("rail", "2 3\n0.1 1 1\n0.3 2 1 2\n0.2 1 2\n", None, COVER),
    "steiner": Sample("steiner", FANO, None, FANO_COVER),
    "dimacs": Sample(
        "dimacs", "c a path\np edge 3 2\nn 1 0.1\nn 2 0.3\nn 3 0.2\ne 1 2\ne 2 3\n", "independent-set", PATH
    ),
    "gr": Sample("pace", "p td 3 2\n1 2\n2 3\n", "independent-set", PLAIN_PATH),
    "hgr": Sample("pace", "p hs 3 2\n1 2\n2 3\n", None, ("covering", *PLAIN_PATH[1:])),
    "metis": Sample("metis", "% a path\n3 2 10\n0.1 2\n0.3 1 3\n0.2 2\n", "independent-set", PATH),
    "graph6": Sample("graph6", "Bg\n", "independent-set", PLAIN_PATH),
    "sparse6": Sample("graph6", ":Bd\n", "independent-set", PLAIN_PATH),
    "mtx": Sample(
        "mtx",
        "%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n2 1 0.1\n3 2 0.3\n4 3 0.2\n",
        "matching",
        EDGE_PATH,
    ),
    "edgelist": Sample("edgelist", "1 2 0.1\n2 3 0.3\n3 4 0.2\n", "matching", EDGE_PATH),
    "csv": Sample("edgelist", "source,target,weight\na,b,0.1\nb,c,0.3\nc,d,0.2\n", "matching", EDGE_PATH),
    "gml": Sample("gml", GML, "independent-set", PATH),
    "graphml": Sample("graphml", GRAPHML, "independent-set", PATH),
    "matrix": Sample("matrix", ",p,q,r\nab,1,1,0\nbc,0,1,1\nw,0.1,0.3,0.2\n", "packing", PATH),
    "adjlist": Sample("adjlist", "#\n# GMT Mon\n2 1 3\n1\n3\n", "independent-set", PLAIN_PATH),
    "node-link": Sample("node-link", NODE_LINK, "independent-set", PATH),
    "pajek": Sample("pajek", PAJEK, "matching", EDGE_PATH),
    "gexf": Sample("gexf", GEXF, "matching", EDGE_PATH),
}

every_sample = pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)


def shape(program):
    return program.kind, [sorted(row) for row in program.rows], list(map(str, program.w))


def noted(text, name=None, **options):
    """The program in a text, and all that reading it said."""
    stream = io.BytesIO(text.encode() if isinstance(text, str) else text)
    stream.name = name
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return read(stream, **options), "\n".join(str(warning.message) for warning in caught)


def parse(text, name=None, **options):
    return noted(text, name, **options)[0]


def refusal(text, name=None, **options):
    with pytest.raises(InputError) as raised:
        noted(text, name, **options)
    return str(raised.value)
