import csv
import json
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

from proofs_check import report
from toolkit.formats import from_dict, read

K23 = nx.to_graph6_bytes(nx.complete_bipartite_graph(2, 3))
SMALL = ("--variables", 2, "--rows", 1, "--workers", 1)


@pytest.fixture(autouse=True)
def in_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_census_of_a_public_file(minsum, corpus):
    options = ("--problem", "independent-set", "--weights", "1..3", "--all", "--json")
    result = minsum("search", "converse", "--graphs", corpus / "graph6" / "graph5c.g6", *options)
    assert [result.json[key] for key in ("examined", "applicable", "counterexamples")] == [5103, 2229, 177]
    assert (result.exit_code, from_dict(result.json["smallest"]).n) == (1, 5)


def test_a_find_in_a_stream_can_be_pasted_back(minsum):
    result = minsum(
        "search", "converse", "--graphs", "-", "--problem", "independent-set", input=b"Bw\n" + K23
    )
    pasted = next(line for line in result.stdout.splitlines() if '"kind"' in line)
    assert result.exit_code == 1
    assert minsum("check", "-", "--statement", "converse", input=pasted).exit_code == 1


def test_a_find_is_saved_with_a_certificate_that_verifies(minsum):
    saving = ("-o", "find.json", "--certificate", "proof.json", "--json")
    result = minsum("search", "theorem-4", "--drop", "integral-b", *saving)
    assert read("find.json") == from_dict(result.json["smallest"])
    verified = minsum("verify", "proof.json")
    assert verified.exit_code == 0
    assert "refuted" in verified.stdout


def test_without_a_find_the_space_is_named(minsum):
    result = minsum("search", "theorem-17", *SMALL, "--weights", "-1..2")
    assert result.exit_code == 0
    assert "exhausted: all packing and covering programs with at most 2 variables" in result.stdout
    assert "b in 1..2; X in 1..2; w in -1..2" in result.stdout
    assert minsum("search", "theorem-17", *SMALL, "--json").json["smallest"] is None


def test_nothing_applicable_is_a_warning(minsum):
    result = minsum("search", "proposition-10", *SMALL, "--json", "-o", "none.json", "--draw", "none.svg")
    assert "none.svg was not written" in result.stderr
    assert "none.json was not written" in result.stderr
    assert (result.exit_code, result.json["verdict"]) == (0, "not-applicable")
    assert "warning: no instance met the hypotheses" in result.stderr


def test_undecided_instances_give_status_3(minsum):
    result = minsum("search", "theorem-4", *SMALL, "--max-iterations", 2)
    assert result.exit_code == 3
    assert "--max-iterations" in result.stderr


def test_a_conjecture_may_print_and_fail(minsum, tmp_path):
    (tmp_path / "mine.py").write_text(
        "print('loading')\n"
        "def guess(case):\n"
        "    print('called')\n"
        "    if case.program.w == (3, 2):\n"
        "        raise ValueError('\\x1b[31mred')\n"
        "    return True\n"
    )
    result = minsum("search", "mine.py", *SMALL, "--json")
    assert (result.exit_code, result.json["counterexamples"]) == (3, 0)
    assert result.json["first_error"]["instance"]["w"] == [3, 2]
    assert "line 5: ValueError: \\x1b[31mred" in result.stderr


def test_a_measure_from_a_file(minsum, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def claim(case): return True\ndef measure(case): return case.lp.value\n"
    )
    result = minsum("search", "mine.py", *SMALL, "--maximize", "mine.py", "-o", "best.json")
    assert "largest mine.py:measure: 12, at" in result.stdout
    assert json.loads((tmp_path / "best.json").read_text())["w"] == [3, 3]


def test_the_csv_adds_up_and_keeps_a_name_as_text(minsum, tmp_path):
    (tmp_path / "=1+1.py").write_text("def claim(case): return case.unique\n")
    result = minsum("search", "=1+1.py", *SMALL, "--all", "--csv", "counts.csv", "--json")
    lines = list(csv.DictReader((tmp_path / "counts.csv").read_text().splitlines()))
    assert {line["claim"] for line in lines} == {"'=1+1.py:claim"}
    for key in ("examined", "applicable", "counterexamples"):
        assert sum(int(line[key]) for line in lines) == result.json[key] > 0


def test_an_edited_file_is_another_search(minsum, tmp_path):
    for answer, status in (("True", 0), ("True", 0), ("None", 2)):
        (tmp_path / "mine.py").write_text(f"def claim(case): return {answer}\n")
        assert minsum("search", "mine.py", *SMALL, "--state", "state").exit_code == status


def replayed(minsum, command):
    (_, instance), (_, *arguments) = (shlex.split(part) for part in command.split(" | "))
    return minsum(*arguments, "--json", input=instance)


@pytest.mark.parametrize("assumption", ["zero-start", "parallel", "undamped"])
def test_a_variant_that_breaks_theorem_4_can_be_pasted_back(minsum, assumption):
    space = ("--variables", 2, "--rows", 2, "--weights", 1, "--workers", 1)
    result = minsum("search", "theorem-4", "--drop", assumption, *space, "--certificate", "c.json")
    (command,) = re.findall("^replay: (.*)", result.stdout, re.MULTILINE)
    again = replayed(minsum, command)
    assert (result.exit_code, again.exit_code) == (1, 1)
    assert ("not the refutation" in result.stderr) == (not json.loads(Path("c.json").read_text())["claims"])


def test_a_variant_without_its_drop_gets_advice(minsum):
    result = minsum("search", "theorem-4", *SMALL, "--damping", "1/2")
    assert "the variant needs --drop undamped" in result.stderr
    assert "min-sum ran with damping 1/2" in result.stdout


