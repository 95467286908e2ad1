"""A user's code: a function of a case, or a file given as ``FILE.py`` or ``FILE.py:NAME``."""

import hashlib
import inspect
import sys
import traceback
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from proofs_check.search.claims.identity import digest, function_digest
from proofs_check.statements.user_files import split_name
from toolkit.support.errors import InputError, OverBudget

Answer = TypeVar("Answer")


class UserError(Exception):
    """The user's code raised an exception, or returned what it should not."""


def guarded(file: str | None, function: Callable[..., Answer], *arguments: Any) -> Answer:
    """Call a user's code. Whatever it raises, other than OverBudget, is a UserError at its line in `file`."""
    try:
        return function(*arguments)
    except OverBudget:
        raise
    except (Exception, SystemExit) as error:
        raise UserError(_described(error, file)) from error


def file_of(function: Callable[..., Any]) -> str | None:
    """Where a function was written, if it tells."""
    return getattr(getattr(function, "__code__", None), "co_filename", None)


class UserFile:
    """A Python file that has been run. It travels as its text, so a worker needs no copy of it.

    `wanted` is the NAME of ``FILE.py:NAME``, and `namespace` has what the file defines.
    """

    def __init__(self, text: str) -> None:
        self.path, self.wanted = split_name(text)
        try:
            self._source = Path(self.path).read_bytes()
        except OSError as error:
            raise InputError(f"{self.path}: cannot read: {error.strerror}") from None
        self._folder = str(Path(self.path).resolve().parent)
        self.namespace = self._run()

    def _run(self) -> dict[str, Any]:
        module = types.ModuleType(f"minsum_claim_{hashlib.sha256(self._source).hexdigest()[:16]}")
        module.__file__ = self.path
        # dataclasses look their module up by name.
        sys.modules[module.__name__] = module
        # As under `python FILE`, the modules beside it can be imported.
        if self._folder not in sys.path:
            sys.path.append(self._folder)
        try:
            exec(compile(self._source, self.path, "exec", dont_inherit=True), vars(module))
        except (Exception, SystemExit) as error:
            raise InputError(f"{self.path}: {_described(error, self.path)}") from None
        return vars(module)

    def functions(self) -> list[str]:
        """The names of the public functions that the file itself defines."""
        return [
            name
            for name, value in self.namespace.items()
            if inspect.isfunction(value) and value.__module__ == self.namespace["__name__"] and name[0] != "_"
        ]

    def digest(self, name: str) -> str:
        """Changes with the text, and with the name of what is taken from it."""
        return digest(name.encode() + b"\n" + self._source)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "namespace"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A file that a worker cannot run is one clear failure, not an error on every instance.
        self.namespace = self._run()


class Function:
    """A user's function of a case."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function, self.file = function, file_of(function)
        self.name: str = getattr(function, "__name__", type(function).__name__)

    def __call__(self, case: Any) -> Any:
        return guarded(self.file, self.function, case)

    @property
    def identity(self) -> str:
        """What tells this function from any other, in a state file."""
        return f"the function with {function_digest(self.function)}"


class FileFunction:
    """The function that a file is asked for, or else the one called `usual`, or else its only one."""

    def __init__(self, file: UserFile, usual: str) -> None:
        self._file, self._attribute = file, file.wanted or _default(file, usual)
        self.file, self.name = file.path, f"{file.path}:{self._attribute}"
        function = file.namespace.get(self._attribute)
        if not callable(function):
            raise InputError(f"{file.path} has no function {self._attribute}(case)")
        try:
            inspect.signature(function).bind(None)
        except (TypeError, ValueError):
            raise InputError(f"{self.name} must take one argument, the case") from None

    def __call__(self, case: Any) -> Any:
        return guarded(self.file, self._file.namespace[self._attribute], case)

    @property
    def identity(self) -> str:
        """What tells this function from any other, in a state file."""
        return f"the function with {self._file.digest(self._attribute)}"


def _default(file: UserFile, usual: str) -> str:
    own = file.functions()
    if usual in file.namespace or not own:
        return usual
    if len(own) > 1:
        raise InputError(
            f"{file.path} has no function {usual}; name one of its own, as in {file.path}:{own[0]}"
        )
    return own[0]


def _described(error: BaseException, file: str | None) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    where = f"line {lines[-1]}: " if lines else ""
    return f"{where}{type(error).__name__}: {error}".removesuffix(": ")[:1000]
