"""The manual's examples run, and its tables agree with the code."""

import doctest
import importlib
import re
import shlex
from html import unescape
from pathlib import Path

import pytest

from proofs_check.cli.app import COMMANDS
from proofs_check.errata import errata
from proofs_check.statements import PAPER, STATEMENTS, prove
from toolkit import example

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "figures/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def table_rows(name):
    lines = [line for line in text(name).splitlines() if line.startswith("| ")]
    return [[unescape(cell).strip() for cell in line.split("|")[1:-1]] for line in lines]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_and_links(page, minsum, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for language, block in re.findall(r"^```(python|console)\n(.*?)^```", source, re.MULTILINE | re.DOTALL):
        if language == "python":
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples, clear_globs=False)
            assert outcome.attempted and not outcome.failed, block
            names = examples.globs
            continue
        for command, shown in re.findall(r"^\$ minsum (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
            printed = minsum(*shlex.split(command)).stdout
            shown = re.sub(r"\([\d.]+ s\)", "(... s)", shown)
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
    for link in re.findall(r"\]\((?!http|#)([^)#]+)", source):
        assert (page.parent / link).exists(), link


def test_the_api_page_lists_exactly_the_public_names():
    listed = {row[0].strip("`"): set(re.findall(r"`(\w+)`", row[1])) for row in table_rows("api.md")[1:]}
    assert listed == {name: set(importlib.import_module(name).__all__) for name in listed}
    folders = {f"{path.parts[-3]}.{path.parts[-2]}" for path in ROOT.glob("[tp]*/*/__init__.py")}
    assert folders - set(listed) == {"proofs_check.cli", "toolkit.support"}


def assert_defined(link):
    """A link is called by a name that its file defines."""
    name, path = re.fullmatch(r"\[(\w+)\]\((.*)\)", link).groups()
    assert re.search(rf"^(def |class )?{name}\b", text(path), re.MULTILINE), link


def test_the_map_of_the_paper():
    rows = table_rows("paper.md")
    items = [row for row in rows if re.fullmatch(r"[A-Z]\w+ \d+", row[0])]
    assert [int(row[0].split()[1]) for row in items] == list(range(1, 20))
    assert [row[2].strip("`") for row in items if "minsum" not in row[2]] == list(PAPER)
    for _, code, _, test in items:
        assert_defined(code)
        assert_defined(test)
    for s in STATEMENTS.values():
        assumes = ", ".join(h.name for h in s.hypotheses).replace(
            "zero-start, parallel, undamped", "the algorithm"
        )
        assert [f"`{s.id}`", s.wording, assumes] in rows


@pytest.mark.parametrize("theorem", ["4", "17"])
def test_each_step_is_one_link_away(theorem):
    rows = [row for row in table_rows("paper.md") if len(row) == 5 and row[2] in (theorem, "both")]
    (run,) = prove(example("four-cycle"), 0, statement=f"theorem-{theorem}").runs
    assert [row[0].strip("`") for row in rows] == [step.name for step in run.steps]
    assert all(step.cites for step in run.steps)
    for link in (cell for row in rows for cell in row[3:] if cell):
        assert_defined(link)


def test_every_command_and_erratum_is_documented():
    assert [name for name in COMMANDS if f"| `{name}" not in text("commands.md")] == []
    by_class = sorted(errata(), key=lambda erratum: erratum.kind)
    assert [row[:2] for row in table_rows("errata.md") if row[0] != "#"] == [
        [str(e.number), e.place] for e in by_class
    ]
