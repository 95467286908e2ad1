"""A search from its start, or its saved state, to its outcome."""

import os
import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from proofs_check.search.claims.choosing import Given, adapted, claim_of
from proofs_check.search.claims.claim import Claim
from proofs_check.search.claims.measures import GivenMeasure, measure_of
from proofs_check.search.claims.statement_claims import DeparturesClaim
from proofs_check.search.outcome import Interrupted, Outcome
from proofs_check.search.running.confirming import confirmed, shrunk
from proofs_check.search.running.judging import Job
from proofs_check.search.running.run import File, Run
from proofs_check.search.running.workers import MAX_WORKERS, cores
from proofs_check.search.spaces import values
from proofs_check.search.spaces.matrices import Matrices
from proofs_check.search.spaces.space import Space
from proofs_check.statements.case import BUDGET
from toolkit import InputError
from toolkit.minsum.iteration import MAX_ITERATIONS
from toolkit.minsum.variant import STANDARD, Variant


def search(
    claim: Given | Claim,
    space: Space | None = None,
    *,
    drop: Iterable[str] | str = (),
    all: bool = False,
    maximize: GivenMeasure | None = None,
    weights: Any = None,
    t: int | None = None,
    variant: Variant | None = None,
    table: File | None = None,
    finds: File | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    state: File | None = None,
    budget: int = BUDGET,
    max_iterations: int = MAX_ITERATIONS,
) -> Outcome:
    """Look for a counterexample to a claim, shrink it and recheck it.

    Parameters
    ----------
    claim : a statement's id, a `Statement`, a function of a `Case`, or ``FILE.py`` or ``FILE.py:NAME``
        A function returns True where it holds, False or ``(False, "a reason")`` where it fails, and
        None out of its scope.
    space : Matrices, Graphs or Random, optional
        By default a small `Matrices` that suits the claim.
    drop : names of the statement's hypotheses to do without
        Without one on the algorithm, and with no `variant`, small variants that break it are tried.
    all : bool
        Go through the whole space and count, instead of stopping at the first counterexample.
    maximize : "tightness", "right-from", "settled-at", a function of a `Case`, or a file
        Also find the applicable instance on which this is largest. Implies `all`.
    weights : "real", or values as a space takes them, optional
        In place of the space's. With "real", each structure is decided for every real w.
    t : int, optional
        With real weights, decide up to this iteration where no induction covers them all.
    variant : Variant, optional
        The variant of min-sum that every case runs; by default the paper's algorithm.
    table, finds : path, optional
        Write a CSV row for each structure, and a JSON line for each counterexample. Each implies `all`.
    workers : int, optional
        The number of processes; by default one for each core. It never changes the outcome.
    scheduler : str, optional
        The address of a dask scheduler whose workers do the work instead.
    state : path, optional
        A file in which the search keeps its place, and from which it goes on.
    budget, max_iterations : int
        The limits for one instance, as in `Case`. An instance beyond them is undecided.

    Returns
    -------
    Outcome

    Raises
    ------
    InputError
        If the claim, the space or a file is not what it should be.
    Interrupted
        On Ctrl-C, once the state is saved. It is a KeyboardInterrupt with an `outcome`.

    Examples
    --------
    >>> from proofs_check.search import Graphs
    >>> space = Graphs("independent-set", vertices=5, connected=True, weights="1..3")
    >>> outcome = search("converse", space, all=True)
    >>> outcome.verdict, outcome.examined, outcome.applicable, outcome.counterexamples
    ('refuted', 5103, 2229, 177)
    """
    started = time.monotonic()
    if scheduler is not None and workers is not None:
        raise InputError("a cluster brings its own workers; give a scheduler or a number of workers")
    workers = cores() if workers is None else values.count("workers", workers, 1, MAX_WORKERS)
    variant = STANDARD if variant is None else variant
    if not isinstance(variant, Variant):
        raise InputError(f"the variant must be a Variant, not {type(variant).__name__}")
    chosen = claim if isinstance(claim, Claim) else claim_of(claim, drop)
    space = _space(space, chosen, weights)
    require_writable([table, finds, state], [chosen.file, space.file])
    chosen = adapted(chosen, real=space.real, t=t if t is None else values.count("t", t, 1), variant=variant)
    if maximize is not None and (space.real or isinstance(chosen, DeparturesClaim)):
        raise InputError("a measure needs one run of min-sum; give values of the weights, and one variant")
    job = Job(
        claim=chosen,
        measure=None if maximize is None else measure_of(maximize),
        stop=not all and maximize is None and table is None and finds is None,
        budget=values.count("budget", budget, 1),
        max_iterations=values.count("max-iterations", max_iterations, 1),
        variant=variant,
        problem=space.problem,
        keeps_table=table is not None,
        keeps_finds=finds is not None,
    )
    run = Run(job, space, state=state, table=table, finds=finds)
    try:
        run.advance(workers, scheduler)
        outcome = run.outcome()
        outcome = confirmed(job, outcome, outcome.found and shrunk(job, space, outcome.found))
    except KeyboardInterrupt:
        outcome = replace(run.outcome(), stopped_by="interrupt")
        outcome = confirmed(job, outcome, outcome.found)
        raise Interrupted(replace(outcome, seconds=time.monotonic() - started)) from None
    return replace(outcome, seconds=time.monotonic() - started)


def _space(space: Space | None, claim: Claim, weights: Any) -> Space:
    space = Matrices(**claim.defaults) if space is None else space
    if not isinstance(space, Space):
        raise InputError(f"the space must be Matrices, Graphs or Random, not {type(space).__name__}")
    return space if weights is None else space.with_weights(weights)


def require_writable(written: Iterable[File | None], read: Iterable[File | None]) -> None:
    """Refuse now what would otherwise fail, or destroy a file, at the end of a long search."""
    taken = {os.path.realpath(path) for path in read if path and os.path.isfile(path)}
    for path in (path for path in written if path is not None):
        real = os.path.realpath(path)
        if os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            raise InputError(f"{path}: cannot write: not a file in an existing folder")
        if real in taken:
            raise InputError(f"{path} is given twice, and one use would overwrite the other")
        taken.add(real)
