"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.wire._catalogue import as_wire, find_wire, index_wires
from cmplxmu.wire._conductor import as_conductor, metal_and_temperature
from cmplxmu.wire._notation import awg_diameter
from cmplxmu.wire._wire import DENSEST_FILL, estimate_doubts, exact_notation, least_pitch

__all__ = [
    "DENSEST_FILL",
    "as_conductor",
    "as_wire",
    "awg_diameter",
    "estimate_doubts",
    "exact_notation",
    "find_wire",
    "index_wires",
    "least_pitch",
    "metal_and_temperature",
]
