import pytest

from proofs_check.cli.draw import _KIND_HELP
from proofs_check.report import KINDS, figure
from toolkit import example
from toolkit.draw import caption, save
from toolkit.minsum import Variant


def test_the_help_lists_the_kinds():
    assert _KIND_HELP.replace(" or ", ", ").rstrip(".").split(", ") == list(KINDS)


@pytest.mark.parametrize(
    ("kind", "flags", "options"),
    [
        ("proof", ["--root", "x1", "-t", 1], {"root": 1, "t": 1}),
        ("lift", ["--fold", 2, "--as-graph"], {"fold": 2, "as_graph": True}),
        (
            "lift",
            ["--width", "6cm", "--font-size", 9, "--panel", "a", "--no-captions"],
            {"width": "6cm", "font_size": 9, "panel": "a", "captions": False},
        ),
        ("oscillation", ["--damping", "1/4", "-t", 5], {"variant": Variant(damping="1/4"), "t": 5}),
        ("phases", ["--weights", "a,1,1", "--range", "a=1..5"], {"weights": "a,1,1", "ranges": "a=1..5"}),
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
        ("tree k4 --damping 1/2 -o f.svg", 2, "takes no variant"),
        ("tree k4 --overlays -o f.tikz", 2, "for the kind proof"),
        ("tree k4 --width 3 -o f.svg", 2, "such as 8cm"),
        ("tree k4 --font-size 5 -o f.svg", 2, "from 7"),
        ("lift k4 --panel c -o f.svg", 2, "this figure has a, b"),
        ("oscillation k4 --panel b -o f.svg", 2, "this figure has a"),
        ("oscillation k4 --width 1in -o f.svg", 3, "needs a width of"),
        ("graph fano -o f.svg", 2, "kind factor-graph"),
        ("graph k4 --positions none.json -o f.svg", 2, "none.json: No such file"),
        ("phases k4 --weights a,1 -o f.svg", 2, "2 entries"),
        ("proof k4 --statement lemma-13 -o f.svg", 2, "no proof to draw"),
        ("proof tie --overlays -o f.png", 2, "one picture"),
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


def test_the_prose_that_is_left_out_is_printed_as_a_caption(minsum, tmp_path):
    result = minsum("draw", "proof", "triangle", "--no-captions", "--panel", "b", "-o", tmp_path / "f.tikz")
    offered, source = result.stdout.splitlines()[1], (tmp_path / "f.tikz").read_text()
    assert offered.startswith(r"\caption{") and "$y$ is valid on the lift" in offered
    assert source.startswith(f"% {offered}\n") and source.count("valid") == 1


def test_a_slide_that_holds_one_panel_says_so(minsum, tmp_path):
    result = minsum("draw", "proof", "b-matching", "--width", "slide", "-o", tmp_path / "f.svg")
    assert result.exit_code == 0 and "only panel a" in result.stderr


def test_overlays_are_the_pages_of_a_pdf(minsum, tmp_path):
    assert "7 steps" in minsum("draw", "proof", "tie", "--overlays", "-o", tmp_path / "f.pdf").stdout
    assert b"/Count 7" in (tmp_path / "f.pdf").read_bytes()


def test_positions_are_read_from_a_file(minsum, tmp_path):
    (tmp_path / "at.json").write_text('{"x0": [0, 0], "x1": [1, 0], "x2": [0, 2]}')
    minsum("draw", "graph", "triangle", "--positions", tmp_path / "at.json", "-o", tmp_path / "f.svg")
    save(
        figure("graph", example("triangle"), positions={0: (0, 0), 1: (1, 0), 2: (0, 2)}), tmp_path / "g.svg"
    )
    assert (tmp_path / "f.svg").read_bytes() == (tmp_path / "g.svg").read_bytes()
