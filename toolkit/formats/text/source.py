"""From a file or stream, however it is packed and encoded, to UTF-8 with one kind of line end."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import tempfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from toolkit.formats.limits import FREE_BYTES, MAX_BYTES, MAX_EXPANSION
from toolkit.formats.messages import note, quoted
from toolkit.support.errors import InputError
from toolkit.support.progress import report

Source = str | os.PathLike[str] | IO[Any]

_BLOCK = 1 << 22
_PACKERS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_FOREIGN = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file itself with 'git lfs pull'",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet or another Office document; save the sheet as CSV",
    rb"\d+\r?\n(?:c.*\n)*+p .*\n(?s:.{0,2000}?)[\0-\x08]": "binary DIMACS; convert it to the text form",
    rb"\x93NUMPY": "an array of numpy; write it with numpy.savetxt",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it first",
}
# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_WIDE = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"([^\0]\0){2}": "utf-16-le",
    rb"(\0[^\0]){2}": "utf-16-be",
}
#: For each byte that is not UTF-8, as Python escapes it, its letter in Windows-1252, or else in Latin-1.
_WESTERN = {0xDC00 + k: bytes([k]).decode("cp1252", "ignore") or chr(k) for k in range(128, 256)}
_DECLARED = re.compile(rb"""(?:<\?xml[^>]*|\\)encoding=["']?([\w-]+)""", re.IGNORECASE)


def content(source: Source, encoding: str | None = None) -> bytes:
    """The text of `source` as UTF-8, its lines ended by a line feed."""
    try:
        data = _from_path(source) if isinstance(source, str | os.PathLike) else _drained(source)
        # A download is now and then packed a second time.
        data = _unpacked(_unpacked(data, len(data)), len(data))
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None
    except UnicodeError as error:
        raise InputError(f"cannot read: {error}; open the stream in binary mode") from None
    for mark, what in _FOREIGN.items():
        if re.match(mark, data):
            raise InputError(f"the file is {what}")
    data = _utf8(data, encoding).removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        # Text mode on Windows turns a CRLF that was already there into CR CR LF.
        data = data.replace(b"\r\r\n", b"\n") if data.count(b"\r\r\n") == data.count(b"\n") else data
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (at := data.find(b"\0")) >= 0:
        raise InputError(f"line {line_at(data, at)}: a zero byte; this is not a text file")
    if not data or data.isspace():
        raise InputError("the file is empty")
    return data


def streamed_lines(stream: Any) -> Iterator[bytes]:
    """The lines of a stream that may have no end, unpacked and decoded as they come."""
    outer = inner = stream if hasattr(stream, "peek") else io.BufferedReader(stream)
    for mark, opened in _PACKERS.values():
        if re.match(mark, outer.peek(10)):
            inner = opened(outer)
            break
    head = inner.peek(4)
    encoding = next((name for mark, name in _WIDE.items() if re.match(mark, head)), "utf-8")
    text = io.TextIOWrapper(inner, encoding, errors="replace")
    try:
        for number, line in enumerate(iter(lambda: text.readline(FREE_BYTES), ""), start=1):
            if len(line) == FREE_BYTES:
                raise InputError(f"line {number} is longer than the limit of {FREE_BYTES:,} characters")
            yield line.encode()
    finally:
        # The stream is the caller's to close.
        if not stream.closed:
            text.detach()
            if outer is not stream:
                outer.detach()


def line_at(data: bytes, position: int) -> int:
    """The line, counted from 1, in which a byte stands."""
    return data.count(b"\n", 0, position) + 1


def without_title(data: bytes, opening: bytes) -> bytes | None:
    """`data` with its first line left blank, if that is a title above a line that matches `opening`."""
    found = re.match(
        rb"\s*+(?!%s|[a-zA-Z][ \t]+\d)([^\d\s#%%].*)\s++(?=%s)" % (opening, opening), data[:_BLOCK]
    )
    if not found:
        return None
    note(f"skipped line {line_at(data, found.start(1))} as a title: {quoted(found[1])}")
    return data[: found.start(1)] + data[found.end(1) :]


def blocks(data: bytes) -> Iterator[tuple[int, int]]:
    """Cut `data` at line ends into spans of a few megabytes, reporting progress."""
    start = 0
    while start < len(data):
        report("reading, in MB", start // 10**6, len(data) // 10**6)
        stop = data.find(b"\n", start + _BLOCK) + 1 or len(data)
        yield start, stop
        start = stop


def lines(data: bytes) -> Iterator[str]:
    """The lines of `data`, without holding them all at once."""
    for start, stop in blocks(data):
        yield from data[start:stop].decode().removesuffix("\n").split("\n")


def _from_path(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as stream:
        size = os.fstat(stream.fileno()).st_size
        if size > MAX_BYTES:
            raise InputError(f"{size:,} bytes are past the limit of {MAX_BYTES:,}")
        return stream.read() if size and stream.seekable() else _drained(stream)


def _drained(stream: IO[Any], limit: int = MAX_BYTES) -> bytes:
    # A long stream waits on disk, so that one past the limit is refused without filling memory.
    with tempfile.SpooledTemporaryFile(FREE_BYTES) as spool:
        while block := stream.read(_BLOCK):
            spool.write(block.encode() if isinstance(block, str) else block)
            if spool.tell() > limit:
                ratio = " for its packed size; unpack a genuine file first" if limit < MAX_BYTES else ""
                raise InputError(f"the stream is longer than the limit of {limit:,} bytes{ratio}")
        spool.seek(0)
        return spool.read()


def _unpacked(data: bytes, packed_size: int) -> bytes:
    for packer, (mark, opened) in _PACKERS.items():
        if re.match(mark, data):
            limit = min(MAX_BYTES, max(FREE_BYTES, packed_size * MAX_EXPANSION[packer]))
            try:
                with opened(io.BytesIO(data)) as stream:
                    return _drained(stream, limit)
            except EOFError:
                raise InputError(f"the {packer} stream is truncated") from None
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"cannot unpack the {packer} stream: {error}") from None
    return data


def _utf8(data: bytes, encoding: str | None) -> bytes:
    encoding = encoding or next((name for mark, name in _WIDE.items() if re.match(mark, data)), None)
    if encoding:
        return _recoded(data, encoding)
    try:
        return data if data.isascii() else data.decode().encode()
    except UnicodeDecodeError as error:
        line = line_at(data, error.start)
    if (declared := _DECLARED.match(data)) and not declared[1].lower().startswith(b"utf"):
        return _recoded(data, declared[1].decode())
    note(f"line {line} is not UTF-8: read names as Windows-1252; --encoding gives another code page")
    escaped = data.decode(errors="surrogateescape")
    return re.sub("[\udc80-\udcff]+", lambda found: found[0].translate(_WESTERN), escaped).encode()


def _recoded(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(f"the file is not {encoding}: {error}") from None
