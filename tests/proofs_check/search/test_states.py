"""Stopping and resuming, also from the states that the first release wrote."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from proofs_check.search import Graphs, Interrupted, Matrices, Random, search
from proofs_check.search.claims.choosing import claim_of
from proofs_check.search.running.judging import Job
from toolkit import InputError
from toolkit.minsum import Variant
from toolkit.support import progress

RELEASE = Path(__file__).with_name("release_states")


def interrupted(claim, space, reports, **options):
    def listener(task, done, total):
        nonlocal reports
        reports -= "a second" in task
        if not reports:
            reports = -1
            raise KeyboardInterrupt

    with progress.listening(listener), pytest.raises(Interrupted) as caught:
        search(claim, space, workers=1, **options)
    return caught.value.outcome


def test_an_interrupted_search_resumes_to_the_same_outcome(tmp_path):
    space, options = Random(samples=250), {"maximize": "settled-at", "state": tmp_path / "state"}
    first, second = (interrupted("converse", space, 1, **options) for _ in range(2))
    whole = search("converse", space, maximize="settled-at", workers=1)
    assert 0 < first.examined < second.examined < whole.examined
    assert not second.exhausted
    assert search("converse", space, workers=1, **options) == whole
    assert search("converse", space, workers=1, **options) == whole


def test_a_search_that_stopped_at_a_find_resumes_at_that_find(tmp_path):
    first, again = (search("corollary-6-as-printed", state=tmp_path / "state") for _ in range(2))
    assert first == again
    assert again.counterexamples == 1


@pytest.mark.parametrize(
    "change",
    [
        {"claim": "theorem-7"},
        {"drop": "integral-b"},
        {"all": True},
        {"max_iterations": 50},
        {"variant": Variant(damping="1/2")},
        {"maximize": "tightness"},
        {"space": Graphs("clique", [b"Bw"], weights=2)},
        {"space": Graphs("clique", [b"BW"])},
    ],
)
def test_the_state_of_another_search_is_refused_and_kept(change, tmp_path):
    options = {"claim": "theorem-4", "space": Graphs("clique", [b"Bw"]), "state": tmp_path / "state"}
    search(**options)
    saved = options["state"].read_bytes()
    with pytest.raises(InputError, match="another search"):
        search(**options | change)
    assert options["state"].read_bytes() == saved


def test_the_state_of_another_function_is_refused(tmp_path):
    def below(limit):
        return lambda case: case.lp.value < limit

    assert all(search(below(100), Matrices(1, 1), state=tmp_path / "state").exhausted for _ in range(2))
    with pytest.raises(InputError, match="another search"):
        search(below(2), Matrices(1, 1), state=tmp_path / "state")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda state: json.dumps(state)[:-9], "damaged"),
        (lambda state: json.dumps(state | {"blocks": 0}), "damaged"),
        (lambda state: json.dumps(state | {"version": 3}), "version 3"),
        (lambda state: "[1]", "not the state"),
    ],
)
def test_a_spoiled_state_is_refused(spoil, message, tmp_path):
    path = tmp_path / "state"
    search("theorem-4", Matrices(1, 1), state=path)
    path.write_text(spoil(json.loads(path.read_text())))
    with pytest.raises(InputError, match=message):
        search("theorem-4", Matrices(1, 1), state=path)


def files_in(folder):
    folder.mkdir(exist_ok=True)
    return {name: folder / name for name in ("table", "finds", "state")}


def test_the_table_and_the_finds_are_the_same_after_a_resume(tmp_path):
    # A task ends in the middle of a structure, whose row must still come once.
    space = Graphs("independent-set", [b"DFw", b"Bw", b"DFw"], weights="1..6")
    claim = lambda case: sum(case.program.w) % 7 != 0  # noqa: E731
    whole, parts = files_in(tmp_path / "whole"), files_in(tmp_path / "parts")
    expected = search(claim, space, workers=1, **whole)
    for _ in range(3):
        assert not interrupted(claim, space, 1, **parts).exhausted
        for name in ("table", "finds"):
            # What a kill leaves behind after the last saved state.
            with parts[name].open("a") as stream:
                stream.write("half a li")
    for _ in range(2):
        assert search(claim, space, workers=1, **parts) == expected
        assert all(parts[name].read_bytes() == whole[name].read_bytes() for name in ("table", "finds"))
    assert len(whole["table"].read_text().splitlines()) == 1 + 3
    assert len(whole["finds"].read_text().splitlines()) == expected.counterexamples > 0


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda files: files["finds"].write_text("mine"), "not as the search left it"),
        (lambda files: files["table"].unlink(), "cannot go on writing"),
        (lambda files: files.pop("table"), "which wrote the table and the finds"),
    ],
)
def test_a_search_does_not_go_on_without_what_it_wrote(spoil, message, tmp_path):
    files, space = files_in(tmp_path), Graphs("independent-set", [b"DFw"])
    search("converse", space, **files)
    spoil(files)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match=message):
        search("converse", space, **files)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.fixture
def resumed(tmp_path, monkeypatch):
    """The outcomes from a stored state and from the start, and the blocks that the first did not judge."""
    judged, call = [], Job.__call__
    monkeypatch.setattr(Job, "__call__", lambda job, task: judged.extend(task.blocks) or call(job, task))

    def resume(name, claim, space, **options):
        state = shutil.copy(RELEASE / name, tmp_path)
        outcome = search(claim, space, state=state, workers=1, **options)
        after_the_state = len(judged)
        fresh = search(claim, space, workers=1, **options)
        assert json.loads(Path(state).read_text())["version"] == 2
        assert search(claim, space, state=state, workers=1, **options) == outcome
        return outcome, fresh, len(judged) - 2 * after_the_state

    return resume


@pytest.mark.parametrize(
    ("name", "claim", "space", "options"),
    [
        (
            "batch.json",
            "converse",
            Graphs("independent-set", vertices="5..6", connected=True, weights="1..2"),
            {"all": True, "max_iterations": 12},
        ),
        ("conjecture.json", RELEASE / "conjecture.py", Matrices(2), {"all": True}),
        ("random.json", "converse", Random(samples=120, seed=2, vertices="3..5"), {"maximize": "settled-at"}),
    ],
)
def test_a_state_of_version_1_goes_on_where_it_stopped(resumed, name, claim, space, options):
    outcome, fresh, spared = resumed(name, claim, space, **options)
    assert outcome == fresh
    assert spared == json.loads((RELEASE / name).read_text())["blocks"] > 0


def test_what_version_1_passed_on_a_sample_is_judged_again(resumed):
    space = Matrices(2, 1, weights="0..1", b=1, X=1)
    with pytest.warns(UserWarning, match="judged again"):
        outcome, fresh, spared = resumed("sampled.json", "lemma-13-as-printed", space, all=True, budget=50)
    assert (outcome, spared) == (fresh, 0)
    assert outcome.undecided == outcome.examined - outcome.counterexamples > 0


def test_what_version_1_passed_of_a_true_statement_is_kept_as_sampled(resumed):
    with pytest.warns(UserWarning, match="count as sampled"):
        outcome, fresh, spared = resumed(
            "proved.json", "lemma-13", Matrices(2, 2, weights="1..2", b=1, X=1), all=True
        )
    assert spared > 0
    assert outcome.sampled >= 52
    assert replace(outcome, sampled=fresh.sampled, tallies=fresh.tallies) == fresh


def test_the_default_spaces_and_blocks_are_those_of_version_1():
    for line in (RELEASE / "defaults.txt").read_text().splitlines():
        name, block, space = line.split(" | ")
        statement, *drop = name.split(" --drop ")
        claim = claim_of(statement, drop)
        assert (claim.identity, claim.pace.block, str(Matrices(**claim.defaults))) == (
            name,
            int(block),
            space,
        )
