"""The impedance at the terminals, and where it first turns from an inductor's to a capacitor's.

The capacitances C lie across the windings, whose impedance matrix is Z, so the terminals have

    (Z^-1 + jwC)^-1 = (1 + jw Z C)^-1 Z
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._limits import FREQUENCY_HZ
from cmplxmu.window._electric.network import Network
from cmplxmu.window._results import Result

_SOLVED_PER_DECADE = 12
_SOUGHT_PER_DECADE = 400
_FIRST_MARGIN = 1.6
_WIDER = 4.0
_TRIES = 4


def with_capacitance(frequencies: Reals, impedance: Complexes, network: Network, driven: int) -> Complexes:
    """(F, W, W), for the windings' own `impedance`, while an end of the `driven` one is on the ground."""
    admittance = 2j * np.pi * frequencies[:, None, None] * network.across(driven)
    return np.asarray(np.linalg.solve(np.eye(network.windings) + impedance @ admittance, impedance))


def at_terminals(
    frequencies: Reals, impedance: Complexes, network: Network, driven: int, shorted: Sequence[int] = ()
) -> Complexes:
    """(F,), of the `driven` winding."""
    whole = with_capacitance(frequencies, impedance, network, driven)
    shorts = list(shorted)
    currents = np.linalg.solve(whole[:, shorts][:, :, shorts], whole[:, shorts, driven, None])
    return np.asarray(whole[:, driven, driven] - (whole[:, None, driven, shorts] @ currents)[:, 0, 0])


def _grid(low: float, high: float, per_decade: int) -> Reals:
    return np.geomspace(low, high, 2 + math.ceil(per_decade * math.log10(high / low)))


def _crossings(network: Network, solved: Reals, impedance: Complexes) -> Reals:
    """(W,): each resonance within the band, or 0 if it lies below, or infinity if it lies above."""
    from scipy.interpolate import CubicSpline

    fine = _grid(solved[0], solved[-1], _SOUGHT_PER_DECADE)
    between = (
        CubicSpline(np.log(solved), impedance / solved[:, None, None])(np.log(fine)) * fine[:, None, None]
    )
    found = np.full(network.windings, np.inf)
    for winding in range(network.windings):
        susceptance = (1 / at_terminals(fine, between, network, winding)).imag
        if susceptance.max() > 0:
            past = int((susceptance > 0).argmax())
            step = slice(past - 1, past + 1)
            found[winding] = np.interp(0.0, susceptance[step], fine[step]) if past else 0.0
    return found


def resonances(result: Result, network: Network, solve_at: Callable[[Reals], Complexes]) -> Reals:
    """(W,), each with the others open, or NaN if it has none. `solve_at` gives Z at other frequencies."""
    inductance = result.inductance[result.frequencies.argmin()]
    products = inductance.diagonal() * network.effective(inductance)
    guesses = np.minimum(1 / (2 * np.pi * np.sqrt(products[products > 0])), FREQUENCY_HZ[1])
    low = guesses.min() / _FIRST_MARGIN
    # A winding that is far quicker than the rest is sought only as far as the band is widened.
    high = min(guesses.max(), guesses.min() * _WIDER**2) * _FIRST_MARGIN
    for _ in range(_TRIES):
        solved = _grid(low, min(high, FREQUENCY_HZ[1]), _SOLVED_PER_DECADE)
        found = _crossings(network, solved, solve_at(solved))
        is_found = np.isfinite(found) & (found > 0)
        if is_found.all():
            break
        low /= _WIDER if found.min() == 0 else 1.0
        high *= _WIDER if found.max() == np.inf else 1.0
    return np.where(is_found, found, np.nan)
