"""Each family of cores as its plan: the outlines of its legs and yokes, seen along the wound leg.

The wound leg's middle is the origin, and x points from it through the window. The letters are those of MAS,
in metres, and docs/cores.md says what each one is.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

Letters = Mapping[str, float]

# Half the angle over which a PQ core's yoke meets its centre leg, where the record has no J and L.
PQ_NECK = 1.15
# G/E of a PQ core whose record has no G. Both are typical of other records: fem/fit_catalogue.py.
PQ_OPENING = 0.7


@dataclass(frozen=True)
class Rounded:
    """A rectangle about (`x`, `y`), whose corners have a `radius`. A disc and a stadium are such too."""

    half_x: float
    half_y: float
    radius: float = 0.0
    x: float = 0.0
    y: float = 0.0

    @property
    def perimeter(self) -> float:
        """Of its outline."""
        return 4 * (self.half_x + self.half_y) - (8 - 2 * math.pi) * self.radius

    @property
    def area(self) -> float:
        """Within its outline."""
        return 4 * self.half_x * self.half_y - (4 - math.pi) * self.radius**2

    def grown(self, distance: float) -> "Rounded":
        """The outline at this distance outside it, or inside if that is negative."""
        radius = max(self.radius + distance, 0.0)
        return replace(self, half_x=self.half_x + distance, half_y=self.half_y + distance, radius=radius)


Polygon = tuple[tuple[float, float], ...]
Figure = Rounded | Polygon


@dataclass(frozen=True)
class Plan:
    """A core as figures in a plane.

    Attributes:
        leg: the wound one.
        body: with `leg`, and less the `notches`, these make a yoke.
        openings: without these, what is left of a yoke is the outer legs.
        window_width: from the wound leg to the nearest outer one.
        other_legs: outer legs that are no part of `body`.
        hole: the radius of one through the wound leg.
        mirrors: the coordinates whose sign can change, and leave the core as it is.
    """

    leg: Rounded
    body: tuple[Figure, ...]
    openings: tuple[Figure, ...]
    window_width: float
    notches: tuple[Figure, ...] = ()
    other_legs: tuple[Figure, ...] = ()
    hole: float = 0.0
    mirrors: Literal["xy", "x", "y"] = "xy"

    @property
    def leg_thickness(self) -> float:
        """From the wound leg's surface to its middle, or to its hole."""
        return min(self.leg.half_x, self.leg.half_y) - self.hole


def _disc(diameter: float, x: float = 0.0) -> Rounded:
    return Rounded(diameter / 2, diameter / 2, diameter / 2, x)


def _box(x0: float, x1: float, y0: float, y1: float) -> Rounded:
    return Rounded((x1 - x0) / 2, (y1 - y0) / 2, 0.0, (x0 + x1) / 2, (y0 + y1) / 2)


def _far(size: Letters) -> float:
    """A distance that lies beyond the core."""
    return 2 * max(size.values())


def _slot(size: Letters, width: float) -> Rounded:
    """From front to back, through the middle."""
    return Rounded(width / 2, _far(size))


def _notch(*right_edge: tuple[float, float]) -> Polygon:
    """From the points of its right edge."""
    return (*right_edge, *((-x, y) for x, y in reversed(right_edge) if x))


def _front_and_back(notch: Polygon) -> tuple[Polygon, Polygon]:
    return notch, tuple((x, -y) for x, y in notch)


def _horn(size: Letters) -> tuple[float, float]:
    """The tip of an outer leg, where the opening G meets the circle E."""
    return size["G"] / 2, math.sqrt(size["E"] ** 2 - size["G"] ** 2) / 2


def _v_notches(size: Letters, *, has_flat: bool) -> tuple[Polygon, Polygon]:
    """They leave the yoke C deep, and pass through the horns: from a point, or at 45 degrees from a flat."""
    x, y = _horn(size)
    root_y = size.get("C", size["F"]) / 2
    root_x = min(max(root_y - y + x, 0.0), 0.9 * x) if has_flat else 0.0
    steps = _far(size) / math.hypot(x - root_x, y - root_y)
    end = (root_x + steps * (x - root_x), root_y + steps * (y - root_y))
    return _front_and_back(_notch((root_x, root_y), end, (end[0], 2 * _far(size))))


