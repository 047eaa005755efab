"""The kinds of conductor, and which sections are of which."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from cmplxmu.window._outline import Conductors, Placement
from cmplxmu.window._plane.parts.block import Block
from cmplxmu.window._plane.parts.foil_stack import FoilStack
from cmplxmu.window._plane.parts.part import Part
from cmplxmu.window._plane.parts.plate import Plate
from cmplxmu.window._plane.parts.rectangles import Rectangles
from cmplxmu.window._plane.parts.strands import Strands
from cmplxmu.window._plane.parts.turns import LitzTurns, SolidTurns

# A section is of the first kind that takes it.
KINDS: tuple[type[Part], ...] = (Plate, FoilStack, Rectangles, Block, Strands, LitzTurns, SolidTurns)


class Group(NamedTuple):
    """The `sections` that will be one part of this `kind`."""

    kind: type[Part]
    sections: list[Conductors]


def group_sections(placement: Placement, sections: Iterable[Conductors]) -> list[Group]:
    """Some sections, with those that respond alike put together."""
    groups: dict[Hashable, Group] = {}
    for section in sections:
        kind = next(kind for kind in KINDS if kind.takes(section, placement))
        key = (kind, kind.likeness(section, placement))
        groups.setdefault(key, Group(kind, [])).sections.append(section)
    return list(groups.values())
