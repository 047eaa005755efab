"""A pair of standard core halves, and the 2-D core that stands for it. Lengths are in metres.

The letters are those of MAS, for one half: A is its overall length, B its height, C its depth, D the
window's height, E the span between the outer legs, and F the width or diameter of the centre leg.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from cmplxmu._diagnostics import warn
from cmplxmu._display import mm
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._inputs import from_text, set_fields
from cmplxmu._limits import LENGTH_M
from cmplxmu._validation import choice_faults, kind_faults, range_faults
from cmplxmu.problem._cores.core import Core, Gap, Window, real_gaps

Letters = Mapping[str, float]

# Half the angle over which a PQ core's yoke meets its centre leg, where the record has no J and L.
_PQ_NECK = 1.15
# G/E of a PQ core whose record has no G. Both are typical of other records: fem/fit_catalogue.py.
_PQ_OPENING = 0.7
_HALVES = "; both are of one half of the core"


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
    outer, angle = _hollowed_legs({"G": _PQ_OPENING * size["E"], **size})
    neck = math.atan2(size["L"], size["J"]) if "J" in size and "L" in size else _PQ_NECK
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


# The letters that each family must have, those that it may have, and its sections.
FAMILIES: dict[str, tuple[str, str, Callable[[Letters], _Sections]]] = {
    "e": ("ABCDEF", "", _e),
    "etd": ("ABCDEF", "G", _etd),
    "pq": ("ABCDEF", "GJL", _pq),
    "rm": ("ABDEFGJ", "H", _rm),
    "p": ("ABDEF", "GH", _p),
}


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
class CoreShape:
    """A core of two equal halves, of the `family` e, etd, pq, rm or p, with `dimensions` by MAS's letters.

    They are in metres, or text.

    >>> sizes = dict(A="34.2 mm", B="17.3 mm", C="10.8 mm", D="12.1 mm", E="26.3 mm", F="10.8 mm")
    >>> cm.problem.CoreShape("ETD 34", "etd", sizes).window.height
    0.0242
    """

    name: str
    family: str
    dimensions: Letters

    def __post_init__(self) -> None:
        raise_faults(choice_faults("family", self.family, FAMILIES))
        raise_faults(kind_faults("dimensions", self.dimensions, Mapping))
        size = {letter: from_text(letter, length, "m") for letter, length in self.dimensions.items()}
        set_fields(self, dimensions=size)
        needed = FAMILIES[self.family][0]
        if not set(needed) <= set(size):
            text = f"a shape of the family {self.family} needs the letters {', '.join(needed)}; give them all"
            raise InputError(text, code="missing-key")
        raise_faults(
            f for key, length in size.items() for f in range_faults(key, length, (0, LENGTH_M[1]), "m")
        )
        for larger, smaller in ("AE", "EF", "BD", "FH", "EG"):
            if size[larger] <= size.get(smaller, 0):
                raise InputError(
                    f"its {larger}, {mm(size[larger])}, is not above its {smaller}"
                    + _HALVES * (larger == "B")
                )
        try:
            sound = min(vars(self._sections).values()) > 0
        except ValueError:
            sound = False
        if not sound:
            raise InputError("its dimensions leave no outer legs")

    def __hash__(self) -> int:
        return hash((self.name, self.family))

    @property
    def _sections(self) -> _Sections:
        return FAMILIES[self.family][2](self.dimensions)

    @property
    def window(self) -> Window:
        """The real window, with no bobbin."""
        return Window((self.dimensions["E"] - self.dimensions["F"]) / 2, 2 * self.dimensions["D"])

    def core(self, mu_r: float, loss_angle: float = 0.0, gaps: Gap | Iterable[Gap] = ()) -> Core:
        """The axisymmetric core that stands for the whole component, with a warning that says how.

        It keeps the window, the length of each turn, the area of the outer legs, and the reluctance of
        the core and of each gap. The loss angle is in degrees.

        >>> sizes = dict(A="34.2 mm", B="17.3 mm", C="10.8 mm", D="12.1 mm", E="26.3 mm", F="10.8 mm")
        >>> with cm.ignoring_warnings("stand-in-core"):
        ...     core = cm.problem.CoreShape("ETD 34", "etd", sizes).core(2200, gaps=cm.Gap("centre", "1 mm"))
        >>> round(core.centre_leg, 6)
        0.0054
        """
        real = self._sections
        window = self.window
        gaps = real_gaps(gaps)
        radius = real.perimeter / (2 * math.pi)
        wall = radius + window.width
        model = _Sections(real.perimeter, math.pi * radius**2, real.outer, real.perimeter, 2 * math.pi * wall)
        # The round, solid leg is too large by this factor. Longer gaps and thinner yokes make up for it.
        excess = model.centre / real.centre
        core = Core(
            centre_leg=radius,
            outer_leg=math.sqrt(wall**2 + real.outer / math.pi) - wall,
            yoke=_matching_yoke(real, model, window, self.dimensions["B"] - self.dimensions["D"]),
            mu_r=mu_r,
            loss_angle=loss_angle,
            gaps=gaps,
        )
        if not math.isclose(excess, 1):
            longer = (_matching_gap(gap, real, model, self.dimensions.get("H", 0.0)) for gap in gaps)
            core = replace(core, gaps=tuple(longer))
        set_fields(core, _stands_for=RealCore(self, gaps, not math.isclose(excess, 1)))
        warn("stand-in-core", self._caveat(excess, {gap.leg for gap in gaps}), "core.shape")
        return core

    def _caveat(self, excess: float, gapped: set[str]) -> str:
        text = (
            f"{self.name} is approximated by a round core with the same window, turn lengths and reluctance; "
            "the openings between its outer legs are not modelled"
        )
        if "centre" in gapped and not math.isclose(excess, 1):
            cause = "the rectangular centre leg" if self.family == "e" else "the centre hole"
            text += f". To allow for {cause}, its gaps are modelled up to {excess:.2f} times as long"
        if "outer" in gapped and self.family != "p":
            text += ". A gap in the outer ring fringes more than one in the real legs, so L comes out high"
        return text


class RealCore(NamedTuple):
    """What a stand-in was made from."""

    shape: CoreShape
    gaps: tuple[Gap, ...]
    lengthens_gaps: bool


def real_core(core: Core) -> RealCore | None:
    """The shape and the gaps that a core stands for, if it was made from a shape."""
    return cast(RealCore | None, core._stands_for)


def cross_section(shape: CoreShape, depth: float | None) -> dict[str, float]:
    """The legs and yoke of an E core as they are, for a planar problem of some `depth`."""
    size = shape.dimensions
    if shape.family != "e":
        raise InputError(f"{shape.name} has a round centre leg, so it is not planar; leave symmetry out")
    if depth is None:
        raise InputError(
            f"leave symmetry out to solve the whole of {shape.name}, end turns included, or give "
            f'depth = "{mm(2 * size["C"])}" to solve only the part within its two windows'
        )
    warn(
        "stand-in-core",
        f"{shape.name} is solved as a cross-section: L is the whole core's only at a depth of "
        f"{mm(2 * size['C'])}, and R only if depth is the mean turn length; leave out symmetry and depth "
        "to have both",
        "core.shape",
    )
    return {
        "centre_leg": size["F"] / 2,
        "outer_leg": (size["A"] - size["E"]) / 2,
        "yoke": size["B"] - size["D"],
    }
