"""The first resonance of a measurement, and the capacitance that it shows.

A capacitance C across a winding adds wC to its susceptance B = Im(1/Z). For a fixed L, wB = w^2 C - 1/L is a
straight line in w^2, so it can be followed between distant points, and the resonance is where it is zero.
"""

from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Complexes, Reals

_INDUCTIVE = np.radians(20)  # a phase that is no noise round zero
_BELOW = 3.0  # the second point lies at about a third of the resonance


class Resonance(NamedTuple):
    """Its `frequency`; and a `lower` frequency of the sweep, with the `susceptance` there."""

    frequency: float
    lower: float
    susceptance: float


def first_resonance(frequencies: Reals, impedance: Complexes) -> Resonance | None:
    """Where the phase first falls through zero, after the part has been inductive. The frequencies rise."""
    # The median of three is blind to a single spike, as at a change of the instrument's range.
    padded = np.pad(np.angle(impedance), 1, mode="edge")
    phase = np.median([padded[:-2], padded[1:-1], padded[2:]], axis=0)
    has_passed = np.logical_or.accumulate(phase > _INDUCTIVE) & (phase < 0)
    if not has_passed.any():
        return None
    after = int(has_passed.argmax())
    ends = slice(after - 1, after + 1)
    with np.errstate(all="ignore"):
        susceptance = (1 / impedance).imag
        line = frequencies[ends] * susceptance[ends]
    if not (np.isfinite(line).all() and line[0] <= 0 < line[1]):
        return None
    frequency = float(np.sqrt(np.interp(0, line, frequencies[ends] ** 2)))
    lower = int(abs(np.log(frequencies[:after] * _BELOW / frequency)).argmin())
    return Resonance(frequency, float(frequencies[lower]), float(susceptance[lower]))


def shown_capacitance(resonance: Resonance, own_there: complex, own_lower: complex) -> float | None:
    """In farads, given the computed impedance with no capacitance at the resonance's two frequencies.

    At both, B = wC + k B_own. So only the way in which the computed L changes with frequency is used, and
    an error in its size goes into k.
    """
    fall = (1 / own_lower).imag / (1 / own_there).imag
    capacitance = resonance.susceptance / (2 * np.pi * (resonance.lower - fall * resonance.frequency))
    return capacitance if 0 < capacitance < np.inf else None
