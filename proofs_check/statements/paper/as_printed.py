"""Statements that are false as the paper prints them. docs/errata.md has the witnesses."""

from dataclasses import replace
from functools import partial

from proofs_check.statements.case import Case
from proofs_check.statements.findings import Finding
from proofs_check.statements.paper import batch_tests, evidence, formulas
from proofs_check.statements.paper.corollary_06_agreement import COROLLARY_6, agree, meeting
from proofs_check.statements.paper.definition_16_margin import DEFINITION_16, remarks_hold
from proofs_check.statements.paper.hypotheses import INTEGRAL_B, THE_ALGORITHM
from proofs_check.statements.paper.lemma_13_tree_dp import LEMMA_13, equals_the_dp
from proofs_check.statements.paper.theorem_04_oscillation import DELTA_AGAINST_THE_LP, THEOREM_4, oscillates
from toolkit.minsum.variant import AS_PRINTED


def _in_both_forms(case: Case) -> Finding:
    """A program and its complement are one execution (Algorithm 2), but the missing term differs by w X."""
    own = equals_the_dp(case)
    if own.witness:
        return own
    other = equals_the_dp(
        Case(case.program.complement(), case.budget, case.max_iterations, case.variant.complement())
    )
    if not other.witness:
        return other if own.complete and not other.complete else own
    last = other.steps[-1]
    broken = replace(
        last, fault=f"in the complement, {last.fault}", numbers={**last.numbers, "complement": True}
    )
    return Finding((broken,), "")


THEOREM_4_AS_PRINTED = replace(
    THEOREM_4,
    id="theorem-4-as-printed",
    title="Theorem 4 with Algorithm 1 as printed",
    wording="Theorem 4, when step 3(a) leaves out the variable's own term.",
    conclusion=lambda case: oscillates(case, stated_for=case.program.kind),
    rests_on=("theorem-9", "corollary-11", "lemma-13-as-printed"),
    in_paper=False,
    expected=False,
    source="erratum 1",
    variant=AS_PRINTED,
    batch=partial(batch_tests.oscillation, variant=AS_PRINTED),
    showcase="own-term",
    formula=formulas.OSCILLATION_AS_PRINTED,
)
LEMMA_13_AS_PRINTED = replace(
    LEMMA_13,
    id="lemma-13-as-printed",
    title="Lemma 13 with Algorithm 1 as printed",
    wording="Lemma 13, for a program and its complement, when step 3(a) leaves out the variable's own term.",
    conclusion=_in_both_forms,
    in_paper=False,
    expected=False,
    source="erratum 1",
    variant=AS_PRINTED,
    showcase="own-term",
    evidence=evidence.own_term,
    formula=formulas.TREE_DP_AS_PRINTED,
)
COROLLARY_6_AS_PRINTED = replace(
    COROLLARY_6,
    id="corollary-6-as-printed",
    title="Corollary 6 as printed",
    wording=(
        "If a variable's delta at an even t and its delta at an odd s intersect, they share one value, "
        "which is its x_min and its x_max."
    ),
    conclusion=partial(agree, anywhere_in_delta=True),
    hypotheses=(INTEGRAL_B, *THE_ALGORITHM, meeting(anywhere_in_delta=True)),
    in_paper=False,
    expected=False,
    source="erratum 3",
    batch=partial(batch_tests.agreement, anywhere_in_delta=True),
    figure=DELTA_AGAINST_THE_LP,
    showcase="tie",
    evidence=evidence.intersection,
    formula=formulas.AGREEMENT_AS_PRINTED,
)
DEFINITION_16_AS_PRINTED = replace(
    DEFINITION_16,
    id="definition-16-as-printed",
    title="Definition 16's remark as printed",
    wording="c(P, w) is positive if the optimum is unique and 0 if not, and it is at most w_max.",
    conclusion=partial(remarks_hold, below_w_max=True),
    in_paper=False,
    expected=False,
    source="errata 5 and 7",
    batch=partial(batch_tests.margin, below_w_max=True),
    formula=formulas.MARGIN_AS_PRINTED,
)
