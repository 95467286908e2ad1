"""The one family of exceptions."""


class MinsumError(Exception):
    """Base of every error that the toolkit raises on purpose."""


class InputError(MinsumError, ValueError):
    """The input is not what was asked for. The command line exits with status 2."""


class OverBudget(MinsumError):
    """The work would not fit. The command line exits with status 3.

    Attributes
    ----------
    reason : str
        What would not fit, with its size.
    limit : str or None
        The limit that was met, such as "budget" or "max_iterations", if it can be raised.
    """

    def __init__(self, reason: str = "", limit: str | None = None) -> None:
        super().__init__(reason, limit)
        self.reason, self.limit = reason, limit

    def __str__(self) -> str:
        return f"{self.reason}; raise {self.limit}" if self.limit else self.reason
