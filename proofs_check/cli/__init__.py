"""The `minsum` command. Commands import their work when called, to keep start-up short."""

from proofs_check.cli.unexpected import own_status

__all__ = ["main"]


def main() -> None:
    """Run the command line."""
    with own_status():
        from proofs_check.cli import app

        app.main()
