"""The package's exceptions and warnings."""

import math
import numbers
import sys
import warnings
from collections.abc import Collection, Iterable


class CmplxmuError(Exception):
    """Base of every error that cmplxmu raises on purpose. The message names the cause and the remedy."""


class InputError(CmplxmuError, ValueError):
    """The input cannot be read, cannot be built, or is past a stated limit."""


class DependencyError(CmplxmuError, ImportError):
    """Something that the task needs is not installed."""


class CmplxmuWarning(UserWarning):
    """A result rests on an estimate, or lies outside the range in which its model was checked."""


def warn(message: str) -> None:
    """Issue a `CmplxmuWarning` that points at the first caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").split(".")[0] == "cmplxmu":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CmplxmuWarning, stacklevel=level)


def raise_faults(faults: Iterable[str]) -> None:
    """Raise one `InputError` with a line for each fault, if there is any."""
    lines = list(dict.fromkeys(faults))
    if lines:
        raise InputError("\n".join(lines))


def is_real(value: object) -> bool:
    """Whether a value is a finite real number."""
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        return False
    return value < math.inf and not value <= -math.inf  # math.isfinite overflows on a huge integer.


def range_faults(name: str, value: float, bounds: tuple[float, float], unit: str = "") -> list[str]:
    """The fault, if any, of a number that must lie within closed bounds."""
    if is_real(value) and bounds[0] <= value <= bounds[1]:
        return []
    unit = f" {unit}" if unit else ""
    shown = f"{value:g}{unit}" if isinstance(value, float) else repr(value)
    return [f"{name} is {shown}; give a number from {bounds[0]:g} to {bounds[1]:g}{unit}"]


def count_faults(name: str, value: int, most: int) -> list[str]:
    """The fault, if any, of a count that must be a whole number from 1 to `most`."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool) and 1 <= value <= most:
        return []
    return [f"{name} is {value!r}; give a whole number from 1 to {most:,}"]


def choice_faults(name: str, value: str, choices: Collection[str]) -> list[str]:
    """The fault, if any, of a word that must be one of `choices`."""
    if isinstance(value, str) and value in choices:
        return []
    return [f"{name} is {value!r}; choose from {', '.join(choices)}"]
