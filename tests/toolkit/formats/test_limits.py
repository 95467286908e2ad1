"""Past a limit, a file is refused before it can fill a gigabyte."""

import bz2
import gzip
import json
import lzma
import os
import subprocess
import sys

import pytest

from tests.toolkit.formats.samples import LP, MPS, SAMPLES

HUGE = 10**12
ONES = b"1 1\n" * 2**20
PAST_A_LIMIT = {
    "vertices.col": f"p edge {HUGE} 1\ne 1 2\n",
    "unlisted.col": "p edge 19000000 1\ne 1 2\n",
    "digits.col": f"p edge {'9' * 5000} 1\ne 1 2\n",
    "weight.col": "p edge 2 1\ne 1 2\nn 1 1e999999999\n",
    "vertices.graph": f"{HUGE} 1\n2\n1\n",
    "vertices.s6": ":~~~~~~~~\n",
    "vertices.mtx": f"%%MatrixMarket matrix coordinate pattern symmetric\n{HUGE} {HUGE} 1\n2 1\n",
    "nesting.gml": "graph [ " + "a [ " * 10**5,
    "nesting.graphml": "<graphml>" + "<a>" * 10**5,
    "columns.txt": f"1 {HUGE}\n1 1 1\n1\n1\n",
    "bound.lp": LP.replace("a <= 1", f"a <= {HUGE}"),
    "implied.lp": f"max\n x\nst\n x <= {HUGE}\nend\n",
    "weight.lp": LP.replace("0.1", "1e999999999"),
    "weight.mps": MPS.replace("0.1", "1e-999999999"),
    "weight.json": SAMPLES["json"].text.replace("0.1", "1e999999999"),
    "digits.json": SAMPLES["json"].text.replace("0.1", "9" * 10**6),
    "bound.json": f'{{"kind": "packing", "rows": [[0]], "X": {HUGE}}}',
    "index.json": '{"kind": "packing", "rows": [[19999999]]}',
    "nesting.json": "[" * 10**6,
    # Streams may follow each other, so these unpack to two gigabytes without the cost of packing them.
    "long.gz": gzip.compress(ONES) * 500,
    "long.bz2": bz2.compress(ONES[: 2**18]) * 8000,
    "long.xz": lzma.compress(ONES, preset=0) * 500,
}

CAPPED = """
import json, pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
from toolkit import InputError
from toolkit.formats import read

messages = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    is_graph = path.suffix in (".col", ".graph", ".s6", ".mtx", ".gml", ".graphml")
    try:
        messages[path.name] = repr(read(path, problem="independent-set" if is_graph else None))
    except InputError as error:
        messages[path.name] = str(error).removeprefix(str(path))
print(json.dumps(messages))
"""


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces the cap")
    folder = tmp_path_factory.mktemp("limits")
    for name, data in PAST_A_LIMIT.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    # Each thread of numpy's BLAS reserves address space.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, env=environment)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_the_limit_is_named_under_a_memory_cap(messages, name):
    assert "limit" in messages[name]
