import os
import re
import subprocess
import sys
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from proofs_check.report import figure
from tests.pictures import MARKUP, awkward, compiled, needs_latex
from toolkit import InputError, example
from toolkit.draw import draw_factor_graph, save
from toolkit.draw.canvas import style
from toolkit.families import graph_program

SCRIPT = """
from proofs_check.report import figure
from toolkit import example
from toolkit.draw import save
for kind, suffixes in (("proof", "svg tex"), ("lift", "svg png"), ("convergence", "pdf")):
    ax = figure(kind, example("four-cycle"))
    for suffix in suffixes.split():
        save(ax, f"{kind}.{suffix}")
"""


def test_the_bytes_do_not_depend_on_the_run_or_on_matplotlibrc(tmp_path, monkeypatch):
    here, other = tmp_path / "here", tmp_path / "other"
    here.mkdir()
    other.mkdir()
    monkeypatch.chdir(here)
    exec(SCRIPT, {})
    (other / "matplotlibrc").write_text("font.size: 30\nlines.linewidth: 5\nsavefig.bbox: tight\n")
    environment = {**os.environ, "PYTHONHASHSEED": "random", "SOURCE_DATE_EPOCH": "222222222"}
    script = SCRIPT + "import sys; assert 'matplotlib.pyplot' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], cwd=other, env=environment, check=True)
    written = [{path.name: path.read_bytes() for path in folder.glob("*.*")} for folder in (here, other)]
    assert len(written[0]) == 5 and written[0] == written[1]
    assert written[0]["lift.png"].startswith(b"\x89PNG")
    assert (
        written[0]["convergence.pdf"].startswith(b"%PDF") and b"/Type3" not in written[0]["convergence.pdf"]
    )


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("kind", ["graph", "factor-graph", "lift", "tree", "oscillation", "convergence"])
def test_names_stay_text_in_svg_and_in_math_text(kind, tmp_path):
    ax = figure(kind, awkward(), **({"root": 1} if kind == "oscillation" else {}))
    save(ax, tmp_path / "f.svg")
    root = ElementTree.parse(tmp_path / "f.svg").getroot()
    tags = {element.tag.split("}")[1] for element in root.iter()}
    assert tags <= {"svg", "defs", "style", "g", "path", "use", "clipPath", "rect"}
    used = {element.get("{http://www.w3.org/1999/xlink}href") for element in root.iter()} - {None}
    assert used and used <= {f"#{element.get('id')}" for element in root.iter()}
    named = [text for text in (*ax.texts, ax.yaxis.label) if text.get_text() == MARKUP[1]]
    assert named and not any(text.get_parse_math() for text in named)


@needs_latex
def test_a_tex_file_compiles_alone(tmp_path):
    save(figure("proof", example("fano")), tmp_path / "proof.tex")
    assert "(1 page" in compiled(tmp_path / "proof.tex")


@pytest.mark.parametrize("kind", ["graph", "oscillation", "convergence"])
def test_what_a_user_adds_is_saved(kind, tmp_path):
    ax = figure(kind, example("four-cycle"), width="column")
    save(ax, tmp_path / "plain.png")
    ax.set_title("My title")
    ax.annotate("50% here", (0.5, 0.5), xycoords="axes fraction")
    ax.axhline(0.5, color="#123456")
    for name in ("f.svg", "f.tikz", "f.png"):
        save(ax, tmp_path / name)
    svg, tikz = (tmp_path / "f.svg").read_text(), (tmp_path / "f.tikz").read_text()
    assert "My title" in svg and "50% here" in svg and "#123456" in svg
    assert r"My\ title" in tikz and r"50\%\ here" in tikz and "{123456}" in tikz
    plain, titled = imread(tmp_path / "plain.png"), imread(tmp_path / "f.png")
    grown = len(titled) - len(plain)
    assert titled.shape[1] == plain.shape[1] and grown > 30
    assert titled[:5].min() == 1 > titled[:grown].min()


def test_matplotlibs_own_savefig_keeps_a_title_too(tmp_path):
    ax = draw_factor_graph(example("single"))
    ax.set_title("My title")
    ax.figure.savefig(tmp_path / "f.png", dpi=72)
    assert len(imread(tmp_path / "f.png")) > ax.figure.get_figheight() * 72 + 8


def test_a_heat_map_has_the_same_cells_in_tikz(tmp_path):
    ax = figure("oscillation", graph_program("matching", 14, [(i, i + 1) for i in range(13)]), t=3)
    save(ax, tmp_path / "f.tikz")
    source = (tmp_path / "f.tikz").read_text()
    orange = re.search(rf"\{{(\w+)\}}\{{HTML\}}\{{{style.ORANGE_MID[1:].upper()}\}}", source)[1]
    cells = re.findall(rf"fill={orange}\] \((.*),(.*)\) rectangle \((.*),(.*)\);", source)
    to_data = ax.transData.inverted().transform
    drawn = set()
    for corners in np.array(cells, dtype=float).reshape(-1, 2, 2) * ax.figure.dpi / 72:
        (left, top), (right, bottom) = np.sort(to_data(corners), axis=0) + 0.5
        drawn |= set(product(range(round(top) - 1, round(bottom) - 1), range(round(left), round(right))))
    assert drawn == set(map(tuple, np.argwhere(ax.images[0].get_array() == 2))) and drawn


def test_names_stay_text_in_tikz(tmp_path):
    save(draw_factor_graph(awkward()), tmp_path / "f.tikz")
    source = (tmp_path / "f.tikz").read_text()
    assert source.isascii() and r"\input" not in source and r"\frac" not in source
    assert r"\&\ 5\%\ \#" in source and r"\'{E}" in source and r"$\alpha$" in source


@pytest.mark.parametrize(("name", "message"), [("f.svg", "one picture"), ("f.gif", ".svg")])
def test_a_refusal_leaves_the_old_file(name, message, tmp_path):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=message):
        save([draw_factor_graph(example("single")) for _ in range(2)], tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_colours_that_meet_differ_in_lightness():
    def grey(colour):
        return sum(k * c for k, c in zip((0.299, 0.587, 0.114), to_rgb(colour), strict=True))

    heat = [grey(colour) for colour in (style.PAPER, style.SHADE, style.ORANGE_MID, style.BLUE)]
    assert all(heat[i] - heat[i + 1] > 0.1 for i in range(3))
    assert grey(style.WASH) - grey(style.YELLOW) > 0.1
    assert (
        min(grey(style.BLUE_TINT), grey(style.ORANGE_TINT)) - max(grey(style.BLUE), grey(style.ORANGE)) > 0.5
    )


def test_new_axes_show_in_a_notebook():
    assert ElementTree.fromstring(draw_factor_graph(example("single"))._repr_svg_()).tag.endswith("svg")
