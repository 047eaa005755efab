"""A material's loss density in W/m^3 under a sine of frequency f in hertz and peak flux density B in tesla.

The forms and their units are those of MAS. With G = 10 B in kilogauss and F = f/1000 in kilohertz:

    steinmetz     k f^alpha B^beta (ct0 - ct1 T + ct2 T^2), with other coefficients in each range of f
    magnetics     a B^b f^c
    micrometals   f/(a/B^3 + b/B^2.3 + c/B^1.65) + d (B f)^2
    poco          1000 (a G^b F + c (G F)^2)
    tdg           1000 G^a (b F + c F^d)
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._errors import InputError
from cmplxmu._formats.mas import Fields
from cmplxmu.problem._materials.values import number, rows

_LETTERS = {"magnetics": "abc", "micrometals": "abcd", "poco": "abc", "tdg": "abcd"}
_STEINMETZ_DEFAULTS = {"k": None, "alpha": None, "beta": None, "ct0": 1.0, "ct1": 0.0, "ct2": 0.0}


@dataclass(frozen=True)
class LossRange:
    """The `coefficients` that hold from the `lowest` to the `highest` frequency."""

    lowest: float
    highest: float
    coefficients: Mapping[str, float]


@dataclass(frozen=True)
class LossLaw:
    """One of the forms above, with its ranges in rising order."""

    method: str
    ranges: tuple[LossRange, ...]

    @property
    def band(self) -> tuple[float, float]:
        """The frequencies within which its coefficients were fitted."""
        return self.ranges[0].lowest, max(each.highest for each in self.ranges)

    def range_at(self, frequency: float) -> LossRange:
        """The first that holds a frequency, or else the nearest."""
        return min(self.ranges, key=lambda each: max(each.lowest - frequency, frequency - each.highest, 0.0))

    def density(
        self, frequency: float, peaks: Reals, celsius: float, fitted_at: float | None = None
    ) -> Reals:
        """In W/m^3. The coefficients are those for the frequency `fitted_at`, if that is given."""
        c = self.range_at(frequency if fitted_at is None else fitted_at).coefficients
        peaks = np.maximum(peaks, 1e-30)
        kilohertz = frequency / 1000
        kilogauss = 10 * peaks
        match self.method:
            case "steinmetz":
                warmth = c["ct0"] - c["ct1"] * celsius + c["ct2"] * celsius**2
                loss = c["k"] * frequency ** c["alpha"] * peaks ** c["beta"] * warmth
            case "magnetics":
                loss = c["a"] * peaks ** c["b"] * frequency ** c["c"]
            case "micrometals":
                hysteresis = frequency / (c["a"] / peaks**3 + c["b"] / peaks**2.3 + c["c"] / peaks**1.65)
                loss = hysteresis + c["d"] * (peaks * frequency) ** 2
            case "poco":
                loss = 1000 * (
                    c["a"] * kilogauss ** c["b"] * kilohertz + c["c"] * (kilogauss * kilohertz) ** 2
                )
            case _:
                loss = 1000 * kilogauss ** c["a"] * (c["b"] * kilohertz + c["c"] * kilohertz ** c["d"])
        return np.asarray(np.maximum(loss, 0.0))

    def exponent(self, frequency: float, peak: float, celsius: float) -> float:
        """Steinmetz's alpha at this point: the slope of log loss over log f."""
        low, high = (self.density(frequency * step, np.array(peak), celsius, frequency) for step in (1, 1.01))
        return math.log(high / low, 1.01) if low > 0 else 1.0


def _steinmetz_range(fields: Fields) -> LossRange:
    coefficients = {key: number(fields, key, default) for key, default in _STEINMETZ_DEFAULTS.items()}
    if not (coefficients["k"] > 0 and 0 < coefficients["alpha"] < 10 and 0 < coefficients["beta"] < 10):
        raise InputError("its Steinmetz k must be above 0, and alpha and beta from 0 to 10")
    lowest = number(fields, "minimumFrequency", 0.0)
    return LossRange(lowest, number(fields, "maximumFrequency", 1e10), coefficients)


def read_loss_law(methods: list[Fields], highest: float) -> LossLaw | None:
    """The best that a record's `methods` give. A maker's own formula holds up to the `highest` frequency."""
    by_name = {str(each.get("method")).lower(): each for each in reversed(methods)}
    for name, letters in _LETTERS.items():
        if name in by_name:
            coefficients = {letter: number(by_name[name], letter) for letter in letters}
            return LossLaw(name, (LossRange(0.0, highest, coefficients),))
    ranges = map(_steinmetz_range, rows(by_name.get("steinmetz", {}).get("ranges"), "Steinmetz range"))
    ordered = tuple(sorted(ranges, key=lambda each: each.lowest))
    return LossLaw("steinmetz", ordered) if ordered else None
