"""Run the benchmarks and print the tables of docs/benchmarks.md: ``python -m tests.benchmarks``."""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from tests.benchmarks import commands, exact_lp, min_sum
from tests.benchmarks.lift_girth import lift_girth
from tests.benchmarks.measuring import Bench, Failed

Rows = dict[str, Callable[[Bench], Iterable[tuple[str, ...]]]]

SPEED: Rows = {
    "independent-set": min_sum.independent_set,
    "long-rows": min_sum.long_rows,
    "many-small": min_sum.many_small,
    "set-cover": exact_lp.set_cover,
    "matching": exact_lp.matching,
    "girth": lift_girth,
    "census": commands.census,
    "user-claim": commands.user_claim,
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
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.rows if name not in NAMES]:
        parser.error(f"no row {unknown[0]!r}; choose from {', '.join(NAMES)}")
    if not (python := shutil.which(options.peers)):
        parser.error(f"--peers: {options.peers} is not a program")
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), os.path.abspath(python), options.trial)
        for header, rows in TABLES.items():
            if chosen := {name: row for name, row in rows.items() if name in (options.rows or NAMES)}:
                failed |= not _print_table(bench, header, chosen)
    return int(failed)


def _print_table(bench: Bench, header: tuple[str, ...], rows: Rows) -> bool:
    """Print each row as soon as it is measured; return whether all were."""
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    complete = True
    for name, row in rows.items():
        try:
            for cells in row(bench):
                print(f"| {' | '.join(cells)} |", flush=True)
        except Failed as error:
            print(f"{name}: {error}", file=sys.stderr)
            complete = False
    print()
    return complete


if __name__ == "__main__":
    sys.exit(main())
