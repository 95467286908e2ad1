"""The rows of a large JSON instance, parsed piece by piece: as Python lists they fill a gigabyte."""

import json
import re
from array import array
from itertools import accumulate, chain
from typing import NamedTuple

_PIECE = 1 << 20
_ROWS = re.compile(rb'[{,]\s*+"rows"\s*+:\s*+\[([\[\]\d,\s]*)\]')
_BLANKED = bytes.maketrans(b"[]0123456789,", b" " * 13)


class Rows(NamedTuple):
    """The arrays of a `FactorGraph`, and the text with its rows blanked so that positions stay."""

    start: "array[int]"
    variables: "array[int]"
    rest: bytes


def large_rows(data: bytes) -> Rows | None:
    """None unless the rows are long and plainly lists of indices; the ordinary way then names any fault."""
    found = _ROWS.search(data) if len(data) > _PIECE else None
    if not found or found.end(1) - found.start(1) <= _PIECE:
        return None
    (at, end), lengths, variables = found.span(1), array("i"), array("i")
    rest = [data[:at]]
    while at < end:
        stop = data.find(b"]", at + _PIECE, end) + 1 or end
        # Every piece but the first opens with a comma, so an empty row goes in front of it.
        later = at > found.start(1)
        try:
            rows = json.loads(b"[" + b"[]" * later + data[at:stop] + b"]")[later:]
            lengths.extend(map(len, rows))
            variables.extend(chain.from_iterable(rows))
        except (ValueError, TypeError, OverflowError, RecursionError):
            return None
        rest.append(data[at:stop].translate(_BLANKED))
        at = stop
    return Rows(array("q", accumulate(lengths, initial=0)), variables, b"".join([*rest, data[end:]]))
