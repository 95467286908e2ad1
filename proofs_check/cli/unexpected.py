"""Status 1 means refuted, so an error that nobody foresaw must not leave with it, as Python's would.

This file imports no library, because the error may be that a library does not load.
"""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

UNEXPECTED = 4
#: What a shell reports for a process that wrote to a closed pipe.
CLOSED_PIPE = 141


@contextmanager
def own_status(errors: tuple[type[Exception], ...] = (Exception,)) -> Iterator[None]:
    """Turn `errors` into one line and a status of their own."""
    try:
        yield
    except errors as error:
        if isinstance(error, BrokenPipeError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(CLOSED_PIPE)
        try:
            _report(error)
        finally:
            sys.exit(UNEXPECTED)


def _report(error: Exception) -> None:
    if os.environ.get("MINSUM_TRACEBACK"):
        traceback.print_exception(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = repr(str(error)[:300])[1:-1]
    place = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
    print(
        f"unexpected error: {type(error).__name__}: {cause} ({place}; MINSUM_TRACEBACK=1 shows more)",
        file=sys.stderr,
    )
