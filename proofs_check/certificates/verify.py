"""Check a minsum-toolkit certificate: python verify.py FILE. Needs only the standard library.

Exit status: 0 valid, 1 rejected, 2 unreadable. The format is described in docs/certificates.md.
One fact is taken from the paper, for the runs of a proof and never for a verdict: lifts of any girth
exist, so paths may count as distinct vertices.
"""

import json
import math
import re
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate, product
from typing import Any, NamedTuple

Table = dict[int, int]  # From each feasible value or load to its best score.
Messages = dict[tuple[int, int], Table]  # From each row and variable to the row's message.

VERSIONS = (1, 2)
MAX_ITERATIONS = 10**7


class Rejected(Exception):
    """A step does not hold."""


def require(true: object, step: str, why: str) -> None:
    if not true:
        raise Rejected(f"{step}: {why}")


def whole(value: Any, end: float = math.inf) -> int:
    require(type(value) is int and 0 <= value < end, "format", f"{value!r} is not an integer in 0..{end - 1}")
    return value


def numbers(values: Any, length: int) -> list[Fraction]:
    exact = type(values) is list and all(re.fullmatch(r"-?\d+(/\d+)?", str(k)) for k in values)
    require(exact and len(values) == length, "format", f"expected a list of {length} rationals")
    return [Fraction(k) for k in values]


def dot(a: Any, b: Any) -> Any:
    return sum(p * q for p, q in zip(a, b, strict=True))


