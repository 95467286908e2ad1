import re
import runpy
import shutil
import sys
from pathlib import Path

from proofs_check.report import KINDS

GALLERY = Path(__file__).parents[2] / "figures"


def labels(path):
    """The words of a figure. Unlike its bytes, they are the same with every version of matplotlib."""
    found = " ".join(re.findall("<!--(.*?)-->", path.read_text("utf-8"))).split()
    # Which weights find room in a crowd depends on the last digits of its layout.
    return sorted(word for word in found if path.stem != "les-miserables" or not word.strip("$").isdigit())


def test_the_gallery_is_what_its_commands_draw(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["redraw.py", "out"])
    runpy.run_path(str(GALLERY / "redraw.py"), run_name="__main__")
    redrawn = {path.name: labels(path) for path in (tmp_path / "out").glob("*.svg")}
    assert all(redrawn.values()) and redrawn == {path.name: labels(path) for path in GALLERY.glob("*.svg")}
    readme = (GALLERY / "README.md").read_text("utf-8")
    assert set(re.findall(r"\]\((.*\.svg)\)", readme)) == set(redrawn)
    assert set(re.findall(r"minsum draw (\S+)", readme)) == set(KINDS)
    if shutil.which("pdflatex") and shutil.which("pdftoppm"):
        assert (tmp_path / "out" / "two-columns.png").stat().st_size > 50_000
