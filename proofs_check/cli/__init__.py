"""The `minsum` command. Commands import their work when called, to keep start-up short."""

from proofs_check.cli.app import main

__all__ = ["main"]
