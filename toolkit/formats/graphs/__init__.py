"""Graphs, as files and as networkx objects."""
