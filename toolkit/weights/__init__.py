"""Min-sum and the LP for all real weights at once, as formulas that an SMT solver decides exactly."""

from toolkit.weights.convergence import converges_for_all_weights, failing_weights

__all__ = ["converges_for_all_weights", "failing_weights"]
