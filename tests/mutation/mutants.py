"""The mutants of a file: mutmut's operators, and four that make a check unable to fail."""

import gc
import types
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

# Its other operators change wording, or put None where it can only crash.
_KINDS = {"number", "name", "assignment.augmented", "operator.unary", "keyword", "operator", "if_expression"}
_CHECK = m.Call(func=m.Name("require") | m.Name("unless"))
_GUARD = m.Expr(
    m.Call(func=m.Name(m.MatchRegex("_?require_.*")) | m.Attribute(attr=m.Name(m.MatchRegex("require_.*"))))
)
_WORDING = m.OneOf(
    m.FormattedString(),
    m.Raise(),
    m.Annotation(),
    m.Decorator(),
    m.Parameters(),
    m.Arg(keyword=m.Name("notes") | m.Name("cites")),
    m.Call(func=m.Attribute(value=m.Name("progress"))),
    m.FunctionDef(name=m.Name(m.MatchRegex("_+repr_.*"))),
)


@dataclass(frozen=True)
class Mutant:
    """The text `old` at the offset `start` of a file, replaced by `new`. Its `key` survives other edits."""

    path: Path
    function: str
    lines: range
    start: int
    old: str
    new: str
    key: str

    def __str__(self):
        old, new = (" ".join(text.split()) for text in (self.old, self.new))
        return f"{self.path}:{self.lines[0]}: {old}  ->  {new}"


def _changes(node):
    """Pairs of a part of `node` and what may replace it."""
    for kind, name, operator in mutation_operators:
        if name in _KINDS and isinstance(node, kind):
            yield from ((node, changed) for changed in operator(node))
    if m.matches(node, _CHECK):
        yield node.args[0].value, cst.Name("True")
    elif isinstance(node, cst.BooleanOperation):
        neutral = cst.Name("True" if isinstance(node.operator, cst.And) else "False")
        yield from ((node.left, neutral), (node.right, neutral))
    elif isinstance(node, cst.If):
        yield node.test, cst.Name("False")
    elif m.matches(node, _GUARD):
        yield node, cst.Pass()


def _inside_functions(node, function=None):
    if m.matches(node, _WORDING):
        return
    if function:
        yield node, function
    elif isinstance(node, cst.FunctionDef | cst.Lambda):
        function = node.name.value if isinstance(node, cst.FunctionDef) else "lambda"
    # Whether zip is strict changes nothing where the lengths agree.
    strict_zip = m.matches(
        node, m.Call(func=m.Name("zip"), args=[m.ZeroOrMore(), m.Arg(keyword=m.Name("strict"))])
    )
    for child in node.args[:-1] if strict_zip else node.children:
        yield from _inside_functions(child, function)


def mutants_of(path):
    """Every mutant of the bodies of a file's functions, properties included."""
    source = path.read_text(encoding="utf-8")
    wrapper, seen = MetadataWrapper(cst.parse_module(source)), Counter()
    spans, offsets = wrapper.resolve(PositionProvider), [0, 0]
    for line in source.splitlines(keepends=True):
        offsets.append(offsets[-1] + len(line))
    for node, function in _inside_functions(wrapper.module):
        for part, changed in _changes(node):
            first, last = spans[part].start, spans[part].end
            start, new = offsets[first.line] + first.column, wrapper.module.code_for_node(changed)
            old = source[start : offsets[last.line] + last.column]
            if isinstance(part, cst.ComparisonTarget):
                old = old.lstrip()
                start, new = source.index(old, start), new.lstrip()
            seen[key := f"{path} {function} {' '.join(old.split())} -> {' '.join(new.split())}"] += 1
            yield Mutant(
                path, function, range(first.line, last.line + 1), start, old, new, f"{key} {seen[key]}"
            )


def live_functions(path):
    """The functions that have been made from a file."""
    name = str(path.resolve())
    gc.unfreeze()  # get_objects leaves out what is frozen.
    return [f for f in gc.get_objects() if type(f) is types.FunctionType and f.__code__.co_filename == name]


def _codes(code):
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield constant
            yield from _codes(constant)


def plant(mutant, source, functions):
    """Give the `functions` of this process the mutant's code. No file is changed.

    This fails, and the mutant is invalid, if it changes which outer names a function uses.
    """
    text = source[: mutant.start] + mutant.new + source[mutant.start + len(mutant.old) :]
    codes = {}
    for code in _codes(compile(text, str(mutant.path.resolve()), "exec", dont_inherit=True)):
        codes.setdefault((code.co_qualname, code.co_firstlineno), []).append(code)
    for function in functions:
        old = function.__code__
        alike = codes.get((old.co_qualname, old.co_firstlineno), ())
        if len(alike) == 1 and old.co_firstlineno <= mutant.lines[0]:
            function.__code__ = alike[0]
