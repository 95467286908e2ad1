"""Which algorithm runs: the paper's, or one that departs from it."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Variant:
    """A variant of min-sum. The default is the paper's algorithm, with its first erratum corrected.

    Attributes
    ----------
    as_printed : bool
        Whether step 3(a) leaves out the variable's own term, as the paper's text does.
    """

    as_printed: bool = False

    def printed(self, as_printed: bool = True) -> "Variant":
        """This variant, with step 3(a) as printed if that is asked for."""
        return replace(self, as_printed=True) if as_printed else self


STANDARD = Variant()
AS_PRINTED = Variant(as_printed=True)
