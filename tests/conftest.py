import gc
import json
import os
from pathlib import Path

import pytest
from hypothesis import settings
from typer.testing import CliRunner

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Figures and proofs are many small objects, and each full collection would walk every library too."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 20)


@pytest.fixture(scope="session")
def corpus():
    """The folder of public instances."""
    if not os.environ.get("MINSUM_CORPUS"):
        pytest.skip("MINSUM_CORPUS is not set")
    return Path(os.environ["MINSUM_CORPUS"])


@pytest.fixture
def minsum():
    """Run the command line in this process. With --json, the result's `json` is the parsed answer."""
    from proofs_check.cli.app import app

    def run(*arguments, input=None):
        result = CliRunner().invoke(app, [str(a) for a in arguments], input=input, catch_exceptions=False)
        if "--json" in arguments and result.stdout:
            result.json = json.loads(result.stdout)
        return result

    return run
