import pytest

from proofs_check.cli.draw import _KIND_HELP
from proofs_check.report import KINDS, figure
from toolkit import example
from toolkit.draw import caption, save


def test_the_help_lists_the_kinds():
    assert _KIND_HELP.replace(" or ", ", ").rstrip(".").split(", ") == list(KINDS)


@pytest.mark.parametrize(
    ("kind", "flags", "options"),
    [
        ("proof", ["--root", "x1", "-t", 1], {"root": 1, "t": 1}),
        ("lift", ["--fold", 2], {"fold": 2}),
        (
            "statements",
            ["--statement", "theorem-17", "--drop", "boundary"],
            {"statements": ["theorem-17"], "drop": ["boundary"]},
        ),
    ],
)
def test_the_command_writes_what_the_function_draws(minsum, tmp_path, kind, flags, options):
    path = tmp_path / "command.SVG"
    result = minsum("draw", kind, "interior-triangle", "-o", path, "--json", *flags)
    ax = figure(kind, example("interior-triangle"), **options)
    assert result.json == {"file": str(path), "kind": kind, "format": "svg", "caption": caption(ax)}
    save(ax, tmp_path / "function.svg")
    assert path.read_bytes() == (tmp_path / "function.svg").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("cat k4 -o f.svg", 2, "choose from graph"),
        ("tree k4 -o f.doc", 2, "must end in"),
        ("tree k4 -o missing/f.svg", 2, "cannot write"),
        ("tree k4 --root 9 -o f.svg", 2, "no variable"),
        ("tree k4 -t -1 -o f.svg", 2, "cannot be -1"),
        ("tree k4 --fold 2 -o f.svg", 2, "takes no fold"),
        ("lift k4 --fold 0 -o f.svg", 2, "at least 1"),
        ("bit-flip tie -o f.svg", 2, "no cycle"),
        ("proof fractional-b -o f.svg", 2, "integral-b"),
        ("proof own-term --root 1 -t 2 -o f.svg", 2, "nothing to prove at x1"),
        ("convergence k4 -o f.svg", 2, "column-degree"),
        ("tree k4 -t 40 -o f.svg", 3, "smaller t"),
        ("proof k4 -t 40 -o f.svg", 3, "smaller t"),
        ("proof triangle -t 9000 -o f.svg", 3, "smaller t"),
        ("oscillation four-cycle -t 9 --max-iterations 3 -o f.svg", 3, "--max-iterations"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(minsum, tmp_path, monkeypatch, arguments, status, message):
    monkeypatch.chdir(tmp_path)
    result = minsum("draw", *arguments.split())
    assert result.exit_code == status and message in result.stderr and result.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())
