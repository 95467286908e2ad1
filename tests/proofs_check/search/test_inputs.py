"""Graph streams in any packing, and claims whose parts live elsewhere."""

import bz2
import gzip
import io
import lzma

import pytest

from proofs_check.search import Graphs, Matrices, search
from toolkit import InputError

TWO = "Bw\nCF\n"


@pytest.mark.parametrize(
    "data",
    [
        *(packer.compress(TWO.encode()) for packer in (gzip, bz2, lzma)),
        gzip.compress(TWO.encode("utf-16")),
        TWO.encode("utf-8-sig").replace(b"\n", b"\r"),
    ],
    ids=["gzip", "bzip2", "xz", "utf-16", "bare CR"],
)
def test_the_packing_is_told_from_the_content(data, tmp_path):
    (tmp_path / "graphs.g6").write_bytes(data)
    for source in (tmp_path / "graphs.g6", stream := io.BytesIO(data)):
        assert [structure.edges for structure in Graphs("matching", source).structures()] == [
            ((0, 1), (0, 2), (1, 2)),
            ((0, 3), (1, 3), (2, 3)),
        ]
    assert not stream.closed


def test_an_endless_line_is_refused():
    with pytest.raises(InputError, match="line 1 is longer than the limit"):
        list(Graphs("matching", io.BytesIO(gzip.compress(b" " * 40_000_000, 1))).structures())


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("def ok(c): return True\ndef claim(c): return ok(c)", "def ok(c): return c.unique"),
        (
            "def claim(c): return all(x >= 0 for x in c.lp.x)",
            "def claim(c): return all(x >= 1 for x in c.lp.x)",
        ),
        ("low = 0\ndef claim(c): return all(x >= low for x in c.lp.x)", "low = 1"),
    ],
)
def test_a_state_notices_a_change_inside_the_claim(before, after, tmp_path):
    names, space = {"__name__": "notebook"}, Matrices(variables=2, rows=1)
    exec(before, names)
    for _ in range(2):
        assert search(names["claim"], space, state=tmp_path / "state", workers=1).verdict == "holds"
    exec(after, names)
    with pytest.raises(InputError, match="another search"):
        search(names["claim"], space, state=tmp_path / "state", workers=1)


def test_a_claim_file_imports_its_neighbours(tmp_path):
    (tmp_path / "beside_the_claim.py").write_text("ANSWER = False")
    (tmp_path / "claim.py").write_text("from beside_the_claim import ANSWER\ndef claim(case): return ANSWER")
    assert search(str(tmp_path / "claim.py"), workers=1).verdict == "refuted"
