"""Files that hold a whole program: set covers and the native JSON."""

import json

import pytest

from tests.toolkit.formats.samples import COVER, FANO, SAMPLES, parse, refusal, shape
from toolkit import Program
from toolkit.formats import to_dict
from toolkit.formats.text import json_rows
from toolkit.sampling import random_program


@pytest.mark.parametrize("separator", [" ", "\n"])
def test_line_breaks_mean_nothing_in_a_set_cover(separator):
    assert shape(parse(separator.join(SAMPLES["orlib"].text.split()))) == COVER


def test_numbers_that_fit_two_formats_are_a_question():
    text = "3 3 1 1 2 1 1 1 2 1 3"
    assert "orlib or as rail" in refusal(text)
    assert parse(text, format="orlib") != parse(text, format="rail")


@pytest.mark.parametrize(
    ("text", "format", "cause"),
    [
        ("2 3\n1 1 1\n2\n1 2\n2\n2", None, "line 6: the file is truncated: it ends in row 2 of 2"),
        ("2 3\n1 1 1\n2\n1 4\n1\n2\n", None, "line 4: '4' is not a column from 1 to 3"),
        ("2 3\n1 1 1\n3\n1 2 2\n1\n2\n", None, "line 4: column 2 appears twice in row 1"),
        ("2 3\n1 1 1\n1\n1\n0\n", "orlib", "line 5: the cover is infeasible: row 2"),
        ("1 1\n1\n1 1\n7\n", "orlib", "line 4: the file goes on"),
        ("2 1\n1 1 1\n", "rail", "no column covers row 2"),
        (FANO[:-6], None, "truncated: the header promises 7 triples, found 6"),
    ],
)
def test_bad_set_covers(text, format, cause):
    assert cause in refusal(text, format=format)


def test_json_numbers_and_kind():
    program = parse('{"kind": "Packing", "rows": [[0, 1]], "w": [3e20, 9007199254740993], "b": "3/2"}')
    assert program == Program("packing", [[0, 1]], "3/2", [3 * 10**20, 2**53 + 1])


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ('"rows": [[0]], "W": 1', "unknown key 'W'; did you mean 'w'?"),
        ('"w": 1', "the key 'rows' is missing"),
        ('"rows": [[0]], "w": 1, "w": 2', "the key 'w' appears twice"),
        ('"rows": [[0, 2]], "w": [1, 1]', "row 0: index 2 is out of range"),
        ('"rows": [[0, 0]]', "row 0: variable 0 appears twice"),
        ('"rows": [[0]], "b": [1, 1]', "lengths differ"),
        ('"rows": [[0]], "w": [NaN]', "w of variable 0: 'NaN'"),
        ('"rows": [[0]], "X": 1.5', "X of variable 0: 3/2"),
        ('"rows": [[0]], "b": 2', "row 0: the cover is infeasible"),
        ('"rows": [[0]], "version": 2', "version 2 is newer"),
        ('"rows": 3', "rows must be a list"),
        ('\n"rows": [[0]],', "line 2, column"),
    ],
)
def test_bad_json(entries, cause):
    assert cause in refusal(f'{{"kind": "covering", {entries}}}')


@pytest.mark.parametrize("seed", range(30))
def test_rows_parsed_in_pieces_are_the_same(monkeypatch, seed):
    monkeypatch.setattr(json_rows, "_PIECE", 1)
    program = random_program(seed)
    text = json.dumps(to_dict(program), indent=seed % 2 or None)
    assert json_rows.large_rows(text.encode()) is not None
    assert parse(text) == program


@pytest.mark.parametrize("rows", ["[[0] [1]]", "[[0], [1],]", "[[0], 1]", "[[0], [[1]]]", "[[0], [1, 1]]"])
def test_rows_parsed_in_pieces_fail_alike(monkeypatch, rows):
    text = f'{{"kind": "packing", "rows": {rows}}}'
    whole = refusal(text)
    monkeypatch.setattr(json_rows, "_PIECE", 1)
    assert refusal(text) == whole
