"""Every public function documents its parameters, its result and an example; every class its attributes."""

import dataclasses
import importlib
import inspect
import re
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString

API = (Path(__file__).parent.parent / "docs/api.md").read_text(encoding="utf-8")
MODULES = [importlib.import_module(name) for name in re.findall(r"^\| `([\w.]+)` \|", API, re.MULTILINE)]
PUBLIC = {f"{module.__name__}.{name}": getattr(module, name) for module in MODULES for name in module.__all__}


def documented(thing, *sections):
    parsed = NumpyDocString(inspect.getdoc(thing))
    entries = (entry.name or entry.type for section in sections for entry in parsed[section])
    return {name.strip(" *") for entry in entries for name in entry.split(",")}


@pytest.mark.parametrize("name", [name for name, thing in PUBLIC.items() if inspect.isfunction(thing)])
def test_a_function(name):
    function = PUBLIC[name]
    signature = inspect.signature(function)
    assert documented(function, "Parameters") == set(signature.parameters)
    assert documented(function, "Returns", "Yields") or signature.return_annotation in (None, "None")
    assert any(">>>" in line for line in NumpyDocString(inspect.getdoc(function))["Examples"])


@pytest.mark.parametrize("name", [name for name, thing in PUBLIC.items() if inspect.isclass(thing)])
def test_a_class(name):
    kind = PUBLIC[name]
    described = documented(kind, "Attributes", "Parameters")
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    assert [f.name for f in fields if f.name[0] != "_" and f.name not in described] == []
    assert described or issubclass(kind, BaseException)
