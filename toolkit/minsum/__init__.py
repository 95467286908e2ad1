"""Algorithms 1 and 2: by tables, as the paper writes them, and by slopes, for speed and the limit."""

from toolkit.minsum.by_tables import Tables, tables
from toolkit.minsum.decision import Decision
from toolkit.minsum.history import Limit, Trace
from toolkit.minsum.iteration import limit, run, trace
from toolkit.minsum.variant import Variant

__all__ = ["Decision", "Limit", "Tables", "Trace", "Variant", "limit", "run", "tables", "trace"]
