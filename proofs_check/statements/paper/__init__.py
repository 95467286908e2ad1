"""The paper's statements, each in a file named by its number.

A step's `cites` gives its place in the paper. The proofs of Theorems 4 and 17 share most of their steps,
which are in `steps_into_the_lift` and `steps_of_the_exchange`.
"""

from proofs_check.statements.paper import as_printed, unnumbered
from proofs_check.statements.paper.claim_03_complement import CLAIM_3
from proofs_check.statements.paper.corollary_05_rounding import COROLLARY_5
from proofs_check.statements.paper.corollary_06_agreement import COROLLARY_6
from proofs_check.statements.paper.corollary_11_any_girth import COROLLARY_11
from proofs_check.statements.paper.corollary_15_delta_on_the_tree import COROLLARY_15
from proofs_check.statements.paper.definition_16_margin import DEFINITION_16
from proofs_check.statements.paper.lemma_13_tree_dp import LEMMA_13
from proofs_check.statements.paper.observation_18_paths import OBSERVATION_18
from proofs_check.statements.paper.observation_19_lifted_margin import OBSERVATION_19
from proofs_check.statements.paper.proposition_10_girth import PROPOSITION_10
from proofs_check.statements.paper.theorem_04_oscillation import THEOREM_4
from proofs_check.statements.paper.theorem_07_covering import THEOREM_7
from proofs_check.statements.paper.theorem_09_realization import THEOREM_9
from proofs_check.statements.paper.theorem_17_convergence import THEOREM_17

NUMBERED = (
    CLAIM_3,
    THEOREM_4,
    COROLLARY_5,
    COROLLARY_6,
    THEOREM_7,
    THEOREM_9,
    PROPOSITION_10,
    COROLLARY_11,
    LEMMA_13,
    COROLLARY_15,
    DEFINITION_16,
    THEOREM_17,
    OBSERVATION_18,
    OBSERVATION_19,
)
UNNUMBERED = (
    unnumbered.NECESSARY_CONDITION,
    unnumbered.SAME_ON_LIFTS,
    unnumbered.MATCHING,
    unnumbered.INDEPENDENT_SET,
)
FALSE = (
    as_printed.THEOREM_4_AS_PRINTED,
    as_printed.LEMMA_13_AS_PRINTED,
    as_printed.COROLLARY_6_AS_PRINTED,
    as_printed.DEFINITION_16_AS_PRINTED,
    unnumbered.CONVERSE,
    unnumbered.INDEPENDENT_SET_CONVERSE,
)
#: The oscillation theorem for each kind of program.
MAIN_THEOREM = {"packing": THEOREM_4, "covering": THEOREM_7}