def _e(size: Letters, subtype: int) -> Plan:
    return Plan(
        leg=Rounded(size["F"] / 2, size["C"] / 2),
        body=(Rounded(size["A"] / 2, size["C"] / 2),),
        openings=(_slot(size, size["E"]),),
        window_width=(size["E"] - size["F"]) / 2,
    )


def _el(size: Letters, subtype: int) -> Plan:
    return replace(_e(size, subtype), leg=Rounded(size["F"] / 2, size["F2"] / 2, size["F"] / 2))


def _efd(size: Letters, subtype: int) -> Plan:
    """A flat leg lies K above the underside. Over it, MAS's drawings cut the yoke away by 0.4 C."""
    half_x = size["F"] / 2
    half_y = size["F2"] / 2
    chamfer = size.get("Q", 0.0)
    bottom = -half_y - size.get("K", 0.0)
    top = bottom + size["C"]
    over = _notch((half_x - chamfer, top - 0.4 * size["C"]), (half_x, top), (half_x, _far(size)))
    under = _box(chamfer - half_x, half_x - chamfer, -_far(size), -half_y)
    radius = chamfer / math.sqrt(2 - math.pi / 2)  # which takes off as much as the chamfer
    return replace(
        _e(size, subtype),
        leg=Rounded(half_x, half_y, min(radius, half_x, half_y)),
        body=(_box(-size["A"] / 2, size["A"] / 2, bottom, top),),
        notches=(over, under),
        mirrors="x",
    )


def _round_window(size: Letters, body: Figure) -> Plan:
    """A round leg in a round window, whose wall has a slot G wide if that is given."""
    slots = (_slot(size, size["G"]),) if "G" in size else ()
    width = (size["E"] - size["F"]) / 2
    return Plan(_disc(size["F"]), (body,), (_disc(size["E"]), *slots), width, hole=size.get("H", 0.0) / 2)


def _etd(size: Letters, subtype: int) -> Plan:
    return _round_window(size, Rounded(size["A"] / 2, size["C"] / 2))


def _ec(size: Letters, subtype: int) -> Plan:
    """Each outer leg has a groove S wide for a bolt. The grooves' floors are T apart."""
    if "S" not in size or "T" not in size:
        return _etd(size, subtype)
    radius = size["S"] / 2
    grooves = (Rounded(size["A"], radius, radius, side * (size["T"] / 2 + size["A"])) for side in (-1, 1))
    return replace(_etd(size, subtype), notches=tuple(grooves))


def _lp(size: Letters, subtype: int) -> Plan:
    """As an EQ core at the back, and open over the whole window at the front."""
    plan = _etd(size, subtype)
    front = _box(-size["E"] / 2, size["E"] / 2, -_far(size), 0.0)
    return replace(plan, openings=(*plan.openings, front), mirrors="x")


def _open_at_the_front(size: Letters, straight: float) -> Plan:
    """The leg has `straight` sides this long, and the middle of its back end lies K from the front face."""
    leg = Rounded(size["F"] / 2, (size["F"] + straight) / 2, size["F"] / 2)
    width = (size["E"] - size["F"]) / 2
    front = straight / 2 - size["K"]
    openings = [leg.grown(width), _box(-size["E"] / 2, size["E"] / 2, -_far(size), 0.0)]
    if "G" in size:
        openings.append(_slot(size, size["G"]))
    body = _box(-size["A"] / 2, size["A"] / 2, front, front + size["C"])
    return Plan(leg, (body,), tuple(openings), width, mirrors="x")


def _ep(size: Letters, subtype: int) -> Plan:
    return _open_at_the_front(size, 0.0)


def _epx(size: Letters, subtype: int) -> Plan:
    return _open_at_the_front(size, max(size["K"] - size["F"] / 2, 0.0))


def _pq(size: Letters, subtype: int) -> Plan:
    """The yoke narrows from the horns to a neck, whose corners lie J and L apart."""
    size = {"G": PQ_OPENING * size["E"], **size}
    neck = (size["F"] / 2 * math.cos(PQ_NECK), size["F"] / 2 * math.sin(PQ_NECK))
    if "J" in size and "L" in size:
        neck = (size["J"] / 2, size["L"] / 2)
    notch = _notch((0.0, 0.0), neck, _horn(size), (size["G"] / 2, _far(size)))
    return replace(_etd(size, subtype), notches=_front_and_back(notch))


