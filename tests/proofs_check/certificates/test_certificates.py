import ast
import copy
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from proofs_check.certificates import certify, verify, write_certificate
from proofs_check.statements import STATEMENTS, Case, check, prove
from tests import oracles
from toolkit import EXAMPLES, InputError, Program, example
from toolkit.formats import read
from toolkit.lifts import CyclicLift, write_out
from toolkit.lp import dual_bound
from toolkit.sampling import random_program

DROP = ["integral-b", "column-degree", "boundary"]
STORED = Path(__file__).with_name("version-1.json")


@pytest.fixture
def examined(tmp_path):
    def examine(certificate):
        (path := tmp_path / "certificate.json").write_text(json.dumps(certificate))
        return verify.examine(str(path))

    return examine


def test_every_verdict_on_examples_and_random_programs_verifies(examined):
    programs = [example(name) for name in EXAMPLES if name != "les-miserables"]
    programs += [random_program(seed, X=3, fractional_b=seed % 3 == 0) for seed in range(50)]
    refutations = set()
    for program in programs:
        results = check(program, STATEMENTS, drop=DROP, budget=20_000)
        certificate = certify(results)
        assert examined(certificate)[0] == 0, program
        refuted = {r.statement for r in results if r.verdict == "refuted" and r.declared.evidence}
        assert refuted == {
            claim["statement"] for claim in certificate["claims"] if claim["verdict"] == "refuted"
        }
        refutations |= refuted
    assert refutations == {key for key, known in STATEMENTS.items() if known.evidence} - {"definition-16"}


@pytest.mark.parametrize("statement", ["theorem-4", "theorem-17"])
def test_proofs_at_one_root_verify(examined, statement):
    drop = [*DROP, "iterations"] if statement == "theorem-17" else DROP[:1]
    for seed in range(40):
        case = Case(random_program(seed, X=3, fractional_b=seed % 4 == 0))
        for t in (0, 3, 40, None):
            assert examined(certify(prove(case, 0, t, statement=statement, drop=drop)))[0] == 0, (seed, t)


def test_a_real_instance_verifies(corpus, examined):
    certificate = certify(
        check(read(corpus / "orlib/scp46.txt", problem="covering"), "theorem-7", budget=200_000)
    )
    status, lines = examined(certificate)
    assert status == 0 and "2229/4" in lines[0] and "theorem-7 holds" in lines[2]


