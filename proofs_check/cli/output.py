"""What the commands share in talking to a terminal: text, JSON, progress and exit statuses."""

import json
import shutil
import sys
import textwrap
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer

REFUTED, BAD_INPUT, INCOMPLETE = 1, 2, 3
COLOURS = {"holds": "green", "refuted": "red", "not-applicable": None, "incomplete": "yellow"}

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object; rationals are strings.")]

_ERASE_LINE = "\r\x1b[K"
_terminal = threading.Lock()


def printable(text: str) -> str:
    """`text` with control characters spelled out, so that a name from a file cannot drive the terminal."""
    # Imported here, because --help must not wait for the toolkit.
    from toolkit.support import phrases

    return phrases.printable(text)


def _write(line: str, stream: Any) -> None:
    with _terminal:
        if sys.stderr.isatty():
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
        print(line, file=stream, flush=True)


def say(line: str = "", colour: str | None = None) -> None:
    """Print one line of the answer."""
    line = printable(line)
    _write(typer.style(line, fg=colour) if colour and sys.stdout.isatty() else line, sys.stdout)


def warn(line: str) -> None:
    """Print one line on standard error."""
    _write(printable(line), sys.stderr)


def emit(answer: dict[str, Any]) -> None:
    """Print the answer as JSON, with fractions as strings."""
    _write(json.dumps(answer, default=str, allow_nan=False), sys.stdout)


def paragraph(text: str, lead: str = "", colour: str | None = None) -> None:
    """Print `text` after `lead`, wrapped under itself on a terminal and on one line otherwise."""
    width = min(shutil.get_terminal_size().columns, 110) if sys.stdout.isatty() else sys.maxsize
    margins: dict[str, Any] = {"initial_indent": lead, "subsequent_indent": " " * len(lead)}
    for line in textwrap.wrap(
        printable(text), width, break_long_words=False, break_on_hyphens=False, **margins
    ):
        say(line, colour)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], total: int = 0) -> None:
    """Print aligned columns, never cutting a cell: an exact number must stay whole.

    If `rows` are only the first of `total`, say so.
    """
    cells = [list(header), *([printable(str(cell)) for cell in row] for row in rows)]
    widths = [max(len(row[i]) for row in cells) for i in range(len(header))]
    for row in cells:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
    if total >= len(cells):
        say(f"... and {total - len(cells) + 1:,} more; --json prints all")


def with_flag(reason: str, limit: str | None) -> str:
    """Why work was cut short, with the flag that raises the limit that it met."""
    return f"{reason}; raise --{limit.replace('_', '-')}" if limit else reason


def exit_for(verdicts: Iterable[str]) -> None:
    """Leave with the status that the verdicts call for."""
    seen = set(verdicts)
    raise typer.Exit(REFUTED if "refuted" in seen else INCOMPLETE if "incomplete" in seen else 0)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the latest progress report on standard error, once the work has taken a while."""
    from toolkit.support.progress import listening

    latest: list[tuple[str, int, int | None]] = []
    finished, started, live = threading.Event(), time.monotonic(), sys.stderr.isatty()

    def remember(task: str, done: int, total: int | None) -> None:
        latest[:] = [(task, done, total)]

    def show() -> None:
        while not finished.wait(0.5 if live else 5):
            for task, done, total in latest[:]:
                count = f": {done:,} of {total:,}" if total else f": {done:,}" if done else ""
                line = f"[{time.monotonic() - started:.0f} s] {printable(task)}{count}"
                with _terminal:
                    sys.stderr.write(_ERASE_LINE + line[:79] if live else line + "\n")
                    sys.stderr.flush()

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        with listening(remember):
            yield
    finally:
        finished.set()
        thread.join()
        if live:
            sys.stderr.write(_ERASE_LINE)
