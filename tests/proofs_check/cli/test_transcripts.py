"""What the proofs say, word for word. To accept a change, rerun with MINSUM_REWRITE=1 and read the diff."""

import os
from pathlib import Path

import pytest

COMMANDS = {
    "packing": "prove b-matching --root 0 -t 2",
    "covering": "prove fano --root 0 -t 3",
    "shared": "prove k4 --root 0 -t 21",
    "path": "prove four-cycle --root 1 --statement theorem-17",
    "fractional": "check triangle --steps",
    "integral": "check own-term --steps",
}


@pytest.mark.parametrize("name", COMMANDS)
def test_transcript(minsum, name):
    stored = Path(__file__).parent / "transcripts" / f"{name}.txt"
    printed = f"$ minsum {COMMANDS[name]}\n{minsum(*COMMANDS[name].split()).stdout}"
    if os.environ.get("MINSUM_REWRITE"):
        stored.write_text(printed, encoding="utf-8")
    assert printed == stored.read_text(encoding="utf-8")
