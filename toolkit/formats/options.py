"""What a caller can say that a file leaves open."""

from dataclasses import dataclass, fields
from typing import Any

from toolkit.support.errors import InputError

KINDS = ("packing", "covering")
#: The options that apply to every graph, and to every file that holds the matrix A.
GRAPH, MATRIX = ("problem", "weight", "b", "X"), ("problem", "w", "b", "X")

_FLAGS = {
    "w": "objective",
    "b": "rhs",
    "X": "upper",
    "weight": "weight-from or --unweighted",
    "index": "graph-index",
}


@dataclass(frozen=True)
class Options:
    """The reading options; `toolkit.formats.read` describes them."""

    problem: str | None = None
    sense: str | None = None
    weight: str | bool = True
    b: Any = None
    X: Any = None
    header: bool | None = None
    index: int | None = None
    w: Any = None
    bipartite: bool = False

    def require_only(self, allowed: tuple[str, ...], what: str) -> None:
        """Refuse an option that would otherwise be ignored without a word."""
        for field in fields(self):
            if field.name not in allowed and getattr(self, field.name) is not field.default:
                raise InputError(f"--{_FLAGS.get(field.name, field.name)} does not apply to {what}")

    def vectors(self, **in_file: Any) -> dict[str, Any]:
        """Those of w, b and X that are given, here or else in the file."""
        return in_file | {key: value for key in ("w", "b", "X") if (value := getattr(self, key)) is not None}
