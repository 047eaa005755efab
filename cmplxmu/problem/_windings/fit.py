"""Where the turns lie, and whether they fit."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from cmplxmu._arrays import Integers, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import mm
from cmplxmu._keys import section_place
from cmplxmu.problem._cores import TOUCH, Core, Window, core_box
from cmplxmu.problem._windings.winding import Winding, is_layered, layered_centres, pitches
from cmplxmu.wire._internal import least_pitch

_BATCH = 32
_MOST_OVERLAPS = 200_000
_MOST_NAMED = 10
_LONGER_TURNS = 0.02


def turn_centres(section: Winding, core: Core | None) -> Reals:
    """(x, y) of each turn from the origin, with shape (turns, 2), layer by layer from the bottom."""
    if section.centres is not None:
        return np.array(section.centres)
    return layered_centres(section, core.centre_leg if core else 0.0)


def labels(sections: Sequence[Winding]) -> list[str]:
    """How a message names each section."""
    totals = Counter(section.name for section in sections)
    seen: Counter[str] = Counter()
    names = []
    for section in sections:
        seen[section.name] += 1
        part = f" (section {seen[section.name]})" if totals[section.name] > 1 else ""
        names.append(f"winding {section.name!r}{part}")
    return names


def _overlaps(points: Reals, radii: Reals) -> tuple[Integers, Reals]:
    """Pairs of discs that overlap, and by how much. Of a great heap of discs, only some pairs are given."""
    from scipy.spatial import KDTree

    tree = KDTree(points)
    pairs = []
    overlaps = []
    count = 0
    for batch in np.array_split(np.arange(len(points)), 1 + len(points) // _BATCH):
        # Of two discs that overlap, the larger has the other's centre within its own diameter.
        near = tree.query_ball_point(points[batch], 2 * radii[batch], return_sorted=False)
        first = np.repeat(batch, [len(others) for others in near])
        second = np.concatenate(list(near))
        depths = radii[first] + radii[second] - np.hypot(*(points[first] - points[second]).T)
        found = (depths > TOUCH) & (first != second)
        pairs.append(np.sort(np.column_stack([first, second])[found], axis=1))
        overlaps.append(depths[found])
        count += int(found.sum())
        if count > _MOST_OVERLAPS:
            break
    return np.concatenate(pairs), np.concatenate(overlaps)


def overlap_faults(sections: Sequence[Winding], centres: Sequence[Reals]) -> list[Diagnostic]:
    """The worst overlap between the turns of each two sections, or within one that is placed by hand."""
    if len(sections) == 1 and sections[0].centres is None:
        return []
    points = np.concatenate(centres)
    owner = np.repeat(np.arange(len(sections)), [len(part) for part in centres])
    radii = np.array([least_pitch(section.wire) / 2 for section in sections])[owner]
    pairs, overlaps = _overlaps(points, radii)
    order = np.argsort(-overlaps, kind="stable")
    _, firsts = np.unique(owner[pairs[order]] @ [len(sections), 1], return_index=True)
    worst = order[firsts[:_MOST_NAMED]]
    names = labels(sections)
    faults = []
    for overlap, turns in zip(overlaps[worst], pairs[worst], strict=True):
        both = " and ".join(f"{names[owner[t]]} at ({mm(points[t, 0])}, {mm(points[t, 1])})" for t in turns)
        text = (
            f"turns overlap by {mm(overlap)}: {both} are {mm(math.dist(*points[turns]))} apart and need "
            f"{mm(radii[turns].sum())}; move one of them, by its clearance, x or y"
        )
        faults.append(Diagnostic("overlap", text, section_place(int(owner[turns].max()))))
    return faults


def _window_misfits(
    name: str, x_key: str, low: Reals, high: Reals, core: Core, window: Window
) -> Iterator[str]:
    """How a section leaves the window, if its wire spans the box from `low` to `high`."""
    axes = (
        ("wide", core.centre_leg, window.width, x_key, "use fewer layers", ("centre leg", "outer leg")),
        ("high", -window.height / 2, window.height, "y", "use more layers", ("bottom yoke", "top yoke")),
    )
    for axis, (extent, start, size, key, remedy, walls) in enumerate(axes):
        span = high[axis] - low[axis]
        excesses = (start - low[axis], high[axis] - start - size)
        if span > size + 2 * TOUCH:
            yield (
                f"{name} is {mm(span)} {extent} and the window {mm(size)}, so it leaves the window by "
                f"{mm(span - size)}; {remedy}, fewer turns or a smaller pitch"
            )
        elif max(excesses) > TOUCH:
            side = int(excesses[1] > excesses[0])
            yield (
                f"{name} leaves the window by {mm(excesses[side])}, into the {walls[side]}; "
                f"{('raise', 'lower')[side]} its {key} by that much"
            )


def _gap_faults(core: Core, window: Window) -> Iterator[Diagnostic]:
    for gap in core.gaps:
        excess = abs(gap.y) + (gap.length - window.height) / 2
        if excess > TOUCH:
            is_too_long = gap.length > window.height
            remedy = (
                f"to less than the leg's {mm(window.height)}" if is_too_long else "or move it towards y = 0"
            )
            text = (
                f"the {gap.leg} gap of {mm(gap.length)} at y = {mm(gap.y)} reaches {mm(excess)} into "
                f"the yoke; shorten it {remedy}"
            )
            yield Diagnostic("does-not-fit", text, "core.gaps")


def fit_faults(
    sections: Sequence[Winding], core: Core | None, window: Window | None, boundary_radius: float | None
) -> list[Diagnostic]:
    """Everything that keeps a problem with the built-in window from being built."""
    centres = [turn_centres(section, core) for section in sections]
    faults: list[Diagnostic] = []
    reach = 0.0
    for index, (name, section, points) in enumerate(zip(labels(sections), sections, centres, strict=True)):
        radius = least_pitch(section.wire) / 2
        low = points.min(axis=0) - radius
        high = points.max(axis=0) + radius
        reach = max(reach, float(np.hypot(*points.T).max()) + radius)
        x_key = "x" if section.clearance is None else "clearance"
        misfits: list[str] = []
        if core and window:
            misfits += _window_misfits(name, x_key, low, high, core, window)
        elif low[0] < -TOUCH:
            misfits.append(f"{name} crosses x = 0 by {mm(-low[0])}; raise its {x_key} by that much")
        faults += [Diagnostic("does-not-fit", text, section_place(index)) for text in misfits]
    if core and window:
        _, right, _, top = core_box(core, window)
        reach = math.hypot(right, top)
        faults += _gap_faults(core, window)
    if boundary_radius is not None and boundary_radius < 1.01 * reach:
        text = (
            f"boundary_radius is {mm(boundary_radius)} but the component reaches {mm(reach)} from the "
            f"origin; give at least {mm(1.02 * reach)}, or leave it out for open air"
        )
        faults.append(Diagnostic("does-not-fit", text, "boundary_radius"))
    return faults + overlap_faults(sections, centres)


def stand_off_doubts(
    section: Winding, label: str, core: Core | None, *, axisymmetric: bool
) -> list[Diagnostic]:
    """A warning if a wide pitch puts the wire far beyond its `x`, which people take for a clearance."""
    # Whoever gives a negative x knows what it means.
    if section.clearance is not None or not is_layered(section) or section.x < 0:
        return []
    beyond = (pitches(section)[0] - section.wire.outer_diameter) / 2
    radius = turn_centres(section, core)[0, 0]
    matters = beyond > _LONGER_TURNS * radius if axisymmetric else core is not None
    if beyond <= section.wire.outer_diameter / 2 or not matters:
        return []
    text = (
        f"the wire of {label} stands {mm(section.x + beyond)} from the {'centre leg' if core else 'axis'}, "
        f"since x = {mm(section.x)} is where a cell as wide as the pitch begins; give clearance in place of x"
    )
    return [Diagnostic("spread-layer", text, "x")]
