"""Turning results into a certificate. docs/certificates.md describes the format."""

import json
import os
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from proofs_check.certificates.verify import RULES, VERSIONS
from proofs_check.statements import STATEMENTS, Case, Finding, Result, Run
from proofs_check.statements.steps import plain
from toolkit import InputError, OverBudget
from toolkit.lifts import Realization, realize
from toolkit.support.files import write_atomically
from toolkit.support.phrases import number
from toolkit.support.rationals import any_digits
from toolkit.trees import Hybrids, SharedHybrids

VERSION = VERSIONS[-1]
#: The verifier executes every iteration, so no claim is written that takes more of them, or more messages.
MAX_ITERATIONS, MAX_MESSAGES = 10**6, 10**8

Data = dict[str, Any]


class _LeftOut(Exception):
    """Says why a verdict gets no claim."""


@any_digits()
def certify(results: Result | Sequence[Result]) -> Data:
    """The certificate of results on one instance.

    Parameters
    ----------
    results : Result or sequence of Result
        From `check` or `prove`. After a check for all real weights, the instance is the first counterexample.

    Returns
    -------
    dict
        JSON data, with a claim for each verdict that evidence can establish. The others are listed under
        ``not_certified``, and ``why_not_certified`` has the reason for each.

    Examples
    --------
    >>> from proofs_check.statements import check
    >>> from toolkit import example
    >>> certificate = certify(check(example("k23"), ["converse", "lemma-13"]))
    >>> [(claim["statement"], claim["verdict"]) for claim in certificate["claims"]]
    [('converse', 'refuted')]
    >>> certificate["why_not_certified"]
    {'lemma-13': 'the verifier has no rule for it'}
    """
    results = list(results) if isinstance(results, Iterable) else [results]
    case = _common_case(results)
    writer, claims, left_out = _Writer(case), [], []
    for result in results:
        try:
            if result.verdict != "not-applicable":
                claims.append(writer.claim(result))
        except _LeftOut as error:
            left_out.append((result.statement, str(error)))
        except OverBudget as error:
            left_out.append((result.statement, error.reason))
    return plain(
        {
            "format": "minsum-certificate",
            "version": VERSION,
            "instance": {
                key: getattr(case.program, key) for key in ("kind", "rows", "b", "w", "X", "offset")
            },
            "optimum": {"x": case.lp.x, "dual": case.lp.dual, "value": case.lp.value},
            "realizations": writer.realizations,
            "claims": claims,
            "not_certified": [statement for statement, _ in left_out],
            "why_not_certified": dict(left_out),
        }
    )


@any_digits()
def write_certificate(results: Result | Sequence[Result], path: str | os.PathLike[str]) -> list[str]:
    """Write the certificate of results on one instance.

    Parameters
    ----------
    results : Result or sequence of Result
        As for `certify`.
    path : path

    Returns
    -------
    list of str
        The statements that it does not certify. The file says why.

    Examples
    --------
    >>> import tempfile
    >>> from proofs_check.certificates import verify_certificate
    >>> from proofs_check.statements import check
    >>> from toolkit import example
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_certificate(check(example("k23"), "converse"), f"{folder}/k23.json")
    ...     verify_certificate(f"{folder}/k23.json")[1][-2]
    []
    'verified: converse refuted on this instance'
    """
    certificate = certify(results)
    write_atomically(path, json.dumps(certificate, separators=(",", ":")) + "\n")
    return certificate["not_certified"]


def _for_all_weights(result: Result) -> bool:
    return result.numbers.get("weights") == "real"


def _common_case(results: list[Result]) -> Case:
    """The case that the results are about. Those for all real weights each have their own."""
    if not results or not all(isinstance(result, Result) for result in results):
        raise InputError("a certificate is made of one or more results of check or prove")
    fixed = [result for result in results if not _for_all_weights(result)]
    case = (fixed or [result for result in results if result.verdict == "refuted"] or results)[0].case
    if any(result.case.program != case.program for result in fixed):
        raise InputError("a certificate holds results on one instance")
    return case


