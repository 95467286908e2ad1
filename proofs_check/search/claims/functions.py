"""A user's function of a case, given as it is or as ``FILE.py`` or ``FILE.py:NAME``."""

import dis
import hashlib
import inspect
import os
import sys
import traceback
import types
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from toolkit.support.errors import InputError, OverBudget


class UserError(Exception):
    """The user's function raised an exception, or returned what it should not."""


class Function:
    """Calls the function, and turns whatever it raises, other than OverBudget, into a UserError."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        self.name: str = getattr(function, "__name__", type(function).__name__)
        self.file = getattr(getattr(function, "__code__", None), "co_filename", None)

    def __call__(self, case: Any) -> Any:
        try:
            return self.function(case)
        except OverBudget:
            raise
        except (Exception, SystemExit) as error:
            raise UserError(_described(error, self.file)) from error

    @property
    def identity(self) -> str:
        """Changes with the function's code, the functions of its module that it uses, and plain values."""
        if not inspect.isfunction(self.function):
            raise InputError("to keep a state, give the claim as a plain function or in a file")
        return _named_by(
            repr(_essence(self.function, self.function.__module__, set())).encode(errors="replace")
        )


class FileFunction(Function):
    """It travels as the text of its file, so a worker needs no copy of that file."""

    def __init__(self, text: str, usual: str) -> None:
        """`text` is a path, with ``:NAME`` unless the function is called `usual` or is the only one."""
        self.file, name = _split(text)
        try:
            self._source = Path(self.file).read_bytes()
        except OSError as error:
            raise InputError(f"{self.file}: cannot read: {error.strerror}") from None
        self._folder = str(Path(self.file).resolve().parent)
        self._attribute = name or self._default(usual)
        self.name = f"{self.file}:{self._attribute}"
        if not callable(self.function):
            raise InputError(f"{self.file} has no function {self._attribute}(case)")
        try:
            inspect.signature(self.function).bind(None)
        except (TypeError, ValueError):
            raise InputError(f"{self.name} must take one argument, the case") from None

    def _default(self, usual: str) -> str:
        own = [
            name
            for name, value in vars(self._module).items()
            if inspect.isfunction(value) and value.__module__ == self._module.__name__ and name[0] != "_"
        ]
        if len(own) > 1 and not hasattr(self._module, usual):
            raise InputError(
                f"{self.file} has no function {usual}; name one of its own, as in {self.file}:{own[0]}"
            )
        return usual if hasattr(self._module, usual) or not own else own[0]

    @cached_property
    def _module(self) -> types.ModuleType:
        module = types.ModuleType(f"minsum_claim_{hashlib.sha256(self._source).hexdigest()[:16]}")
        module.__file__ = self.file
        # dataclasses look their module up by name.
        sys.modules[module.__name__] = module
        # As under `python FILE`, the modules beside it can be imported.
        if self._folder not in sys.path:
            sys.path.append(self._folder)
        try:
            exec(compile(self._source, str(self.file), "exec", dont_inherit=True), vars(module))
        except (Exception, SystemExit) as error:
            raise InputError(f"{self.file}: {_described(error, self.file)}") from None
        return module

    @cached_property
    def function(self) -> Any:  # type: ignore[override]
        return getattr(self._module, self._attribute, None)

    @property
    def identity(self) -> str:
        return _named_by(self._attribute.encode() + b"\n" + self._source)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("_module", "function")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A file that a worker cannot run is one clear failure, not an error on every instance.
        vars(self)["function"] = getattr(self._module, self._attribute)


def names_file(text: str) -> bool:
    """Whether `text` is meant as a file, and not as a mistyped name."""
    path = _split(text)[0]
    return path.endswith(".py") or os.path.exists(path)


def _essence(value: Any, module: str, seen: set[int]) -> Any:
    """What a function does, as nested plain data that is the same in every process."""
    if inspect.iscode(value):
        return value.co_code, value.co_names, [_essence(k, module, seen) for k in value.co_consts]
    if isinstance(value, set | frozenset):
        return sorted(repr(_essence(item, module, seen)) for item in value)
    if isinstance(value, list | tuple | dict):
        return [
            _essence(item, module, seen) for item in (value.items() if isinstance(value, dict) else value)
        ]
    if inspect.ismodule(value) or (callable(value) and getattr(value, "__module__", module) != module):
        if isinstance(value, partial):
            return _essence((value.func, value.args, value.keywords), module, seen)
        if hasattr(value, "__name__"):
            return getattr(value, "__module__", None), value.__name__
    if inspect.isfunction(value := inspect.unwrap(value)):
        if id(value) in seen:
            return value.__name__
        seen.add(id(value))
        used = [value.__globals__[name] for name in _names(value.__code__) if name in value.__globals__]
        held = [cell.cell_contents for cell in value.__closure__ or ()]
        return _essence((value.__code__, used, held, value.__defaults__, value.__kwdefaults__), module, seen)
    if " at 0x" in repr(value) or inspect.isclass(value):
        raise InputError(f"a state cannot tell whether {repr(value)[:60]} changes; give the claim in a file")
    return repr(value)


def _names(code: types.CodeType) -> list[str]:
    """The global names that some code reads."""
    own = [op.argval for op in dis.get_instructions(code) if op.opname == "LOAD_GLOBAL"]
    return own + [name for k in code.co_consts if inspect.iscode(k) for name in _names(k)]


def _named_by(content: bytes) -> str:
    return f"the function with SHA-256 {hashlib.sha256(content).hexdigest()}"


def _split(text: str) -> tuple[str, str | None]:
    """The path and the function's name in ``FILE.py:NAME``."""
    path, _, name = text.rpartition(":")
    return (path, name) if path and name.isidentifier() and not os.path.exists(text) else (text, None)


def _described(error: BaseException, file: str | None) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    where = f"line {lines[-1]}: " if lines else ""
    return f"{where}{type(error).__name__}: {error}".removesuffix(": ")[:1000]
