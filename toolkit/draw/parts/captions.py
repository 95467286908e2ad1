"""The sentences under the pictures, with a run's own numbers."""

from typing import Literal

from toolkit.draw.canvas.lettering import name, phrase, verbatim
from toolkit.draw.canvas.numerals import numeral, of_weights, relation
from toolkit.draw.parts.stage import Stage
from toolkit.minsum import Trace
from toolkit.minsum.decision import takes_high
from toolkit.minsum.variant import STANDARD
from toolkit.support.rationals import Extended
from toolkit.trees import Hybrids, SharedHybrids
from toolkit.trees.explicit_hybrids import loss, weight

Hybrid = Literal["y", "theta"]


def ending(trace: Trace) -> str:
    """Which algorithm ran, unless it is the paper's, and how the run ends."""
    clause = trace.describe()
    if trace.variant != STANDARD:
        return phrase(f"With {trace.variant.describe()}, {clause}.")
    return phrase(f"{clause[0].upper()}{clause[1:]}.")


def setting(built: Hybrids) -> str:
    """Where the two assignments on the ball come from."""
    return f"{_of_ball(built)} {_of_z(built)}"


def _of_ball(built: Hybrids) -> str:
    tree = built.ball.tree
    root, x = name(tree.program, tree.root), numeral(built.realization.average()[tree.root])
    return (
        f"An LP optimum $x$ gives the root {root} the value {x}. It is the average of an integral "
        rf"$\tilde{{x}}$ on a lift of girth above {4 * tree.t}, in which the ball of radius {2 * tree.t} is "
        f"min-sum's computation tree for $t = {tree.t}$."
    )


def _of_z(built: Hybrids) -> str:
    return (
        f"On that tree, $z$ is a best assignment among those with root value {built.alternating.z[0]}. "
        r"The aim is to move the root of $z$ one step towards $\tilde{x}$, and lose nothing."
    )


def of_stage(built: Hybrids, stage: Stage) -> tuple[str, str]:
    """The title and the prose of the step that adds a stage to the ball."""
    side = "below" if built.alternating.sign > 0 else "above"
    return {
        Stage.BALL: ("A ball in a lift is the computation tree", _of_ball(built)),
        Stage.Z: ("A second assignment, $z$", _of_z(built)),
        Stage.LAYERS: (
            "Even and odd layers",
            rf"At the root, $z$ is {side} $\tilde{{x}}$. Each layer of variables asks for the opposite of "
            "the layer above it.",
        ),
        Stage.ALTERNATING: (
            "The alternating tree",
            "It grows from the root through every variable at which the inequality of the layer holds.",
        ),
        Stage.SKINNY: (
            "The skinny tree",
            "Within the alternating tree, each variable keeps all its rows, and each row at most one child.",
        ),
    }[stage]


def moral(built: Hybrids, which: Hybrid) -> str:
    """What a hybrid shows."""
    if fault := built.y_violation() if which == "y" else built.theta_violation():
        return f"This hybrid is not valid: {' '.join(map(verbatim, fault.split()))}."
    return _of_y(built) if which == "y" else _of_theta(built)


def _of_y(built: Hybrids) -> str:
    tree, program = built.ball.tree, built.realization.program
    text = "In each row drawn, the two steps cancel. "
    if built.tally.childless:
        text = "In a row with a child, two steps cancel. One with none is eased or, as $z$ shows, has room. "
    if built.held:
        text += "The leaves $L$ would strain rows outside the ball, so they stay. "
    elif any(tree.depth[node] == 2 * tree.t for node in built.skinny):
        text += "By the parity of $t$, rows outside the ball are only eased. "
    first, second = ("even", "odd") if built.alternating.sign == program.sense else ("odd", "even")
    lost = loss(program, built.change)
    return text + (
        "So $y$ is valid on the lift, and its average cannot beat the optimum $x$. It loses "
        rf"$w(\mathrm{{{first}}}) - w(\mathrm{{{second}}}){of_weights(program).equals(lost)} "
        f"{relation(lost, 0)} 0$."
    )


def _of_theta(built: Hybrids) -> str:
    tree, program, z = built.ball.tree, built.realization.program, built.alternating.z
    old, new = tree.value(z), tree.value(built.theta)
    numerals = of_weights(program).apart(old, new)
    text = r"The opposite steps keep $\theta$ valid on the tree, and it gains what $y$ loses"
    text += ", less $w(L)$" if built.held else ""
    text += f": its {'value' if program.sense > 0 else 'cost'} is {numerals.numeral(new)}, "
    if numerals.confuses(old, new):
        text += f"{'above' if new > old else 'below'} that of $z$ by {numerals.numeral(abs(new - old))}."
    else:
        text += f"against {numerals.numeral(old)} for $z$."
    if program.sense * built.theta_gain < 0:
        return text
    return text + f" So root value {built.theta_root} is at least as good as {z[0]}."


def conclusion(built: Hybrids) -> str:
    """Theorem 4 at the root, if the run moves in the direction that the parity of t calls for."""
    tree, sign = built.ball.tree, built.alternating.sign
    if takes_high(tree.program, tree.t) != (sign > 0) or built.y_violation() or built.theta_violation():
        return ""
    x = numeral(built.realization.average()[tree.root])
    side, end = ("below", "least") if sign > 0 else ("above", "most")
    return f"The same step works from any root value {side} {x}, so min-sum's estimate is at {end} {x}."


def y_loses(built: Hybrids | SharedHybrids, c: Extended) -> str:
    """The first inequality on Theorem 17's path."""
    lost, held = loss(built.realization.program, built.change), built.tally.held
    distance = built.tally.variables - held.total()
    where = "except in $L$, whose rows reach outside the ball" if held else "all along the path"
    least = c * distance if distance else 0
    numerals = of_weights(built.realization.program).apart(lost, least)
    text = (
        rf"The hybrid $y$ moves $\tilde{{x}}$ one step towards $z$, {where}. With the margin "
        f"$c{numerals.equals(c)}$, it loses "
    )
    if numerals.confuses(lost, least):
        side, gap = "above" if lost > least else "below", numerals.numeral(max(lost - least, least - lost))
        return rf"{text}{numerals.numeral(lost)}, which is {side} $c \cdot {distance}$ by {gap}."
    text += f"${numerals.digits(lost)} {relation(lost, least)} "
    return rf"{text}c \cdot {distance}{numerals.equals(least)}$."


def theta_gains(built: Hybrids | SharedHybrids) -> str:
    """The second inequality on Theorem 17's path."""
    program, held = built.realization.program, built.tally.held
    gain, numerals = program.sense * built.theta_gain, of_weights(program)
    text = rf"The hybrid $\theta$ moves $z$ the opposite way. It gains ${numerals.digits(gain)}$: "
    text += "what $y$ loses"
    text += f", less $w(L){numerals.equals(weight(program, held))}$." if held else "."
    if gain <= 0:
        return f"{text} That is not positive, so it rules nothing out."
    return f"{text} That is positive, so $z$ is not optimal and its root value is not the estimate."
