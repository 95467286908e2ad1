"""Instances in and out."""

from toolkit.formats.messages import FormatWarning
from toolkit.formats.native import from_dict, to_dict
from toolkit.formats.reading import read

__all__ = ["FormatWarning", "from_dict", "read", "to_dict"]
