"""From a design's sections to its layers, and from its layers to its turns.

As in OpenMagnetics, a layer is filled from the bottom or the inside, and layers follow from the top or the
inside.
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Sequence

from cmplxmu._errors import InputError
from cmplxmu._formats.mas import Area, Pair, Parallel, Turn

# The size of a winding's wire, by the winding's index and the area that it lies in.
WireSize = Callable[[int, Area], Pair]
# Sizes in a file are rounded, so wires that overfill a layer by this share still lie in it.
_ROUNDING = 1e-4
# OpenMagnetics' own turns overhang their layer by up to this share, in a toroid's inner layers.
_OVERHANG = 0.05


def _in_order(area: Area) -> list[Parallel]:
    """The parallel that each wire of an area belongs to, in the order of winding."""
    wires = [(turn, path) for path, count in area.turns.items() for turn in range(count)]
    if area.is_in_hand:
        wires.sort(key=lambda wire: (wire[0] / area.turns[wire[1]], wire[1]))
    return [path for _, path in wires]


def _middles(area: Area, axis: int, groups: Sequence[Sequence[float]], *, is_ring: bool) -> list[float]:
    """Of things with these sizes, which follow each other along an axis of an area as it aligns them.

    Those of one group touch. Spread groups reach both ends, but on a ring, whose ends may meet.
    """
    whole = area.size[axis]
    spare = whole - sum(map(sum, groups))
    spaces = len(groups) if is_ring and axis == 1 else len(groups) - 1
    between = max(spare, 0.0) / spaces if area.alignment == "spread" and spaces else 0.0
    centred = (spare - between * (len(groups) - 1)) / 2
    is_upright = axis == 1 and not is_ring
    direction = -1 if is_upright and axis != area.along else 1
    inner = spare if is_upright and direction == 1 else 0.0
    start = {"innerOrTop": inner, "outerOrBottom": spare - inner}.get(area.alignment, centred)
    middles = []
    for group in groups:
        for size in group:
            middles.append(area.centre[axis] + direction * (start + size / 2 - whole / 2))
            start += size
        start += between
    return middles


def _pair(axis: int, along: float, across: float) -> Pair:
    return (across, along) if axis else (along, across)


def within_margins(section: Area, low: float, high: float) -> Area:
    """Without its margins, which count from these ends of the window, if it still includes them."""
    if not any(section.margins) or section.along != 1:
        return section
    top = min(section.centre[1] + section.size[1] / 2, high - section.margins[0])
    bottom = max(section.centre[1] - section.size[1] / 2, low + section.margins[1])
    return section._replace(
        centre=(section.centre[0], (top + bottom) / 2), size=(section.size[0], top - bottom)
    )


def _runs(wires: Sequence[Parallel], count: int, hand: int) -> list[Sequence[Parallel]]:
    """In so many layers, which are nearly equal and part no `hand` of wires."""
    hands = len(wires) // hand
    ends = itertools.accumulate(
        ((hands + index) // count * hand for index in reversed(range(count))), initial=0
    )
    return [wires[start:stop] for start, stop in itertools.pairwise(ends) if stop > start]


def _layers(
    section: Area, runs: Sequence[Sequence[Parallel]], size: WireSize, *, is_ring: bool
) -> list[Area]:
    along = section.along
    depths = [max(size(path.winding, section)[1 - along] for path in set(run)) for run in runs]
    return [
        section._replace(
            centre=_pair(along, section.centre[along], middle),
            size=_pair(along, section.size[along], depth),
            turns=dict(Counter(run)),
            alignment="spread",
        )
        for run, depth, middle in zip(
            runs,
            depths,
            _middles(section, 1 - along, [[depth] for depth in depths], is_ring=is_ring),
            strict=True,
        )
    ]


def _holds_its_turns(layer: Area, size: WireSize, slack: float) -> bool:
    needed = sum(count * size(path.winding, layer)[layer.along] for path, count in layer.turns.items())
    return needed <= layer.size[layer.along] * (1 + slack)


def _overfull(area: Area) -> InputError:
    text = (
        f"it is too small for its {sum(area.turns.values()):,} turns; "
        "check its dimensions and the wire's size"
    )
    return area.node.fault(text, "does-not-fit")


def layers_of(section: Area, size: WireSize, *, is_ring: bool) -> list[Area]:
    """As many as it asks for, or else as few as hold its turns. Each is spread over the section."""
    wires = _in_order(section)
    across = 1 - section.along
    thinnest = min(size(path.winding, section)[across] for path in section.turns)
    most = min(math.floor(section.size[across] * (1 + _ROUNDING) / thinnest), len(wires))
    length = sum(size(path.winding, section)[section.along] for path in wires)
    fewest = math.ceil(
        length / max(section.size[section.along] * (1 + _ROUNDING), length / len(wires)) / (1 + _ROUNDING)
    )
    has_whole_hands = section.is_in_hand and len(set(section.turns.values())) == 1
    counts = (
        [section.layers] if section.layers else range(min(fewest, most) or 1, min(most, 2 * fewest + 8) + 1)
    )
    hands = (len(section.turns), 1) if has_whole_hands else (1,)
    for slack, count, hand in itertools.product((_ROUNDING, _OVERHANG), counts, hands):
        layers = _layers(section, _runs(wires, count, hand), size, is_ring=is_ring)
        if all(_holds_its_turns(layer, size, slack) for layer in layers):
            return layers
    raise _overfull(section)


def turns_of(layer: Area, size: WireSize, *, is_ring: bool) -> list[Turn]:
    """Where the layer's alignment and its style of winding put them."""
    if not _holds_its_turns(layer, size, _OVERHANG):
        raise _overfull(layer)
    wires = _in_order(layer)
    along = layer.along
    hands: list[list[float]] = []
    for before, path in zip([None, *wires], wires, strict=False):
        is_beside = before is not None and path.winding == before.winding and path.number > before.number
        if is_ring or not (layer.is_in_hand and is_beside):
            hands.append([])
        hands[-1].append(size(path.winding, layer)[along])
    middles = _middles(layer, along, hands, is_ring=is_ring)
    return [
        Turn(path, layer.section, _pair(along, middle, layer.centre[1 - along]))
        for path, middle in zip(wires, middles, strict=True)
    ]
