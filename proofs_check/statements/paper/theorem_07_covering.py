"""Theorem 7: Theorem 4 in the variables X - x. The two share their proof, and its runs."""

from dataclasses import replace

from proofs_check.statements.paper.theorem_04_oscillation import THEOREM_4, oscillates

THEOREM_7 = replace(
    THEOREM_4,
    id="theorem-7",
    title="Theorem 7 (weak oscillation for covering)",
    wording=(
        "In a covering, every variable has min delta <= x_min at even t, and max delta >= x_max at odd t."
    ),
    conclusion=lambda case: oscillates(case, stated_for="covering"),
    rests_on=("claim-3", "theorem-4"),
    source="Section 3.2",
    showcase="fano",
)
