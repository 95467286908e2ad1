"""The table of commands, and the one place where errors become exit statuses."""

import functools
import sys
from collections import Counter
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from proofs_check.cli import building, convert, draw, instances, judging, paper, region, search, solving
from proofs_check.cli.loading import showing_notes
from proofs_check.cli.output import BAD_INPUT, INCOMPLETE, emit, showing_progress, warn, with_flag
from proofs_check.cli.unexpected import own_status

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
    "region": region.region,
    "tree": building.tree,
    "lift": building.lift,
    "draw": draw.draw,
    "convert": convert.convert,
    "search": search.search,
}


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Say when a later flag overrides an earlier one, which the parser would do without a word."""
        given = Counter(self.make_parser(ctx).parse_args(args=list(args))[2])
        for option, times in given.items():
            if times > 1 and not option.multiple:
                flags = " or ".join(option.opts + option.secondary_opts)
                warn(f"note: {flags} is given {times} times; the last one counts")
        return super().parse_args(ctx, args)


class _Group(TyperGroup):
    """Left to itself, typer answers a closed pipe, the end of input and an abort with status 1."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with own_status((BrokenPipeError,)):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with own_status((BrokenPipeError, EOFError, typer.Abort)):
            return super().invoke(ctx)


app = typer.Typer(
    cls=_Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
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

    Exit status: 0 nothing refuted, 1 something refuted, 2 bad input, 3 incomplete, 4 unexpected error.
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        from toolkit.support.errors import InputError, MinsumError, OverBudget

        try:
            with showing_progress(), showing_notes():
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
                emit({"verdict": "incomplete", "complete": False, "reason": reason})
            raise typer.Exit(INCOMPLETE) from None
        except SystemExit as error:
            # Commands leave through typer.Exit, so this is a user's own code, and its status is no verdict.
            raise RuntimeError(f"sys.exit({error.code!r}) was called") from error

    return guarded


for _name, _command in COMMANDS.items():
    _summary = (_command.__doc__ or "").partition("\n")[0]
    app.command(_name, cls=_Command, short_help=_summary)(_guarded(_command))


def main() -> None:
    """Run the command line. The console script wraps this in `own_status`."""
    # Exact results can be longer than Python prints by default; readers have a digit limit of their own.
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="minsum")
