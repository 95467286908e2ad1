"""Turning results into a certificate. docs/certificates.md describes the format."""

import json
import math
import os
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from proofs_check.certificates.evidence import margin_evidence, range_bounds
from proofs_check.statements import STATEMENTS, Case, Result, Run
from proofs_check.statements.case import trace_of
from proofs_check.statements.oscillation import extreme, proof_runs, side
from proofs_check.statements.results import plain
from toolkit import InputError, OverBudget
from toolkit.lifts import PermutationLift, Realization, realize, write_out
from toolkit.support.files import write_atomically
from toolkit.support.rationals import any_digits
from toolkit.trees import Hybrids, SharedHybrids

VERSION = 1

Data = dict[str, Any]
_OSCILLATION = ("theorem-4", "theorem-7", "theorem-4-as-printed")
_COROLLARIES = ("corollary-5", "corollary-6", "corollary-6-as-printed")
_ON_C = ("definition-16", "definition-16-as-printed", "theorem-17", "converse")


@any_digits()
def certify(results: Result | Sequence[Result]) -> Data:
    """The certificate, as JSON data, of results on one instance.

    It has a claim for each verdict that evidence can establish, and lists the rest as ``not_certified``.
    """
    results = [results] if isinstance(results, Result) else list(results)
    if not results or any(result.case.program != results[0].case.program for result in results):
        raise InputError("a certificate holds results on one instance")
    case, results = results[0].case, [result for result in results if result.verdict != "not-applicable"]
    program, writer = case.program, _Writer(case)
    claims = [writer.claim(result) for result in results]
    return plain(
        {
            "format": "minsum-certificate",
            "version": VERSION,
            "instance": {key: getattr(program, key) for key in ("kind", "rows", "b", "w", "X", "offset")},
            "optimum": {"x": case.lp.x, "dual": case.lp.dual, "value": case.lp.value},
            "realizations": writer.realizations,
            "claims": [claim for claim in claims if claim],
            "not_certified": [r.statement for r, claim in zip(results, claims, strict=True) if not claim],
        }
    )


@any_digits()
def write_certificate(results: Result | Sequence[Result], path: str | os.PathLike[str]) -> list[str]:
    """Write that certificate, and return the statements that it does not certify."""
    certificate = certify(results)
    write_atomically(path, json.dumps(certificate, separators=(",", ":")) + "\n")
    return certificate["not_certified"]


