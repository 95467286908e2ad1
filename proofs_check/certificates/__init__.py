"""Certificates that can be checked without trusting the toolkit. The checker is `verify.py`."""

from proofs_check.certificates.verify import examine as verify_certificate
from proofs_check.certificates.vipr import write_vipr
from proofs_check.certificates.writing import certify, write_certificate

__all__ = ["certify", "verify_certificate", "write_certificate", "write_vipr"]
