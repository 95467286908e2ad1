"""Variants of min-sum side by side: each variable's estimate at each t, beside the LP's optimum."""

from collections.abc import Iterator, Sequence
from itertools import product

from matplotlib.axes import Axes

from toolkit.draw.canvas.lettering import Names, width
from toolkit.draw.canvas.numerals import equals, numeral
from toolkit.draw.canvas.page import GUTTER, NATURAL, Page, Panel
from toolkit.draw.canvas.painting import show
from toolkit.draw.canvas.sketch import Box, Sketch, Text, paragraph, stacked, with_notes
from toolkit.draw.canvas.style import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, PAPER, SMALL, YELLOW, Pen
from toolkit.draw.parts.outcomes import Outcome, optimum_for, outcome
from toolkit.lp import OptimalFace
from toolkit.minsum import Trace
from toolkit.minsum.decision import require_iterations
from toolkit.minsum.variant import STANDARD
from toolkit.support.errors import InputError
from toolkit.support.phrases import counted

_CELL, _DEFAULT_T, _MAX_TRACES = 9, 9, 26
_GRID = Pen(FAINT, 0.3)


def draw_variants(
    traces: Sequence[Trace],
    face: OptimalFace,
    t: int | None = None,
    *,
    ax: Axes | None = None,
    page: Page = NATURAL,
) -> Axes:
    """A panel for each trace: the estimates up to `t`, the LP's optimum, and how the run ends.

    Parameters
    ----------
    traces : sequence of Trace
        Of one program, each under its own variant. Of a large program, a few variables are shown.
    face : OptimalFace
    t : int, optional
        By default 9, or fewer if that lets panels share a line. The ending is decided for every t.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> from proofs_check.statements import Case
    >>> from toolkit import example
    >>> from toolkit.minsum import Variant, trace
    >>> case = Case(example("k23"))
    >>> ax = draw_variants([case.trace, trace(case.program, variant=Variant(damping="1/2"))], case.face)
    >>> "an optimum from $t = 2$" in [text.get_text() for text in ax.texts]
    True
    """
    program = face.program
    if not 1 <= len(traces) <= _MAX_TRACES or any(trace.program != program for trace in traces):
        raise InputError(f"the figure takes 1 to {_MAX_TRACES} traces, of the program of the optimal face")
    require_iterations(t or 0)
    if t is not None and _CELL * t > page.room:
        raise page.too_narrow(_CELL * min(t, 10**6) + 50)
    unsure = _astray(traces, face) if program.n > 12 else []
    order = list(dict.fromkeys([*unsure, *range(program.n)]))
    endings = [_ending(trace, face) for trace in traces]

    def layouts() -> Iterator[list[Panel]]:
        counts = dict.fromkeys(min(program.n, most) for most in (12, 6, 3))
        for count, abreast in product(counts, (2, 3)):
            variables = sorted(order[:count])
            names = Names(program, variables)
            cell = max(_CELL, *(width(str(program.X[v]), SMALL) + 3 for v in variables))
            aside = max(width(names[v], SMALL) + width(numeral(face.optimum.x[v]), SMALL) for v in variables)
            fitting = int(((page.room + GUTTER) / abreast - GUTTER - aside - 17) / cell) - 1
            last = max(min(fitting, _DEFAULT_T), 5) if t is None else t
            cut = f"Shown are {count} of {counted(program.n, 'variable')}." if count < program.n else ""
            note = (
                "A cell is the estimate after $t$ iterations: dark if positive, yellow if chosen from a "
                f"tie. {cut}"
            )
            panels = []
            for trace, (words, colour) in zip(traces, endings, strict=True):
                grid = _grid(trace, face, variables, names, last, cell)
                whole = stacked(
                    [grid, paragraph(words, max(grid.extent.width, 80), SMALL, colour)], 3, centred=True
                )
                title = "the paper's algorithm" if trace.variant == STANDARD else trace.variant.describe()
                panels.append(Panel(with_notes(whole, note.strip(), names.key), title[0].upper() + title[1:]))
            yield panels

    return show("Variants of min-sum on one instance.", layouts(), page, ax)


def _astray(traces: Sequence[Trace], face: OptimalFace) -> list[int]:
    """The variables on which some variant is not right in the limit."""
    cycles = [trace.limit.cycle for trace in traces if trace.covers_every_t]
    judged = [(cycle, optimum_for(cycle, face.optimum)) for cycle in cycles]
    return [
        v for v in range(face.program.n) if any(outcome(*pair, v) is not Outcome.RIGHT for pair in judged)
    ]


def _ending(trace: Trace, face: OptimalFace) -> tuple[str, str]:
    """What becomes of the estimate, and the colour to say it in."""
    if not trace.covers_every_t:
        return f"undecided up to $t{equals(trace.last)}$", MUTED
    limit, program = trace.limit, trace.program
    if trace.converged_from is None:
        return "oscillates for ever", INK
    since = f"from $t{equals(trace.converged_from)}$"
    if not limit.even.feasible:
        return f"infeasible {since}", INK
    if program.value(limit.even.estimate) == face.optimum.value:
        return f"an optimum {since}", GREEN
    return f"not the LP's optimum {since}", INK


def _grid(
    trace: Trace, face: OptimalFace, variables: list[int], names: Names, last: int, cell: float
) -> Sketch:
    sketch, optimum = Sketch(), face.optimum.x
    wide = max(cell, *(width(numeral(optimum[v]), SMALL) + 3 for v in variables))
    right = cell * (last + 0.5) + 5 + wide / 2
    sketch.add(
        Text(complex(-cell / 2 - 3, -_CELL), "$t$", SMALL, MUTED, "right"),
        Text(right - _CELL * 1j, "LP", SMALL, BLUE),
    )
    for t in range(0, last + 1, 1 if last < 10 else 5):
        sketch.add(Text(cell * t - _CELL * 1j, str(t), SMALL, MUTED))
    for i, v in enumerate(variables):
        y = _CELL * 1j * i
        sketch.add(Text(y - cell / 2 - 3, names[v], SMALL, align="right"))
        _cell(sketch, right + y, wide, numeral(optimum[v]), BLUE if optimum[v] else PAPER)
        for t in range(last + 1 if trace.covers_every_t else min(last, trace.last) + 1):
            row = trace.row(t)
            value, tied = trace.estimates[row, v], trace.low[row, v] < trace.high[row, v]
            _cell(sketch, cell * t + y, cell, str(value), YELLOW if tied else ORANGE if value else PAPER)
    return sketch


def _cell(sketch: Sketch, at: complex, wide: float, label: str, fill: str) -> None:
    colour = PAPER if fill in (BLUE, ORANGE) else MUTED if fill == PAPER else INK
    sketch.add(Box(at, wide, _CELL, fill, _GRID), Text(at, label, SMALL, colour))
