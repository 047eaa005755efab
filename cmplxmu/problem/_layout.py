"""Where the turns lie, and whether they fit."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._format import mm
from cmplxmu.problem._core import TOUCH, Core, Window
from cmplxmu.problem._winding import Winding, layered_centres
from cmplxmu.wire._wire import least_pitch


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


def overlap_faults(sections: Sequence[Winding], centres: Sequence[Reals]) -> list[str]:
    """The worst overlap between the turns of each two sections, or within one that is placed by hand."""
    if len(sections) == 1 and sections[0].centres is None:
        return []
    from scipy.spatial import KDTree

    points = np.concatenate(centres)
    owner = np.repeat(np.arange(len(sections)), [len(part) for part in centres])
    radii = np.array([least_pitch(section.wire) / 2 for section in sections])[owner]
    worst: dict[tuple[int, int], tuple[float, int, int]] = {}
    # Among turns of one size, the nearest is the one that overlaps most.
    for radius in np.unique(radii):
        members = np.flatnonzero(radii == radius)
        distances, nearest = map(np.asarray, KDTree(points[members]).query(points, k=[1, 2]))
        rows = np.arange(len(points))
        column = (members[nearest[:, 0]] == rows).astype(int)
        overlaps = radii + radius - distances[rows, column]
        for turn in np.flatnonzero(overlaps > TOUCH):
            first, second = sorted((int(turn), int(members[nearest[turn, column[turn]]])))
            pair = (owner[first], owner[second])
            worst[pair] = max(worst.get(pair, (0.0, 0, 0)), (overlaps[turn], first, second))
    names = labels(sections)
    return [
        f"turns overlap by {mm(overlap)}: "
        + " and ".join(f"{names[owner[t]]} at ({mm(points[t, 0])}, {mm(points[t, 1])})" for t in turns)
        + f" are {mm(math.dist(*points[turns]))} apart and need {mm(radii[turns].sum())}; move one of them"
        for overlap, *turns in list(worst.values())[:10]
    ]


def _window_faults(name: str, low: Reals, high: Reals, core: Core, window: Window) -> list[str]:
    """The faults of a section whose wire spans the box from `low` to `high`."""
    faults = []
    axes = (
        ("wide", core.centre_leg, window.width, "x", "use fewer layers", ("centre leg", "outer leg")),
        ("high", -window.height / 2, window.height, "y", "use more layers", ("bottom yoke", "top yoke")),
    )
    for axis, (extent, start, size, key, remedy, walls) in enumerate(axes):
        span = high[axis] - low[axis]
        excesses = (start - low[axis], high[axis] - start - size)
        if span > size + 2 * TOUCH:
            faults.append(
                f"{name} is {mm(span)} {extent} and the window {mm(size)}, so it leaves the window by "
                f"{mm(span - size)}; {remedy}, fewer turns or a smaller pitch"
            )
        elif max(excesses) > TOUCH:
            side = int(excesses[1] > excesses[0])
            faults.append(
                f"{name} leaves the window by {mm(excesses[side])}, into the {walls[side]}; "
                f"{('raise', 'lower')[side]} its {key} by that much"
            )
    return faults


def fit_faults(
    sections: Sequence[Winding], core: Core | None, window: Window | None, boundary_radius: float | None
) -> list[str]:
    """Everything that keeps a problem with the built-in window from being built."""
    centres = [turn_centres(section, core) for section in sections]
    faults, reach = [], 0.0
    for name, section, points in zip(labels(sections), sections, centres, strict=True):
        radius = least_pitch(section.wire) / 2
        low, high = points.min(axis=0) - radius, points.max(axis=0) + radius
        reach = max(reach, float(np.hypot(*points.T).max()) + radius)
        if core and window:
            faults += _window_faults(name, low, high, core, window)
        elif low[0] < -TOUCH:
            faults.append(f"{name} crosses x = 0 by {mm(-low[0])}; raise its x by that much")
    if core and window:
        reach = math.hypot(core.centre_leg + window.width + core.outer_leg, window.height / 2 + core.yoke)
        for gap in core.gaps:
            excess = abs(gap.y) + (gap.length - window.height) / 2
            if excess > TOUCH:
                faults.append(
                    f"the {gap.leg} gap of {mm(gap.length)} at y = {mm(gap.y)} reaches {mm(excess)} into "
                    "the yoke; shorten it or move it towards y = 0"
                )
    if boundary_radius is not None and boundary_radius < 1.01 * reach:
        faults.append(
            f"boundary_radius is {mm(boundary_radius)} but the component reaches {mm(reach)} from the "
            f"origin; give at least {mm(1.02 * reach)}, or leave it out for open air"
        )
    return faults + overlap_faults(sections, centres)
