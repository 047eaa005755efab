"""What a solve returns: plain data, which knows no mesh."""

from cmplxmu.window._results.currents import parse_phasor, rms_phasors
from cmplxmu.window._results.field import Field
from cmplxmu.window._results.losses import Losses
from cmplxmu.window._results.pairs import own_and_shorted, shorted_change, to_impedance
from cmplxmu.window._results.result import Result, options_of, section_materials, solution_of
from cmplxmu.window._results.saturation import saturation_doubts, sine_instants
from cmplxmu.window._results.solution import Matrices, Solution

__all__ = [
    "Field",
    "Losses",
    "Matrices",
    "Result",
    "Solution",
    "options_of",
    "own_and_shorted",
    "parse_phasor",
    "rms_phasors",
    "saturation_doubts",
    "section_materials",
    "shorted_change",
    "sine_instants",
    "solution_of",
    "to_impedance",
]
