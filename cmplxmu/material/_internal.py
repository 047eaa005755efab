"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.material._array import MODELS, PACKINGS, Model, Packing, WireArray, spacing_faults
from cmplxmu.material._cylinder import (
    bessel_ratios,
    internal_inductance,
    lengthwise_permeability,
    ring_factors,
    wire_reflections,
)
from cmplxmu.material._flat_array import FlatArray
from cmplxmu.material._lattice import Lattice
from cmplxmu.material._layers import LayeredMedium, layered_medium
from cmplxmu.material._material import (
    NOTABLE_TWIST,
    along_the_wire,
    any_array,
    lone_impedance,
    lone_resistance,
    wire_array,
    with_other_twist,
)
from cmplxmu.material._neighbours import strand_sites
from cmplxmu.material._slab import bar_permeability, slab_internal, slab_permeability, stack_inductance
from cmplxmu.material._turn import Response, solid_response, turn_response, uneven_shares

__all__ = [
    "MODELS",
    "NOTABLE_TWIST",
    "PACKINGS",
    "FlatArray",
    "Lattice",
    "LayeredMedium",
    "Model",
    "Packing",
    "Response",
    "WireArray",
    "along_the_wire",
    "any_array",
    "bar_permeability",
    "bessel_ratios",
    "internal_inductance",
    "layered_medium",
    "lengthwise_permeability",
    "lone_impedance",
    "lone_resistance",
    "ring_factors",
    "slab_internal",
    "slab_permeability",
    "solid_response",
    "spacing_faults",
    "stack_inductance",
    "strand_sites",
    "turn_response",
    "uneven_shares",
    "wire_array",
    "wire_reflections",
    "with_other_twist",
]
