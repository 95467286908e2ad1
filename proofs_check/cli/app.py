"""The table of commands, and the one place where errors become exit statuses."""

import functools
import os
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from proofs_check.cli import building, convert, draw, instances, judging, paper, search, solving
from proofs_check.cli.output import BAD_INPUT, INCOMPLETE, emit, showing_progress, warn, with_flag

COMMANDS: dict[str, Callable[..., None]] = {
    "reproduce": paper.reproduce,
    "check": judging.check,
    "prove": judging.prove,
    "verify": judging.verify,
    "errata": paper.errata,
    "statements": paper.statements,
    "examples": instances.examples,
    "info": instances.info,
    "run": solving.run,
    "lp": solving.lp,
    "tree": building.tree,
    "lift": building.lift,
    "draw": draw.draw,
    "convert": convert.convert,
    "search": search.search,
}

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"minsum-toolkit {version('minsum-toolkit')}")
        raise typer.Exit


@app.callback()
def _minsum(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Run the proofs of Even and Halabi's min-sum paper (arXiv:1302.3518) on concrete instances.

    Exit status: 0 nothing refuted, 1 something refuted, 2 bad input, 3 incomplete.
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        from toolkit.support.errors import InputError, MinsumError, OverBudget

        try:
            with showing_progress():
                command(**arguments)
        except InputError as error:
            warn(f"error: {error}")
            raise typer.Exit(BAD_INPUT) from None
        except (MinsumError, MemoryError) as error:
            reason = str(error) if isinstance(error, MinsumError) else "out of memory"
            if isinstance(error, OverBudget):
                reason = with_flag(error.reason, error.limit)
            warn(f"incomplete: {reason}")
            if arguments.get("as_json"):
                emit({"verdict": "incomplete", "reason": reason})
            raise typer.Exit(INCOMPLETE) from None
        except BrokenPipeError:
            # Status 1 would read as a refutation; 141 is what a shell reports for a closed pipe.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(141) from None

    return guarded


for _name, _command in COMMANDS.items():
    app.command(_name, short_help=(_command.__doc__ or "").partition("\n")[0])(_guarded(_command))


def main() -> None:
    """Run the command line."""
    # Exact results can be longer than Python prints by default; readers have a digit limit of their own.
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="minsum")
