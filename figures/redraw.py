"""Redraw the gallery by running the commands in its README and in its page of LaTeX.

    python figures/redraw.py [DIR]

The figures go to DIR, by default this folder.
"""

import contextlib
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from proofs_check.cli.app import app

GALLERY = Path(__file__).resolve().parent
PAGE = GALLERY / "two-columns.tex"


def draw(source: Path, target: Path) -> None:
    """Run the commands that `source` quotes, with their files in `target`."""
    with contextlib.chdir(GALLERY.parent):
        for line in source.read_text("utf-8").splitlines():
            if (command := line.removeprefix("% ")).startswith("minsum draw "):
                *arguments, output = shlex.split(command)[1:]
                if status := app([*arguments, str(target / Path(output).name)], standalone_mode=False):
                    sys.exit(status)


def typeset(target: Path) -> None:
    """Set the page in two columns, and write it into `target` as a PNG."""
    if not (shutil.which("pdflatex") and shutil.which("pdftoppm")):
        print(f"{PAGE.stem}.png is left as it is: it needs pdflatex and pdftoppm", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as folder:
        draw(PAGE, Path(folder))
        # The second run fills in the references.
        for draft in (["-draftmode"], []):
            subprocess.run(["pdflatex", "-interaction=batchmode", *draft, PAGE], cwd=folder, check=True)
        text_block = ["-x", "130", "-y", "235", "-W", "1015", "-H", "1110"]
        command = ["pdftoppm", "-png", "-singlefile", "-r", "150", *text_block, f"{PAGE.stem}.pdf"]
        subprocess.run([*command, target / PAGE.stem], cwd=folder, check=True)


if __name__ == "__main__":
    destination = Path(sys.argv[1]).resolve() if sys.argv[1:] else GALLERY
    destination.mkdir(parents=True, exist_ok=True)
    draw(GALLERY / "README.md", destination)
    typeset(destination)
