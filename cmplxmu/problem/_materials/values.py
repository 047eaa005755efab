"""Numbers from the fields of a material's record. Each function refuses what is not what it should be."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._errors import InputError
from cmplxmu._formats.mas import Fields
from cmplxmu._text import quoted
from cmplxmu._validation import is_real

# What MAS's variants call the families that it has under other names.
_KIN = {"planare": "e", "ei": "e", "planarer": "er", "eer": "er", "ui": "u", "ur": "u"}


def table(value: object, name: str) -> Fields:
    """An object; an empty one if it is absent."""
    if value is not None and not isinstance(value, dict):
        raise InputError(f"its {name} is {quoted(value)}, which is no JSON object")
    return value or {}


def rows(value: object, name: str) -> list[Fields]:
    """A list of objects, where one is a list of one."""
    return [table(row, name) for row in (value if isinstance(value, list) else [value]) if row is not None]


def number(fields: Fields, key: str, default: float | None = None) -> float:
    """A finite number, which must be there unless it has a default."""
    value = default if fields.get(key.lower()) is None else fields[key.lower()]
    if value is None:
        raise InputError(f"a {key} is missing")
    if not (is_real(value) and abs(value) < 1e100):
        raise InputError(f"a {key} is {quoted(value)}, which is no number")
    return float(value)


def curve(points: list[tuple[float, float]]) -> Reals:
    """(2, points), with x rising. Where an x comes more than once, it has the mean of its values."""
    x, y = np.reshape(points, (-1, 2)).T
    places, owners = np.unique(x, return_inverse=True)
    return np.array(
        [places, np.bincount(owners, y, len(places)) / np.bincount(owners, minlength=len(places))]
    )


def variant(by_family: Mapping[str, Any], family: str) -> Any:
    """A powder's data differ with the shape that it is pressed in, under keys such as `E/ER/U`."""
    own = (value for key, value in by_family.items() if _KIN.get(family, family) in key.split("/"))
    return next(own, by_family.get("default"))
