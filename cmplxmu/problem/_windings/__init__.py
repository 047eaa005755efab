"""Sections of windings: where their turns lie, and whether they fit."""

from cmplxmu.problem._windings.fit import fit_faults, labels, overlap_faults, turn_centres
from cmplxmu.problem._windings.winding import Winding, lattice, layer_counts, pitches

__all__ = [
    "Winding",
    "fit_faults",
    "labels",
    "lattice",
    "layer_counts",
    "overlap_faults",
    "pitches",
    "turn_centres",
]
