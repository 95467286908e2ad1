import re
import subprocess
import sys
from pathlib import Path

from proofs_check.report import KINDS

GALLERY = Path(__file__).parents[2] / "figures"


def labels(path):
    """The words of a figure. Unlike its bytes, they are the same with every version of matplotlib."""
    return sorted(" ".join(re.findall("<!--(.*?)-->", path.read_text("utf-8"))).split())


def test_the_gallery_is_what_its_commands_draw(tmp_path):
    subprocess.run([sys.executable, GALLERY / "redraw.py", "out"], cwd=tmp_path, check=True)
    redrawn = {path.name: labels(path) for path in (tmp_path / "out").iterdir()}
    assert all(redrawn.values()) and redrawn == {path.name: labels(path) for path in GALLERY.glob("*.svg")}
    readme = (GALLERY / "README.md").read_text("utf-8")
    assert set(re.findall(r"\]\((.*\.svg)\)", readme)) == set(redrawn)
    assert set(re.findall(r"minsum draw (\S+)", readme)) == set(KINDS)
