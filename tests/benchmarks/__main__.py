"""Run the benchmarks and print the tables of docs/benchmarks.md: ``python -m tests.benchmarks``."""

import argparse
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from tests.benchmarks import commands, exact_lp, long_waits, min_sum
from tests.benchmarks.lift_girth import lift_girth
from tests.benchmarks.measuring import Bench, Failed
from toolkit.support.files import write_atomically

Rows = dict[str, Callable[[Bench], Iterable[tuple[str, ...]]]]

SPEED: Rows = {
    "independent-set": min_sum.independent_set,
    "doubles": min_sum.doubles,
    "long-rows": min_sum.long_rows,
    "b-matching": min_sum.b_matching,
    "damped": min_sum.damped,
    "many-small": min_sum.many_small,
    "near-tie": long_waits.near_tie,
    "assignment": long_waits.assignment,
    "set-cover": exact_lp.set_cover,
    "matching": exact_lp.matching,
    "girth": lift_girth,
    "census": commands.census,
    "user-claim": commands.user_claim,
    "real-census": commands.real_census,
    "help": commands.start,
}
TABLES: dict[tuple[str, ...], Rows] = {
    ("Work", "Ours", "Peer", "Ratio", "Target"): SPEED,
    ("Command", "Sizes", "Smaller", "Larger", "Time ratio", "Memory ratio"): {**commands.GROWTH},
}
NAMES = [name for rows in TABLES.values() for name in rows]


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status is 1 if answers differed or a command failed. A missed target is only printed."""
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description="Time us and the peers.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(NAMES)}; by default all")
    parser.add_argument("--peers", default=sys.executable, metavar="PYTHON", help="has PGMax and igraph")
    parser.add_argument("--trial", action="store_true", help="tiny sizes, to see that everything runs")
    parser.add_argument("--update", type=Path, metavar="PAGE", help="also put the rows into PAGE's tables")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.rows if name not in NAMES]:
        parser.error(f"no row {unknown[0]!r}; choose from {', '.join(NAMES)}")
    if not (python := shutil.which(options.peers)):
        parser.error(f"--peers: {options.peers} is not a program")
    if options.update and not options.update.is_file():
        parser.error(f"--update: {options.update} is not a file")
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), os.path.abspath(python), options.trial)
        for header, rows in TABLES.items():
            if chosen := {name: row for name, row in rows.items() if name in (options.rows or NAMES)}:
                failed |= not _print_table(bench, header, chosen, options.update)
    return int(failed)


def _print_table(bench: Bench, header: tuple[str, ...], rows: Rows, page: Path | None) -> bool:
    """Print each row as soon as it is measured; return whether all were."""
    print(f"{_line(header)}\n{'|---' * len(header)}|")
    complete, table = True, []
    for name, row in rows.items():
        start, lines = time.perf_counter(), []
        try:
            for cells in row(bench):
                lines.append(_line(cells))
                print(lines[-1], flush=True)
        except Failed as error:
            print(f"{name}: {error}", file=sys.stderr)
            complete = False
            continue
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
        table += lines
        if page:
            write_atomically(page, updated(page.read_text(encoding="utf-8"), _line(header), lines))
    if page and complete and rows == TABLES[header]:
        write_atomically(page, updated(page.read_text(encoding="utf-8"), _line(header), table, whole=True))
    print()
    return complete


def _line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def updated(page: str, header: str, new: list[str], *, whole: bool = False) -> str:
    """The page with `new` as the whole table, or in place of the lines with the same first cells, or last."""
    lines = page.splitlines()
    if header not in lines:
        lines += ["", header, "|---" * (header.count("|") - 1) + "|"]
    start = lines.index(header)
    end = next((i for i in range(start, len(lines)) if not lines[i].startswith("|")), len(lines))

    def works(some: list[str]) -> list[str]:
        return [line.split(" | ")[0] for line in some]

    at = next((i for i in range(start, end) if works(lines[i : i + len(new)]) == works(new)), end)
    lines[slice(start + 2, end) if whole else slice(at, min(at + len(new), end))] = new
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.exit(main())
