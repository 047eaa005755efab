"""Windings that a design gives places, by its turns, or else by its layers or its sections."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cmplxmu._formats.mas import Area, CoilWinding, Node, Pair, Turn, read_areas, read_turns
from cmplxmu.problem._cores import ShapedCore, plan_of, whole_shape
from cmplxmu.problem._read.mas.filling import layers_of, turns_of, within_margins
from cmplxmu.problem._read.mas.ring import ring_sections
from cmplxmu.problem._read.mas.unplaced import CUT_SHARE, Build
from cmplxmu.problem._read.mas.wires import DesignWire
from cmplxmu.problem._windings import Bobbin, Shield, Winding, chambers_of
from cmplxmu.wire import FlatWire, Wire
from cmplxmu.wire._internal import AnyWire, outer_size

# A file's coordinates are rounded, so turns that should touch may overlap by up to this much.
_ROUNDING = 2e-6
# A length beyond these shares of an arc's is only rounded, or belongs to another core. A square has 4/pi.
_LONGER = (1.002, 1.3)


def has_places(coil: Node) -> bool:
    """Whether it says any more than which windings there are."""
    return any(coil[f"{level}Description"].value for level in ("turns", "layers", "sections"))


def _areas(coil: Node, windings: Sequence[CoilWinding], *, with_turns: bool) -> tuple[list[Area], bool]:
    """The layers if there are any, or else the sections; and whether they are layers."""
    of_layers = bool(coil["layersDescription"].value)
    return read_areas(coil, list(windings), of_layers=of_layers, with_turns=with_turns), of_layers


def _wire_for(wire: DesignWire, turns: Sequence[Turn], room: Pair) -> AnyWire:
    """With what its turns' size tells: the side that a foil is cut to, or the enamel of a round wire."""
    size = next((turn.size for turn in turns if turn.size), None)
    made = wire.made(size or room)
    if size and isinstance(made, Wire) and made.estimated:
        with wire.node.blamed():
            return replace(made, outer_diameter=size[0], estimated=False)
    return made


def _upright(wire: AnyWire, turn: Turn, listed: Node) -> AnyWire:
    """Flat wire as it lies in this turn."""
    if isinstance(wire, Wire) or turn.rotation % 180 == 0:
        return wire
    if turn.rotation % 90:
        text = f"flat wire that is turned by {turn.rotation:g} degrees cannot be solved; give 0 or 90"
        raise listed.fault(text, "unsupported")
    return replace(wire, width=wire.height, height=wire.width)


def _runs(turns: Sequence[Turn], parallels: int) -> Iterator[tuple[list[Turn], int, str | None]]:
    """One winding's turns, in runs that each make a section: its wires, how many in hand, its branch."""

    def kind(turn: Turn) -> tuple[object, ...]:
        return turn.section, turn.is_clockwise, turn.rotation % 180

    paths = [[turn for turn in turns if turn.path.number == number] for number in range(parallels)]
    hands = list(zip(*paths, strict=True))
    if all(len(set(map(kind, hand))) == 1 for hand in hands):
        for _, alike in itertools.groupby(hands, lambda hand: kind(hand[0])):
            yield [turn for hand in alike for turn in hand], parallels, None
        return
    for number, path in enumerate(paths):
        for _, run in itertools.groupby(path, kind):
            yield list(run), 1, f"parallel {number}"


def _length_factor(run: Sequence[Turn], shift: float) -> float:
    """How much longer the file makes these turns than arcs round the leg are, as square corners do."""
    factor = sum(turn.length for turn in run) / max(
        sum(2 * math.pi * (turn.centre[0] + shift) for turn in run), 1e-9
    )
    return round(factor, 4) if _LONGER[0] < factor < _LONGER[1] else 1.0


def _leg_sections(
    winding: CoilWinding, wire: AnyWire, turns: Sequence[Turn], core: ShapedCore
) -> Iterator[Winding]:
    # A problem counts x from the axis of the round leg that has the real one's perimeter.
    shift = core.centre_leg - plan_of(whole_shape(core)).leg.half_x
    shift *= abs(shift) >= 1e-12
    for run, parallel, branch in _runs(turns, winding.parallels):
        yield Winding(
            name=winding.name,
            wire=_upright(wire, run[0], winding.node),
            centres=tuple((round(turn.centre[0], 12) + shift, round(turn.centre[1], 12)) for turn in run),
            parallel=parallel,
            branch=branch,
            length_factor=_length_factor(run, shift),
            reverse=run[0].is_clockwise != turns[0].is_clockwise,
        )