def test_a_statement_in_a_file_is_searched_and_replayed(minsum, tmp_path):
    (tmp_path / "my lemma.py").write_text(
        "from proofs_check.statements import *\ndef tie(case): return Finding([Step('one', 'One optimum.', "
        "unless(case.unique, 'a tie'))], 'the LP')\nLEMMA = Statement('no-ties', 'No ties', 'The optimum "
        "is unique.', tie)\n"
    )
    result = minsum("search", "my lemma.py", *SMALL, "--json")
    assert (result.json["claim"], result.json["witness"]["reason"]) == ("no-ties", "a tie")
    assert replayed(minsum, result.json["replay"]).exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "kind", "t", "edges"),
    [
        ("converse --graphs - --problem independent-set", "graph", None, 6),
        ("theorem-4 --drop undamped --graphs - --problem clique", "graph", 1, 0),
        ("converse --variables 2 --weights 1..2 --rhs 1 --upper 1", "factor-graph", None, None),
    ],
)
def test_the_counterexample_is_drawn_as_its_graph_if_it_has_one(
    minsum, monkeypatch, arguments, kind, t, edges
):
    drawn, figure = [], report.figure

    def watched(kind, case, t=None):
        drawn.append((kind, t, case.graph and case.graph.number_of_edges()))
        return figure(kind, case, t=t)

    monkeypatch.setattr(report, "figure", watched)
    result = minsum("search", *arguments.split(), "--workers", 1, "--draw", "find.svg", input=K23)
    assert (result.exit_code, drawn) == (1, [(kind, t, edges)])
    assert "<svg" in Path("find.svg").read_text()


def test_a_sampled_search_says_so(minsum):
    assert "lemma-13: holds (partial)" in minsum("search", "lemma-13", *SMALL, "--budget", 50).stdout
    result = minsum("search", "lemma-13-as-printed", *SMALL, "--weights", 0, "--budget", 50, "--json")
    assert (result.exit_code, result.json["complete"], result.json["applicable"]) == (3, False, 0)
    assert "raise --budget" in result.stderr


def test_real_weights_give_a_table_finds_and_a_certificate(minsum):
    space = ("--graphs", "-", "--problem", "independent-set", "--weights", "real")
    saving = ("--table", "t.csv", "--finds", "f.jsonl", "--certificate", "c.json")
    result = minsum("search", "converse", *space, *saving, input=b"Bw\n" + K23)
    assert "2 structures examined, 2 applicable, 1 counterexample" in result.stdout
    assert "rests on the SMT solver" in result.stdout
    assert [row["verdict"] for row in csv.DictReader(Path("t.csv").read_text().splitlines())] == [
        "holds",
        "refuted",
    ]
    assert minsum("check", "-", "--statement", "converse", input=Path("f.jsonl").read_text()).exit_code == 1
    assert "refuted" in minsum("verify", "c.json").stdout


@pytest.mark.parametrize(
    ("arguments", "content", "message"),
    [
        ("theorem-99", "", "no statement"),
        ("theorem-4 --drop boundary", "", "can be dropped"),
        ("missing.py", "", "cannot read"),
        ("f.py", "def claim(:", "SyntaxError"),
        ("f.py", "import no_such_module", "line 1: ModuleNotFoundError"),
        ("f.py", "x = 1", "no function claim"),
        ("f.py", "def a(case): pass\ndef b(case): pass", "f.py:a"),
        ("f.py", "def claim(): pass", "one argument"),
        ("f.py --drop boundary", "def claim(case): pass", "returning None"),
        ("f.py --certificate c", "def claim(case): pass", "certificates"),
        ("f.py --csv f.py", "def claim(case): pass", "overwrite"),
        ("converse --csv no/such/folder", "", "cannot write"),
        ("converse --state f.py", "precious", "not the state"),
        ("converse --maximize speed", "", "no measure"),
        ("converse --weights 3..1", "", "not a range"),
        ("converse --weights 1-3", "", "did you mean 1..3?"),
        ("lemma-13 --weights real", "", "lemma-13"),
        ("converse -t 3", "", "all real weights"),
        ("converse --weights real --damping 1/2", "", "the paper's algorithm"),
        ("theorem-4 --weights real --drop parallel", "", "the paper's algorithm"),
        ("converse --weights real --maximize tightness", "", "one run"),
        ("converse --finds -", "", "take a file"),
        ("converse --table same --finds same", "", "overwrite"),
        ("f.py:claim --finds f.py", "def claim(case): pass", "overwrite"),
        ("converse --draw picture.doc", "", ".svg"),
        ("converse --workers 0", "", "less than 1"),
        ("converse --workers 2 --scheduler x", "", "its own workers"),
        ("converse --scheduler nonsense://x", "", "not a scheduler's address"),
        ("converse --scheduler tls://127.0.0.1:1", "", "needs certificates"),
        ("converse --random dense", "", "no random family"),
        ("converse --atlas --random mixed", "", "only one"),
        ("converse --seed 1", "", "--seed does not apply"),
        ("converse --atlas --problem clique --rows 2", "", "--rows does not apply"),
        ("converse --graphs f.py", "Bw", "--problem"),
        ("converse --problem clique --graphs missing.g6", "", "cannot read"),
        ("converse --problem clique --graphs f.py", "", "no graph"),
        ("converse --problem clique --graphs f.py", "Bw\n1 2 3", "line 2"),
    ],
)
def test_bad_input_gets_one_message(minsum, tmp_path, arguments, content, message):
    (tmp_path / "f.py").write_text(content)
    result = minsum("search", *arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
    assert (tmp_path / "f.py").read_text() == content
