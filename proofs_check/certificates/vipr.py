"""An LP optimum and its dual in the VIPR 1.0 certificate format."""

import os
from collections.abc import Iterable
from fractions import Fraction

from toolkit.lp import Optimum
from toolkit.support.files import write_atomically


def write_vipr(optimum: Optimum, path: str | os.PathLike[str]) -> None:
    """Write a certificate that the LP's optimal value is exactly that of `optimum`.

    Variable v is called ``x<v>``, since VIPR names cannot hold spaces. VIPR has no constant term, so
    the value is stated without the program's offset.

    Parameters
    ----------
    optimum : Optimum
    path : path

    Returns
    -------
    None

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from toolkit import example
    >>> from toolkit.lp import solve_lp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_vipr(solve_lp(example("triangle")), path := pathlib.Path(folder, "triangle.vipr"))
    ...     path.read_text().splitlines()[-5]
    'RTP range 3/2 3/2'
    """
    program, y = optimum.program, optimum.dual
    n, value, row_sense = program.n, optimum.value - program.offset, "L" if program.sense > 0 else "G"
    # What the rows' multipliers leave of each weight is made up by one of the variable's two bounds.
    left = [w - sum(y[j] for j in rows) for w, rows in zip(program.w, program.graph.columns, strict=True)]
    multipliers = [(2 * v + (program.sense * k > 0), k) for v, k in enumerate(left)]
    multipliers += [(2 * n + j, k) for j, k in enumerate(y)]
    lines = [
        *([f"% The objective's constant {program.offset} is left out."] if program.offset else []),
        "VER 1.0",
        f"VAR {n}",
        " ".join(f"x{v}" for v in range(n)),
        "INT 0",
        f"OBJ {'max' if program.sense > 0 else 'min'}",
        _sparse(enumerate(program.w)),
        f"CON {2 * n + program.m} {2 * n}",
        *(f"low{v} G 0 1 {v} 1\nhigh{v} L {most} 1 {v} 1" for v, most in enumerate(program.X)),
        *(
            f"C{j} {row_sense} {program.b[j]} {_sparse((v, 1) for v in sorted(row))}"
            for j, row in enumerate(program.rows)
        ),
        f"RTP range {value} {value}",
        "SOL 1",
        f"optimum {_sparse(enumerate(optimum.x))}",
        "DER 1",
        f"bound {row_sense} {value} OBJ {{ lin {_sparse(multipliers)} }} -1",
    ]
    write_atomically(path, "\n".join(lines) + "\n")


def _sparse(entries: Iterable[tuple[int, Fraction | int]]) -> str:
    pairs = [f"{index} {value}" for index, value in entries if value]
    return " ".join([str(len(pairs)), *pairs])