class Instance:
    """The program, its LP optimum, and min-sum on it. A covering maximises `gain` = -w."""

    def __init__(self, data: Any, optimum: Any) -> None:
        self.sense = {"packing": 1, "covering": -1}[data["kind"]]
        self.X, self.n = [whole(k, 10**6 + 1) for k in data["X"]], len(data["X"])
        self.rows = [[whole(v, self.n) for v in row] for row in data["rows"]]
        self.b, self.w = numbers(data["b"], len(self.rows)), numbers(data["w"], self.n)
        self.edges = [(j, v) for j, row in enumerate(self.rows) for v in row]
        require(len(set(self.edges)) == len(self.edges), "format", "a row repeats a variable")
        self.columns: list[list[int]] = [[] for _ in self.X]
        for j, v in self.edges:
            self.columns[v].append(j)
        self.gain, scale = [self.sense * k for k in self.w], math.lcm(*(k.denominator for k in self.w))
        self.score = [int(k * scale) for k in self.gain]
        self.full = [sum(self.X[v] for v in row) for row in self.rows]
        self.dual = optimum["dual"]
        self.x = self.feasible(optimum["x"], "optimum")
        self.best, bound = dot(self.gain, self.x), self.bound(self.gain, self.dual)
        require(bound == self.best, "optimum", f"x gains {self.best}, but its dual only proves {bound}")
        self.value, offset = numbers([optimum["value"], data["offset"]], 2)
        require(self.value == dot(self.w, self.x) + offset, "optimum", "the value is not that of x")
        self.checkpoints = {0: {(j, v): dict.fromkeys(range(self.X[v] + 1), 0) for j, v in self.edges}}
        self.made = lru_cache(128 + 300_000 // (1 + len(self.edges)))(self.make)
        self.last, self.settled = 0, False

    def complement(self) -> "Instance":
        """The program of the other kind, in the variables X - x."""
        x = [most - k for most, k in zip(self.X, self.x, strict=True)]
        b = [full - k for full, k in zip(self.full, self.b, strict=True)]
        data = {"kind": "covering" if self.sense > 0 else "packing", "rows": self.rows, "X": self.X}
        optimum = {"x": x, "dual": self.dual, "value": dot(self.w, x)}
        return Instance(data | {"b": b, "w": self.w, "offset": 0}, optimum)

    def allows(self, j: int, load: Any) -> bool:
        return self.sense * (load * self.b[j].denominator - self.b[j].numerator) <= 0

    def feasible(self, point: Any, step: str, optimal: bool = False) -> list[Fraction]:
        x = numbers(point, self.n)
        require(all(0 <= k <= self.X[v] for v, k in enumerate(x)), step, "a point leaves the box")
        for j, row in enumerate(self.rows):
            require(self.allows(j, sum(x[v] for v in row if x[v])), step, f"a point breaks row {j}")
        require(not optimal or dot(self.gain, x) == self.best, step, "a point is not optimal")
        return x

    def bound(self, gain: list[Fraction], dual: Any) -> Fraction:
        """Weak duality: no feasible point gains more than this."""
        y = numbers(dual, len(self.rows))
        require(min(y, default=0) >= 0, "dual", "a multiplier is negative")
        left = [k - self.sense * sum(y[j] for j in self.columns[v] if y[j]) for v, k in enumerate(gain)]
        return self.sense * dot(y, self.b) + dot([max(k, 0) for k in left], self.X)

    def belief(self, v: int, heard: Messages, skip: int = -1, own: bool = True) -> Table:
        tables, w = [heard[j, v] for j in self.columns[v] if j != skip], self.score[v] * own
        values = [k for k in range(self.X[v] + 1) if all(k in table for table in tables)]
        return {k: w * k + sum(table[k] for table in tables) for k in values}

    def replies(self, j: int, offers: list[Table]) -> list[Table]:
        """Step 2(b): for each neighbour of row j and each value, the best sum of the others' offers."""
        room = self.sense * math.floor(self.sense * self.b[j])
        room = min(room, self.full[j]) if self.sense > 0 else max(room, 0)

        def join(a: Table, b: Table, r: int) -> Any:
            """The best a[k] + b[r - k]. In a covering, less than nothing left to cover is nothing."""
            pairs = ((score, r - k if self.sense > 0 else max(r - k, 0)) for k, score in a.items())
            return max((score + b[left] for score, left in pairs if left in b), default=None)

        def grown(rest: Table, offer: Table) -> Table:
            """For each r, the best sum at a load of at most r, or in a covering at least r."""
            return {r: best for r in range(room + 1) if (best := join(offer, rest, r)) is not None}

        nothing = dict.fromkeys(range(room + 1 if self.sense > 0 else 1), 0)
        before, after = (list(accumulate(side, grown, initial=nothing)) for side in (offers, offers[::-1]))
        return [
            {k: best for k in range(self.X[v] + 1) if (best := join(a, b, room - k)) is not None}
            for v, a, b in zip(self.rows[j], before, after[-2::-1], strict=False)
        ]

    def make(self, t: int) -> Messages:
        """The rows' messages in iteration t, each less its maximum. Every 64th is kept for good."""
        if t in self.checkpoints:
            return self.checkpoints[t]
        before, now = self.made(t - 1), {}
        for j, row in enumerate(self.rows):
            offers = [self.belief(v, before, j) for v in row]
            for v, table in zip(row, self.replies(j, offers), strict=True):
                top = max(table.values())
                now[j, v] = {k: score - top for k, score in table.items()}
        if t % 64 == 0:
            self.checkpoints[t] = now
        return now

    def heard(self, t: int) -> Messages:
        """The messages at any t. Once they repeat, they alternate."""
        while self.last < t and not self.settled:
            require(self.last < MAX_ITERATIONS, "min-sum", f"it does not settle in {self.last:,} iterations")
            self.last += 1
            self.settled = self.last >= 2 and self.made(self.last) == self.made(self.last - 2)
        return self.made(t if t <= self.last else self.last - (t - self.last) % 2)

    def every_t(self, first: int = 0) -> range:
        """Iterations that stand for all from `first` on."""
        self.heard(MAX_ITERATIONS + 1)
        return range(first, max(first + 2, self.last))

    def side(self, t: int) -> int:
        return self.sense * (-1) ** (t % 2)

    def delta(self, v: int, t: int, own: bool = True) -> list[int]:
        mu = self.belief(v, self.heard(t), own=own)
        top = max(mu.values())
        return [k for k, score in mu.items() if score == top]

    def estimate(self, v: int, t: int, own: bool = True) -> int:
        return self.delta(v, t, own)[-1 if self.side(t) > 0 else 0]


def reach(p: Instance, bounds: Any) -> dict[int, list[Any]]:
    """For each sign s and variable v, a bound on s x_v over all optima."""
    most: dict[int, list[Any]] = {1: list(p.X), -1: [0] * p.n}
    for entry in bounds:
        d, (factor,) = [0] * p.n, numbers([entry["multiplier"]], 1)
        for sign, key in ((1, "up"), (-1, "down")):
            for v in entry[key]:
                d[whole(v, p.n)] = sign
        least = [min(s * k, 0) for s, k in zip(d, p.X, strict=True)]
        total = p.bound([factor * k + s for k, s in zip(p.gain, d, strict=True)], entry["dual"])
        spare = total - factor * p.best - sum(least)
        for v in (v for v in range(p.n) if d[v]):
            most[d[v]][v] = min(most[d[v]][v], least[v] + spare)
    return most


def margin(p: Instance, data: Any) -> Any:
    """c(P, w): a point attains it, and x stays optimal when leaving it in any direction earns c a unit."""
    if data["c"] == "inf":
        no_room = [p.b[j] == (0 if p.sense > 0 else full) for j, full in enumerate(p.full)]
        stuck = all(not p.X[v] or any(no_room[j] for j in p.columns[v]) for v in range(p.n))
        require(stuck, "margin", "c is finite: P has a second point")
        return math.inf
    (c,), x = numbers([data["c"]], 1), p.feasible(data["x"], "margin")
    distance = sum(abs(a - b) for a, b in zip(x, p.x, strict=True))
    require(distance and p.best - dot(p.gain, x) == c * distance, "margin", f"the point's ratio is not {c}")
    ways = [(1,) if k == 0 else (-1,) if k == most else (1, -1) for k, most in zip(p.x, p.X, strict=True)]
    for signs, dual in zip(product(*ways) if c else (), data["duals"], strict=True):
        gain = [k + c * s for k, s in zip(p.gain, signs, strict=True)]
        require(p.bound(gain, dual) == dot(gain, p.x), "margin", f"a ratio below {c} is not ruled out")
    return c


class Realization:
    """Copy s of v has floor(x_v), plus 1 if s < M frac(x_v). It meets row j on sheet s + shift."""

    def __init__(self, p: Instance, data: Any) -> None:
        self.x, self.M = p.feasible(data["x"], "realization"), whole(data["fold"])
        require(self.M and not any(k * self.M % 1 for k in self.x), "realization", "M x is fractional")
        self.parts = [divmod(int(k * self.M), self.M) for k in self.x]
        self.shift = {}
        for j, (row, shifts) in enumerate(zip(p.rows, data["shifts"], strict=True)):
            self.shift.update({(j, v): whole(k, self.M) for v, k in zip(row, shifts, strict=True)})
            arcs = [v for v in row if self.parts[v][1]]
            rest = sum(self.parts[v][0] for v in row if not self.parts[v][1])
            # The load changes only where an arc begins or ends.
            for sheet in {0, *(self.shift[j, v] + k for v in arcs for k in (0, self.parts[v][1]))}:
                load = rest + sum(self.value(v, sheet - self.shift[j, v]) for v in arcs)
                require(p.allows(j, load), "realization", f"row {j} holds {load} on sheet {sheet % self.M}")

    def value(self, v: int, sheet: int) -> int:
        return self.parts[v][0] + (sheet % self.M < self.parts[v][1])

    def across(self, j: int, row: list[int], v: int, sheet: int) -> dict[int, int]:
        """The sheet of each other variable in the copy of row j that holds this copy of v."""
        return {u: (sheet + self.shift[j, v] - self.shift[j, u]) % self.M for u in row if u != v}


def exchange(p: Instance, lifts: list[Realization], run: Any, c: Any) -> int:
    """One run of Theorem 4's proof, or given c of Theorem 17's. Returns the largest degree of a variable."""
    root, t, beta, sign = whole(run["root"], p.n), whole(run["t"]), whole(run["beta"]), run["sign"]
    lift, nodes = lifts[whole(run["realization"], len(lifts))], run["nodes"]
    require(dot(p.gain, lift.x) == p.best, "optimum", "the realized point is not optimal")
    require(type(sign) is int and sign in (1, -1) and nodes, "format", "a run has a sign and a root")
    require(beta in p.belief(root, p.heard(t)), "tree-optimum", f"beta = {beta} is infeasible")
    state, copies = {0: (root, -1, 0, beta, whole(run["sheet"], lift.M))}, [1] + [0] * (len(nodes) - 1)
    loss, gain, held, degree = Fraction(0), Fraction(0), 0, 0
    for i, branches in enumerate(nodes):
        require(i in state, "skinny-tree", f"node {i} has no parent")
        v, above, layer, z, sheet = state[i]
        move, x = sign * (-1) ** layer, lift.value(v, sheet)
        require(move * (x - z) > 0, "alternating-tree", f"node {i} has z = {z} and x = {x}")
        # y leaves alone a leaf whose move would load the rows outside the ball.
        y_move = 0 if layer == t and move != p.sense else -move
        y_below = 0 if layer + 1 == t and move == p.sense else move
        gain, loss = gain + copies[i] * move * p.gain[v], loss - copies[i] * y_move * p.gain[v]
        held, degree = held + copies[i] * (not y_move), max(degree, len(branches) + (i > 0))
        below = [j for j in p.columns[v] if j != above and layer < t]
        require([branch["row"] for branch in branches] == below, "skinny-tree", f"node {i} needs {below}")
        for j in (j for j in p.columns[v] if j != above and j not in below):
            others = sum(lift.value(*copy) for copy in lift.across(j, p.rows[j], v, sheet).items())
            require(p.allows(j, x + y_move + others), "y-valid", f"row {j}, outside the ball at node {i}")
        for j, branch in zip(below, branches, strict=True):
            row, kept, where = p.rows[j], branch["kept"], f"row {j} under node {i}"
            zs = dict(zip([u for u in row if u != v], map(whole, branch["z"]), strict=True))
            offers = {u: p.belief(u, p.heard(t - layer - 1), j) for u in row}
            valid = all(k in offers[u] for u, k in zs.items()) and p.allows(j, z + sum(zs.values()))
            best = p.replies(j, list(offers.values()))[row.index(v)].get(z)
            require(valid and sum(offers[u][zs[u]] for u in zs) == best, "tree-optimum", f"z at {where}")
            sheets = lift.across(j, row, v, sheet)
            xs = {u: lift.value(u, sheets[u]) for u in zs}
            choices = [u for u in zs if move * (zs[u] - xs[u]) > 0]
            require(kept["variable"] in choices if kept else not choices, "skinny-tree", f"child of {where}")
            y_load = x + y_move + sum(xs.values()) + (y_below if kept else 0)
            require(p.allows(j, y_load), "y-valid", f"{where} holds {y_load}")
            require(p.allows(j, z + sum(zs.values()) + (0 if kept else move)), "theta-valid", where)
            if kept:
                u, child = whole(kept["variable"]), whole(kept["node"], len(nodes))
                arrival = u, j, layer + 1, zs[u], sheets[u]
                require(child > i and state.setdefault(child, arrival) == arrival, "skinny-tree", where)
                copies[child] += copies[i]
    require(run["skinny_variables"] == sum(copies), "skinny-tree", f"it has {sum(copies)} variables")
    require(numbers([run["gain"]], 1) == [gain], "theta", f"it gains {gain}")
    if c is None:
        require(sign == p.side(t) and not held and gain == loss >= 0, "layer-inequality", f"gain {gain}")
    else:
        owed = c * (sum(copies) - held) if sum(copies) > held else 0
        require(degree <= 2 and held <= 2, "path", "the skinny tree is not a path")
        require(loss >= owed, "margin", f"y loses {loss}, not {owed}")
        require(gain >= owed - held * max(p.w) > 0, "closing-inequality", f"theta gains {gain}")
    return degree


def oscillation(p: Instance, claim: Any, c: Any) -> bool:
    """Theorems 4 and 7; where they hold, so do Corollaries 5 and 6."""
    own = claim["statement"] != "theorem-4-as-printed"
    if "x" in claim:
        v, t, x = claim["root"], claim["t"], p.feasible(claim["x"], "witness", optimal=True)
        if claim["statement"].startswith("corollary-6"):
            require((t % 2, whole(claim["s"]) % 2) == (0, 1), "witness", "t is even and s is odd")
            printed = claim["statement"] != "corollary-6"
            a, b = (set(p.delta(v, k)) if printed else {p.estimate(v, k)} for k in (t, claim["s"]))
            require(a & b and a & b != {x[v]}, "witness", f"the iterations share {sorted(a & b)}")
        else:
            require(claim["statement"] != "corollary-5" or x[v] % 1, "witness", "x_r is an integer")
            require(p.side(t) * (x[v] - p.estimate(v, t, own)) > 0, "witness", "the estimate is not passed")
        return False
    require(claim["statement"] != "corollary-6-as-printed", "format", "only its refutation is certified")
    most = reach(p, claim["bounds"])
    for t, v in [(claim["t"], claim["root"])] if "root" in claim else product(p.every_t(), range(p.n)):
        s, estimate = p.side(t), p.estimate(v, t, own)
        require(s * estimate >= most[s][v], "inequality", f"x{v} = {estimate} at t = {t} may be passed")
    return True


def promised(p: Instance, c: Any) -> int:
    """The first t beyond Theorem 17's bound."""
    return max(math.floor(Fraction(1, 2) + (max(p.w) / c if c != math.inf else 0)) + 1, 0)


def convergence(p: Instance, claim: Any, c: Any) -> bool:
    """Theorem 17, and the converse of Theorem 4."""
    if "root" in claim:
        return p.estimate(claim["root"], claim["t"]) == p.x[claim["root"]]
    times = p.every_t(promised(p, c)) if claim["statement"] == "theorem-17" else p.every_t()[-2:]
    return all(p.estimate(v, t) == p.x[v] for t in times for v in range(p.n))


def definition(p: Instance, claim: Any, c: Any) -> bool:
    printed = claim["statement"] == "definition-16-as-printed"
    return c <= max(p.w) if printed else c == math.inf or c <= max(map(abs, p.w))


def unrealizable(p: Instance, claim: Any, c: Any) -> bool:
    """Against Theorem 9: each copy of a row has an integral load, so the average cannot pass the last one."""
    x, j = p.feasible(claim["x"], "witness"), whole(claim["row"], len(p.rows))
    load = p.sense * math.ceil(p.sense * sum(x[v] for v in p.rows[j]))
    require(not p.allows(j, load), "witness", f"row {j} allows the load {load}")
    return False


def own_term(p: Instance, claim: Any, c: Any) -> bool:
    """Against Lemma 13 as printed: the tree's value, by recursion, is not the sum of the root's messages."""
    p = p.complement() if claim.get("complement") else p

    @cache
    def subtree(v: int, above: int, layers: int, own: bool = True) -> Table:
        heard = {}
        for j in (j for j in p.columns[v] if j != above):
            offers = [subtree(u, j, layers - 1) if layers else {0: 0} for u in p.rows[j]]
            heard[j, v] = p.replies(j, offers)[p.rows[j].index(v)] if layers else p.heard(0)[j, v]
        return p.belief(v, heard, above, own)

    root, t = claim["root"], whole(claim["t"], 100)
    printed, mine = subtree(root, -1, t, False), p.belief(root, p.heard(t), own=False)
    require(len({printed[k] - mine[k] for k in mine}) == 1, "witness", "the sum is not min-sum's")
    require(subtree(root, -1, t) != printed, "witness", "the two agree")
    return False


def lifted_margin(p: Instance, claim: Any, c: Any) -> bool:
    """Against Observation 19: a point of a lift with a ratio below c."""
    M = whole(claim["fold"])
    x, sheets = numbers(claim["x"], p.n * M), dict(zip(p.edges, claim["matchings"], strict=True))
    require(all(sorted(map(whole, m)) == list(range(M)) for m in sheets.values()), "witness", "not a lift")
    require(all(0 <= k <= p.X[i // M] for i, k in enumerate(x)), "witness", "the point leaves the box")
    for (j, row), s in product(enumerate(p.rows), range(M)):
        require(p.allows(j, sum(x[v * M + sheets[j, v].index(s)] for v in row)), "witness", f"row {j} breaks")
    moves = [k - p.x[i // M] for i, k in enumerate(x)]
    loss, distance = -sum(p.gain[i // M] * k for i, k in enumerate(moves)), sum(map(abs, moves))
    require(distance and loss < c * distance, "witness", "the point's ratio is not below c")
    return False


def has_fractional_optimum(p: Instance, claim: Any, c: Any) -> bool:
    shown = p.feasible(claim.get("fractional", claim.get("x", p.x)), "hypothesis", optimal=True)
    return any(k % 1 for k in shown)


def iterations_meet(p: Instance, claim: Any, c: Any) -> bool:
    """Whether an even and an odd iteration share an estimate. A refutation names two, which are checked."""
    if "root" in claim:
        return True
    seen = {(v, p.estimate(v, t), t % 2) for t in p.every_t() for v in range(p.n)}
    return any((v, estimate, 1 - parity) in seen for v, estimate, parity in seen)


def is_independent_set(p: Instance, claim: Any, c: Any) -> bool:
    """With two 0/1 variables in each row, b = 1 is its own complement."""
    return set(p.X) == {1} and all(len(row) == 2 and b == 1 for row, b in zip(p.rows, p.b, strict=True))


Test = Callable[[Instance, Any, Any], bool]
#: The hypotheses that a claim may do without, and those without which there is nothing to state.
DROPPABLE: dict[str, Test] = {
    "integral-b": lambda p, claim, c: all(k.denominator == 1 for k in p.b),
    "column-degree": lambda p, claim, c: all(len(rows) <= 2 for rows in p.columns),
    "boundary": lambda p, claim, c: all(k in (0, most) for k, most in zip(p.x, p.X, strict=True)),
    "iterations": lambda p, claim, c: "root" not in claim or claim["t"] >= promised(p, c),
    "independent-set": is_independent_set,
}
ESSENTIAL: dict[str, Test] = {
    "unique-optimum": lambda p, claim, c: c > 0,
    "integral-optimum": lambda p, claim, c: all(k.denominator == 1 for k in p.x),
    "fractional-optimum": has_fractional_optimum,
    "meeting": iterations_meet,
}


class Rule(NamedTuple):
    """What decides a statement, its hypotheses, and the verdicts that may name a root and a t."""

    holds: Test | None
    hypotheses: str = ""
    placed: str = ""

    @property
    def replays(self) -> bool:
        """Whether min-sum is run."""
        return self.holds in (oscillation, convergence, own_term)


ONE_OPTIMUM = "unique-optimum integral-optimum"
RULES = {
    "theorem-4": Rule(oscillation, "integral-b", "holds refuted"),
    "theorem-7": Rule(oscillation, "integral-b", "holds refuted"),
    "theorem-4-as-printed": Rule(oscillation, "integral-b", "holds refuted"),
    "corollary-5": Rule(oscillation, "integral-b fractional-optimum", "refuted"),
    "corollary-6": Rule(oscillation, "integral-b meeting", "refuted"),
    "corollary-6-as-printed": Rule(oscillation, "integral-b", "refuted"),
    "theorem-9": Rule(unrealizable, "integral-b"),
    "lemma-13-as-printed": Rule(own_term, "", "refuted"),
    "definition-16": Rule(definition),
    "definition-16-as-printed": Rule(definition),
    "theorem-17": Rule(
        convergence, f"integral-b column-degree {ONE_OPTIMUM} boundary iterations", "holds refuted"
    ),
    "converse": Rule(convergence, f"integral-b {ONE_OPTIMUM}"),
    "independent-set-converse": Rule(convergence, f"independent-set {ONE_OPTIMUM}"),
    "observation-18": Rule(None, "integral-b column-degree"),
    "observation-19": Rule(lifted_margin, f"{ONE_OPTIMUM} boundary"),
}
WITH_RUNS = ("theorem-4", "theorem-7", "theorem-17", "observation-18")


def missed_hypotheses(p: Instance, claim: Any, c: Any, unshown: str) -> list[str]:
    """The hypotheses that the instance misses. The claim must have dropped each."""
    assumed, dropped, missed = RULES[claim["statement"]].hypotheses.split(), list(claim["dropped"]), []
    droppable = {name for name in assumed if name in DROPPABLE and ("root" in claim or name != "iterations")}
    require(droppable.issuperset(dropped), "format", "no such hypothesis to drop")
    for name in assumed:
        if name != unshown and not (DROPPABLE | ESSENTIAL)[name](p, claim, c):
            require(name in dropped, "hypothesis", f"{name} fails, or is not shown")
            missed.append(name)
    return missed


def require_every_beta(p: Instance, claim: Any, c: Any, done: set[Any]) -> None:
    """A run must start from each feasible root value that the theorem rules out."""
    v, t, side = claim["root"], claim["t"], p.side(claim["t"])
    end = side * reach(p, claim["bounds"])[side][v] if c is None else p.x[v]
    for beta in p.belief(v, p.heard(t)):
        toward = (beta < end) - (beta > end)
        if toward == side or (toward and c is not None):
            require((v, t, beta, toward) in done, "runs", f"no run starts from beta = {beta}")


def verified_claim(p: Instance, lifts: list[Realization], claim: Any, version: int) -> str:
    key, runs = claim["statement"], claim["runs"]
    require(key in RULES, "format", "this verifier does not know the statement")
    rule = RULES[key]
    place = (whole(claim["root"], p.n), whole(claim["t"])) if "root" in claim else None
    require(
        not place or claim["verdict"] in rule.placed.split(), "format", "this claim is not about one root"
    )
    require("complement" not in claim or rule.holds is own_term, "format", "this claim has no complement")
    c = margin(p, claim["margin"]) if rule.holds in (convergence, definition, lifted_margin) else None
    # Version 1 had no place for a fractional optimum. If its bounds leave room for one, that is said.
    unshown = ""
    if version == 1 and key == "corollary-5" and not has_fractional_optimum(p, claim, c):
        most = reach(p, claim["bounds"])
        unshown = "fractional-optimum" * any(most[1][v] > -most[-1][v] for v in range(p.n))
    missed = missed_hypotheses(p, claim, c, unshown)
    done = {(run["root"], run["t"], run["beta"], run["sign"]) for run in runs}
    require(all(key in WITH_RUNS and place in (None, run[:2]) for run in done), "runs", "one is out of place")
    degrees = [exchange(p, lifts, run, c) for run in runs]
    require(rule.holds or max(degrees, default=0) > 2, "witness", "every skinny tree is a path")
    verdict = "holds" if rule.holds and rule.holds(p, claim, c) else "refuted"
    require(claim["verdict"] == verdict, "verdict", f"the evidence says: {verdict}")
    line = f"{key} without {', '.join(missed)} {verdict}" if missed else f"{key} {verdict}"
    line += " in the complement" if claim.get("complement") else ""
    line += " at variable {}, t = {}".format(*place) if place else " on this instance"
    line += ", perhaps vacuously: no fractional optimum is shown" if unshown else ""
    line += f"; distinct runs of the proof: {len(done)}" if done else ""
    if claim["proved"] is False:
        return line
    require(place and key in WITH_RUNS and verdict == "holds", "runs", "nothing is proved")
    require_every_beta(p, claim, c, done)
    return f"{line}, which leaves no beta unproved"


def verified(data: Any) -> Iterator[str]:
    """A line for each thing that the certificate establishes, up to the first that is Rejected."""
    p = Instance(data["instance"], data["optimum"])
    yield f"the LP optimum of a {data['instance']['kind']} program with {p.n} variables is {p.value}"
    lifts = [Realization(p, entry) for entry in data["realizations"]]
    yield f"points realized on lifts: {len({tuple(lift.x) for lift in lifts})}"
    for i, claim in enumerate(data["claims"]):
        try:
            yield verified_claim(p, lifts, claim, data["version"])
        except Rejected as error:
            raise Rejected(f"claim {i} ({claim['statement']}), {error}") from None


def examine(path: str) -> tuple[int, list[str]]:
    """Check a certificate.

    Parameters
    ----------
    path : str
        The certificate's file.

    Returns
    -------
    status : int
        0 if it is valid, 1 if a step fails, and 2 if the file is no certificate.
    lines : list of str
        What was verified, and last the outcome.

    Examples
    --------
    >>> examine("missing.json")
    (2, ['error: missing.json: No such file or directory'])
    """
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return _examine(path, [])
    finally:
        sys.set_int_max_str_digits(digits)


def _examine(path: str, lines: list[str]) -> tuple[int, list[str]]:
    try:
        with open(path, "rb") as file:
            data = json.load(file)
    except (OSError, ValueError, RecursionError) as error:
        return 2, [f"error: {path}: {getattr(error, 'strerror', error)}"]
    if not isinstance(data, dict) or data.get("format") != "minsum-certificate":
        return 2, [f"error: {path}: not a minsum-certificate"]
    if data.get("version") not in VERSIONS:
        return 2, [f"error: {path}: this verifier reads versions 1 and 2, not {data.get('version')!r}"]
    try:
        lines.extend(f"verified: {line}" for line in verified(data))
    except Rejected as error:
        return 1, [*lines, f"REJECTED at {error}"]
    except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
        return 1, [*lines, f"REJECTED at format: a field is missing or malformed ({error!r})"]
    if not data["claims"]:
        lines.append("It gives no verdict on any statement.")
    return 0, [*lines, "The certificate is valid."]


if __name__ == "__main__":
    status, output = examine(sys.argv[1]) if len(sys.argv) == 2 else (2, ["usage: python verify.py FILE"])
    print("\n".join(output), file=sys.stderr if status == 2 else sys.stdout)
    sys.exit(status)
