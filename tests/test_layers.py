"""Imports run one way, and the algorithms that judge each other share no code."""

import ast
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parent.parent


def unit(parts):
    """A folder inside one of the two packages, or else the package's own top level."""
    return ".".join(parts[:2]) if len(parts) > 1 and ROOT.joinpath(*parts[:2]).is_dir() else parts[0]


def imports():
    graph = nx.DiGraph()
    for path in (*ROOT.glob("toolkit/**/*.py"), *ROOT.glob("proofs_check/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for parts in ((prefix + alias.name).split(".") for alias in node.names):
                    if parts[0] in ("toolkit", "proofs_check"):
                        graph.add_edge(unit(path.relative_to(ROOT).parts), unit(parts))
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


def test_the_toolkit_never_prints():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in ROOT.glob("toolkit/**/*.py")]
    assert not any(
        isinstance(node, ast.Name) and node.id == "print" for tree in trees for node in ast.walk(tree)
    )
