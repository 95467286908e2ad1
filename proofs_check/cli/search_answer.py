"""What the `search` command prints and saves."""

from __future__ import annotations

import json
import shlex
from typing import TYPE_CHECKING, Any

from proofs_check.cli.output import COLOURS, say, warn, with_flag
from proofs_check.cli.variants import flags

if TYPE_CHECKING:
    from proofs_check.search import Outcome
    from proofs_check.search.claims.claim import Claim
    from proofs_check.statements import Case
    from toolkit import Program


def _pasteable(program: Program) -> str:
    from toolkit.formats import to_dict

    return json.dumps({key: value for key, value in to_dict(program).items() if key != "version"})


def replay(outcome: Outcome, claim: Claim, limits: dict[str, Any]) -> str | None:
    """The command that refutes a statement again on the counterexample."""
    from proofs_check.search.claims.statement_claims import StatementClaim

    if not outcome.smallest or not isinstance(claim, StatementClaim):
        return None
    words = ["minsum", "check", "-", "--statement", claim.declaration.reference]
    words += [word for name in claim.drop for word in ("--drop", name)]
    words += [word for name, value in limits.items() for word in (f"--{name.replace('_', '-')}", str(value))]
    variant = f" {flags(outcome.variant)}" if outcome.variant else ""
    return f"echo {shlex.quote(_pasteable(outcome.smallest))} | {shlex.join(words)}{variant}"


def describe(outcome: Outcome, command: str | None) -> None:
    """Print the verdict, what it covers, and what was found. `command` replays the counterexample."""
    from toolkit.support.phrases import counted

    partial = " (partial)" if outcome.partial else ""
    say(f"{outcome.claim}: {outcome.verdict}{partial}", COLOURS[outcome.verdict])
    say(f"{'exhausted' if outcome.exhausted else 'stopped in'}: {outcome.space}")
    if outcome.variant and not outcome.smallest:
        say(f"min-sum ran with {outcome.variant.describe()}")
    say(f"{', '.join(_counts(outcome))} ({outcome.seconds:.1f} s)")
    if outcome.skipped:
        unfit = ", or that the variant does not fit" if outcome.variant else ""
        say(f"left out: {counted(outcome.skipped, 'structure')} with no variable or no feasible point{unfit}")
    if outcome.scope and outcome.applicable > outcome.counterexamples + outcome.sampled:
        say(f"where it was decided to hold, it holds {outcome.scope}")
    if outcome.scope and (outcome.sampled or (outcome.undecided and not outcome.limit)):
        say("where only the first few t were sampled, -t N decides every t up to N")
    if outcome.smallest:
        _describe_find(outcome, outcome.smallest, weightless=outcome.real and not command)
    if command and outcome.variant:
        say(f"replay: {command}")
    if outcome.maximum:
        value = outcome.maximum.value
        about = f" (about {float(value):.4g})" if value.denominator > 1 and abs(value) < 10**100 else ""
        say(f"largest {outcome.measure}: {value}{about}, at")
        say(f"  {_pasteable(outcome.maximum.instance)}")


def _counts(outcome: Outcome) -> list[str]:
    from toolkit.support.phrases import counted

    structures = counted(outcome.structures, "structure")
    counts = [
        f"{structures} examined" if outcome.real else f"{outcome.examined:,} examined in {structures}",
        f"{outcome.applicable:,} applicable",
        counted(outcome.counterexamples, "counterexample"),
    ]
    if outcome.sampled:
        counts.append(f"{outcome.sampled:,} only sampled")
    if outcome.undecided:
        counts.append(f"{outcome.undecided:,} undecided")
    if outcome.errors:
        counts.append(counted(outcome.errors, "error"))
    return counts


