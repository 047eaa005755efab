"""Windings that a design gives no places: they are wound in its order, much as OpenMagnetics would."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cmplxmu._display import mm
from cmplxmu._formats.mas import CoilWinding
from cmplxmu._limits import MAX_CHAMBERS
from cmplxmu.problem._cores import TOUCH, ShapedCore, whole_shape
from cmplxmu.problem._read.mas.bobbin import DesignBobbin
from cmplxmu.problem._read.mas.wires import DesignWire
from cmplxmu.problem._windings import Bobbin, Chambers, Shield, Winding, chambers_of, is_bare, pitches
from cmplxmu.wire import FlatWire
from cmplxmu.wire._internal import outer_size

# These follow OpenMagnetics: one wrap of tape, and the share of its section that a foil is cut to.
TAPE = 25e-6
CUT_SHARE = 0.95
# Of a printed board: between its layers, and between its tracks and from them to the core.
_PREPREG = 0.1e-3
_TRACK_SPACE = 0.25e-3


class Build(NamedTuple):
    """One way to wind the coil, and what it `assumes`."""

    sections: list[Winding]
    bobbin: Bobbin | None
    assumes: list[str]
    shields: tuple[Shield, ...] = ()


def _groups(windings: Sequence[CoilWinding]) -> list[list[int]]:
    """The indices of the windings, with those that are `woundWith` each other in one list."""
    groups: list[list[int]] = []
    for index, winding in enumerate(windings):
        for group in groups:
            if any(
                windings[i].name in winding.wound_with or winding.name in windings[i].wound_with
                for i in group
            ):
                group.append(index)
                break
        else:
            groups.append([index])
    return groups


def _section(winding: CoilWinding, wire: DesignWire, room: tuple[float, float]) -> Winding:
    made = wire.made((CUT_SHARE * room[0], round(CUT_SHARE * room[1], 9)))
    section = Winding(name=winding.name, wire=made, turns=winding.turns, parallel=winding.parallels)
    if not (isinstance(made, FlatWire) and made.is_foil):
        return section
    in_hand = "stacked" if winding.parallels > 1 else "side_by_side"
    return replace(section, in_hand=in_hand, layer_tape=TAPE * is_bare(made))  # type: ignore[arg-type]


def _turn_breadth(section: Winding) -> float:
    return pitches(section)[1] * (1 if section.in_hand == "stacked" else section.parallel)


def _spread(section: Winding, step: float, breadth: float) -> Winding:
    """In as few layers as hold turns of this `step`, all nearly as full."""
    if isinstance(section.wire, FlatWire) and section.wire.is_foil:
        return section
    layers = math.ceil(section.turns / max(math.floor((breadth + TOUCH) / step), 1))
    return replace(section, spread=True, layers=layers) if layers > 1 else replace(section, spread=True)


def _in_hands(section: Winding, breadth: float) -> list[Winding]:
    """Parallels that are too many for one layer are wound in several hands, each a branch."""
    most = max(math.floor((breadth + TOUCH) / pitches(section)[1]), 1)
    if section.in_hand == "stacked" or section.parallel <= most:
        return [section]
    count = math.ceil(section.parallel / most)
    sizes = [(section.parallel + index) // count for index in reversed(range(count))]
    return [replace(section, parallel=size, branch=f"hand {number}") for number, size in enumerate(sizes, 1)]


def _wound(group: Sequence[Winding], breadth: float, assumes: list[str]) -> list[Winding]:
    """Windings that are wound together, in a chamber of this breadth."""
    step = sum(map(_turn_breadth, group))
    if len(group) > 1 and len({each.turns for each in group}) == 1 and step <= breadth:
        return [_spread(group[0], step, breadth), *(replace(each, together=True) for each in group[1:])]
    if len(group) > 1:
        names = " and ".join(each.name for each in group)
        assumes.append(f"{names} cannot lie turn for turn, so they lie on each other with no tape")
    hands = [hand for section in group for hand in _in_hands(section, breadth)]
    return [_spread(hand, _turn_breadth(hand), breadth) for hand in hands]


def _shares(sections: Sequence[Sequence[Winding]]) -> list[float]:
    """Of the room, for each group of windings, by the area that their wires take."""
    areas = [
        sum(each.turns * each.parallel * math.prod(outer_size(each.wire)) for each in group)
        for group in sections
    ]
    return [area / sum(areas) for area in areas]


def _over_the_chambers(section: Winding, room: Chambers) -> list[Winding]:
    """A lone winding fills all of them, from the top."""
    count = min(len(room.spans), section.turns)
    parts = []
    for index, (low, high) in enumerate(reversed(room.spans[-count:])):
        part = replace(section, turns=(section.turns + index) // count, chamber=len(room.spans) - index)
        parts += _wound([part], high - low, [])
    return parts


def _on_a_bobbin(
    windings: Sequence[CoilWinding],
    wires: Sequence[DesignWire],
    core: ShapedCore,
    bobbin: Bobbin,
    *,
    divided: bool,
) -> Build:
    window = whole_shape(core).window
    room = chambers_of(bobbin, core, window)
    indices = _groups(windings)
    low, high = min(room.spans, key=lambda span: span[1] - span[0])
    is_divided = divided and len(indices) > 1 and len(room.spans) == 1
    cut_to = (room.depth, (high - low) / (len(indices) if is_divided else 1))
    groups = [[_section(windings[i], wires[i], cut_to) for i in group] for group in indices]
    if is_divided:
        whole = high - low - TAPE * (len(groups) - 1)
        breadths = tuple(math.floor(share * whole * 1e9) / 1e9 for share in reversed(_shares(groups)))
        bobbin = Bobbin(wall=room.wall, depth=room.depth, chambers=breadths, divider=TAPE)
        room = chambers_of(bobbin, core, window)
    if len(room.spans) > 1 and len(windings) == 1:
        return Build(
            _over_the_chambers(groups[0][0], room), bobbin, ["its turns are shared among the chambers"]
        )
    if len(room.spans) not in (1, len(groups)):
        text = (
            f"the bobbin has {len(room.spans)} chambers, and nothing says which winding lies in which; give "
            "the coil's sectionsDescription"
        )
        raise windings[0].node.fault(text, "missing-key")
    order = (
        "lie side by side from the top"
        if len(room.spans) > 1
        else f"lie on each other with {mm(TAPE)} of tape"
    )
    assumes = [f"the windings {order}, in the file's order"] * (len(groups) > 1)
    assumes.append("each layer is spread over the breadth, with no margins")
    sections: list[Winding] = []
    for index, group in enumerate(groups):
        chamber = max(len(room.spans) - index, 1)
        low, high = room.spans[chamber - 1]
        if sections and len(room.spans) == 1:
            sections[-1] = replace(sections[-1], tape=TAPE)
        sections += [replace(each, chamber=chamber) for each in _wound(group, high - low, assumes)]
    return Build(sections, bobbin, assumes)


def _on_a_board(
    windings: Sequence[CoilWinding], wires: Sequence[DesignWire], core: ShapedCore, wall: float
) -> Build:
    """Each layer of the board is a chamber, which holds as many turns of one parallel as fit."""
    wall = max(wall, _TRACK_SPACE)
    width = whole_shape(core).window.width - wall - _TRACK_SPACE
    layers: list[Winding] = []
    for winding, wire in zip(windings, wires, strict=True):
        track = wire.made((round(width, 9), 0.0))
        most = max(math.floor((width + _TRACK_SPACE + TOUCH) / (outer_size(track)[0] + _TRACK_SPACE)), 1)
        count = math.ceil(winding.turns / most)
        if len(layers) + count * winding.parallels > MAX_CHAMBERS:
            text = (
                f"its tracks need more than {MAX_CHAMBERS} layers of the board; "
                "give a smaller conductingWidth"
            )
            raise winding.node.fault(text, "does-not-fit")
        for parallel in range(winding.parallels):
            branch = f"parallel {parallel}" if winding.parallels > 1 else None
            for turns in ((winding.turns + index) // count for index in reversed(range(count))):
                layers.append(
                    Winding(
                        name=winding.name,
                        wire=track,
                        turns=turns,
                        layers=turns,
                        layer_tape=_TRACK_SPACE,
                        branch=branch,
                    )
                )
    breadths = tuple(outer_size(layer.wire)[1] for layer in reversed(layers))
    sections = [replace(layer, chamber=len(layers) - index) for index, layer in enumerate(layers)]
    assumes = (
        f"a board of {len(layers)} layers in the file's order from the top, {mm(_PREPREG)} apart, with "
        f"{mm(_TRACK_SPACE)} between tracks"
    )
    return Build(sections, Bobbin(wall=wall, chambers=breadths, divider=_PREPREG), [assumes])


def builds_with_legs(
    windings: Sequence[CoilWinding], wires: Sequence[DesignWire], core: ShapedCore, given: DesignBobbin
) -> Iterator[Build]:
    """The likeliest first. The others are for a coil that does not fit on what was only assumed."""
    window = whole_shape(core).window
    room = chambers_of(given.bobbin, core, window)
    if all(wire.kind == "planar" for wire in wires):
        yield _on_a_board(windings, wires, core, room.wall)
        return
    divided = given.is_side_by_side
    if divided is None:  # Wire that is wound on edge cannot carry another winding.
        divided = all(wire.kind == "rectangular" for wire in wires)
    build = _on_a_bobbin(windings, wires, core, given.bobbin, divided=divided)
    if not given.is_assumed:
        yield build
        return
    sizes = f"a bobbin with a wall of {mm(room.wall)} and flanges of {mm(room.flange)}"
    yield build._replace(assumes=[sizes if room.wall else "no bobbin", *build.assumes])
    build = _on_a_bobbin(windings, wires, core, Bobbin(wall=0.0), divided=bool(given.is_side_by_side))
    yield build._replace(assumes=["no bobbin, since the turns do not fit on one", *build.assumes])


def builds_on_a_toroid(
    windings: Sequence[CoilWinding], wires: Sequence[DesignWire], coat: float, side_by_side: bool | None
) -> Iterator[Build]:
    """As `builds_with_legs`, on a toroid with a `coat` of this thickness."""
    for wire in (wire for wire in wires if wire.uncut_axis is not None or wire.kind in ("foil", "planar")):
        raise wire.node.fault(f"{wire.kind} wire cannot be wound on a toroid; choose another", "unsupported")
    groups = [[_section(windings[i], wires[i], (0.0, 0.0)) for i in group] for group in _groups(windings)]
    for group in groups:
        group[0] = replace(group[0], clearance=coat or None)
    if len(groups) > 1 and side_by_side is not False:
        sections = []
        start = 0.0
        for group, share in zip(groups, _shares(groups), strict=True):
            span = math.floor(3600 * share) / 10 or 0.1
            sections += [replace(each, angle=round(start + span / 2, 2), span=span) for each in group]
            start += span
        yield Build(
            sections, None, ["the windings lie side by side round the ring, each spread over its arc"]
        )
        if side_by_side:
            return
    first, *others = (each for group in groups for each in group)
    assumes = "the windings lie on each other, each spread" if others else "the turns are spread"
    yield Build(
        [first, *(replace(each, clearance=None) for each in others)], None, [f"{assumes} round the ring"]
    )
