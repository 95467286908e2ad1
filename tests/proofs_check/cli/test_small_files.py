"""Small files as numpy, pandas, Pyomo and networkx write them, each with the value of its LP."""

import warnings
from pathlib import Path

import pytest

from proofs_check.cli import loading

CASES = Path(__file__).parents[2] / "toolkit" / "formats" / "cases"


@pytest.mark.parametrize(
    ("command", "value", "said"),
    [
        ("set-packing.dat --problem packing", "13", ""),
        ("set-packing.dat", "9", "set-packing benchmarks have the same layout and need --problem packing"),
        ("numbered-header.csv --problem matching --header", "6", "took line 1 for a header"),
        ("numbered-header.csv --problem matching", "7", "line 1 for an edge; if it numbers the columns"),
        ("two-sides.konect --problem matching", "4", ""),
        ("assignment.csv --problem matching --bipartite", "24", "for a header"),
        ("assignment.csv --problem matching", "4", "give --bipartite"),
        ("biadjacency.mtx --problem matching", "9", "as a bipartite graph"),
        ("profits.csv --problem matching --format matrix --bipartite", "19", ""),
        ("matrix-a.csv --problem covering", "3/2", ""),
        ("matrix-a.txt --problem packing", "2", ""),
        ("matrix-a.txt --problem packing --objective 1,5,1,2 --rhs 2,3,1 --upper 2", "12", ""),
        ("adjacency.csv --problem matching", "9/2", "adjacency matrix"),
        ("empty-weight.csv --problem matching", "7/4", "assumed weight 1 for 1 of 3"),
        ("bounds-as-rows.lp", "3", "3 rows with one variable for bounds"),
        ("fixed-constant.lp", "13", "x2 = 1"),
        ("cycle.adjlist --problem matching", "5/2", ""),
        ("node-link.json --problem matching", "3/10", ""),
    ],
)
def test_the_value_and_what_is_said(minsum, monkeypatch, command, value, said):
    monkeypatch.chdir(CASES)
    result = minsum("lp", *command.split(), "--json")
    assert (result.exit_code, result.json["value"]) == (0, value)
    assert said in result.stderr and bool(said) == bool(result.stderr)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("index-column.csv", "column 1 counts the rows, as pandas' index does"),
        ("tagged-edges.txt", "column 1 is 'p' in every line"),
        ("neighbours.lgl", "the LGL format is not supported"),
    ],
)
def test_what_would_be_misread_is_refused(minsum, name, cause):
    result = minsum("lp", CASES / name, "--problem", "vertex-cover")
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize(
    "text",
    [
        ",0\n0,1\n1,2.5\n2,3\n",
        "1\n2.5\n3\n",
        "1,2.5,3\n",
        "# w\n1.0e+00 2.5e+00 3\n",
        "cost\n1\n2.5\n3\n",
        "1;2,5;3",
    ],
)
def test_a_vector_from_a_file(minsum, tmp_path, text):
    (path := tmp_path / "w.txt").write_text(text)
    result = minsum("convert", CASES / "matrix-a.csv", "--problem", "covering", "--objective", path, "--json")
    assert result.json["w"] == [1, "5/2", 3]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0\n1\n2\n3\n", "pandas' header"),
        (",0\nq,1\np,2\n", "one row or one column"),
        ("1\nx\n3\n", "line 2"),
        ("1\n2\n", "length"),
    ],
)
def test_a_bad_vector(minsum, tmp_path, text, cause):
    (path := tmp_path / "w.txt").write_text(text)
    result = minsum("info", CASES / "matrix-a.csv", "--problem", "covering", "--objective", path)
    assert result.exit_code == 2 and cause in result.stderr


def test_a_vector_that_opens_with_the_header_of_pandas_has_a_note(minsum, tmp_path):
    (path := tmp_path / "w.txt").write_text("0\n1\n2\n")
    result = minsum("info", CASES / "matrix-a.csv", "--problem", "covering", "--objective", path)
    assert result.exit_code == 0 and "header=False" in result.stderr


def test_any_warning_is_a_note(minsum, monkeypatch):
    example = loading._example

    def warning(*arguments):
        warnings.warn("two\nlines", RuntimeWarning, stacklevel=1)
        warnings.warn("for the authors of a library", DeprecationWarning, stacklevel=1)
        return example(*arguments)

    monkeypatch.setattr(loading, "_example", warning)
    assert minsum("info", "triangle").stderr == "note: two lines\n"
