"""The engine of the proofs that run forwards from a root value: their objects, cost and schedule."""
