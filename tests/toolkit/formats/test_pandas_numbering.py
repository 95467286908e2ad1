"""pandas numbers rows and columns from 0, and in a small 0/1 matrix those numbers look like entries."""

import io
import warnings
from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd
import pytest

from toolkit import InputError
from toolkit.formats import read, to_matrix


@pytest.mark.parametrize("shape", [(1, 1), (1, 3), (3, 1), (2, 2)])
def test_a_matrix_is_read_rightly_or_with_a_note(shape):
    right = 0
    for bits, header, index in product(
        product((0, 1), repeat=shape[0] * shape[1]), (True, False), (True, False)
    ):
        A = np.reshape(bits, shape)
        text = pd.DataFrame(A).to_csv(header=header, index=index)
        with warnings.catch_warnings(record=True, action="always") as notes, suppress(InputError):
            same = to_matrix(read(io.StringIO(text), problem="packing"), sparse=False).tolist() == A.tolist()
            assert same or notes, text
            right += same
    assert right >= 2**A.size
