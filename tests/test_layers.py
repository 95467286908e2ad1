"""Imports run one way, and the algorithms that judge each other share no code."""

import ast
import importlib
import re
from pathlib import Path

import networkx as nx

from proofs_check.statements import STATEMENTS

ROOT = Path(__file__).parent.parent
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text(encoding="utf-8"))
    for path in (*ROOT.glob("toolkit/**/*.py"), *ROOT.glob("proofs_check/**/*.py"))
}


def unit(parts):
    """A folder inside one of the two packages, or else the package's own top level."""
    return ".".join(parts[:2]) if len(parts) > 1 and ROOT.joinpath(*parts[:2]).is_dir() else parts[0]


def imported(tree):
    """The dotted names that a file imports, inside functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = (prefix + alias.name for alias in node.names)
            yield from (name for name in names if name.startswith(("toolkit", "proofs_check")))


def imports():
    pairs = ((module, name) for module, tree in SOURCES.items() for name in imported(tree))
    graph = nx.DiGraph((unit(module.split(".")), unit(name.split("."))) for module, name in pairs)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def test_imports_run_one_way():
    graph = imports()
    assert len(graph) > 10 and list(nx.simple_cycles(graph)) == []
    assert [(a, b) for a, b in graph.edges if a.startswith("toolkit") and b.startswith("proofs_check")] == []


def test_the_judges_of_min_sum_do_not_use_it():
    graph = imports()
    for judge in ("toolkit.trees", "toolkit.lp", "toolkit.lifts"):
        assert not nx.has_path(graph, judge, "toolkit.minsum") and not nx.has_path(
            graph, "toolkit.minsum", judge
        )


def test_no_files_import_each_other():
    pairs = ((module, name) for module, tree in SOURCES.items() for name in imported(tree))
    graph = nx.DiGraph(
        (module, name if name in SOURCES else name.rpartition(".")[0]) for module, name in pairs
    )
    assert (
        len(graph) > 100
        and [cycle for cycle in nx.strongly_connected_components(graph) if len(cycle) > 1] == []
    )


def test_no_module_is_shadowed_by_a_name_in_its_package():
    modules = [name.rpartition(".") for name in SOURCES]
    assert [(p, m) for p, _, m in modules if m in getattr(importlib.import_module(p), "__all__", ())] == []


def test_only_the_statements_and_the_verifier_name_a_statement():
    # The other ids are also ordinary words, or the names of graph problems.
    ids = re.compile("|".join(key for key in STATEMENTS if key not in ("matching", "independent-set")))

    def names_one(tree):
        return any(
            isinstance(node, ast.Constant) and ids.fullmatch(str(node.value)) for node in ast.walk(tree)
        )

    allowed = tuple(
        f"proofs_check.{name}" for name in ("statements.paper", "statements.beyond", "certificates.verify")
    )
    assert [name for name, tree in SOURCES.items() if names_one(tree) and not name.startswith(allowed)] == []


def test_the_toolkit_never_prints():
    nodes = (node for name, tree in SOURCES.items() if name.startswith("toolkit") for node in ast.walk(tree))
    assert not any(isinstance(node, ast.Name) and node.id == "print" for node in nodes)
