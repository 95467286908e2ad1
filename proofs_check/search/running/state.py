"""The file from which a stopped search goes on.

Results are added in the order of the space, so a state is a number of blocks and their tally. Work
beyond that point is done again, and is counted once. A digest of the blocks guards against going on
in another stream, which nothing else would tell apart.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from proofs_check.search.running.counts import Counts
from proofs_check.search.spaces.space import Block
from toolkit.support import progress
from toolkit.support.errors import InputError
from toolkit.support.files import write_atomically

FORMAT = "minsum-search-state"
VERSION = 1


@dataclass(frozen=True)
class Position:
    """How many blocks are done, their digest, and what they gave."""

    blocks: int = 0
    digest: str = ""
    tally: Counts = field(default_factory=Counts)


def chained(digest: str, blocks: Iterable[Block]) -> str:
    """The digest after more blocks. It does not depend on how they were grouped."""
    for block in blocks:
        content = digest, tuple(block.structure), block.size, block.start, block.listed
        digest = hashlib.sha256(repr(content).encode()).hexdigest()
    return digest


class StateFile:
    """The state of the search that `identity` describes."""

    def __init__(self, path: str | os.PathLike[str], identity: dict[str, Any]) -> None:
        self._path, self._identity = path, identity

    def save(self, position: Position) -> None:
        """Replace the file, whole or not at all."""
        state = {"format": FORMAT, "version": VERSION, "search": self._identity}
        state |= {"blocks": position.blocks, "digest": position.digest, "tally": position.tally.to_json()}
        write_atomically(self._path, json.dumps(state | {"checksum": _checksum(state)}) + "\n")

    def resume(self, blocks: Iterator[Block]) -> Position:
        """The saved position, with `blocks` advanced to it; the start if nothing is saved."""
        state = self._read()
        if state is None:
            # A path that cannot be written should fail now, not after hours.
            self.save(Position())
            return Position()
        digest = ""
        for done, block in enumerate(islice(blocks, state["blocks"])):
            progress.report("finding the saved position", done, state["blocks"])
            digest = chained(digest, [block])
        if digest != state["digest"]:
            raise self._refusal("it is the state of another search, which had other instances")
        return Position(state["blocks"], digest, Counts.from_json(state["tally"]))

    def _read(self) -> dict[str, Any] | None:
        try:
            content = Path(self._path).read_bytes()
            state = json.loads(content) if content else None
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"{self._path}: cannot read: {error.strerror}") from None
        except (ValueError, RecursionError):
            raise self._refusal("it is not the state of a search, or it is damaged") from None
        if not content:
            return None
        if not isinstance(state, dict) or state.get("format") != FORMAT:
            raise self._refusal("it is not the state of a search")
        if state.get("version") != VERSION:
            raise self._refusal(f"its format has version {str(state.get('version'))[:20]}, not {VERSION}")
        if state.pop("checksum", None) != _checksum(state):
            raise self._refusal("it is damaged")
        for key, value in self._identity.items():
            if (saved := state["search"].get(key)) != value:
                raise self._refusal(f"it is the state of another search, with {key} = {json.dumps(saved)}")
        return state

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"{self._path}: {reason}; give --state another file")


def _checksum(state: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
