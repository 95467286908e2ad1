"""The one family of exceptions."""


class MinsumError(Exception):
    """Base of every error that the toolkit raises on purpose."""


class InputError(MinsumError, ValueError):
    """The input is not what was asked for. The command line exits with status 2."""


class OverBudget(MinsumError):
    """The work would not fit; the message gives its size. The command line exits with status 3."""
