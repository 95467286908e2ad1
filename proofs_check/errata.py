"""The errata of the paper. They are declared beside its statements."""

from proofs_check.statements.paper.errata import KINDS, Erratum, Reading, errata

__all__ = ["KINDS", "Erratum", "Reading", "errata"]
