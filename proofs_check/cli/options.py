"""Options that several commands share. Their defaults are spelled out so that --help imports nothing."""

from pathlib import Path
from typing import Annotated

import typer

BUDGET, MAX_ITERATIONS = 1_000_000, 100_000

Budget = Annotated[int, typer.Option(metavar="N", min=1, help="Scales the work that may be spent.")]
MaxIterations = Annotated[
    int, typer.Option(metavar="N", min=1, help="When to give up waiting for the messages to repeat.")
]
Drop = Annotated[
    list[str] | None,
    typer.Option(
        metavar="HYPOTHESIS",
        help=(
            "Do without this hypothesis, such as integral-b or undamped; 'minsum statements' lists them. "
            "Repeatable."
        ),
    ),
]
Certificate = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write a certificate for 'minsum verify'.")
]