def _describe_find(outcome: Outcome, smallest: Program, *, weightless: bool) -> None:
    from toolkit.support.phrases import counted

    if weightless:
        how = "a structure, shown with unit weights"
    elif outcome.rechecked:
        how = "rechecked by tables and the certified LP"
    else:
        how = "too large to recheck by tables"
    say(f"smallest counterexample ({how}):")
    say(f"  {_pasteable(smallest)}")
    if outcome.variant:
        say(f"  with {outcome.variant.describe()}: {flags(outcome.variant)}")
    if outcome.witness:
        say(f"  {outcome.witness['reason']}")
    if (found := outcome.found) and found != smallest:
        size = f"{counted(found.n, 'variable')} and {counted(found.m, 'row')}"
        say(f"shrunk from an instance with {size}, which --json gives as 'found'")


def warn_of_gaps(outcome: Outcome, claim: Claim) -> None:
    """Say on standard error what keeps the search from deciding."""
    if undecided := outcome.first_undecided:
        reason = with_flag(undecided.reason, outcome.limit)
        warn(f"warning: {outcome.undecided:,} undecided; the first: {reason}")
        warn(f"  {_pasteable(undecided.instance)}")
    if error := outcome.first_error:
        stopped = ", and no answer, so the search stopped" if outcome.stopped_by == "errors" else ""
        warn(f"warning: {outcome.errors:,} in error{stopped}; the first: {error.reason}")
        warn(f"  {_pasteable(error.instance)}")
    if outcome.verdict == "not-applicable":
        broken = claim.broken_by(outcome.variant) if outcome.variant else ()
        advice = "; the variant needs" + "".join(f" --drop {name}" for name in broken) if broken else ""
        warn(f"warning: no instance met the hypotheses, so the search says nothing about the claim{advice}")
    elif outcome.measure and not outcome.maximum:
        warn(f"warning: no applicable instance has a value of {outcome.measure}")


def save_instance(outcome: Outcome, path: str) -> None:
    """Write the counterexample, or else the instance that attains the maximum."""
    from toolkit.formats import write

    program = outcome.smallest or (outcome.maximum.instance if outcome.maximum else None)
    if program is None:
        warn(f"note: nothing was found, so {path} was not written")
        return
    write(program, path, format=None if path.lower().endswith((".mps", ".lp")) else "json")
    warn(f"wrote {path}" + (f"; run it with {flags(outcome.variant)}" if outcome.variant else ""))


def save_find(
    outcome: Outcome, claim: Claim, limits: dict[str, Any], *, certificate: str | None, figure: str | None
) -> None:
    """Write the counterexample's certificate and its figure, where they are asked for."""
    from toolkit.support import progress

    if not (certificate or figure):
        return
    if (case := outcome.case(**limits)) is None:
        for path in filter(None, (certificate, figure)):
            warn(f"note: there is no counterexample, so {path} was not written")
        return
    if certificate:
        _certify(case, claim, certificate)
    if figure:
        progress.report("drawing")
        # A user's witness may mean anything by t.
        _draw(case, None if claim.by_user else (outcome.witness or {}).get("t"), figure)


def _certify(case: Case, claim: Claim, path: str) -> None:
    from proofs_check.certificates import write_certificate
    from proofs_check.search.claims.statement_claims import StatementClaim
    from proofs_check.statements import check

    assert isinstance(claim, StatementClaim)
    left_out = write_certificate(check(case, claim.statement, drop=claim.drop), path)
    warn(
        f"wrote {path}"
        + ("; it certifies the LP's optimum but not the refutation, and says why" if left_out else "")
    )


def _draw(case: Case, t: int | None, path: str) -> None:
    """Draw the graph at the `t` where the claim breaks, or without one in the limit."""
    from proofs_check.report import figure
    from toolkit.draw import has_graph, save

    if case.graph is None and not has_graph(case.program):
        save(figure("factor-graph", case), path)
    else:
        if t is None and not case.trace.covers_every_t:
            t = case.trace.last
        save(figure("graph", case, t=t), path)
    warn(f"wrote {path}")
