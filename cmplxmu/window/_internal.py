"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.window._options import Level, Options
from cmplxmu.window._results import (
    own_and_shorted,
    parse_phasor,
    rms_phasors,
    saturation_doubts,
    section_materials,
    shorted_change,
    sine_instants,
    solution_of,
    to_impedance,
)
from cmplxmu.window._solve import field_products, solve_again, solve_quietly

__all__ = [
    "Level",
    "Options",
    "field_products",
    "own_and_shorted",
    "parse_phasor",
    "rms_phasors",
    "saturation_doubts",
    "section_materials",
    "shorted_change",
    "sine_instants",
    "solution_of",
    "solve_again",
    "solve_quietly",
    "to_impedance",
]
