"""Redraw the gallery by running the commands in its README.

    python figures/redraw.py [DIR]

The figures go to DIR, by default this folder.
"""

import contextlib
import shlex
import sys
from pathlib import Path

from proofs_check.cli.app import app

GALLERY = Path(__file__).resolve().parent


def redraw(target: Path) -> int:
    """Write every figure into `target`. Returns the exit status of the first command that fails, or 0."""
    target = target.resolve()
    target.mkdir(parents=True, exist_ok=True)
    with contextlib.chdir(GALLERY.parent):
        for line in (GALLERY / "README.md").read_text("utf-8").splitlines():
            if line.startswith("minsum draw "):
                *arguments, output = shlex.split(line)[1:]
                if status := app([*arguments, str(target / Path(output).name)], standalone_mode=False):
                    return status
    return 0


if __name__ == "__main__":
    sys.exit(redraw(Path(sys.argv[1]) if sys.argv[1:] else GALLERY))
