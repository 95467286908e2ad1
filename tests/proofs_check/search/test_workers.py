"""Real processes, and a real dask cluster on loopback."""

import json
import os
import shlex
import signal
import socket
import subprocess
import sys
import time

import pytest

from proofs_check.search import Graphs, Random, search
from proofs_check.search.running import workers
from toolkit import InputError, MinsumError
from toolkit.support import progress

SPACE = Random(samples=300, seed=3)
CLAIM = """
import os, pathlib

def claim(case):
    marker = pathlib.Path({marker!r})
    if os.getpid() != {parent} and case.program.n == 6 and not marker.exists():
        {mark}
        os._exit(1)
    return case.limit.converges if case.unique else None
"""


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(workers, "_ALONE", -1)


def deadly_claim(folder, mark="marker.touch()"):
    """A claim that takes down the worker that runs it: once, or without the mark always."""
    path = folder / "deadly.py"
    path.write_text(CLAIM.format(marker=str(folder / "died"), parent=os.getpid(), mark=mark))
    return path


@pytest.mark.parametrize("everything", [False, True])
def test_the_outcome_does_not_depend_on_the_workers(everything):
    alone, together = (
        search("theorem-17", SPACE, drop="boundary", all=everything, workers=count) for count in (1, 3)
    )
    assert alone == together
    assert alone.verdict == "refuted"


def test_a_process_that_dies_is_replaced(tmp_path):
    claim = deadly_claim(tmp_path)
    assert search(claim, SPACE, all=True, workers=2) == search(claim, SPACE, all=True, workers=1)
    assert (tmp_path / "died").exists()


def test_a_claim_that_always_crashes_ends_the_search(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "_RESTARTS", 0)
    with pytest.raises(MinsumError, match="keep dying"):
        search(deadly_claim(tmp_path, mark=""), SPACE, all=True, workers=2)


def test_a_claim_that_cannot_travel_runs_on_one_core():
    with socket.socket() as unpicklable, pytest.warns(UserWarning, match="one core"):
        assert search(lambda case: unpicklable is not None, Random(samples=100), workers=2).verdict == "holds"


def test_a_bad_line_that_was_read_ahead_does_not_hide_an_earlier_find():
    lines = [b"A_"] * 150 + [b"DFw", b"not a graph"]
    assert search("converse", Graphs("independent-set", lines), workers=2).examined == 151
    with pytest.raises(InputError, match="line 152"):
        search("converse", Graphs("independent-set", lines), all=True, workers=1)


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
def test_ctrl_c_and_a_kill_lose_nothing_and_count_nothing_twice(tmp_path):
    state, gate = tmp_path / "state", tmp_path / "gate"
    # Until the gate opens, the search crawls and cannot finish before it is stopped.
    (tmp_path / "slow.py").write_text(
        "import os, time\n"
        "def claim(case):\n"
        f"    if not os.path.exists({str(gate)!r}) and case.program.w[0] == 1:\n"
        "        time.sleep(0.0015)\n"
        "    return case.program.w != (2, 3, 1, 1)\n"
    )
    options = shlex.split(
        "--random mixed --samples 1000 --kind packing --all --workers 2 --json --state state"
    )
    command = [
        sys.executable,
        "-c",
        "from proofs_check.cli import main; main()",
        "search",
        "slow.py",
        *options,
    ]
    done = 0
    for stop in (signal.SIGINT, signal.SIGKILL):
        with subprocess.Popen(
            command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process:
            while not state.exists() or json.loads(state.read_text())["blocks"] <= done + 100:
                assert process.poll() is None
                time.sleep(0.02)
            process.send_signal(stop)
            # The workers share these pipes, so this returns only once they have ended too.
            output, errors = process.communicate()
        done = json.loads(state.read_text())["blocks"]
        assert done < 1000
        assert b"Traceback" not in errors
        assert stop == signal.SIGKILL or json.loads(output)["exhausted"] is False
    gate.touch()
    space = Random(samples=1000, kind="packing")
    resumed = search(tmp_path / "slow.py", space, all=True, workers=1, state=state)
    vectors = [w for block in space.blocks(100) for w in block.listed]
    assert (resumed.examined, resumed.counterexamples) == (len(vectors), vectors.count((2, 3, 1, 1)))
    assert resumed.exhausted


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as local:
        yield local


def test_a_cluster_gives_the_same_outcome_and_reports_progress(cluster):
    tasks = []
    with progress.listening(lambda task, done, total: tasks.append(task)):
        remote = search("converse", SPACE, maximize="settled-at", scheduler=cluster.scheduler_address)
    assert remote == search("converse", SPACE, maximize="settled-at", workers=1)
    assert any("a second" in task for task in tasks)


def test_a_cluster_decides_real_weights_and_gives_the_same_table(cluster, tmp_path):
    space = Graphs("independent-set", [b"Bw", b"DFw", b"CF"], weights="real")
    remote = search("converse", space, table=tmp_path / "remote", scheduler=cluster.scheduler_address)
    assert remote == search("converse", space, table=tmp_path / "here", workers=1)
    assert (remote.counterexamples, remote.complete) == (1, True)
    assert (tmp_path / "remote").read_text() == (tmp_path / "here").read_text()


def test_a_cluster_survives_a_worker_that_is_killed_midway(cluster, tmp_path):
    claim = deadly_claim(tmp_path)
    remote = search(claim, SPACE, all=True, scheduler=cluster.scheduler_address)
    assert (tmp_path / "died").exists()
    assert remote == search(claim, SPACE, all=True, workers=1)


def test_a_claim_that_the_cluster_cannot_load_is_one_message(cluster, tmp_path):
    path = tmp_path / "local.py"
    path.write_text(f"import os\nassert os.getpid() == {os.getpid()}\ndef claim(case): return True\n")
    with pytest.raises(InputError, match=r"cannot load the search.*line 2"):
        search(path, scheduler=cluster.scheduler_address)


def test_a_scheduler_that_does_not_answer_is_one_message():
    dask = pytest.importorskip("dask")
    with socket.socket() as unused, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no dask scheduler"):
            search("converse", scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")
