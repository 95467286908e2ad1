import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from tests import oracles
from toolkit import EXAMPLES, InputError, Program, example
from toolkit.sampling import random_program
from toolkit.support.files import replacing, write_atomically


def test_numbers_are_read_exactly():
    program = Program("packing", [[0, 1]], b="3/2", w=[0.1, Decimal("3e20"), 2**53 + 1, np.int8(-2)])
    assert program.w == (Fraction(1, 10), 3 * 10**20, 2**53 + 1, -2)
    assert (program.n, program.integral_b, program.graph.columns) == (4, False, ((0,), (0,), (), ()))


def test_a_decimal_is_read_as_fractions_reads_it():
    rng = np.random.default_rng(0)
    doubles = np.append(rng.standard_normal(300) * 10.0 ** rng.integers(-300, 300, 300), [-0.0, 5e-324])
    written = [*map(str, doubles), ".5", "5.", "+1E3", "-0e-7", "1." + "3" * 100]
    assert Program("packing", [], w=written).w == tuple(map(Fraction, written))
    assert Program("packing", [], w=doubles).w == tuple(map(Fraction, written[: len(doubles)]))
    assert Program("packing", [], w=np.array([0.1], dtype=np.float32)).w == (Fraction(1, 10),)


def test_a_program_is_immutable():
    program = example("triangle")
    with pytest.raises(AttributeError):
        program.w = (0, 0, 0)
    with pytest.raises(ValueError, match="read-only"):
        program.graph.edge_variable[0] = 2


@pytest.mark.parametrize("seed", range(40))
def test_complement_repr_and_pickle(seed):
    program = random_program(seed, variables=3, fractional_b=seed % 2)
    other = program.complement()
    assert other.kind != program.kind and other.complement() == program
    mirrored = {
        tuple(most - k for most, k in zip(program.X, x, strict=True)) for x in oracles.vertices(program)
    }
    assert mirrored == set(oracles.vertices(other))
    assert eval(repr(program)) == pickle.loads(pickle.dumps(program)) == program


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("matching", [[0]]), "kind must be"),
        (("packing", [[0]], -1), "row 0: b = -1 is negative"),
        (("covering", [[0], []]), "row 1: the cover is infeasible"),
        (("packing", [[0], [-1]]), "row 1: index -1 is out of range"),
        (("packing", [[0.5]]), "row 0: '0.5' is not a variable index"),
        (("packing", [[0]], [1, 1]), "b has 2 entries for 1 row"),
        (("packing", [[0]], 1, float("inf")), "w: 'inf' is not a finite number"),
        (("packing", [[0]], 1, "1e999999999"), "limit of 4000 digits"),
        (("packing", [[0]], 1, 1, 10**12), "X of variable 0"),
        (("packing", []), "1 to 20,000,000 variables"),
    ],
)
def test_bad_programs(arguments, message):
    with pytest.raises(InputError, match=message):
        Program(*arguments)


def test_variables_by_name_or_index():
    program = example("les-miserables")
    assert program.variable(program.name(7)) == program.variable("7") == 7
    with pytest.raises(InputError, match=r"0\.\.253"):
        program.variable("nobody")
    with pytest.raises(InputError, match="did you mean 'Valjean-Javert'"):
        program.variable("valjean-javret")
    for key in (1.5, None, -1, 254):
        with pytest.raises(InputError, match="no variable"):
            program.variable(key)
    with pytest.raises(InputError, match=next(iter(EXAMPLES))):
        example("nothing")


def test_a_failed_write_loses_nothing(tmp_path):
    write_atomically(path := tmp_path / "kept", "old")
    with pytest.raises(KeyError), replacing(path) as stream:
        stream.write(b"half")
        raise KeyError
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
