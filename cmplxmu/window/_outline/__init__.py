"""Where everything lies: the regions of the built-in core or of a drawing, the turns and their strands."""

from cmplxmu.window._outline.outline import OUTSIDE, Outline, distance_to_chords
from cmplxmu.window._outline.placement import Placement, place, place_in_hole, place_round_cut
from cmplxmu.window._outline.sections import Section, with_take_up

__all__ = [
    "OUTSIDE",
    "Outline",
    "Placement",
    "Section",
    "distance_to_chords",
    "place",
    "place_in_hole",
    "place_round_cut",
    "with_take_up",
]
