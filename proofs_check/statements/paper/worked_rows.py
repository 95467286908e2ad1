"""Why y and theta are valid, told on one row of each kind. This explains, and checks nothing."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from toolkit import Program
from toolkit.support.phrases import at_least, number, plus
from toolkit.trees import Hybrids, SharedHybrids

Hybrid = Literal["y", "theta"]


class _Moved(NamedTuple):
    """A variable of the skinny tree, with the steps that y and theta make there."""

    variable: int
    y: int
    theta: int


class _Row(NamedTuple):
    """A constraint of the skinny tree, with its loads under x~ and z."""

    row: int
    depth: int
    parent: _Moved
    child: _Moved | None
    x: int
    z: int


def worked_rows(built: Hybrids | SharedHybrids, hybrid: Hybrid, heading: str) -> tuple[str, ...]:
    """`heading`, and a sentence for each kind of row that `hybrid` touches."""
    program, told = built.realization.program, dict[tuple[bool, int], str]()
    for row in _explicit_rows(built) if isinstance(built, Hybrids) else _shared_rows(built):
        change = sum(getattr(moved, hybrid) for moved in (row.parent, row.child) if moved)
        if (kind := (row.child is None, change)) not in told:
            told[kind] = _sentence(program, row, hybrid, change)
    sentences = list(told.values())
    if hybrid == "y" and (outside := _outside(built)):
        sentences.append(outside)
    return (heading, *sentences) if sentences else ()


def _sentence(program: Program, row: _Row, hybrid: Hybrid, change: int) -> str:
    name, allowed = program.name, _allowed(program, row.row)
    before, other, other_load = (row.x, "z", row.z) if hybrid == "y" else (row.z, "x~", row.x)
    moves = f"{hybrid} moves {name(row.parent.variable)} by {plus(getattr(row.parent, hybrid))}1"
    load = f"the load goes from {before} to {before + change}, {allowed}"
    where = f"{program.row_name(row.row)} at depth {row.depth}"
    if row.child and not change:
        return (
            f"{where} keeps a child: {moves} and {name(row.child.variable)} by "
            f"{plus(getattr(row.child, hybrid))}1, so the load stays {before}, {allowed}."
        )
    if row.child:
        return f"{where} keeps a child in L, which stays: {moves}, and {load}."
    if change != program.sense:
        return f"{where} keeps no child: {moves}, away from the bound, and {load}."
    return (
        f"{where} keeps no child: {moves}, towards the bound, and {load}. It had room: no child alternates, "
        f"so {hybrid} {at_least(-program.sense)} {other} on the whole row, and {other} is valid with load "
        f"{other_load}."
    )


def _allowed(program: Program, j: int) -> str:
    return f"which is at {'most' if program.sense > 0 else 'least'} b = {number(program.b[j])}"


def _explicit_rows(built: Hybrids) -> Iterator[_Row]:
    tree, kept, x, z = built.ball.tree, set(built.skinny), built.alternating.x, built.alternating.z

    def moved(p: int) -> _Moved:
        return _Moved(tree.vertex[p], built.y[p] - x[p], built.theta[p] - z[p])

    for q in (node for node in built.skinny if tree.depth[node] % 2):
        around = (tree.parent[q], *tree.children[q])
        child = next((moved(p) for p in tree.children[q] if p in kept), None)
        loads = sum(x[p] for p in around), sum(z[p] for p in around)
        yield _Row(tree.vertex[q] - tree.program.n, tree.depth[q], moved(tree.parent[q]), child, *loads)


def _shared_rows(built: SharedHybrids) -> Iterator[_Row]:
    row_of, seen = built.realization.program.graph.edge_row.item, set()
    for node, branches in built.branches.items():
        for edge, children, kept in branches:
            parent = _Moved(node.variable, built.y_move(node), built.move(node))
            child = kept and _Moved(kept.variable, built.y_move(kept), built.move(kept))
            # A path may have millions of rows, and only the first of each kind is told.
            if (kind := (parent[1:], child and child[1:])) not in seen:
                seen.add(kind)
                loads = sum(map(built.x, (node, *children))), sum(p.z for p in (node, *children))
                yield _Row(row_of(edge), node.depth + 1, parent, child, *loads)


def _outside(built: Hybrids | SharedHybrids) -> str | None:
    """A row just outside the ball, beside a leaf that y moves."""
    realization, program = built.realization, built.realization.program
    for v, arrival, copy, move in _leaves(built):
        for edge, row in program.graph.incidence[v]:
            if move and edge != arrival:
                around = realization.lift.neighbours((row, realization.lift.cross(edge, copy)))
                load, j = sum(realization.value(*lifted) for lifted in around), row - program.n
                return (
                    f"{program.row_name(j)} lies just outside the ball, where z says nothing. y moves its "
                    f"leaf {program.name(v)} by {plus(move)}1, away from the bound. That alone takes the "
                    f"load from {load} to {load + move}, {_allowed(program, j)}."
                )
    return None


def _leaves(built: Hybrids | SharedHybrids) -> Iterator[tuple[int, int, int, int]]:
    """The skinny tree's variables at depth 2t: each with the edge above it, its copy, and y's move."""
    if isinstance(built, SharedHybrids):
        last = (node for node in built.branches if node.depth == 2 * built.t)
        yield from ((node.variable, node.edge, node.sheet, built.y_move(node)) for node in last)
        return
    tree, ball = built.ball.tree, built.ball
    for p in (node for node in built.skinny if tree.depth[node] == 2 * tree.t):
        yield (
            tree.vertex[p],
            tree.edge[p],
            ball.lift.ground(ball.image[p][1]),
            built.y[p] - built.alternating.x[p],
        )
