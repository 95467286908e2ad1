"""A user's Python file, given as ``FILE.py`` or ``FILE.py:NAME``, and the errors that arise in it."""

import os
import runpy
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from toolkit import InputError, OverBudget


def split_name(text: str) -> tuple[str, str | None]:
    """The path and the name in ``FILE.py:NAME``."""
    path, _, name = text.rpartition(":")
    return (path, name) if path and name.isidentifier() and not os.path.exists(text) else (text, None)


def names_file(text: str) -> bool:
    """Whether `text` is meant as a file, and not as a mistyped name."""
    path = split_name(text)[0]
    return path.endswith(".py") or os.path.exists(path)


def run_file(path: str) -> dict[str, Any]:
    """The names that a file defines. It may import the files beside it."""
    if not os.path.isfile(path):
        raise InputError(f"{path}: no such file")
    sys.path.insert(0, folder := os.path.dirname(os.path.abspath(path)))
    try:
        with blaming([path]):
            return runpy.run_path(path, run_name="minsum_user_file")
    except SyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: SyntaxError: {error.msg}") from None
    except (OSError, ValueError) as error:
        raise error if isinstance(error, InputError) else InputError(f"{path}: {error}") from None
    finally:
        sys.path.remove(folder)


@contextmanager
def blaming(files: Iterable[str]) -> Iterator[None]:
    """Report an error raised in one of `files` by its line. What they print goes to standard error."""
    paths = {split_name(file)[0] for file in files}
    try:
        with redirect_stdout(sys.stderr):
            yield
    except OverBudget:
        raise
    except (Exception, SystemExit) as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in paths]
        if not frames:
            raise
        where = f"{frames[-1].filename}, line {frames[-1].lineno}"
        raise InputError(f"{where}: {type(error).__name__}: {error}"[:1000]) from None
