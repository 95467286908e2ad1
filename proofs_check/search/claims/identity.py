"""Digests of a user's code, by which a state file notices that the claim has changed."""

import dis
import hashlib
import inspect
import types
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any

from proofs_check.statements import Statement
from toolkit.support.errors import InputError

_OUR_PACKAGES = ("proofs_check", "toolkit")


def digest(content: bytes) -> str:
    """A name that changes with `content`."""
    return f"SHA-256 {hashlib.sha256(content).hexdigest()}"


def function_digest(function: Callable[..., Any]) -> str:
    """Changes with the function's code, the functions of its module that it uses, and plain values."""
    if not inspect.isfunction(function):
        raise InputError("to keep a state, give the claim as a plain function or in a file")
    return digest(repr(_essence(function, function.__module__, set())).encode(errors="replace"))


def statement_digest(statement: Statement) -> str:
    """Changes with the conclusion and the hypotheses."""
    tests = [statement.conclusion, *(hypothesis.failure for hypothesis in statement.hypotheses)]
    names = [(hypothesis.name, hypothesis.droppable) for hypothesis in statement.hypotheses]
    code = [_essence(test, _module_to_read(test), set()) for test in tests]
    return digest(repr((statement.id, statement.variant, names, code)).encode(errors="replace"))


def _module_to_read(test: Callable[..., Any]) -> str:
    """The module whose code counts. The toolkit's own functions are known by their names."""
    module = getattr(test.func if isinstance(test, partial) else test, "__module__", None) or ""
    return "" if module.partition(".")[0] in _OUR_PACKAGES else module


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
    if " at 0x" in repr(value) and is_dataclass(value):
        return _essence([getattr(value, field.name) for field in fields(value)], module, seen)
    if " at 0x" in repr(value) or inspect.isclass(value):
        raise InputError(f"a state cannot tell whether {repr(value)[:60]} changes; give the claim in a file")
    return repr(value)


def _names(code: types.CodeType) -> list[str]:
    """The global names that some code reads."""
    own = [op.argval for op in dis.get_instructions(code) if op.opname == "LOAD_GLOBAL"]
    return own + [name for k in code.co_consts if inspect.iscode(k) for name in _names(k)]
