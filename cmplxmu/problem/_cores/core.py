"""The built-in core and its winding window. Lengths are in metres."""

import cmath
import itertools
import math
from dataclasses import dataclass
from typing import Literal

from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import mm
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._limits import LENGTH_M, MAX_GAPS, POSITION_M
from cmplxmu._validation import choice_faults, range_faults

SYMMETRIES = ("axisymmetric", "planar")
LEGS = ("centre", "outer")
# Lengths that differ by less than this, in metres, are equal: parts that touch do not overlap.
TOUCH = 1e-9


def permeability_faults(mu_r: float, loss_angle: float) -> list[Diagnostic]:
    """What is wrong with a core material."""
    return range_faults("mu_r", mu_r, (1.0, 1e9)) + range_faults("loss_angle", loss_angle, (0, 80), "degrees")


def complex_permeability(mu_r: float, loss_angle: float) -> complex:
    """mu' - j mu'' from its magnitude and its lag in degrees."""
    return cmath.rect(mu_r, -math.radians(loss_angle))


@dataclass(frozen=True)
class Window:
    """The opening in the core. It starts at x = `Core.centre_leg` and is centred on y = 0."""

    width: float
    height: float

    def __post_init__(self) -> None:
        raise_faults(
            range_faults("width", self.width, LENGTH_M, "m")
            + range_faults("height", self.height, LENGTH_M, "m")
        )


@dataclass(frozen=True)
class Gap:
    """An air gap of `length` through the centre or the outer leg, with its middle at `y`."""

    leg: Literal["centre", "outer"]
    length: float
    y: float = 0.0

    def __post_init__(self) -> None:
        raise_faults(
            choice_faults("leg", self.leg, LEGS)
            + range_faults("length", self.length, (1e-6, LENGTH_M[1]), "m")
            + range_faults("y", self.y, POSITION_M, "m")
        )


@dataclass(frozen=True, kw_only=True)
class Core:
    """A linear core round the window, in open air.

    Attributes:
        centre_leg: its radius, or half its width.
        outer_leg: its thickness.
        yoke: the thickness above and below the window.
        mu_r: the magnitude of the relative permeability.
        loss_angle: its lag, in degrees.
        gaps: any number of air gaps.
    """

    centre_leg: float
    outer_leg: float
    yoke: float
    mu_r: float
    loss_angle: float = 0.0
    gaps: tuple[Gap, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "gaps", tuple(self.gaps))
        faults = permeability_faults(self.mu_r, self.loss_angle)
        for name in ("centre_leg", "outer_leg", "yoke"):
            faults += range_faults(name, getattr(self, name), LENGTH_M, "m")
        if len(self.gaps) > MAX_GAPS:
            raise InputError(
                f"there are {len(self.gaps):,} gaps; give at most {MAX_GAPS}",
                code="out-of-range",
                place="gaps",
            )
        for first, second in itertools.combinations(self.gaps, 2):
            overlap = (first.length + second.length) / 2 - abs(first.y - second.y)
            if first.leg == second.leg and overlap > TOUCH:
                text = (
                    f"the {first.leg} gaps at y = {mm(first.y)} and {mm(second.y)} overlap by {mm(overlap)}; "
                    "move one, or write them as one gap"
                )
                faults.append(Diagnostic("overlap", text, "gaps"))
        raise_faults(faults)
