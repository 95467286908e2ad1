"""Corollary 11: repeated bit flips reach any girth. Only the first few can be searched, so it is sampled."""

from proofs_check.statements.case import Case
from proofs_check.statements.declaration import Statement
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper.hypotheses import CYCLE
from proofs_check.statements.paper.proposition_10_girth import (
    ONLY_THE_GRAPH,
    extent,
    long_cycle,
    no_short_cycle,
    search_after,
)
from toolkit.lifts import bit_flip
from toolkit.support.phrases import counted

_MAX_FLIPS = 3
#: Round a longer cycle, the names of the copies after three flips are too long to follow.
_MAX_FOLLOWED = 200


def _conclusion(case: Case) -> Finding:
    base, last = case.cycle or (), case.once(search_after, 1)
    steps = [no_short_cycle(case, 1, last)]
    for flips in range(2, _MAX_FLIPS + 1):
        if not last.complete or not case.allows.another_flip(last.work):
            break
        search = search_after(case, flips)
        if not search.complete and not search.cycle:
            break
        steps.append(no_short_cycle(case, flips, last := search))
    covered = (
        f"{counted(len(steps), 'flip')}, up to girth {steps[-1].numbers['girth']}, by {extent(case, last)}"
    )
    flips = _MAX_FLIPS if len(base) < _MAX_FOLLOWED else 1
    steps.append(long_cycle(bit_flip(case.program.graph, flips), base, 2**flips))
    return Finding(tuple(steps), covered, complete=False)


COROLLARY_11 = Statement(
    "corollary-11",
    "Corollary 11 (any girth)",
    "For every k, repeated bit flips give a finite lift of girth at least 2^k.",
    _conclusion,
    (CYCLE,),
    ("proposition-10",),
    expected=True,
    source="Section 4.2",
    search_defaults=ONLY_THE_GRAPH,
)
