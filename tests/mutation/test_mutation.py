import os
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = """
class Box:
    @property
    def size(self):
        return 3


def unless(true, why):
    return None if true else why


def fault(loss):
    return unless(loss >= 0, "negative")


def count_down(k):
    while k:
        k -= 1


def unused():
    return 5
"""
TESTS = """
from sample import Box, count_down, fault


def test_all():
    assert Box().size == 3 and fault(0) is None and count_down(1) is None
"""


def test_a_check_that_no_test_sees_fail_is_found(tmp_path):
    pytest.importorskip("mutmut")
    (tmp_path / "sample.py").write_text(SOURCE)
    (tmp_path / "test_sample.py").write_text(TESTS)
    # The project's own conftest freezes the heap, which hides its functions from the collector.
    (tmp_path / "conftest.py").write_text("from tests.conftest import pytest_collection_finish\n")
    command = [sys.executable, "-m", "tests.mutation", "sample.py", "--tests", "test_sample.py"]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    output = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout
    assert "survived: sample.py:13: loss >= 0  ->  True" in output
    assert "in all: 10 mutants, 4 killed, 3 timed out, 2 survived, 1 not reached" in output
    assert (tmp_path / "sample.py").read_text() == SOURCE
