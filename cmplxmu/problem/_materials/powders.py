"""The makers' formulas for a powder's permeability, as factors on its nominal value.

MAS keeps only their coefficients. The forms, and their units, were checked against its library MKF.
"""

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._formats.mas import Fields
from cmplxmu.problem._materials.values import number, table

_OERSTED = 1000 / (4 * np.pi)  # A/m


def _coefficients(modifiers: Fields, key: str) -> list[float] | None:
    given = table(modifiers.get(key.lower()), key)
    return [number(given, letter, 0.0) for letter in "abcde"] if given else None


def over_temperature(modifiers: Fields, celsius: Reals) -> Reals | None:
    """None if the record has no such formula."""
    if (found := _coefficients(modifiers, "temperatureFactor")) is None:
        return None
    a, b, c, d, e = found
    match modifiers.get("method"):
        case "magnetics":
            return np.asarray(1 + np.polyval(found[::-1], celsius))
        case "micrometals" if any(found[1:]):
            return 1 + (a + c * celsius + e * celsius**2) / (1 + b * celsius + d * celsius**2) / 100
        case "micrometals":
            return 1 + a * 1e-6 * (celsius - 20)
    return None


def over_frequency(modifiers: Fields, nominal: float, frequencies: Reals) -> Reals | None:
    """None if the record has no such formula."""
    if (found := _coefficients(modifiers, "frequencyFactor")) is None:
        return None
    a, b, c, d, _ = found
    match modifiers.get("method"):
        case "magnetics":
            return np.asarray(1 + np.polyval(found[::-1], frequencies))
        case "micrometals":
            return (1 / (a + b * frequencies**c) + d) / nominal
        case "poco":
            return (a / (1 + (frequencies / b) ** c) + d) / 100
    return None


def over_bias(modifiers: Fields, fields: Reals) -> Reals | None:
    """For steady `fields` in A/m. None if the record has no such formula."""
    if (found := _coefficients(modifiers, "magneticFieldDcBiasFactor")) is None:
        return None
    a, b, c, d, _ = found
    match modifiers.get("method"):
        case "magnetics" | "micrometals":
            return (1 / (a + b * fields**c) + d) / 100
        case "poco":
            return (a / (1 + (fields / _OERSTED / b) ** c) + d) / 100
        case "tdg":
            return 1 / (a + b * (fields / _OERSTED) ** c) / 100
    return None
