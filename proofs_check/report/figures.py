"""Each kind of figure from an instance alone, with good defaults."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes

from proofs_check.report.choosing import path_run, readable_depth, readable_run, require_small_tree
from proofs_check.report.dependencies import draw_statements
from proofs_check.statements import PAPER, STATEMENTS, Case, check
from proofs_check.statements.case import midpoint
from toolkit import InputError, Program, draw
from toolkit.lifts import realize
from toolkit.minsum.decision import require_iterations
from toolkit.trees import Hybrids, TreeDP, path_prefix_tree


def _factor_graph(case: Case, ax: Axes | None, root: int = 0) -> Axes:
    return draw.draw_factor_graph(case.program, root, ax=ax)


def _lift(case: Case, ax: Axes | None, root: int = 0, fold: int = 3) -> Axes:
    return draw.draw_lift(case.program, fold, root, ax=ax)


def _bit_flip(case: Case, ax: Axes | None) -> Axes:
    return draw.draw_bit_flip(case.program, ax=ax)


def _realization(case: Case, ax: Axes | None, root: int | None = None) -> Axes:
    x = case.lp.x
    # An integral vertex is its own realization; between two optima there is something to see.
    if all(value.denominator == 1 for value in x) and not case.unique:
        x = midpoint(case)
    return draw.draw_realization(realize(case.program, x), root, ax=ax)


def _tree(case: Case, ax: Axes | None, root: int = 0, t: int | None = None) -> Axes:
    t = readable_depth(case, root) if t is None else t
    require_small_tree(case, root, t)
    return draw.draw_tree(TreeDP(path_prefix_tree(case.program, root, t)), ax=ax)


def _proof(case: Case, ax: Axes | None, root: int | None = None, t: int | None = None) -> Axes:
    built = readable_run(case, root, t).hybrids
    assert isinstance(built, Hybrids)
    return draw.draw_proof(built, ax=ax)


def _oscillation(case: Case, ax: Axes | None, root: int | None = None, t: int | None = None) -> Axes:
    return draw.draw_oscillation(case.trace, case.face, root, t, ax=ax)


def _convergence(case: Case, ax: Axes | None, root: int | None = None, t: int | None = None) -> Axes:
    if unmet := STATEMENTS["theorem-17"].unmet(case):
        raise InputError(f"Theorem 17 needs {unmet}; the kind oscillation draws any instance")
    run = path_run(case, root, t)
    if run is None and root is not None:
        raise InputError(f"no path can be built at {case.program.name(root)}; leave out --root, or lower -t")
    return draw.draw_convergence(case.trace, case.lp, case.c, run.hybrids if run else None, ax=ax)


def _statements(
    case: Case, ax: Axes | None, statements: Iterable[str] = PAPER, drop: Iterable[str] = ()
) -> Axes:
    return draw_statements(check(case, statements, drop=drop), ax=ax)


@dataclass(frozen=True)
class _Kind:
    draw: Callable[..., Axes]
    options: tuple[str, ...]


_KINDS = {
    "factor-graph": _Kind(_factor_graph, ("root",)),
    "lift": _Kind(_lift, ("root", "fold")),
    "bit-flip": _Kind(_bit_flip, ()),
    "realization": _Kind(_realization, ("root",)),
    "tree": _Kind(_tree, ("root", "t")),
    "proof": _Kind(_proof, ("root", "t")),
    "oscillation": _Kind(_oscillation, ("root", "t")),
    "convergence": _Kind(_convergence, ("root", "t")),
    "statements": _Kind(_statements, ("statements", "drop")),
}

#: The kinds that `figure` draws.
KINDS = tuple(_KINDS)


def figure(
    kind: str,
    instance: Program | Case,
    *,
    root: int | str | None = None,
    t: int | None = None,
    fold: int | None = None,
    statements: Iterable[str] | None = None,
    drop: Iterable[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Compute what a figure needs and draw it, as ``minsum draw`` does.

    Parameters
    ----------
    kind : one of `KINDS`
    instance : Program, or a Case
    root, t : the variable and the number of iterations; by default those that make a good picture
    fold : of the kind "lift"
    statements, drop : of the kind "statements", as for `check`
    ax : the axes to draw on; by default new ones of the right size

    Examples
    --------
    >>> from toolkit import example
    >>> figure("oscillation", example("triangle"), root=2).get_ylabel()
    '$x_{2}$'
    """
    if kind not in _KINDS:
        raise InputError(f"no kind of figure {kind!r}; choose from {', '.join(KINDS)}")
    case = instance if isinstance(instance, Case) else Case(instance)
    require_iterations(t or 0)
    root = None if root is None else case.program.variable(root)
    given: dict[str, Any] = {"root": root, "t": t, "fold": fold, "statements": statements, "drop": drop}
    given = {option: value for option, value in given.items() if value is not None}
    for option in given:
        if option not in _KINDS[kind].options:
            users = ", ".join(name for name, other in _KINDS.items() if option in other.options)
            raise InputError(f"the kind {kind} takes no {option}; that is for {users}")
    return _KINDS[kind].draw(case, ax, **given)