def _require_replayable(case: Case, last: int | None) -> None:
    """Refuse a claim about iterations up to `last`, or about all, that the verifier would not get through."""
    most = min(MAX_ITERATIONS, MAX_MESSAGES // max(case.program.graph.edges, 1))
    if last is None or last > most:
        needed = min((t for t in (last, case.trace.settled_at) if t is not None), default=None)
        if needed is None:
            raise _LeftOut("the messages had not settled")
        if needed > most:
            raise _LeftOut(f"the verifier would have to execute {number(needed)} iterations of min-sum")


class _Writer:
    def __init__(self, case: Case) -> None:
        self.case, self.realizations = case, list[Data]()
        self._index: dict[tuple[Any, ...], int] = {}
        self._written: set[int] = set()

    def claim(self, result: Result) -> Data:
        evidence = self._evidence(result)
        if "points" in evidence:
            for x in evidence["points"]:
                self._realization(realize(self.case.program, x))
            raise _LeftOut("only some of its points are, among the realizations")
        if "runs" in evidence:
            evidence = evidence | {"runs": list(map(self._run, evidence["runs"]))}
        head = {"statement": result.statement, "verdict": result.verdict, "dropped": result.dropped}
        runs = [run for run in result.runs if not run.broken and result.declared.expected]
        if "root" in evidence:
            runs = [run for run in runs if (run.root, run.t) == (evidence["root"], evidence["t"])]
        else:
            # Theorems 4 and 7 share their runs, which are written once.
            runs = [run for run in runs if id(run) not in self._written]
            self._written.update(map(id, runs))
        whole = len(runs) == len(result.runs) and result.proof_complete and bool(result.declared.expected)
        proved = bool(result) and "root" in evidence and whole
        return head | {"proved": proved, "runs": list(map(self._run, runs))} | evidence

    def _evidence(self, result: Result) -> Data:
        statement, found = result.declared, Finding(result.steps, "", result.numbers)
        case = statement.view(result.case)
        if result.verdict == "incomplete":
            raise _LeftOut("it was not decided")
        if statement != STATEMENTS.get(statement.id):
            raise _LeftOut("it is not one of the toolkit's own statements")
        if statement.evidence is None:
            raise _LeftOut("the verifier has no rule for it")
        if _for_all_weights(result) and result:
            raise _LeftOut("that it holds for all real weights rests on the SMT solver")
        if case.program != self.case.program:
            raise _LeftOut("its counterexample has other weights, and needs a certificate of its own")
        if not case.variant.standard_messages or case.variant.as_printed != statement.variant.as_printed:
            raise _LeftOut(f"the verifier does not run min-sum with {case.variant.describe()}")
        if not (result or found.witness):
            raise _LeftOut("only its proof breaks, which is a fault of the toolkit and no evidence")
        if RULES[statement.id].replays:
            place = found.witness or found.numbers
            _require_replayable(case, max(place["t"], place.get("s", 0)) if "t" in place else None)
        if (evidence := statement.evidence(case, found)) is None:
            raise _LeftOut(f"there is no short evidence that it {'holds' if result else 'is refuted'} here")
        return evidence

    def _realization(self, realization: Realization) -> int:
        lift = realization.lift
        if (key := (realization.floor, realization.arc, lift.M, lift.shifts)) not in self._index:
            self._index[key] = len(self.realizations)
            shifts = [lift.shifts[a:b] for a, b in pairwise(lift.graph.row_start.tolist())]
            shifts = [tuple(shift % lift.M for shift in row) for row in shifts]
            self.realizations.append({"x": realization.average(), "fold": lift.M, "shifts": shifts})
        return self._index[key]

    def _run(self, run: Run) -> Data:
        built = run.hybrids
        assert built is not None, "a run that does not break has built its hybrids"
        if isinstance(built, Hybrids):
            sheet, nodes = built.ball.lift.ground(built.ball.image[0][1]), _explicit_nodes(built)
        else:
            sheet, nodes = built.root.sheet, _shared_nodes(built)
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
