"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.wire._catalogue import find_wire
from cmplxmu.wire._notation import awg_diameter
from cmplxmu.wire._wire import DENSEST_FILL, estimate_doubts, least_pitch

__all__ = ["DENSEST_FILL", "awg_diameter", "estimate_doubts", "find_wire", "least_pitch"]
