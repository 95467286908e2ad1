"""A picture for each step of a run."""

from collections.abc import Callable
from functools import cached_property

from proofs_check.statements import Case, Run, Step
from toolkit import OverBudget
from toolkit.draw.bit_flip import bit_flip_sketch
from toolkit.draw.canvas.lettering import width
from toolkit.draw.canvas.numerals import digits, numeral, of_weights
from toolkit.draw.canvas.sketch import Sketch, Text, paragraph, stacked, with_notes
from toolkit.draw.canvas.style import MUTED, SMALL
from toolkit.draw.factor_graph import factor_graph_sketch
from toolkit.draw.lift import realization_sketch
from toolkit.draw.parts.captions import Hybrid, moral, theta_gains, y_loses
from toolkit.draw.parts.exchange import ExchangePictures
from toolkit.draw.parts.path import path_sketch
from toolkit.draw.parts.stage import Stage
from toolkit.draw.tree import cells
from toolkit.lifts import Realization, realize
from toolkit.trees import Hybrids, SharedHybrids

_STAGES = {
    "ball": Stage.BALL,
    "tree-optimum": Stage.Z,
    "layers": Stage.LAYERS,
    "alternating-tree": Stage.ALTERNATING,
    "skinny-tree": Stage.SKINNY,
}
_ROOM = 320
_MAX_VALUES = 7


class Frames:
    """The pictures of one run. A step whose objects cannot be drawn raises OverBudget, which says why."""

    def __init__(self, case: Case, run: Run) -> None:
        self.case, self.program, self.run = case, case.program, run
        self.x = run.steps[0].witness["x"]
        self.along_path = any(step.name == "path" and step.ok for step in run.steps)

    def __getitem__(self, step: Step) -> Sketch:
        if step.name in _STAGES:
            return self._stage(_STAGES[step.name])
        pictures: dict[str, Callable[[], Sketch]] = {
            "optimum": self.optimum,
            "realization": lambda: realization_sketch(self._realization, self.run.root),
            "girth": lambda: self._girth(step),
            "lifted-root": lambda: realization_sketch(
                self._realization, self.run.root, step.witness["sheet"]
            ),
            "path": lambda: self._path(0, leaves=False) if step.ok else self._exchange.hybrid("theta"),
            "leaves": lambda: self._path(0),
            "y-valid": lambda: self._valid("y"),
            "average-feasible": lambda: self._average(step),
            "layer-inequality": lambda: self._weighed("y"),
            "margin": lambda: _over(self._path(1), y_loses(self._built, self.case.c)),
            "theta-valid": lambda: self._valid("theta"),
            "theta-no-worse": lambda: self._weighed("theta"),
            "closing-inequality": lambda: _over(self._path(2), theta_gains(self._built)),
            "decision": lambda: self._decision(step),
        }
        return pictures[step.name]()

    def optimum(self) -> Sketch:
        """The LP's optimum on the factor graph."""
        note = "The LP optimum $x$, with the root marked."
        return factor_graph_sketch(self.program, self.run.root, lambda v: numeral(self.x[v]), note)

    @cached_property
    def _realization(self) -> Realization:
        built = self.run.hybrids
        return built.realization if built else realize(self.program, self.x)

    @property
    def _built(self) -> Hybrids | SharedHybrids:
        if self.run.hybrids is None:
            raise OverBudget("the proof broke before it built its trees")
        return self.run.hybrids

    @cached_property
    def _exchange(self) -> ExchangePictures:
        if not isinstance(self._built, Hybrids):
            raise OverBudget("the tree of this run is too large to be written out")
        return ExchangePictures(self._built)

    @property
    def _flat(self) -> bool:
        """Whether only the skinny path can be drawn, and not the ball around it."""
        return isinstance(self._built, SharedHybrids) and self._built.tally.max_degree <= 2

    def _stage(self, stage: Stage) -> Sketch:
        if self._flat:
            note = "The ball is not written out. Drawn is only the path that becomes its skinny tree."
            return with_notes(path_sketch(self._built, stage, 0, leaves=False), note)
        return self._exchange.ball(stage)

    def _girth(self, step: Step) -> Sketch:
        if step.numbers["flips"]:
            note = "Drawn is one flip of the factor graph. The proof flips the lift that realizes $x$."
            return with_notes(bit_flip_sketch(self.program, step.witness["cycle"]), note)
        note = (
            f"The lift of this graph has no cycle of length {4 * self.run.t} or less, so no bit is flipped."
        )
        return factor_graph_sketch(self.program, self.run.root, note=note)

    def _path(self, hybrids: int, leaves: bool = True) -> Sketch:
        return path_sketch(self._built, hybrids=hybrids, leaves=leaves)

    def _valid(self, which: Hybrid) -> Sketch:
        if self.along_path or self._flat:
            return self._path(1 if which == "y" else 2)
        return self._exchange.ball(hybrid=which)

    def _weighed(self, which: Hybrid) -> Sketch:
        if self._flat:
            return with_notes(self._valid(which), "Each layer counts with its weights $w$.")
        return _over(self._exchange.hybrid(which), moral(self._exchange.hybrids, which))

    def _average(self, step: Step) -> Sketch:
        def value(v: int) -> str:
            if k := step.witness["change"].get(v):
                start = digits(self.x[v]) + ("{+}" if k > 0 else "") if self.x[v] else ""
                return f"${start}{digits(k)}/M$"
            return numeral(self.x[v])

        note = "The average of $y$ over each fibre, in a lift of fold $M$."
        return factor_graph_sketch(self.program, self.run.root, value, note)

    def _decision(self, step: Step) -> Sketch:
        mu, (low, high), beta = step.witness["mu"], step.numbers["delta"], self.run.beta
        first = max(min(beta - _MAX_VALUES // 2, len(mu) - _MAX_VALUES), 0)
        shown = range(first, min(first + _MAX_VALUES, len(mu)))
        numerals = of_weights(self.program).apart(*(mu[k] for k in shown))
        labels = [numerals.numeral(mu[k]) for k in shown]
        each = max(30, *(width(label, SMALL) + 4 for label in labels))
        sketch = cells(labels, {i for i, k in enumerate(shown) if low <= k <= high}, each)
        at = {k: each * (i - (len(shown) - 1) / 2) for i, k in enumerate(shown)}
        left = at[first] - each / 2 - 5
        sketch.add(
            Text(left - 12j, "root value", align="right"), Text(left, r"best value $\mu$", align="right")
        )
        sketch.add(*(Text(x - 12j, str(k)) for k, x in at.items()))
        start, end = at[beta], at[beta + self.run.sign]
        sketch.add(Text(start + 14j, "$z$"), Text(end + 14j, r"$\theta$"))
        sketch.arrow(start + 6 * self.run.sign + 14j, end - 6 * self.run.sign + 14j)
        if len(shown) < len(mu):
            sketch.add(Text(at[shown[-1]] + each / 2 + 5, f"of 0 to {len(mu) - 1:,}", SMALL, MUTED, "left"))
        return with_notes(sketch, r"The marked values are min-sum's $\delta$.")


def _over(sketch: Sketch, words: str) -> Sketch:
    return stacked([sketch, paragraph(words, max(sketch.extent.width, _ROOM))], 8, centred=True)
