"""Judges the paper's statements with the objects that `toolkit` builds.

The functions are in `statements`, `certificates`, `search` and `report`. Nothing is imported here,
so that ``minsum --help`` loads no numerical library.
"""
