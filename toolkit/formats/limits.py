"""How much a file may hold or claim. docs/formats.md states the same limits."""

from toolkit.factor_graph import MAX_VARIABLES
from toolkit.support.errors import InputError

MAX_BYTES = 2_000_000_000
#: Past FREE_BYTES, a compressed stream may be at most MAX_EXPANSION times its packed size.
FREE_BYTES = 32_000_000
MAX_EXPANSION = {"gzip": 100, "bzip2": 250, "xz": 250}
MAX_NESTING = 100
#: A count in a header costs the file nothing, so memory follows the file only if this is bounded.
MAX_UNLISTED = 2_000_000


def require_size(count: int, things: str, file_size: int) -> None:
    """Refuse a claimed number of vertices, rows or columns before anything is allocated for it."""
    if count > MAX_VARIABLES:
        raise InputError(f"{count:,} {things} are past the limit of {MAX_VARIABLES:,}")
    if count > MAX_UNLISTED + file_size:
        raise InputError(
            f"{count:,} {things} are claimed in only {file_size:,} bytes; "
            f"the limit is {MAX_UNLISTED:,} more than the file has bytes"
        )