def _rm(size: Letters, subtype: int) -> Plan:
    """A square of side J, with two corners cut off to the length A and notches in the other two."""
    tip = size["J"] / math.sqrt(2)
    end = min(size["A"] / 2, tip)
    body = _notch((0.0, -tip), (end, end - tip), (end, tip - end), (0.0, tip))
    plan = _round_window(size, body)
    return replace(plan, openings=plan.openings[:1], notches=_v_notches(size, has_flat=subtype in (0, 3)))


def _pm(size: Letters, subtype: int) -> Plan:
    plan = _round_window(size, _disc(size["A"]))
    return replace(plan, openings=plan.openings[:1], notches=_v_notches(size, has_flat=subtype == 2))


def _p(size: Letters, subtype: int) -> Plan:
    """In subtype 2 the slots go on through the yoke, and leave it C deep."""
    plan = _round_window(size, _disc(size["A"]))
    if subtype != 2 or "G" not in size:
        return plan
    root = size["C"] / 2 if "C" in size else _horn(size)[1]
    notch = _notch((size["G"] / 2, root), (size["G"] / 2, _far(size)))
    return replace(plan, notches=_front_and_back(notch))


def _u(size: Letters, subtype: int) -> Plan:
    half_x = size.get("H", (size["A"] - size["E"]) / 2) / 2
    half_y = size["C"] / 2
    return Plan(
        leg=Rounded(half_x, half_y),
        body=(_box(-half_x, size["A"] - half_x, -half_y, half_y),),
        openings=(_box(-_far(size), half_x + size["E"], -_far(size), _far(size)),),
        window_width=size["E"],
        mirrors="y",
    )


def _ur(size: Letters, subtype: int) -> Plan:
    """The other leg is flat and H thick in subtypes 1 and 3, and round like the wound one in 2 and 4."""
    diameter = size.get("F", size["C"])
    end = size["A"] - diameter / 2
    half_y = size["C"] / 2
    if subtype in (1, 3):
        other = _box(end - size.get("H", diameter), end, -half_y, half_y)
    else:
        other = _disc(diameter, end - diameter / 2)
    bar = _box(0.0, other.x, -half_y, half_y)
    width = other.x - other.half_x - diameter / 2
    return Plan(_disc(diameter), (bar,), (bar,), width, other_legs=(other,), mirrors="y")


class Family(NamedTuple):
    """The letters that its shapes must have and may have, and their plan. A toroid has none."""

    required: tuple[str, ...]
    optional: tuple[str, ...]
    plan: Callable[[Letters, int], Plan] | None
    can_stack: bool


def _family(
    required: str, optional: str, plan: Callable[[Letters, int], Plan] | None, *, can_stack: bool = False
) -> Family:
    return Family(tuple(required.split()), tuple(optional.split()), plan, can_stack)


FAMILIES = {
    "e": _family("A B C D E F", "", _e, can_stack=True),
    "planare": _family("A B C D E F", "", _e, can_stack=True),
    "ei": _family("A B B2 C D E F", "", _e, can_stack=True),
    "planarel": _family("A B C D E F F2", "", _el),
    "efd": _family("A B C D E F F2", "K Q", _efd),
    "etd": _family("A B C D E F", "G", _etd),
    "er": _family("A B C D E F", "G", _etd),
    "eer": _family("A B C D E F", "G", _etd),
    "planarer": _family("A B C D E F", "G", _etd),
    "eq": _family("A B C D E F", "G", _etd),
    "ec": _family("A B C D E F", "S T", _ec),
    "lp": _family("A B C D E F", "G", _lp),
    "ep": _family("A B C D E F K", "G", _ep),
    "epx": _family("A B C D E F K", "G", _epx),
    "pq": _family("A B C D E F", "G J L", _pq),
    "rm": _family("A B D E F G J", "C H", _rm),
    "p": _family("A B D E F", "C G H", _p),
    "pm": _family("A B C D E F G", "H", _pm),
    "u": _family("A B C D E", "H", _u, can_stack=True),
    "ui": _family("A B B2 C D E", "H", _u, can_stack=True),
    "c": _family("A B C D E", "", _u, can_stack=True),
    "ur": _family("A B C D", "F H", _ur),
    "t": _family("A B C", "", None, can_stack=True),
}
