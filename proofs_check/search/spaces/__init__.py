"""Where to search: matrices, graphs and random programs, each with its weights."""