def _shield(area: Area, core: ShapedCore) -> Shield:
    if core.shape.is_toroid:
        raise area.node.fault("a shield on a toroid cannot be solved; leave it out", "unsupported")
    x = area.centre[0] - area.size[0] / 2 - plan_of(core.shape).leg.half_x
    with area.node.blamed():
        return Shield(x=round(x, 12), y=area.centre[1], width=area.size[0], height=area.size[1])


def _thinner(wire: AnyWire) -> AnyWire:
    if isinstance(wire, Wire):
        least = wire.outer_diameter - _ROUNDING if wire.is_litz else wire.diameter
        return replace(wire, outer_diameter=max(wire.outer_diameter - _ROUNDING, least), estimated=False)
    if wire.insulation:
        return replace(wire, insulation=max(wire.insulation - _ROUNDING / 2, 0.0))
    return wire


def _filled(
    areas: Sequence[Area],
    wires: Sequence[AnyWire],
    core: ShapedCore,
    bobbin: Bobbin | None,
    *,
    are_layers: bool,
) -> list[Turn]:
    """The turns of layers or of sections."""
    is_ring = core.shape.is_toroid

    def size(winding: int, area: Area) -> Pair:
        width, height = outer_size(wires[winding])
        if not is_ring:
            return width, height
        radius = core.shape.dimensions["B"] / 2 - area.centre[0]
        if isinstance(wires[winding], FlatWire):  # Its inner corners meet first.
            return width, math.degrees(2 * math.atan2(height, 2 * radius - width))
        return width, math.degrees(2 * math.asin(height / (2 * radius))) if radius > height / 2 else 360.0

    layers = [area for area in areas if area.turns]
    if not are_layers and not is_ring:
        window = core.shape.window
        spans = chambers_of(bobbin or Bobbin(wall=0.0), core, window).spans
        layers = [within_margins(section, spans[0][0], spans[-1][1]) for section in layers]
    if not are_layers:
        layers = [layer for section in layers for layer in layers_of(section, size, is_ring=is_ring)]
    return [turn for layer in layers for turn in turns_of(layer, size, is_ring=is_ring)]


def _room(areas: Sequence[Area], winding: int, wire: DesignWire, *, are_layers: bool) -> Pair:
    """For a foil or a track that is yet to be cut: what the smallest of its areas leaves each turn."""
    own = [area for area in areas if any(path.winding == winding for path in area.turns)]
    if wire.uncut_axis is not None and not own:
        text = f"nothing gives the {('width', 'height')[wire.uncut_axis]} of this {wire.kind} wire; give it"
        raise wire.node.fault(text, "missing-key")
    counts = [sum(area.turns.values()) if are_layers and area.along == wire.uncut_axis else 1 for area in own]
    width, height = (
        min(
            (CUT_SHARE * area.size[axis] / count for area, count in zip(own, counts, strict=True)),
            default=0.0,
        )
        for axis in (0, 1)
    )
    return round(width, 9), round(height, 9)


def placed_builds(
    coil: Node,
    windings: Sequence[CoilWinding],
    wires: Sequence[DesignWire],
    core: ShapedCore,
    bobbin: Bobbin | None,
) -> Iterator[Build]:
    """The coil as it is given, and then with insulation thinned by the rounding of its coordinates."""
    hole = core.shape.dimensions["B"] / 2 if core.shape.is_toroid else None
    turns = read_turns(coil, list(windings), hole)
    is_uncut = any(wire.uncut_axis is not None for wire in wires)
    areas, are_layers = _areas(coil, windings, with_turns=not turns or (is_uncut and not turns[0].size))
    shields = tuple(_shield(area, core) for area in areas if area.is_shield)
    made = []
    for index, wire in enumerate(wires):
        own = [turn for turn in turns if turn.path.winding == index]
        room = (0.0, 0.0) if own and own[0].size else _room(areas, index, wire, are_layers=are_layers)
        made.append(_wire_for(wire, own, room))
    assumes = ["its shields are slit, solid and of the windings' metal"] * bool(shields)
    if not turns:
        turns = _filled(areas, made, core, bobbin, are_layers=are_layers)
        assumes += [] if are_layers else ["each layer is spread over its section"]
    for sized in (made, list(map(_thinner, made))):
        sections: list[Winding] = []
        for index, (winding, each) in enumerate(zip(windings, sized, strict=True)):
            own = [turn for turn in turns if turn.path.winding == index]
            if not own:
                raise winding.node.fault(
                    "no section or layer holds its turns; wind the coil again", "conflict"
                )
            with winding.node.blamed():
                sections += (
                    _leg_sections(winding, each, own, core)
                    if hole is None
                    else ring_sections(winding, each, own, hole)
                )
        yield Build(sections, bobbin, assumes, shields)
