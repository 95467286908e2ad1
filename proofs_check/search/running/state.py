"""The file from which a stopped search goes on.

Results are added in the order of the space, so a state is a number of blocks and their counts. Work
beyond that point is done again, and is counted once. A digest of the blocks guards against going on
in another stream, which nothing else would tell apart.
"""

import hashlib
import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from proofs_check.search.claims.claim import Claim
from proofs_check.search.running.counts import Counts
from proofs_check.search.running.growing import Extent
from proofs_check.search.spaces.space import Block
from toolkit.minsum.variant import STANDARD
from toolkit.support import progress
from toolkit.support.errors import InputError
from toolkit.support.files import write_atomically

FORMAT = "minsum-search-state"
VERSION = 2
# Version 1 kept the limit that an instance met as the end of its reason.
_ADVICE = re.compile(r"; raise (?:--)?(budget|max[-_]iterations)$")
# The place of that count in a row of version 1, after the kind, variables, rows, structures and examined.
_APPLICABLE = 5


@dataclass(frozen=True)
class Position:
    """How many blocks are done, their digest, and what they gave.

    `unfinished` has the counts of the structure whose row of the table is yet to come, and `written`
    how far the table and the finds reach.
    """

    blocks: int = 0
    digest: str = ""
    counts: Counts = field(default_factory=Counts)
    unfinished: Counts = field(default_factory=Counts)
    written: Mapping[str, Extent] = field(default_factory=dict)


def chained(digest: str, blocks: Iterable[Block]) -> str:
    """The digest after more blocks. It does not depend on how they were grouped."""
    for block in blocks:
        content = digest, tuple(block.structure), block.size, block.start, block.listed
        digest = hashlib.sha256(repr(content).encode()).hexdigest()
    return digest


class StateFile:
    """The state of the search for `claim` that `identity` describes."""

    def __init__(self, path: str | os.PathLike[str], identity: dict[str, Any], claim: Claim) -> None:
        self._path, self._identity, self._claim = path, identity, claim

    def save(self, position: Position) -> None:
        """Replace the file, whole or not at all."""
        state = {
            "format": FORMAT,
            "version": VERSION,
            "search": self._identity,
            "blocks": position.blocks,
            "digest": position.digest,
            "counts": position.counts.to_json(),
            "unfinished": position.unfinished.to_json(),
            "written": position.written,
        }
        write_atomically(self._path, json.dumps(state | {"checksum": _checksum(state)}) + "\n")

    def resume(self, blocks: Iterator[Block]) -> Position:
        """The saved position, with `blocks` advanced to it; the start if nothing is saved."""
        state = self._read()
        if state and state["version"] == 1:
            state = self._migrated(state)
        if state is None:
            # A path that cannot be written should fail now, not after hours.
            self.save(Position())
            return Position()
        digest = ""
        for done, block in enumerate(islice(blocks, state["blocks"])):
            progress.report("finding the saved position", done, state["blocks"])
            digest = chained(digest, [block])
        if digest != state["digest"]:
            raise self.refusal("it is the state of another search, which had other instances")
        counts, unfinished = Counts.from_json(state["counts"]), Counts.from_json(state["unfinished"])
        written = {name: Extent(*extent) for name, extent in state["written"].items()}
        return Position(state["blocks"], digest, counts, unfinished, written)

    def _read(self) -> dict[str, Any] | None:
        try:
            content = Path(self._path).read_bytes()
            state = json.loads(content) if content else None
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"{self._path}: cannot read: {error.strerror}") from None
        except (ValueError, RecursionError):
            raise self.refusal("it is not the state of a search, or it is damaged") from None
        if not content:
            return None
        if not isinstance(state, dict) or state.get("format") != FORMAT:
            raise self.refusal("it is not the state of a search")
        if state.get("version") not in (1, VERSION):
            raise self.refusal(f"its format has version {str(state.get('version'))[:20]}, not 1 or {VERSION}")
        if state.pop("checksum", None) != _checksum(state):
            raise self.refusal("it is damaged")
        if not state["blocks"]:
            # A search that stopped at a typo has nothing to lose, and the corrected one may have its file.
            return None
        for key, value in self._identity.items():
            if (saved := state["search"].get(key)) != value:
                raise self.refusal(f"it is the state of another search, with {key} = {json.dumps(saved)}")
        return state

    def _migrated(self, state: dict[str, Any]) -> dict[str, Any] | None:
        """A state of version 1 in the present form; None if its instances must be judged again.

        Version 1 counted an instance as passed though it was only sampled, and did not say which were.
        """
        old, claim = state["tally"], self._claim
        if claim.may_sample:
            then = "those so far count as sampled" if claim.proved else "they are judged again"
            warnings.warn(
                f"{self._path} has version 1, which does not tell sampled instances from decided ones, so "
                f"{then}",
                stacklevel=6,
            )
            if not claim.proved:
                return None
        counts = old | {
            "by_size": [[*row, row[_APPLICABLE] if claim.may_sample else 0] for row in old["counts"]],
            "found": old["found"] and [old["found"], STANDARD.to_dict(), None],
            "limit": None,
        }
        if old["undecided"] and (advice := _ADVICE.search(old["undecided"][1])):
            instance, reason = old["undecided"]
            counts |= {
                "undecided": [instance, reason[: advice.start()]],
                "limit": advice[1].replace("-", "_"),
            }
        return state | {"counts": counts, "unfinished": Counts().to_json(), "written": {}}

    def refusal(self, reason: str) -> InputError:
        """The error for a file that cannot be this search's."""
        return InputError(f"{self._path}: {reason}; keep this search's state in another file")


def _checksum(state: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
