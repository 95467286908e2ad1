"""What users wrote against a release, and stored with it, keeps working. `record.py` made the folder."""

import json
import pkgutil
import runpy
import shutil
from pathlib import Path

import pytest

from proofs_check.certificates import verify_certificate
from tests.release import record
from toolkit import example
from toolkit.formats import read

STORED = Path(__file__).parent / "0.1.0"
SURFACE = [json.loads(line) for line in (STORED / "surface.jsonl").read_text(encoding="utf-8").splitlines()]


def recorded(part):
    return {key: value for kind, key, value in SURFACE if kind == part}


@pytest.fixture
def among_the_files(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "files"))


def broken_calls(before, now):
    """The parameters by which a call that was right has become wrong."""
    # Only the library passes a parameter with an underscore, so it alone calls such a constructor.
    if any(name.startswith("_") for name, _, _ in before):
        return []
    places, positions = (
        [name for name, by_place, _ in now if by_place],
        [name for name, by_place, _ in before if by_place],
    )
    moved = [name for i, name in enumerate(positions) if places[i : i + 1] != [name]]
    gone = {name for name, _, _ in before} - {name for name, _, _ in now}
    needed = {name for name, _, required in now if required} - {
        name for name, _, required in before if required
    }
    return sorted({*moved, *gone, *needed})


def test_a_changed_signature_is_noticed():
    before = record.parameters(lambda a, b=1, *, c=2: None)
    assert broken_calls(before, record.parameters(lambda a, b=1, c=2, *, d=3: None)) == []
    assert broken_calls(before, record.parameters(lambda a, *, b=1, d: None)) == ["b", "c", "d"]


def test_every_public_name_takes_the_calls_that_it_took():
    broken = {}
    for name, before in recorded("names").items():
        module, _, attribute = name.partition(":")
        assert attribute in pkgutil.resolve_name(module).__all__
        now = record.describe(pkgutil.resolve_name(name))
        broken[name] = broken_calls(before.get("parameters", []), now.get("parameters", []))
        for member, parameters in before.get("members", {}).items():
            if member not in now["members"]:
                broken[f"{name}.{member}"] = ["is gone"]
            elif parameters:
                broken[f"{name}.{member}"] = broken_calls(parameters, now["members"][member])
    assert {name: faults for name, faults in broken.items() if faults} == {}


def test_every_flag_is_still_there():
    now = record.flags()
    assert [
        (name, flag) for name, flags in recorded("flags").items() for flag in flags if flag not in now[name]
    ] == []


@pytest.mark.parametrize("command", recorded("keys"))
def test_every_json_key_is_still_there(command, among_the_files):
    assert set(recorded("keys")[command]) - record.printed_keys(command) == set()


@pytest.mark.filterwarnings("ignore::toolkit.formats.FormatWarning")
def test_a_script_still_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(Path(__file__).parent / "script.py"))
    assert (tmp_path / "report.html").stat().st_size > 1000


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("packing", "b-matching"),
        ("covering", "fano"),
        ("fractional", "fractional-b"),
        ("named", "les-miserables"),
    ],
)
def test_instances_open_whole(file, name):
    program = read(STORED / f"{file}.json")
    assert (program, program.names, program.row_names) == (
        example(name),
        example(name).names,
        example(name).row_names,
    )


@pytest.mark.parametrize("path", sorted(STORED.glob("*.certificate.json")), ids=lambda path: path.name)
def test_certificates_verify(path):
    assert verify_certificate(path)


@pytest.mark.parametrize("command", [c for c in record.WRITERS if "--state " in c])
def test_search_states_resume(command, among_the_files):
    resumed, fresh = (
        json.loads(record.run(f"{c} --json").stdout) for c in (command, command.split(" --state")[0])
    )
    keys = ("examined", "applicable", "counterexamples", "smallest")
    assert [resumed[key] for key in keys] == [fresh[key] for key in keys]
