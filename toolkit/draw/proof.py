"""The exchange argument of Theorem 4, as one figure or step by step."""

import warnings
from collections.abc import Iterator

from matplotlib.axes import Axes

from toolkit.draw.canvas.page import GUTTER, NATURAL, SLIDE, FigureWarning, Page, Panel
from toolkit.draw.canvas.painting import show, show_steps
from toolkit.draw.parts import captions
from toolkit.draw.parts.exchange import ExchangePictures
from toolkit.draw.parts.pruning import depths
from toolkit.draw.parts.stage import Stage
from toolkit.support.errors import InputError
from toolkit.trees import Hybrids

_SUBJECT = "The exchange argument."
_Y = r"The hybrid $y$ moves $\tilde{x}$ one step towards $z$"
_THETA = r"The hybrid $\theta$ moves $z$ one step towards $\tilde{x}$"


def draw_proof(hybrids: Hybrids, *, ax: Axes | None = None, page: Page = NATURAL) -> Axes:
    """(a) The ball with its layers, alternating tree and skinny tree; (b, c) the hybrids y and theta.

    A ball that is too large to read is cut, the skinny tree last. Where the page is too low for all three
    panels, as a slide is, only the first is drawn, with a `FigureWarning`.

    Parameters
    ----------
    hybrids : Hybrids
        From an explicit run of a proof.
    ax : matplotlib axes, optional
        By default new ones, on a figure of the right size.
    page : Page
        The width and font size to lay it out for, the one panel to draw, and whether to draw the prose.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> from proofs_check.statements import prove
    >>> from toolkit import example
    >>> hybrids = prove(example("triangle"), root=0, t=2).runs[0].hybrids
    >>> draw_proof(hybrids, page=Page("column", panel="b")).texts[0].get_text()[:14]
    'The hybrid $y$'
    """
    _require_explicit(hybrids)

    def layouts() -> Iterator[list[Panel]]:
        cuts = [ExchangePictures(hybrids, page, depth) for depth in depths(hybrids.ball.tree)]
        # A lone panel is better cut than missing. Three are not worth less than two layers under the root.
        least = 0 if page.panel else min(cuts[0].depth, 4)
        yield from (_panels(pictures, page) for pictures in cuts if pictures.depth >= least)
        if page.panel is None and page.is_low:
            advice = "draw the others one panel at a time, or the proof in steps"
            warnings.warn(f"a {page.width} holds only panel a; {advice}", FigureWarning, stacklevel=2)
            yield from ([_ball(pictures)] for pictures in cuts)

    return show(_SUBJECT, layouts(), page, ax)


def draw_proof_steps(hybrids: Hybrids, *, page: Page = SLIDE) -> list[Axes]:
    """The argument in seven pictures of one size, which `save` writes as overlays of beamer.

    Parameters
    ----------
    hybrids : Hybrids
        From an explicit run of a proof.
    page : Page
        By default a slide.

    Returns
    -------
    list of matplotlib axes
        The ball, z, the layers, the alternating tree, the skinny tree, y and theta.

    Examples
    --------
    >>> from proofs_check.statements import prove
    >>> from toolkit import example
    >>> len(draw_proof_steps(prove(example("triangle"), root=0, t=2).runs[0].hybrids))
    7
    """
    _require_explicit(hybrids)

    def steps(pictures: ExchangePictures) -> list[Panel]:
        stages = [Panel(pictures.ball(stage), *captions.of_stage(hybrids, stage)) for stage in Stage]
        return [*stages, *_hybrids(pictures, page.room)]

    cuts = (ExchangePictures(hybrids, page, depth) for depth in depths(hybrids.ball.tree))
    return show_steps(_SUBJECT, map(steps, cuts), page)


def _require_explicit(hybrids: Hybrids) -> None:
    if not isinstance(hybrids, Hybrids):
        raise InputError("only a run whose tree is written out can be drawn; prove with form='explicit'")


def _panels(pictures: ExchangePictures, page: Page) -> list[Panel]:
    if not (page.narrow or page.panel):
        return [_ball(pictures), *_hybrids(pictures, (page.room - GUTTER) / 2)]
    # Half a column is too narrow for prose.
    alone = page.captions and not page.is_low
    return [_ball(pictures), *(panel._replace(alone=alone) for panel in _hybrids(pictures, page.room))]


def _ball(pictures: ExchangePictures) -> Panel:
    return Panel(
        pictures.ball(), "Two assignments on one ball", captions.setting(pictures.hybrids), alone=True
    )


def _hybrids(pictures: ExchangePictures, room: float) -> list[Panel]:
    built = pictures.hybrids
    ending = f"{captions.moral(built, 'theta')} {captions.conclusion(built)}".strip()
    return [
        Panel(pictures.hybrid("y", room), _Y, captions.moral(built, "y")),
        Panel(pictures.hybrid("theta", room), _THETA, ending),
    ]