def test_the_verifier_runs_alone(tmp_path):
    tree = ast.parse(Path(verify.__file__).read_text())
    imported = {alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names}
    imported |= {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    shutil.copy(verify.__file__, tmp_path)
    write_certificate(prove(example("k4"), 0, 60), tmp_path / "k4.json")
    command = [sys.executable, "-I", "-S", "verify.py", "k4.json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "theorem-4 holds at variable 0, t = 60" in done.stdout


def test_a_stored_certificate_of_version_1_still_verifies():
    status, lines = verify.examine(str(STORED))
    assert status == 0 and len(lines) > 10 and lines[1] == "verified: points realized on lifts: 1"


def test_unreadable_files(tmp_path, examined):
    assert verify.examine(str(tmp_path / "missing"))[0] == 2
    assert [examined(data)[0] for data in ([], {}, {"format": "minsum-certificate", "version": 3})] == [2] * 3
    assert examined({"format": "minsum-certificate", "version": 1})[0] == 1


@pytest.mark.parametrize(
    ("results", "fields"),
    [
        (lambda: check(example("four-cycle"), "theorem-17"), {"dropped": ["iterations"]}),
        (lambda: check(example("four-cycle"), "converse"), {"root": 3, "t": 6}),
        (lambda: prove(example("triangle"), 0, 2), {"statement": "theorem-4-as-printed"}),
        (lambda: prove(example("triangle"), 0, 2), {"statement": "corollary-5"}),
        (lambda: prove(example("triangle"), 0, 2), {"root": 1, "proved": False}),
    ],
)
def test_a_claim_cannot_be_made_to_say_more(examined, results, fields):
    certificate = certify(results())
    certificate["claims"][0] |= fields
    assert examined(certificate)[0] == 1


def test_offsets_long_numbers_and_wide_rows(examined, tmp_path):
    assert examined(certify(check(Program("packing", [[0]], w=2, offset=100), "theorem-4")))[1][0].endswith(
        "102"
    )
    long = Program("packing", [], w=[Fraction(1, 10**2500 + k) for k in (1, 3)])
    write_certificate(check(long, "theorem-4"), tmp_path / "long.json")
    assert verify.examine(str(tmp_path / "long.json"))[0] == 0
    wide = Program("covering", [range(200)], b=100, w=list(range(200)))
    assert examined(certify(prove(wide, 0, 1)))[0] == 0


def test_results_on_two_instances_are_refused():
    with pytest.raises(InputError, match="one instance"):
        certify(check(example("tie"), "theorem-4") + check(example("single"), "theorem-4"))


@pytest.mark.parametrize(
    ("path", "value", "step"),
    [
        (("optimum", "dual", 0), "1", "optimum"),
        (("realizations", 0, "shifts", 0, 1), 0, "realization"),
        (("claims", 0, "runs", 0, "sheet"), 1, "alternating-tree"),
        (("claims", 0, "runs", 0, "nodes", 0, 0, "kept"), None, "skinny-tree"),
        (("claims", 0, "runs", 0, "nodes", 1, 0, "z", 0), 1, "tree-optimum"),
        (("claims", 0, "runs", 0, "gain"), "2", "theta"),
        (("claims", 0, "runs"), [], "runs"),
        (("claims", 0, "verdict"), "refuted", "verdict"),
    ],
)
def test_the_failing_step_is_named(examined, path, value, step):
    status, lines = examined(changed(certify(prove(example("triangle"), 0, 2)), path, value))
    assert status == 1 and f" {step}: " in lines[-1]


def changed(certificate, path, value):
    holder = mutant = copy.deepcopy(certificate)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return mutant


def changes(value, path=()):
    """Every field with a few other values, and every list with an entry missing."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from changes(item, (*path, key))
        if isinstance(value, list):
            yield from ((path, value[:i] + value[i + 1 :]) for i in range(len(value)))
        elif path[-1:] == ("kept",):
            yield path, None
    elif isinstance(value, bool):
        yield path, not value
    elif isinstance(value, int):
        yield from ((path, other) for other in {value + 1, value - 1, -value} - {value})
    elif isinstance(value, str) and value.lstrip("-")[:1].isdigit():
        yield from ((path, str(Fraction(value) + by)) for by in (1, -1, Fraction(1, 7), Fraction(-1, 7)))
    else:
        words = {"kind": ["packing", "covering"], "verdict": ["holds", "refuted"], "statement": STATEMENTS}
        yield from ((path, word) for word in [*words.get(path[-1], ()), "other"] if word != value)


def confirm(certificate):
    """Fail unless all that an accepted certificate says is true, as the toolkit and the oracles find it."""
    program = Program(**certificate["instance"])
    case, fractions = Case(program, budget=20_000), lambda values: [Fraction(k) for k in values]
    value, optima = oracles.optimal_vertices(program)
    x, dual = fractions(certificate["optimum"]["x"]), fractions(certificate["optimum"]["dual"])
    assert oracles.feasible(program, x)
    assert (
        oracles.objective(program, x)
        == dual_bound(program, dual)
        == Fraction(certificate["optimum"]["value"])
        == value
    )
    for entry in certificate["realizations"]:
        M, point = entry["fold"], fractions(entry["x"])
        covering = write_out(CyclicLift(program.graph, M, [k for row in entry["shifts"] for k in row]))
        copies = [int(k) + (s < k % 1 * M) for k in point for s in range(M)]
        assert list(covering.average(copies)) == point and oracles.feasible(
            covering.lift_program(program), copies
        )
    for claim in certificate["claims"]:
        key, drop = claim["statement"], claim["dropped"]
        if "root" in claim and key.startswith("theorem"):
            assert (
                prove(case, claim["root"], claim["t"], statement=key, drop=drop).verdict == claim["verdict"]
            )
        else:
            result = check(case, key, drop=drop)[0]
            assert result.verdict == claim["verdict"]
        if "margin" in claim:
            assert str(case.c) == claim["margin"]["c"]
        for run in claim["runs"]:
            confirm_run(program, certificate["realizations"][run["realization"]], run, optima)


def confirm_run(program, lift, run, optima):
    """Unfold the skinny tree and redo the exchange, with the literal algorithm's values."""
    x, M = [Fraction(k) for k in lift["x"]], lift["fold"]
    assert oracles.objective(program, x) == oracles.objective(program, optima[0])
    shift = {
        (j, v): k for j, row in enumerate(program.rows) for v, k in zip(row, lift["shifts"][j], strict=True)
    }

    def lifted(v, sheet):
        return int(x[v]) + (sheet % M < x[v] % 1 * M)

    def unfold(index, v, above, z, sheet, move, layers):
        assert move * (lifted(v, sheet) - z) > 0
        branches = run["nodes"][index]
        assert [b["row"] for b in branches] == [j for j in program.graph.columns[v] if j != above and layers]
        weights = [move * program.sense * program.w[v]]
        for branch in branches:
            j, kept = branch["row"], branch["kept"]
            zs = dict(zip([u for u in program.rows[j] if u != v], branch["z"], strict=True))
            sheets = {u: sheet + shift[j, v] - shift[j, u] for u in zs}
            assert all(
                oracles.satisfied(program, z + sum(zs.values()) + k, j) for k in (0, 0 if kept else move)
            )
            assert kept or all(move * (zs[u] - lifted(u, sheets[u])) <= 0 for u in zs)
            if kept:
                u = kept["variable"]
                weights += unfold(kept["node"], u, j, zs[u], sheets[u], -move, layers - 1)
        return weights

    weights = unfold(0, run["root"], None, run["beta"], run["sheet"], run["sign"], run["t"])
    assert (len(weights), sum(weights)) == (run["skinny_variables"], Fraction(run["gain"]))
    mu = oracles.literal_mu(program, run["t"])[run["root"]]
    assert program.sense * (mu[run["beta"] + run["sign"]] - mu[run["beta"]]) >= sum(weights) >= 0


CASES = {
    "proof": lambda: prove(example("triangle"), 0, 2),
    "covering proof": lambda: prove(example("triangle-cover"), 1, 3, form="shared"),
    "proof with X = 2": lambda: prove(example("b-matching"), 3, 1),
    "convergence": lambda: prove(
        Program("packing", [[0, 1], [0, 1]], w=[2, 1]), 1, 6, statement="theorem-17"
    ),
    "every t": lambda: check(example("own-term"), ["corollary-6", "definition-16", "converse"]),
    "as printed": lambda: check(example("own-term"), "lemma-13-as-printed"),
    "tie": lambda: check(example("tie"), "corollary-6-as-printed"),
    "fractional b": lambda: check(example("fractional-b"), ["theorem-4", "theorem-9"], drop="integral-b"),
    "degree": lambda: check(example("repeated-row"), ["theorem-17", "observation-18"], drop="column-degree"),
    "boundary": lambda: check(example("interior-triangle"), "observation-19", drop="boundary"),
}


@pytest.mark.parametrize("name", CASES)
def test_every_change_that_makes_it_false_is_rejected(examined, name):
    certificate = certify(CASES[name]())
    confirm(certificate)
    statuses = []
    for path, value in changes(certificate):
        mutant = changed(certificate, path, value)
        statuses.append(examined(mutant)[0])
        if statuses[-1] == 0:
            try:
                confirm(mutant)
            except Exception as error:
                raise AssertionError(f"accepted with {path} = {value}") from error
    assert statuses.count(0) < len(statuses) / 3
