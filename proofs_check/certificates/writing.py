"""Turning results into a certificate. docs/certificates.md describes the format."""

import json
import os
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from proofs_check.statements import Case, Finding, Result, Run
from proofs_check.statements.steps import plain
from toolkit import InputError, OverBudget
from toolkit.lifts import Realization, realize
from toolkit.support.files import write_atomically
from toolkit.support.rationals import any_digits
from toolkit.trees import Hybrids, SharedHybrids

VERSION = 1

Data = dict[str, Any]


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
        statement, case = result.declared, result.case
        found = Finding(result.steps, "", result.numbers)
        # A proof that breaks under a true conclusion is a fault of the toolkit, and no evidence.
        if result.verdict == "incomplete" or not (result or found.witness):
            return None
        if statement.evidence is None or not case.variant.standard_messages:
            return None
        try:
            evidence = statement.evidence(statement.view(case), found)
        except OverBudget:
            return None
        if evidence is None:
            return None
        if "points" in evidence:
            for x in evidence["points"]:
                self._realization(realize(case.program, x))
            return None
        if "runs" in evidence:
            evidence = evidence | {"runs": list(map(self._run, evidence["runs"]))}
        head = {"statement": result.statement, "verdict": result.verdict, "dropped": result.dropped}
        runs = [run for run in result.runs if not run.broken and statement.expected]
        if "root" in evidence:
            runs = [run for run in runs if (run.root, run.t) == (evidence["root"], evidence["t"])]
        else:
            # Theorems 4 and 7 share their runs, which are written once.
            runs = [run for run in runs if id(run) not in self._written]
            self._written.update(map(id, runs))
        whole = len(runs) == len(result.runs) and result.proof_complete and bool(statement.expected)
        proved = bool(result) and "root" in evidence and whole
        return head | {"proved": proved, "runs": list(map(self._run, runs))} | evidence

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
