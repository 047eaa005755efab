"""The round core that stands for a real one in two dimensions. Lengths are in metres.

It keeps the window, the length of each turn, the area of the outer legs, and the reluctance of the core and
of each gap.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from cmplxmu.problem._cores.core import Gap, Window
from cmplxmu.problem._cores.plans import PQ_NECK, PQ_OPENING, Letters, Plan
from cmplxmu.problem._cores.polygons import corners, regions

_FINE_PIECES = 16


@dataclass(frozen=True)
class _Sections:
    """What the flux crosses in the real core: areas of the legs, and widths of the yoke at its two ends."""

    perimeter: float
    centre: float
    outer: float
    yoke_inner: float
    yoke_outer: float


def _round_leg(size: Letters, outer: float, yoke_inner: float, yoke_outer: float) -> _Sections:
    return _Sections(
        math.pi * size["F"],
        math.pi / 4 * (size["F"] ** 2 - size.get("H", 0) ** 2),
        outer,
        yoke_inner,
        yoke_outer,
    )


def _hollowed_legs(size: Letters) -> tuple[float, float]:
    """The area of two legs whose inner faces lie on the circle E, and half the angle that each spans."""
    opening = size.get("G") or math.sqrt(size["E"] ** 2 - size["C"] ** 2)
    angle = math.acos(opening / size["E"])
    segments = size["E"] ** 2 / 4 * (2 * angle - math.sin(2 * angle))
    return size["C"] * (size["A"] - opening) - segments, angle


def _e(size: Letters) -> _Sections:
    depth = size["C"]
    return _Sections(
        2 * (size["F"] + depth), size["F"] * depth, (size["A"] - size["E"]) * depth, 2 * depth, 2 * depth
    )


def _etd(size: Letters) -> _Sections:
    return _round_leg(size, _hollowed_legs(size)[0], 2 * size["C"], 2 * size["C"])


def _pq(size: Letters) -> _Sections:
    outer, angle = _hollowed_legs({"G": PQ_OPENING * size["E"], **size})
    neck = math.atan2(size["L"], size["J"]) if "J" in size and "L" in size else PQ_NECK
    return _round_leg(size, outer, 2 * neck * size["F"], 2 * angle * size["E"])


def _rm(size: Letters) -> _Sections:
    """The legs are two corners of a square of side J, cut off to the length A, with an opening G between."""
    angle = math.acos(size["G"] / size["E"])
    square = size["J"] ** 2 / 2 * (1 + math.tan(angle - math.pi / 4))
    tips = (math.sqrt(2) * size["J"] - size["A"]) ** 2 / 2
    outer = square - tips - angle * size["E"] ** 2 / 2
    return _round_leg(size, outer, math.pi * size["F"], 2 * angle * size["E"])


def _p(size: Letters) -> _Sections:
    """The wall is a ring with two slots of width G."""
    slots = 2 * size.get("G", 0)
    outer = (math.pi * (size["A"] + size["E"]) / 2 - slots) * (size["A"] - size["E"]) / 2
    return _round_leg(size, outer, math.pi * size["F"], math.pi * size["E"] - slots)


_CLOSED_FORMS: dict[str, Callable[[Letters], _Sections]] = {
    "e": _e,
    "etd": _etd,
    "pq": _pq,
    "rm": _rm,
    "p": _p,
}


def _measured(plan: Plan) -> _Sections:
    """From the plan's polygons. A yoke's width is that part of a turn's path which lies under it."""
    import shapely

    found = regions(plan, _FINE_PIECES)
    paths = (corners(plan.leg.grown(share * plan.window_width), _FINE_PIECES) for share in (0.02, 0.98))
    inner, outer = (shapely.length(shapely.intersection(shapely.LinearRing(p), found.yoke)) for p in paths)
    return _Sections(plan.leg.perimeter, shapely.area(found.leg), shapely.area(found.outer), inner, outer)


def _real_sections(family: str, size: Letters, plan: Plan) -> _Sections:
    return _CLOSED_FORMS[family](size) if family in _CLOSED_FORMS else _measured(plan)


