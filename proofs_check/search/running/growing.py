"""A file that grows with a search, and is cut back to where the search goes on."""

import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

from toolkit.support.errors import InputError

_PIECE = 1 << 20


class Extent(NamedTuple):
    """The length and the CRC-32 of what has been written."""

    length: int = 0
    crc: int = 0


class GrowingFile:
    """It is opened at the first write, so a search that fails to start leaves an earlier file as it was."""

    def __init__(self, path: str | os.PathLike[str], heading: str = "") -> None:
        self.path, self._heading = path, heading
        self._stream: BinaryIO | None = None

    def require(self, extent: Extent) -> None:
        """Refuse a file that does not begin with what was written."""
        found, advice = Extent(), "restore it, or start the search again with another state file"
        try:
            with open(self.path, "rb") as stream:
                while piece := stream.read(min(extent.length - found.length, _PIECE)):
                    found = _extended(found, piece)
        except OSError as error:
            raise InputError(f"{self.path}: cannot go on writing: {error.strerror}; {advice}") from None
        if found != extent:
            raise InputError(f"{self.path}: it is not as the search left it; {advice}")

    def append(self, extent: Extent, text: str) -> Extent:
        """Write whole lines after `extent`, and return the extent with them."""
        content = (text if extent.length else self._heading + text).encode(errors="backslashreplace")
        with self._writing():
            if self._stream is None:
                self._stream = open(self.path, "ab")  # noqa: SIM115
                self._cut(self._stream, extent)
            self._stream.write(content)
            self._stream.flush()
        return _extended(extent, content)

    def settle(self, extent: Extent) -> None:
        """Make the file on disk hold `extent` and no more, before a state says that it does."""
        if self._stream and os.path.isfile(self.path):
            with self._writing():
                self._cut(self._stream, extent)
                os.fsync(self._stream.fileno())

    def close(self) -> None:
        """Stop writing."""
        if self._stream:
            with self._writing():
                self._stream.close()

    def _cut(self, stream: BinaryIO, extent: Extent) -> None:
        # A pipe or a device has no length.
        if os.path.isfile(self.path):
            stream.truncate(extent.length)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            raise InputError(f"{self.path}: cannot write: {error.strerror or error}") from None


def _extended(extent: Extent, content: bytes) -> Extent:
    return Extent(extent.length + len(content), zlib.crc32(content, extent.crc))
