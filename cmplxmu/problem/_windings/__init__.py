"""Sections of windings: where their turns lie, and whether they fit."""

from cmplxmu.problem._windings.fit import fit_faults, labels, overlap_faults, stand_off_doubts, turn_centres
from cmplxmu.problem._windings.toroid import RingLayer, hole_centres, ring_faults, ring_layers, ring_lengths
from cmplxmu.problem._windings.winding import (
    Winding,
    cell_start,
    is_layered,
    is_unnamed,
    lattice,
    layer_counts,
    pitches,
)

__all__ = [
    "RingLayer",
    "Winding",
    "cell_start",
    "fit_faults",
    "hole_centres",
    "is_layered",
    "is_unnamed",
    "labels",
    "lattice",
    "layer_counts",
    "overlap_faults",
    "pitches",
    "ring_faults",
    "ring_layers",
    "ring_lengths",
    "stand_off_doubts",
    "turn_centres",
]
