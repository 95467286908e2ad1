"""Algorithms 1 and 2: by tables, as the paper writes them, and by slopes, for speed and the limit."""

from toolkit.minsum.decision import Decision
from toolkit.minsum.iteration import Limit, Trace, limit, run, trace
from toolkit.minsum.tables import Tables, tables

__all__ = ["Decision", "Limit", "Tables", "Trace", "limit", "run", "tables", "trace"]
