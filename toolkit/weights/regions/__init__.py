"""Where min-sum converges, for weights that are affine in one or two parameters."""

from toolkit.weights.regions.phases import Region, region
from toolkit.weights.regions.pieces import Interval, Polygon
from toolkit.weights.regions.sets import ParameterSet

__all__ = ["Interval", "ParameterSet", "Polygon", "Region", "region"]
