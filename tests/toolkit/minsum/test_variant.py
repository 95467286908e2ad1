import json
import pickle
from fractions import Fraction

import numpy as np
import pytest

from tests.toolkit.minsum.literal_variants import some_variant
from toolkit import InputError, Program, example
from toolkit.minsum import Variant, run, tables, trace
from toolkit.minsum.departures import ASSUMPTIONS, MOST, departures
from toolkit.sampling import random_program


def test_a_variant_survives_every_way_of_storing_it():
    variants = [some_variant(random_program(seed, X=3), seed) for seed in range(60)]
    for variant in [Variant(), Variant(start="random", seed=7), *variants]:
        stored = json.loads(json.dumps(variant.to_dict()))
        copies = {eval(repr(variant)), Variant.from_dict(stored), pickle.loads(pickle.dumps(variant))}
        assert copies == {variant}


def test_numbers_are_read_exactly_and_a_variant_is_frozen():
    assert Variant(damping=0.1) == Variant(damping="1/10") == Variant(damping=Fraction(1, 10))
    assert Variant(start=np.array([[0, -1]])) == Variant(start=[[[0], "-1"]])
    with pytest.raises(AttributeError):
        Variant().damping = 1


def test_the_three_assumptions():
    def assumptions(**arguments):
        variant = Variant(**arguments)
        return variant.zero_start, variant.parallel, variant.undamped, variant.standard_messages

    assert assumptions() == assumptions(as_printed=True, start=[[0, 0]]) == (True, True, True, True)
    assert assumptions(start="random") == assumptions(start=[[0, 1]]) == (False, True, True, False)
    assert assumptions(schedule="sequential") == (True, False, True, False)
    assert assumptions(damping="1/2") == (True, True, False, False)


def test_words():
    assert Variant().describe() == "a zero start, parallel updates and no damping"
    assert Variant(True, start="random", seed=2, schedule="sequential", order=[1, 0]).describe() == (
        "a random start (seed 2), sweeps over the rows in the order (1, 0) and the decision as printed"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"damping": 1}, "at least 0 and less than 1, not 1"),
        ({"damping": "-1/2"}, "at least 0"),
        ({"damping": "half"}, "damping: 'half' is not a finite number"),
        ({"schedule": "serial"}, "'parallel' or 'sequential', not 'serial'"),
        ({"order": [0, 1]}, "only to the sequential schedule"),
        ({"schedule": "sequential", "order": [1, 1]}, "leaves out row 0"),
        ({"schedule": "sequential", "order": "01"}, "list of row indices"),
        ({"schedule": "sequential", "order": [0]}, "the order has 1 row, and the program has 2"),
        ({"seed": 3}, "only to a random start"),
        ({"start": "random", "seed": -1}, "whole number"),
        ({"start": "rand"}, "'zero', 'random' or a list for each row"),
        ({"start": [0, 0]}, "row 0: expected a list"),
        ({"start": [[0, 0], [0, "-inf"]]}, "row 1: '-inf' is not a finite number"),
        ({"start": [[0, 0]]}, "the start has 1 row, and the program has 2"),
        ({"start": [[0, 0], [0]]}, "row 1: 1 message for 2 variables"),
        ({"start": [[0, [1, 1, 1]], [0, 0]]}, "row 0: 3 slopes for x1, which has X = 2"),
        ({"start": [[0, [1, 0]], [0, 0]]}, "x1 is not convex, as its slopes fall from 1 to 0"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        trace(Program("covering", [[0, 1], [1, 2]], X=2), variant=Variant(**arguments))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "minsum-variant"),
        ({"version": 2}, "version 1, not 2"),
        ({"dampin": 0}, "did you mean 'damping'"),
        ({"as_printed": "no"}, "true or false"),
    ],
)
def test_refusals_of_stored_variants(change, message):
    with pytest.raises(InputError, match=message):
        Variant.from_dict(Variant().to_dict() | change)


def test_only_a_variant_is_taken_for_one():
    with pytest.raises(InputError, match="such as Variant"):
        run(example("tie"), 1, variant={"damping": 0.5})


def test_a_random_start_is_fixed_by_its_seed():
    def first_message(seed):
        execution = tables(
            Program("packing", [[0, 1]], w=2, X=2), 0, variant=Variant(start="random", seed=seed)
        )
        return [str(value) for value in execution.to_variable(0, 0)]

    assert first_message(0) == ["0", "-38/25", "-161/50"] != first_message(1)


@pytest.mark.parametrize("assumption", ASSUMPTIONS)
def test_departures_break_one_assumption_and_fit(assumption):
    for seed in range(40):
        program = random_program(seed, variables=7)
        variants = departures(program, assumption)
        assert len(set(variants)) == len(variants) <= MOST
        for variant in variants:
            variant.validate(program)
            kept = {
                "zero-start": variant.zero_start,
                "parallel": variant.parallel,
                "undamped": variant.undamped,
            }
            assert [name for name in kept if not kept[name]] == [assumption]


def test_departures_hold_every_order_of_four_rows():
    variants = departures(example("four-cycle"), "parallel")
    assert variants[0] == Variant(schedule="sequential") and len(variants) == 24
    with pytest.raises(InputError, match="zero-start, parallel, undamped"):
        departures(example("tie"), "boundary")
