"""Solid and litz wire."""

import math
from dataclasses import dataclass, replace
from typing import Self

from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import mm
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._limits import LENGTH_M, MAX_STRANDS_PER_WIRE, WIRE_DIAMETER_M
from cmplxmu._validation import count_faults, range_faults
from cmplxmu.wire._estimates import SERVING_LAYER, estimate_bare_diameter
from cmplxmu.wire._notation import read_notation

DENSEST_FILL = math.pi / (2 * math.sqrt(3))


@dataclass(frozen=True, init=False)
class Wire:
    """A round solid wire or a litz wire. Lengths are in metres.

    Attributes:
        diameter: of the copper of one strand.
        strands: 1 for solid wire.
        outer_diameter: over all insulation. If it is left out it is estimated, and `estimated` is true.
        serving: the thickness of the wrap round a litz bundle, on each side.
        construction: the counts of the twisting steps as written, outermost first; (5, 25) for 5x25/34.
    """

    diameter: float
    strands: int
    outer_diameter: float
    serving: float
    construction: tuple[int, ...]
    estimated: bool

    def __init__(
        self,
        diameter: float,
        strands: int = 1,
        outer_diameter: float | None = None,
        serving: float = 0.0,
        construction: tuple[int, ...] = (),
        estimated: bool = False,
    ) -> None:
        raise_faults(
            range_faults("the wire's diameter", diameter, WIRE_DIAMETER_M, "m")
            + count_faults("the number of strands", strands, MAX_STRANDS_PER_WIRE)
            + range_faults("serving", serving, (0.0, LENGTH_M[1]), "m")
            + (
                []
                if outer_diameter is None
                else range_faults("outer_diameter", outer_diameter, LENGTH_M, "m")
            )
        )
        if outer_diameter is None:
            outer_diameter, estimated = estimate_bare_diameter(diameter, strands) + 2 * serving, True
        vars(self).update(
            diameter=float(diameter),
            strands=int(strands),
            outer_diameter=float(outer_diameter),
            serving=float(serving),
            construction=tuple(construction) or (int(strands),),
            estimated=estimated,
        )
        if math.prod(self.construction) != strands:
            raise InputError(f"construction {self.construction} does not multiply to {strands} strands")
        least = (
            diameter * (max(math.sqrt(strands / DENSEST_FILL), 2.0) if self.is_litz else 1.0) + 2 * serving
        )
        if outer_diameter < least * (1 - 1e-9):
            wrap = f" less {mm(serving)} of serving on each side" if serving else ""
            raise InputError(
                f"{self} is more copper than fits in an outer diameter of {mm(outer_diameter)}{wrap}; "
                f"give an outer_diameter of at least {mm(least)}",
                code="does-not-fit",
            )

    @classmethod
    def parse(cls, text: str, outer_diameter: float | None = None, serving: float | None = None) -> Self:
        """Read a wire as people write it: `0.5 mm`, `AWG 24`, `400x0.1 mm`, `5x3/30/40`.

        `outer_diameter` and `serving`, in metres, replace what the text says or implies.

        >>> Wire.parse("400x0.1 mm", outer_diameter=2.7e-3).strands
        400
        """
        notation = read_notation(text)
        strands = math.prod(notation.construction)
        serving = notation.serving_layers * SERVING_LAYER if serving is None else serving
        outer_diameter = notation.outer_diameter if outer_diameter is None else outer_diameter
        wire = cls(notation.diameter, strands, outer_diameter, serving, notation.construction)
        if not wire.estimated:
            return wire
        bare = estimate_bare_diameter(wire.diameter, strands, notation.enamel)
        return replace(wire, outer_diameter=bare + 2 * serving)

    def __str__(self) -> str:
        return f"{self.strands}x{mm(self.diameter)}" if self.is_litz else mm(self.diameter)

    @property
    def is_litz(self) -> bool:
        """Whether there is more than one strand."""
        return self.strands > 1

    @property
    def copper_area(self) -> float:
        """The cross-section of all strands, in square metres."""
        return self.strands * math.pi * self.diameter**2 / 4

    @property
    def bundle_diameter(self) -> float:
        """The diameter of the disc that carries current: a litz wire less its serving, or solid copper."""
        return self.outer_diameter - 2 * self.serving if self.is_litz else self.diameter

    @property
    def fill(self) -> float:
        """The copper's share of that disc."""
        return self.strands * (self.diameter / self.bundle_diameter) ** 2


def least_pitch(wire: Wire) -> float:
    """How close two turns may lie. Enamel that was only estimated does not count against a given pitch."""
    return wire.diameter if wire.estimated and not wire.is_litz else wire.outer_diameter


def estimate_doubts(wire: Wire, *, sets_pitch: bool) -> list[Diagnostic]:
    """What to tell the user if a result depends on an estimated outer diameter."""
    if not (wire.estimated and (wire.is_litz or sets_pitch)):
        return []
    text = (
        f"the outer diameter of {wire} wire is estimated as {mm(wire.outer_diameter)}, from fits to "
        "catalogue data; give the datasheet's outer diameter for a firmer result"
    )
    return [Diagnostic("estimated-diameter", text, "outer_diameter")]