def has_outer_legs(family: str, size: Letters, plan: Plan) -> bool:
    """Whether these dimensions make a closed core."""
    try:
        return bool(min(vars(_real_sections(family, size, plan)).values()) > 0)
    except ValueError:
        return False


def _log_mean(first: float, second: float) -> float:
    """The even width that has the reluctance of one that tapers from `first` to `second`."""
    return first if math.isclose(first, second) else (first - second) / math.log(first / second)


def _corner(leg_area: float, width: float, yoke: float) -> float:
    """Length over area of the bend from a leg into a yoke, from the conformal map of a right-angled strip."""
    ratio = leg_area / width / yoke
    squares = math.atan(ratio) / ratio + ratio * math.atan(1 / ratio) + math.log((ratio + 1 / ratio) / 4)
    return 2 / math.pi * squares / width


def _reluctance(sections: _Sections, window: Window, yoke: float) -> float:
    """The sum of length over area round one half of a core."""
    return (
        window.height / 2 * (1 / sections.centre + 1 / sections.outer)
        + window.width / (yoke * _log_mean(sections.yoke_inner, sections.yoke_outer))
        + _corner(sections.centre, sections.yoke_inner, yoke)
        + _corner(sections.outer, sections.yoke_outer, yoke)
    )


def _matching_yoke(real: _Sections, model: _Sections, window: Window, yoke: float) -> float:
    """The thickness of yoke that gives the model the reluctance of the real core, by bisection."""
    target = _reluctance(real, window, yoke)
    thin = yoke / 1000
    thick = yoke
    for _ in range(50):
        middle = math.sqrt(thin * thick)
        thin, thick = (middle, thick) if _reluctance(model, window, middle) > target else (thin, middle)
    return thick


def _matching_gap(gap: Gap, real: _Sections, model: _Sections, hole: float) -> Gap:
    """The gap in the model's larger leg that has the permeance of the real one.

    Over mu0, that is area/length, plus -perimeter/pi ln(length) and a constant for the fringing outside.
    The hole adds the like term, in a form that tends to its own area/length for a long gap.
    """
    if gap.leg != "centre":
        return gap
    target = real.centre / gap.length + hole * math.log1p(math.pi * hole / (4 * gap.length))
    fringing = real.perimeter / math.pi
    growth = 0.0
    for _ in range(20):  # Newton's method, on the logarithm of the ratio of the two lengths
        direct = model.centre / gap.length * math.exp(-growth)
        growth += (direct - fringing * growth - target) / (direct + fringing)
    return replace(gap, length=gap.length * math.exp(growth))


@dataclass(frozen=True)
class RoundCore:
    """The sizes of a stand-in, and the sections of the real core and of this one."""

    centre_leg: float
    outer_leg: float
    yoke: float
    real: _Sections
    model: _Sections
    hole: float

    @property
    def excess(self) -> float:
        """The factor by which the round, solid leg is too large. Longer gaps and thinner yokes make up."""
        return self.model.centre / self.real.centre

    @property
    def lengthens_gaps(self) -> bool:
        """Whether its centre leg has more area than the real one."""
        return not math.isclose(self.excess, 1)

    def gap(self, real: Gap) -> Gap:
        """The gap that stands for a real one."""
        return _matching_gap(real, self.real, self.model, self.hole) if self.lengthens_gaps else real


def round_core(family: str, size: Letters, plan: Plan, window: Window, yoke: float) -> RoundCore:
    """For a real core with this window, whose yokes are `yoke` thick."""
    real = _real_sections(family, size, plan)
    radius = real.perimeter / (2 * math.pi)
    wall = radius + window.width
    model = _Sections(real.perimeter, math.pi * radius**2, real.outer, real.perimeter, 2 * math.pi * wall)
    thickness = math.sqrt(wall**2 + real.outer / math.pi) - wall
    return RoundCore(radius, thickness, _matching_yoke(real, model, window, yoke), real, model, 2 * plan.hole)
