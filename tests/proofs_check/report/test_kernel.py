"""What a live Jupyter kernel sends to a notebook."""

import os
from pathlib import Path

import pytest

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
pytest.importorskip("ipykernel")

IMPORTS = """
from proofs_check.search import Matrices, search
from proofs_check.statements import Case, check
from toolkit import example
from toolkit.minsum import tables
"""
#: A cell, and words that its table must have.
CELLS = {
    'check(example("k4"), ["claim-3", "corollary-11"])': [
        "claim-3",
        "✓ holds",
        "holds (partial)",
        "only a sample",
    ],
    'search("theorem-4-as-printed", Matrices(variables=2, rows=1))': ["refuted", "counterexamples"],
    'tables(example("triangle"), 2)': ["μ(1)", "x2"],
    'Case(example("triangle")).limit': ["δ at t", "estimate"],
}


def test_results_display_as_tables(tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in (IMPORTS, *CELLS)]
    notebook = nbformat.v4.new_notebook(cells=cells)
    # The kernel imports this checkout, and reads none of the user's settings.
    settings = {"PYTHONPATH": str(Path(__file__).parents[3]), "IPYTHONDIR": str(tmp_path)}
    nbclient.NotebookClient(notebook, timeout=300).execute(cwd=tmp_path, env=os.environ | settings)
    for cell, words in zip(notebook.cells[1:], CELLS.values(), strict=True):
        (output,) = cell.outputs
        html = output.data["text/html"]
        assert "<table" in html and [word for word in words if word not in html] == [], cell.source
    assert "verdict='refuted'" in notebook.cells[2].outputs[0].data["text/plain"]
