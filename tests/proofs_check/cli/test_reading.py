"""Reading options on the command line, and `convert`."""

import gzip
import json

import pytest

from proofs_check.cli import loading
from tests.toolkit.formats.samples import LP, SAMPLES
from toolkit import example
from toolkit.families import PROBLEMS
from toolkit.formats import FORMATS, read

EDGES = "from,to,cost,size\na,b,2,3\nb,a,2,3\nb,c,4,5\n"
MATCHING = ("--problem", "matching")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_help_lists_every_format_and_problem():
    assert ", ".join(FORMATS) in loading._FORMAT_HELP
    assert ", ".join(PROBLEMS) in loading._PROBLEM_HELP


def test_packed_standard_input(minsum):
    result = minsum("info", "-", "--json", input=gzip.compress(LP.encode()))
    assert (result.exit_code, result.json["variables"], result.stderr) == (0, 3, "")


def test_notes_go_to_standard_error(minsum):
    result = minsum("info", "-", *MATCHING, "--json", input=EDGES)
    assert result.json["variables"] == 2
    assert result.stderr.startswith("note: ") and "merged 1 repeated edge" in result.stderr


@pytest.mark.parametrize(
    ("text", "options", "key", "value"),
    [
        (EDGES, (*MATCHING, "--weight-from", "size"), "w", [3, 5]),
        (SAMPLES["csv"].text, (*MATCHING, "--unweighted"), "w", [1, 1, 1]),
        (EDGES, (*MATCHING, "--rhs", "2"), "b", [2, 2, 2]),
        (EDGES, (*MATCHING, "--upper", "3"), "X", [3, 3]),
        ("left,right\nann,bob\n", (*MATCHING, "--header"), "names", ["ann-bob"]),
        ("left,right\nann,bob\n", (*MATCHING, "--no-header"), "names", ["left-right", "ann-bob"]),
        ("Bw\nBg\n", (*MATCHING, "--graph-index", "0"), "w", [1, 1, 1]),
        ("я ю\n".encode("cp1251"), (*MATCHING, "--encoding", "cp1251"), "names", ["я-ю"]),
        ("3 3\n2 3\n1 3\n1 2\n", ("--problem", "vertex-cover", "--format", "metis"), "kind", "covering"),
        (LP.replace("Maximize", "Minimize"), ("--sense", "max"), "w", ["1/10", "3/10", "1/5"]),
    ],
)
def test_each_option_reaches_the_reader(minsum, text, options, key, value):
    assert json.loads(minsum("convert", "-", *options, input=text).stdout)[key] == value


@pytest.mark.parametrize(
    ("arguments", "text", "cause"),
    [
        (("info", "triangel"), None, "no such file or example; did you mean triangle?"),
        (("info", "triangle", *MATCHING), None, "reading options apply only to files"),
        (("info", "."), None, "cannot read"),
        (("info", "-"), "", "the file is empty"),
        (("info", "-"), EDGES, "choose one with --problem: independent-set"),
        (("info", "-", "--unweighted", "--weight-from", "size"), EDGES, "not both"),
        (("info", "-", *MATCHING, "--upper", "1e12"), EDGES, "limit of 1,000,000"),
        (("info", "-"), LP.replace("Maximize", "Minimize"), "give --sense max"),
        (("convert", "triangle", "-o", "a.txt"), None, "json, mps or lp"),
        (("convert", "triangle", "-o", "missing/a.lp"), None, "cannot write"),
        (("convert", "triangle", "--to", "lp", "--json"), None, "give -o FILE"),
        (("convert", "-", "-o", "a.mps"), '{"kind": "packing", "rows": [[0]], "w": "1/3"}', "be rounded"),
    ],
)
def test_bad_input_is_one_line_and_status_2(minsum, tmp_path, arguments, text, cause):
    result = minsum(*arguments, input=text)
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in result.stderr and result.stderr.count("\n") == 1


def test_a_file_goes_before_the_example_of_its_name(minsum, tmp_path):
    (tmp_path / "triangle").write_text(LP)
    result = minsum("info", "triangle", "--json")
    assert result.json["rows"] == 2 and "not the example" in result.stderr


@pytest.mark.parametrize("name", ["a.json", "a.mps", "a.lp.gz"])
def test_convert_writes_what_reads_back(minsum, name):
    assert minsum("convert", "triangle", "-o", name, "--json").json["nonzeros"] == 6
    assert list(map(set, read(name).rows)) == list(map(set, example("triangle").rows))


def test_convert_to_standard_output(minsum):
    assert minsum("convert", "triangle", "--to", "lp").stdout.startswith("Maximize\n")
