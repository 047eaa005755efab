"""The first resonance of a measurement, and the capacitance that it shows.

A capacitance C across a winding adds wC to its susceptance B = Im(1/Z). For a fixed L, wB = w^2 C - 1/L is a
straight line in w^2, so it can be followed between distant points, and the resonance is where it is zero.
"""

from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Complexes, Reals

_INDUCTIVE = np.radians(20)  # a phase that is no noise round zero
_BELOW = 3.0


class Readings(NamedTuple):
    """Two `frequencies`, of which the second is about three times the first, and the measured B at each."""

    frequencies: Reals
    susceptances: Reals


def _with_lower(frequencies: Reals, impedance: Complexes, top: float, susceptance: float) -> Readings:
    lower = int(abs(np.log(frequencies * _BELOW / top)).argmin())
    with np.errstate(all="ignore"):
        return Readings(
            np.array([frequencies[lower], top]), np.array([(1 / impedance[lower]).imag, susceptance])
        )


def last_readings(frequencies: Reals, impedance: Complexes) -> Readings:
    """At the top of a sweep whose frequencies rise."""
    with np.errstate(all="ignore"):
        return _with_lower(frequencies, impedance, frequencies[-1], (1 / impedance[-1]).imag)


def first_resonance(frequencies: Reals, impedance: Complexes) -> Readings | None:
    """Up to where the phase of an inductive part first falls through zero. The frequencies rise."""
    # The median of three is blind to a single spike, as at a change of the instrument's range.
    padded = np.pad(np.angle(impedance), 1, mode="edge")
    phase = np.median([padded[:-2], padded[1:-1], padded[2:]], axis=0)
    has_passed = np.logical_or.accumulate(phase > _INDUCTIVE) & (phase < 0)
    if not has_passed.any():
        return None
    after = int(has_passed.argmax())
    ends = slice(after - 1, after + 1)
    with np.errstate(all="ignore"):
        line = frequencies[ends] * (1 / impedance[ends]).imag
    if not (np.isfinite(line).all() and line[0] <= 0 < line[1]):
        return None
    resonance = float(np.sqrt(np.interp(0, line, frequencies[ends] ** 2)))
    return _with_lower(frequencies[:after], impedance, resonance, 0.0)


def shown_capacitance(readings: Readings, own: Complexes) -> float | None:
    """In farads, given the computed impedance with no capacitance at the same two frequencies.

    At both, B = wC + k B_own. So only the way in which the computed L changes with frequency is used, and
    an error in its size goes into k.
    """
    own_lower, own_upper = (1 / own).imag
    weights = np.array([own_upper, -own_lower])
    with np.errstate(all="ignore"):
        capacitance = float(weights @ readings.susceptances / (2 * np.pi * weights @ readings.frequencies))
    return capacitance if 0 < capacitance < np.inf else None
