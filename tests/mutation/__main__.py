"""Mutation testing, on Linux: python -m tests.mutation SOURCE... --tests TEST... [--state FILE]

Prints each mutant that no test kills, and then the counts. docs/mutation.md explains them.
"""

import argparse
import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from tests.mutation.mutants import mutants_of
from tests.mutation.trials import KILLED, Trials

OUTCOMES = (*KILLED, "survived", "outlasted", "not reached", "invalid")


def parse_arguments():
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    parser.add_argument("sources", nargs="+", type=Path, help="files or folders to mutate")
    parser.add_argument("--tests", nargs="+", required=True, help="files or folders of tests")
    parser.add_argument("--seconds", type=float, default=2, help="the CPU time that one mutant may take")
    parser.add_argument(
        "--state", type=Path, help="a log of outcomes; mutants killed in it are not tried again"
    )
    parser.add_argument("--resume", action="store_true", help="try only the mutants that the log lacks")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME", help="functions to leave alone")
    parser.add_argument("--list", action="store_true", help="try nothing, and give the counts so far")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    files = [
        f for path in arguments.sources for f in (sorted(path.rglob("*.py")) if path.is_dir() else [path])
    ]
    mutants = [
        mutant for path in files for mutant in mutants_of(path) if mutant.function not in arguments.skip
    ]
    outcomes = {}
    if arguments.state and arguments.state.exists():
        outcomes = dict(map(json.loads, arguments.state.read_text(encoding="utf-8").splitlines()))

    def report(mutant, outcome):
        outcomes[mutant.key] = outcome
        if arguments.state:
            with arguments.state.open("a", encoding="utf-8") as log:
                print(json.dumps([mutant.key, outcome]), file=log)
        if outcome not in KILLED:
            print(f"{outcome}: {mutant}", flush=True)

    settled = OUTCOMES if arguments.resume else KILLED
    if not arguments.list and (left := [m for m in mutants if outcomes.get(m.key) not in settled]):
        options = ["-qq", "--tb=no", "--capture=sys", "-o", "addopts=--import-mode=importlib"]
        status = pytest.main([*options, *arguments.tests], [Trials(left, arguments.seconds, report)])
        if status > pytest.ExitCode.TESTS_FAILED:
            return status
    counts = defaultdict(Counter)
    for mutant in mutants:
        counts[mutant.path].update(["mutants", outcomes.get(mutant.key)])
    for name, count in [*counts.items(), ("in all", sum(counts.values(), Counter()))]:
        print(
            f"{name}: " + ", ".join(f"{count[word]} {word}" for word in ("mutants", *OUTCOMES) if count[word])
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
