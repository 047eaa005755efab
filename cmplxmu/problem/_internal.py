"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.problem._cores import TOUCH, Box, complex_permeability, core_box, gap_boxes, window_box
from cmplxmu.problem._currents import SAME_FREQUENCY, mean_slope_product, plain_parts
from cmplxmu.problem._problem import build_problem, check_is_problem, has_core_loss
from cmplxmu.problem._read import read_document, standard_key
from cmplxmu.problem._windings import (
    cell_start,
    is_layered,
    labels,
    lattice,
    layer_counts,
    overlap_faults,
    pitches,
    stand_off_doubts,
    turn_centres,
)

__all__ = [
    "SAME_FREQUENCY",
    "TOUCH",
    "Box",
    "build_problem",
    "cell_start",
    "check_is_problem",
    "complex_permeability",
    "core_box",
    "gap_boxes",
    "has_core_loss",
    "is_layered",
    "labels",
    "lattice",
    "layer_counts",
    "mean_slope_product",
    "overlap_faults",
    "pitches",
    "plain_parts",
    "read_document",
    "stand_off_doubts",
    "standard_key",
    "turn_centres",
    "window_box",
]
