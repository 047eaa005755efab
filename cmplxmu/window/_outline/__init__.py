"""Where everything lies: the regions of the built-in core or of a drawing, the turns and their strands."""

from cmplxmu.window._outline.averaging import layouts
from cmplxmu.window._outline.cells import plate_size
from cmplxmu.window._outline.circuit import Circuit, make_circuit
from cmplxmu.window._outline.conductors import Conductors
from cmplxmu.window._outline.metal import Metal, sides_of
from cmplxmu.window._outline.outline import (
    AIR,
    OUTSIDE,
    Outline,
    closed_walls,
    distance_to_chords,
    nearest_on_chords,
)
from cmplxmu.window._outline.placement import (
    Placement,
    place,
    place_in_hole,
    place_round_cut,
)
from cmplxmu.window._outline.sections import Section, with_take_up

__all__ = [
    "AIR",
    "OUTSIDE",
    "Circuit",
    "Conductors",
    "Metal",
    "Outline",
    "Placement",
    "Section",
    "closed_walls",
    "distance_to_chords",
    "layouts",
    "make_circuit",
    "nearest_on_chords",
    "place",
    "place_in_hole",
    "place_round_cut",
    "plate_size",
    "sides_of",
    "with_take_up",
]
