"""Turning flags into a variant of the algorithm, and a variant back into flags."""

from __future__ import annotations

import functools
import inspect
import json
import re
import shlex
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from toolkit.minsum import Variant

_START_HELP = (
    "The rows' first messages: random, a JSON file, or slopes such as '[[0,-1],[-1/2,0]]', "
    "a list for each row. By default zero."
)
_DAMPING_HELP = "A new message is D times the old one plus 1 - D times the computed one."
_SCHEDULE_HELP = "Update all rows at once, or one by one in sweeps."
_BARE_FRACTION = re.compile(r"(?<=[\[,\s])-?\d+/\d+(?=[\],\s])")


def choose(
    damping: Annotated[str | None, typer.Option(metavar="D", help=_DAMPING_HELP)] = None,
    schedule: Annotated[str | None, typer.Option(metavar="parallel|sequential", help=_SCHEDULE_HELP)] = None,
    sweep_order: Annotated[
        str | None, typer.Option(metavar="J,J,...", help="Sweep over the rows in this order, from 0.")
    ] = None,
    start: Annotated[str | None, typer.Option(metavar="FILE|random", help=_START_HELP)] = None,
    start_seed: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="The seed of a random start; by default 0.")
    ] = None,
) -> Variant:
    """The variant that the flags name. They override what a file under --start holds."""
    changes: dict[str, Any] = {}
    if sweep_order is not None:
        changes |= {"schedule": "sequential", "order": _order(sweep_order)}
    elif schedule == "parallel":
        changes["order"] = None
    given = {"damping": damping, "schedule": schedule, "seed": start_seed}
    changes |= {key: value for key, value in given.items() if value is not None}
    return replace(_started("zero" if start is None else start), **changes)


def _order(text: str) -> list[int]:
    from toolkit import InputError

    if not re.fullmatch(r"\s*\d{1,9}(\s*,\s*\d{1,9})*\s*", text, re.ASCII):
        raise InputError(f"--sweep-order takes row indices between commas, such as 2,0,1, not {text[:40]!r}")
    return [int(row) for row in text.split(",")]


def _started(start: str) -> Variant:
    """The variant of --start: a word, slopes written inline, or a file of slopes or of a whole variant."""
    from toolkit import InputError
    from toolkit.minsum import Variant
    from toolkit.support.rationals import rational

    if start in ("zero", "random"):
        return Variant(start=start)
    inline = start.lstrip().startswith(("[", "{"))
    source = "--start" if inline else start
    try:
        text = _BARE_FRACTION.sub(r'"\g<0>"', start) if inline else Path(start).read_bytes()
        data = json.loads(text, parse_float=rational, parse_int=lambda digits: int(rational(digits)))
        return Variant(start=data) if isinstance(data, list) else Variant.from_dict(data)
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}; --start takes a file, slopes, or random") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not JSON: {error.msg}") from None
    except (UnicodeError, RecursionError):
        raise InputError(f"{source}: not a JSON text of slopes") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def takes_variant(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the parameters of `choose` in place of `variant`. It goes below `takes_instance`."""
    choosing = _parameters(choose)

    @functools.wraps(command)
    def chosen(*leading: Any, **arguments: Any) -> None:
        variant = choose(**{p.name: arguments.pop(p.name) for p in choosing})
        command(*leading, variant=variant, **arguments)

    parameters = [p for p in _parameters(command) if p.name != "variant"] + choosing
    chosen.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    chosen.__annotations__ = {p.name: p.annotation for p in parameters}
    return chosen


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    # These are imported for type checking only, so their names need stand-ins here.
    signature = inspect.signature(function, eval_str=True, locals={"Program": object, "Variant": object})
    return [p.replace(kind=p.KEYWORD_ONLY) for p in signature.parameters.values()]


def flags(variant: Variant) -> str:
    """The flags that give these messages again, quoted for a shell; empty for the paper's algorithm.

    >>> from toolkit.minsum import Variant
    >>> print(flags(Variant(start=[[0, "-1/2"]], damping=0.25)))
    --start '[[0,-1/2]]' --damping 1/4
    """
    stored, words = variant.to_dict(), []
    if "start" in stored:
        words += ["--start", json.dumps(stored["start"], separators=(",", ":")).replace('"', "")]
    if variant.seed:
        words += ["--start-seed", str(variant.seed)]
    if not variant.parallel:
        words += ["--schedule", variant.schedule]
    if variant.order:
        words += ["--sweep-order", ",".join(map(str, variant.order))]
    if not variant.undamped:
        words += ["--damping", str(variant.damping)]
    return shlex.join(words)
