"""Where the turns of a toroid lie.

They fill its hole layer by layer, and each layer is spread over its section's arc.
A turn lies in a plane through the axis, and keeps its distance from the core all round.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import mm
from cmplxmu._errors import InputError
from cmplxmu._keys import section_place
from cmplxmu.problem._cores import TOUCH, CoreShape
from cmplxmu.problem._windings.fit import labels, overlap_faults
from cmplxmu.problem._windings.winding import Winding, cell_start, pitches


class RingLayer(NamedTuple):
    """The `distance` from the core to its turns' middles, and their `angles`, which are `step` apart."""

    distance: float
    angles: Reals
    step: float


def _room(section: Winding, radius: float) -> int:
    """How many turns fit on the section's arc, at this radius in the hole."""
    pitch = pitches(section)[1]
    if radius < -TOUCH:
        return 0
    if radius < pitch / 2:  # Only a turn that has the middle of the hole to itself fits there.
        return int(section.span == 360)
    return math.floor(math.radians(section.span) / (2 * math.asin(pitch / (2 * radius))) + 1e-9)


def _shared_out(turns: int, rooms: list[int]) -> list[int]:
    """At least one turn in each layer, and the rest in proportion to the room."""
    spare = np.cumsum([0, *(room - 1 for room in rooms)])
    rounded = np.round(spare * (turns - len(rooms)) / max(spare[-1], 1))
    return [int(extra) + 1 for extra in np.diff(rounded)]


def _counts(section: Winding, hole: float, first: float, label: str) -> list[int]:
    """The turns in each layer, of which the first lies at this distance from the core."""
    rooms: list[int] = []
    while sum(rooms) < section.turns or len(rooms) < section.layers:
        room = _room(section, hole - first - len(rooms) * pitches(section)[0])
        if not room:
            free = max(hole - first + section.wire.outer_diameter / 2, 0.0)
            remedy = (
                "fewer layers"
                if sum(rooms) >= section.turns
                else "fewer turns, a thinner wire or a wider span"
            )
            raise InputError(
                f"{label} has {section.turns:,} turns, and {section.span:g} degrees of the hole, which is "
                f"{mm(2 * free)} across there, hold {sum(rooms):,} of them in {len(rooms)} layers; "
                f"use {remedy}"
            )
        rooms.append(room)
    if sum(rooms[:-1]) >= section.turns:  # More layers were asked for than the turns need.
        return _shared_out(section.turns, rooms)
    return [*rooms[:-1], section.turns - sum(rooms[:-1])]


def _share_an_arc(first: Winding, second: Winding) -> bool:
    apart = abs((first.angle - second.angle + 180) % 360 - 180)
    return apart < (first.span + second.span) / 2 - 1e-9


def _layers(section: Winding, label: str, hole: float, below: float) -> list[RingLayer]:
    """A section that is given no place lies on what is already wound there, whose height is `below`."""
    between = pitches(section)[0]
    first = cell_start(section) + between / 2
    if section.clearance is None and not section.x:
        first += below
    if first < section.wire.outer_diameter / 2 - TOUCH:
        depth = section.wire.outer_diameter / 2 - first
        raise InputError(f"{label} reaches {mm(depth)} into the core; raise its x by that much")
    layers = []
    for index, count in enumerate(_counts(section, hole, first, label)):
        step = math.radians(section.span) / count
        angles = math.radians(section.angle) + step * (np.arange(count) + (1 - count) / 2)
        layers.append(RingLayer(first + index * between, angles, step))
    return layers


def ring_layers(sections: Sequence[Winding], toroid: CoreShape) -> list[list[RingLayer]]:
    """The layers of each section, from the core outwards."""
    wound: list[list[RingLayer]] = []
    for index, (section, label) in enumerate(zip(sections, labels(sections), strict=True)):
        heights = [
            layers[-1].distance + other.wire.outer_diameter / 2
            for other, layers in zip(sections, wound, strict=False)
            if _share_an_arc(section, other)
        ]
        try:
            wound.append(_layers(section, label, toroid.dimensions["B"] / 2, max(heights, default=0.0)))
        except InputError as error:
            raise InputError(str(error), code="does-not-fit", place=section_place(index)) from None
    return wound


def hole_centres(layers: Sequence[RingLayer], hole: float) -> Reals:
    """(turns, 2), where they pass through a hole of this radius."""
    points = np.concatenate([(hole - layer.distance) * np.exp(1j * layer.angles) for layer in layers])
    return np.column_stack([points.real, points.imag])


def ring_lengths(layers: Sequence[RingLayer], toroid: CoreShape) -> Reals:
    """(turns,), the length of each."""
    size = toroid.dimensions
    perimeter = size["A"] - size["B"] + 2 * size["C"]
    return np.concatenate(
        [np.full(len(each.angles), perimeter + 2 * np.pi * each.distance) for each in layers]
    )


def _key_faults(sections: Sequence[Winding]) -> Iterator[Diagnostic]:
    for index, section in enumerate(sections):
        given = {
            "y": section.y != 0,
            "centres": section.centres is not None,
            "packing": section.packing != "rect",
        }
        for key in (key for key, is_given in given.items() if is_given):
            text = f"{key} has no meaning on a toroid; place the turns by clearance, angle and span"
            yield Diagnostic("conflict", text, section_place(index, key))


def ring_faults(sections: Sequence[Winding], toroid: CoreShape) -> list[Diagnostic]:
    """Everything that keeps these sections from being wound on a toroid."""
    if faults := list(_key_faults(sections)):
        return faults
    try:
        wound = ring_layers(sections, toroid)
    except InputError as error:
        return list(error.diagnostics)
    return overlap_faults(sections, [hole_centres(layers, toroid.dimensions["B"] / 2) for layers in wound])
