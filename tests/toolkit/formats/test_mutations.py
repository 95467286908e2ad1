"""Damaged files give a program or one clear message, never another exception."""

import random
import re

import pytest

from tests.toolkit.formats.samples import SAMPLES, every_sample, parse, refusal
from toolkit import InputError, Program

PIECES = [
    *(bytes([k]) for k in b" \n\t\"'[]{}<>=:;,.+-*\\%#$01e~?\xff\x00"),
    *b"-1 1e999999999 1e-400 99999999999999999999 4294967296 1/0 nan inf 0.5 null true".split(),
    *b"RHS ENDATA End Bounds free node edge graph p n __dummy Constant".split(),
    *(text.encode() for text in "é²٣\u2028\u00a0\x1c"),
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 3)):
        parts = re.findall(rng.choice([rb"(?s).", rb"\w+|\W", rb".*\n|.+"]), data) or [b""]
        i, j = rng.randrange(len(parts)), rng.randrange(len(parts))
        match rng.randrange(6):
            case 0:
                del parts[i]
            case 1:
                del parts[i:]
            case 2:
                parts[i], parts[j] = parts[j], parts[i]
            case 3:
                parts.insert(i, parts[j])
            case 4:
                parts.insert(i, rng.choice(PIECES))
            case 5:
                parts[i] = rng.choice(PIECES)
        data = b"".join(parts)
    return data


@every_sample
def test_a_mutated_file_gives_a_program_or_a_message(sample):
    rng = random.Random(sample.text)
    for _ in range(400):
        data, format = mutated(sample.text.encode(), rng), rng.choice([None, sample.format])
        try:
            assert isinstance(parse(data, "input", format=format, problem=sample.problem), Program)
        except InputError as error:
            assert re.fullmatch(r"input: .{10,400}", str(error)), data


OPEN_ENDED = ("edgelist", "csv", "sparse6", "matrix", "adjlist", "pajek")


@pytest.mark.parametrize("key", [key for key in SAMPLES if key not in OPEN_ENDED])
def test_a_file_that_knows_its_length_is_refused_wherever_it_is_cut(key):
    format, text, problem, _ = SAMPLES[key]
    # A cut inside the last line of numbers can leave other numbers, which no reader can notice.
    end = text.rstrip().rfind("\n") + 2
    for length in range(end):
        assert refusal(text[:length], "input", format=format, problem=problem).startswith("input: ")
