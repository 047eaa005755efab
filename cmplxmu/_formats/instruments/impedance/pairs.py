"""The pairs of quantities that give an impedance Z = R + jX, or an admittance Y = G + jB = 1/Z."""

import itertools
from collections.abc import Callable

import numpy as np

from cmplxmu._arrays import Booleans, Complexes, Reals

_OfValues = Callable[[Reals, Reals], Reals]
# X, and then B, from a column's values and the angular frequency.
_REACTANCES: dict[str, _OfValues] = {
    "X": lambda x, _: x,
    "Ls": lambda inductance, omega: omega * inductance,
    "Cs": lambda capacitance, omega: -1 / (omega * capacitance),
}
_SUSCEPTANCES: dict[str, _OfValues] = {
    "B": lambda b, _: b,
    "Xp": lambda x, _: -1 / x,
    "Lp": lambda inductance, omega: -1 / (omega * inductance),
    "Cp": lambda capacitance, omega: omega * capacitance,
}

# The best come first: a phase that is rounded near 90 degrees, or a rounded Q, says little of R.
PAIRS = (
    *itertools.product(_REACTANCES, ("Rs", "R")),
    ("Z", "phase"),
    ("Y", "theta-y"),
    *itertools.product(_SUSCEPTANCES, ("Rp", "G")),
    *itertools.product((*_REACTANCES, *_SUSCEPTANCES), ("Q", "D", "phase")),
)


def _resistance_over_reactance(name: str, values: Reals, is_inductive: Booleans) -> Reals:
    """R/|X|, which is also G/|B|."""
    if name == "phase":
        angle = np.radians(values)
        return np.asarray(np.cos(angle) / abs(np.sin(angle)))
    ratio = 1 / values if name == "Q" else values
    # Past the resonance some instruments give Q the sign of X, and others do not.
    return np.where(is_inductive, ratio, abs(ratio))


def impedance_of(pair: tuple[str, str], first: Reals, second: Reals, frequencies: Reals) -> Complexes:
    """In ohms, from the values of one of `PAIRS`. It is not finite where they give none."""
    omega = 2 * np.pi * frequencies
    name, partner = pair
    with np.errstate(all="ignore"):
        if name in ("Z", "Y"):
            polar = np.where(first < 0, np.nan, first) * np.exp(1j * np.radians(second))
            return np.asarray(polar if name == "Z" else 1 / polar)
        is_series = name in _REACTANCES
        imaginary = (_REACTANCES | _SUSCEPTANCES)[name](first, omega)
        if partner in ("Q", "D", "phase"):
            is_inductive = np.asarray((imaginary > 0) == is_series)
            real = abs(imaginary) * _resistance_over_reactance(partner, second, is_inductive)
        else:
            real = 1 / second if partner == "Rp" else second
        return np.asarray(real + 1j * imaginary if is_series else 1 / (real + 1j * imaginary))
