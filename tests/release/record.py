"""Record what a release offers and writes. Run it in a checkout of that release, with a folder to fill.

    python -m tests.release.record FOLDER

The tests beside it hold every later version to what it stored.
"""

import dataclasses
import importlib
import inspect
import json
import os
import re
import sys
from pathlib import Path

import typer.main
from typer.testing import CliRunner

from proofs_check.cli.app import app

#: Each writes a file that users keep.
WRITERS = [
    "convert b-matching -o packing.json",
    "convert fano -o covering.json",
    "convert fractional-b -o fractional.json",
    "convert les-miserables -o named.json",
    "check four-cycle --certificate check.certificate.json",
    "check edge-cover --certificate covering.certificate.json",
    "prove b-matching --root 0 -t 2 --certificate prove.certificate.json",
    "prove k4 --root 0 -t 20 --certificate shared.certificate.json",
    "check k23 --statement converse --certificate converse.certificate.json",
    "check own-term --statement theorem-4-as-printed --statement lemma-13-as-printed "
    "--certificate printed.certificate.json",
    "check interior-triangle --drop boundary --certificate dropped.certificate.json",
    "search theorem-4 --variables 2 --weights 1..2 --all --state finished.state.json",
    "search converse --variables 2 --weights 1..2 --all --state refuted.state.json",
]
#: Each prints JSON that scripts read.
PRINTERS = [
    "examples",
    "statements",
    "errata",
    "reproduce --sample 0",
    "info k4",
    "run k23",
    "run k23 -t 3 --mu --as-printed",
    "lp tie --ranges --margin",
    "tree triangle --root 0 -t 2",
    "tree k4 --root 0 -t 30 --shared",
    "lift triangle --realize --bit-flip",
    "lift k4 --realize --girth 8",
    "convert k4 -o k4.lp",
    "check four-cycle",
    "check triangle",
    "check k23 --statement converse",
    "check fractional-b --statement theorem-4 --drop integral-b",
    "prove b-matching --root 0 -t 2",
    "prove k4 --root 0 -t 20",
    "prove four-cycle --root 0 --statement theorem-17",
    "verify check.certificate.json",
    "search converse",
    "search theorem-4 --variables 2 --weights 1..2",
    "draw factor-graph k4 -o k4.svg",
]


def parameters(function):
    """Each parameter's name, whether it may be given by position, and whether it must be given."""
    listed = inspect.signature(function).parameters.values()
    return [
        [p.name, p.kind < p.KEYWORD_ONLY, p.default is p.empty and "VAR" not in p.kind.name] for p in listed
    ]


def members(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return {name for name in (*dir(kind), *fields) if not name.startswith("_")}


def describe(thing):
    if inspect.isclass(thing) and not issubclass(thing, BaseException):
        methods = {name: getattr(thing, name, None) for name in sorted(members(thing))}
        return {
            "parameters": parameters(thing),
            "members": {
                name: parameters(m) if inspect.isfunction(m) else None for name, m in methods.items()
            },
        }
    return {"parameters": parameters(thing)} if inspect.isfunction(thing) else {}


def flags():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(f for p in c.params for f in p.opts + p.secondary_opts if f[0] == "-")
        for name, c in commands.items()
    }


def keys(data, path=""):
    """The path of every key. A step or a result is named in the path, as each has keys of its own."""
    if isinstance(data, list):
        return {key for item in data for key in keys(item, path)}
    if not isinstance(data, dict):
        return set()
    name = data.get("statement") or (data.get("name") if "claim" in data else None)
    path += f"[{name}]" if name else ""
    return {found for key, item in data.items() for found in (f"{path}.{key}", *keys(item, f"{path}.{key}"))}


def run(command):
    words = command.split() + ["--workers", "1"] * command.startswith("search")
    return CliRunner().invoke(app, words, catch_exceptions=False)


def printed_keys(command):
    return keys(json.loads(run(f"{command} --json").stdout))


def record(folder):
    modules = re.findall(r"^\| `([\w.]+)` \|", Path("docs/api.md").read_text(encoding="utf-8"), re.MULTILINE)
    names = {
        f"{m}:{n}": getattr(sys.modules[m], n) for m in modules for n in importlib.import_module(m).__all__
    }
    os.chdir(folder)
    for command in WRITERS:
        run(command)
    kept = set(os.listdir())
    surface = {
        "names": {name: describe(thing) for name, thing in names.items()},
        "flags": flags(),
        "keys": {command: sorted(printed_keys(command)) for command in PRINTERS},
    }
    for name in set(os.listdir()) - kept:
        os.remove(name)
    lines = (
        f"{json.dumps([part, key, value])}\n" for part in surface for key, value in surface[part].items()
    )
    Path("surface.jsonl").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    record(sys.argv[1])
