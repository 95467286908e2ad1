"""How a search runs: its jobs, workers, counts and saved state."""
