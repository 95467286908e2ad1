"""Linear models: MPS, CPLEX LP and PuLP."""