class _Writer:
    def __init__(self, case: Case) -> None:
        self.case, self.realizations = case, list[Data]()
        self._index: dict[int, tuple[int, Realization]] = {}
        self._written: set[int] = set()

    def claim(self, result: Result) -> Data | None:
        if result.verdict == "incomplete":
            return None
        try:
            evidence = self._holds(result) if result else self._refuted(result)
        except OverBudget:
            return None
        if evidence is None:
            return None
        head = {"statement": result.statement, "verdict": result.verdict, "dropped": result.dropped}
        runs = [run for run in result.runs if not run.broken and STATEMENTS[result.statement].in_paper]
        if "root" in evidence:
            runs = [run for run in runs if (run.root, run.t) == (evidence["root"], evidence["t"])]
        else:
            # Theorems 4 and 7 share their runs, which are written once.
            runs = [run for run in runs if id(run) not in self._written]
            self._written.update(map(id, runs))
        whole = len(runs) == len(result.runs) and STATEMENTS[result.statement].in_paper
        proved = bool(result) and "root" in evidence and whole
        return head | {"proved": proved, "runs": list(map(self._run, runs))} | evidence

    def _holds(self, result: Result) -> Data | None:
        case, key = self.case, result.statement
        place = {name: result.numbers[name] for name in ("root", "t") if name in result.numbers}
        if key in _ON_C:
            return place | {"margin": case.once(margin_evidence)}
        if place:
            v, sign = place["root"], side(case, place["t"])
            return place | {
                "bounds": range_bounds(case, {(v, sign): math.ceil(sign * extreme(case, v, sign))})
            }
        if key in _OSCILLATION or (key in _COROLLARIES[:2] and not result.dropped):
            return {"bounds": case.once(_oscillation_bounds, key == "theorem-4-as-printed")}
        for step in result.steps if key == "theorem-9" else ():
            self._realization(realize(case.program, step.numbers["x"]))
        return None

    def _refuted(self, result: Result) -> Data | None:
        case, key, witness = self.case, result.statement, dict(result.witness or {})
        if all(step.ok for step in result.steps):
            return None
        place: Data = {name: witness[name] for name in ("root", "t", "s") if name in witness}
        if key in _ON_C:
            return place | {"margin": case.once(margin_evidence)}
        if key in _OSCILLATION + _COROLLARIES and place:
            return place | {"x": _passing_optimum(case, key, witness)}
        if key == "lemma-13-as-printed":
            return place
        if key == "theorem-9":
            program, x = case.program, witness["x"]
            loads = (
                program.sense * math.ceil(program.sense * sum(x[v] for v in row)) for row in program.rows
            )
            return next(
                ({"x": x, "row": j} for j, k in enumerate(loads) if program.row_violation(j, k)), None
            )
        if key == "observation-18":
            runs = proof_runs(case).runs
            return {
                "runs": [self._run(next(r for r in runs if r.hybrids and r.hybrids.tally.max_degree > 2))]
            }
        if key == "observation-19":
            matchings = result.steps[-1].witness["matchings"]
            covering = write_out(PermutationLift(case.program.graph, matchings))
            lifted = Case(covering.lift_program(case.program), case.budget)
            # The lift's own optimum serves if it is not the lifted x*: its ratio is 0.
            x = lifted.margin.x if lifted.lp.x == covering.lift_assignment(case.lp.x) else lifted.lp.x
            return {
                "margin": case.once(margin_evidence),
                "fold": covering.fold,
                "matchings": matchings,
                "x": x,
            }
        return None

    def _realization(self, realization: Realization) -> int:
        if id(realization) not in self._index:
            self._index[id(realization)] = len(self.realizations), realization
            lift = realization.lift
            shifts = [lift.shifts[a:b] for a, b in pairwise(lift.graph.row_start.tolist())]
            self.realizations.append({"x": realization.average(), "fold": lift.M, "shifts": shifts})
        return self._index[id(realization)][0]

    def _run(self, run: Run) -> Data:
        built = run.hybrids
        assert built is not None, "a run that does not break has built its hybrids"
        if isinstance(built, Hybrids):
            sheet, nodes = built.ball.lift.ground(built.ball.image[0][1]), _explicit_nodes(built)
        else:
            sheet, nodes = next(iter(built.branches)).sheet, _shared_nodes(built)
        return {key: getattr(run, key) for key in ("root", "t", "beta", "sign", "skinny_variables")} | {
            "gain": self.case.program.sense * built.theta_gain,
            "realization": self._realization(built.realization),
            "sheet": sheet,
            "nodes": nodes,
        }


def _oscillation_bounds(case: Case, as_printed: bool) -> list[Data]:
    estimates, claimed = trace_of(case, as_printed).estimates, dict[tuple[int, int], int]()
    for parity in (0, 1):
        sign = side(case, parity)
        claimed |= {(v, sign): k for v, k in enumerate((sign * estimates[parity::2]).min(axis=0).tolist())}
    return range_bounds(case, claimed)


def _passing_optimum(case: Case, key: str, witness: Data) -> tuple[Fraction, ...]:
    """An optimum whose value at the witness's root contradicts the statement."""
    v = witness["root"]
    low, high = case.face.lowest_vertex(v), case.face.highest_vertex(v)
    if "common" in witness:
        return high if low[v] == witness["common"][0] else low
    near, far = (low, high)[:: side(case, witness["t"])]
    if key != "corollary-5" or far[v].denominator > 1:
        return far
    # Corollary 5 speaks of a fractional value, and there is one just short of an integral end.
    part = min(Fraction(1, 2), 1 / (2 * abs(far[v] - near[v])))
    return tuple(b + part * (a - b) for a, b in zip(near, far, strict=True))


def _branch(row: int, z: list[int], variable: int | None, node: int | None) -> Data:
    return {"row": row, "z": z, "kept": None if node is None else {"variable": variable, "node": node}}


def _explicit_nodes(built: Hybrids) -> list[list[Data]]:
    tree, z = built.ball.tree, built.alternating.z
    index = {p: i for i, p in enumerate(sorted(set(built.skinny).intersection(tree.variables)))}

    def branch(q: int) -> Data:
        variable, node = next(
            ((tree.vertex[p], index[p]) for p in tree.children[q] if p in index), (None, None)
        )
        return _branch(tree.vertex[q] - tree.program.n, [z[p] for p in tree.children[q]], variable, node)

    return [list(map(branch, tree.children[p])) for p in index]


def _shared_nodes(built: SharedHybrids) -> list[list[Data]]:
    index: dict[Any, int] = {node: i for i, node in enumerate(built.branches)}
    row_of = built.dp.program.graph.edge_row.item
    return [
        [
            _branch(
                row_of(edge),
                [child.z for child in children],
                kept.variable if kept else None,
                index.get(kept),
            )
            for edge, children, kept in branches
        ]
        for branches in built.branches.values()
    ]
