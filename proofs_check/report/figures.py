"""Each kind of figure from an instance alone, with good defaults."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.axes import Axes

from proofs_check.report import choosing
from proofs_check.report.dependencies import draw_statements
from proofs_check.statements import PAPER, Case, Statement, check
from proofs_check.statements.budgets import BUDGET
from proofs_check.statements.case import as_case, midpoint
from proofs_check.statements.catalogue import Given, named
from proofs_check.statements.paper import MAIN_THEOREM
from toolkit import InputError, Program, draw
from toolkit.draw import Page
from toolkit.draw.canvas.style import NORMAL
from toolkit.draw.parts.plain_graph import Positions
from toolkit.lifts import realize
from toolkit.minsum import Variant
from toolkit.minsum.decision import require_iterations
from toolkit.trees import Hybrids, SharedHybrids, TreeDP, path_prefix_tree

#: What the kind "variants" sets side by side, before the instance's own variant.
_COMPARED = (Variant(), *(Variant(damping=D) for D in ("1/4", "1/2", "3/4")), Variant(schedule="sequential"))


def _graph(case: Case, t: int | None = None, **options: Any) -> Axes:
    return draw.draw_graph(case.trace, case.face, t, known_graph=case.graph, **options)


def _phases(
    case: Case,
    root: int | None = None,
    weights: str | Iterable[Any] | None = None,
    ranges: Any = None,
    **options: Any,
) -> Axes:
    # Regions need sympy and z3, which no other figure should wait for.
    from toolkit.weights import region

    if weights is None:
        weights = ["a" if v == (root or 0) else w for v, w in enumerate(case.program.w)]
    elif root is not None:
        raise InputError("give the weights, or the root whose weight is to vary, but not both")
    return draw.draw_phases(region(case.program, weights, ranges, budget=case.budget), **options)


def _factor_graph(case: Case, **options: Any) -> Axes:
    return draw.draw_factor_graph(case.program, **options)


def _lift(case: Case, fold: int = 3, **options: Any) -> Axes:
    return draw.draw_lift(case.program, fold, **options)


def _bit_flip(case: Case, **options: Any) -> Axes:
    return draw.draw_bit_flip(case.program, **options)


def _realization(case: Case, **options: Any) -> Axes:
    x = case.lp.x
    # An integral vertex is its own realization; between two optima there is something to see.
    if all(value.denominator == 1 for value in x) and not case.unique:
        x = midpoint(case)
    return draw.draw_realization(realize(case.program, x), **options)


def _tree(case: Case, root: int = 0, t: int | None = None, **options: Any) -> Axes:
    t = choosing.readable_depth(case, root) if t is None else t
    choosing.require_small_tree(case, root, t)
    return draw.draw_tree(TreeDP(path_prefix_tree(case.program, root, t)), **options)


def _hybrids(
    case: Case, root: int | None, t: int | None, statement: Given | None, skinny: int | None
) -> tuple[Hybrids | SharedHybrids, bool]:
    """The objects of a run that makes a good picture, and whether its proof follows a path."""
    theorem = MAIN_THEOREM[case.program.kind] if statement is None else _only(statement)
    along_path = bool(theorem.forward and theorem.forward.along_path)
    run = choosing.path_run(case, root, t) if along_path else choosing.readable_run(case, root, t, theorem)
    if run is None:
        raise InputError("no path can be built there; take another root, or a smaller t")
    if skinny:
        run = choosing.with_skinny_tree(case, theorem, run, skinny)
    if run.hybrids is None:
        raise InputError("the proof breaks before it builds its trees, so there is nothing to draw")
    return run.hybrids, along_path


def _only(given: Given) -> Statement:
    first, *others = named(given)
    if others:
        raise InputError("a figure shows the proof of one statement")
    return first


def _proof(
    case: Case,
    root: int | None = None,
    t: int | None = None,
    statement: Given | None = None,
    skinny: int | None = None,
    **options: Any,
) -> Axes:
    built, along_path = _hybrids(case, root, t, statement, skinny)
    if along_path:
        return draw.draw_path(built, case.c, **options)
    assert isinstance(built, Hybrids)
    return draw.draw_proof(built, **options)


def _oscillation(case: Case, **options: Any) -> Axes:
    return draw.draw_oscillation(case.trace, case.face, **options)


def _variants(case: Case, **options: Any) -> Axes:
    traces = [case.under(variant).trace for variant in dict.fromkeys([*_COMPARED, case.variant])]
    return draw.draw_variants(traces, case.face, **options)


def _convergence(
    case: Case, page: Page, root: int | None = None, t: int | None = None, **options: Any
) -> Axes:
    if unmet := choosing.PATH_THEOREM.unmet(case):
        raise InputError(
            f"the bound on the iterations needs {unmet}; the kind oscillation draws any instance"
        )
    run = choosing.path_run(case, root, t)
    if run is None and root is not None:
        raise InputError(f"no path can be built at {case.program.name(root)}; give no root, or a smaller t")
    if run:
        return draw.draw_convergence(case.trace, case.lp, case.c, run.hybrids, page=page, **options)
    reason = "the proof needs no path at that t, or none can be built within the budget"
    if page.panel == "a":
        raise InputError(f"there is no panel a: {reason}; try a small t")
    page.require_panel(2)
    ax = draw.draw_convergence(case.trace, case.lp, case.c, page=replace(page, panel=None), **options)
    if page.panel is None:
        warnings.warn(f"panel a is left out: {reason}; try a small t", draw.FigureWarning, stacklevel=3)
    return ax


def _statements(
    case: Case, statements: Iterable[Given] = PAPER, drop: Iterable[str] = (), **options: Any
) -> Axes:
    return draw_statements(check(case, statements, drop=drop), **options)


@dataclass(frozen=True)
class _Kind:
    draw: Callable[..., Axes]
    options: tuple[str, ...]


_KINDS = {
    "graph": _Kind(_graph, ("root", "t", "positions", "variant")),
    "phases": _Kind(_phases, ("root", "weights", "ranges")),
    "factor-graph": _Kind(_factor_graph, ("root",)),
    "lift": _Kind(_lift, ("root", "fold", "as_graph", "positions")),
    "bit-flip": _Kind(_bit_flip, ()),
    "realization": _Kind(_realization, ("root", "as_graph", "positions")),
    "tree": _Kind(_tree, ("root", "t")),
    "proof": _Kind(_proof, ("root", "t", "statement", "skinny")),
    "oscillation": _Kind(_oscillation, ("root", "t", "variant")),
    "variants": _Kind(_variants, ("t", "variant")),
    "convergence": _Kind(_convergence, ("root", "t")),
    "statements": _Kind(_statements, ("statements", "drop", "variant")),
}

#: The kinds that `figure` draws.
KINDS = tuple(_KINDS)


def require_options(kind: str, given: Iterable[str]) -> None:
    """Refuse a kind that does not exist, or an option that it does not take."""
    if kind not in _KINDS:
        raise InputError(f"no kind of figure {kind!r}; choose from {', '.join(KINDS)}")
    for option in given:
        if option not in _KINDS[kind].options:
            users = ", ".join(name for name, other in _KINDS.items() if option in other.options)
            raise InputError(f"the kind {kind} takes no {option}; that is for {users}")


def figure(
    kind: str,
    instance: Program | Case,
    *,
    root: int | str | None = None,
    t: int | None = None,
    fold: int | None = None,
    statements: Iterable[Given] | None = None,
    drop: Iterable[str] | None = None,
    statement: Given | None = None,
    skinny: int | None = None,
    variant: Variant | None = None,
    positions: Positions | None = None,
    as_graph: bool = False,
    weights: str | Iterable[Any] | None = None,
    ranges: Any = None,
    width: str | float | None = None,
    font_size: float = NORMAL,
    panel: str | None = None,
    captions: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Compute what a figure needs and draw it, as ``minsum draw`` does.

    Parameters
    ----------
    kind : one of `KINDS`
    instance : Program, or a Case
    root, t : a variable's index or name, and a number of iterations
        By default those that make a good picture. Without `t`, the kind "graph" shows the limit.
    fold : int
        Of the kind "lift".
    statements, drop
        Of the kind "statements", as for `check`.
    statement, skinny
        Of the kind "proof", as for `prove`.
    variant : Variant
        Of the kinds that show min-sum's run. A Case brings its own.
    positions : mapping
        A point (x, y) for each vertex of the graph, as networkx's layouts give them.
    as_graph : bool
        Draw a lift or a realization on the plain graph, and not on the factor graph.
    weights, ranges
        Of the kind "phases", as for `toolkit.weights.region`. By default only the weight of `root` varies.
    width, font_size, panel, captions
        As in `toolkit.draw.Page`. Every kind takes them.
    ax : matplotlib axes
        By default new ones, on a figure of the right size.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> from toolkit import example
    >>> ax = figure("oscillation", example("triangle"), root=2, width="column")
    >>> ax.get_ylabel(), round(float(ax.figure.get_figwidth()), 2)
    ('$x_{2}$', 3.3)
    """
    given: dict[str, Any] = {
        "root": root,
        "t": t,
        "fold": fold,
        "statements": statements,
        "drop": drop,
        "statement": statement,
        "skinny": skinny,
        "variant": variant,
        "positions": positions,
        "as_graph": as_graph or None,
        "weights": weights,
        "ranges": ranges,
    }
    given = {option: value for option, value in given.items() if value is not None}
    require_options(kind, given)
    page = Page(width, font_size, panel, captions)
    case = as_case(instance, BUDGET, given.pop("variant", None))
    require_iterations(t or 0)
    if root is not None:
        given["root"] = case.program.variable(root)
    return _KINDS[kind].draw(case, ax=ax, page=page, **given)


def proof_steps(
    instance: Program | Case,
    *,
    root: int | str | None = None,
    t: int | None = None,
    statement: Given | None = None,
    skinny: int | None = None,
    width: str | float | None = "slide",
    font_size: float = NORMAL,
    captions: bool = True,
) -> list[Axes]:
    """The kind "proof" one step at a time. `toolkit.draw.save` writes the steps as overlays of beamer.

    Parameters
    ----------
    instance, root, t, statement, skinny, width, font_size, captions
        As for `figure`, but the default width is a slide.

    Returns
    -------
    list of matplotlib axes
        Each on a figure of its own, and all of one size.

    Examples
    --------
    >>> from toolkit import example
    >>> len(proof_steps(example("b-matching")))
    7
    """
    page, case = Page(width, font_size, captions=captions), as_case(instance, BUDGET, None)
    require_iterations(t or 0)
    index = None if root is None else case.program.variable(root)
    built, along_path = _hybrids(case, index, t, statement, skinny)
    if along_path:
        return draw.draw_path_steps(built, case.c, page=page)
    assert isinstance(built, Hybrids)
    return draw.draw_proof_steps(built, page=page)
