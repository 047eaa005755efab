"""The outline of a plane through a toroid's hole: the hole, and the ring round it, outside which A = 0."""

import numpy as np

from cmplxmu.window._outline.outline import AIR, FIRST_CORE, OUTSIDE, Outline

_ARCS = 32


def hole_outline(radius: float, thickness: float, permeability: complex) -> Outline:
    """For a hole of this `radius` in a ring of this `thickness`."""
    outside = radius + thickness
    angles = np.pi * np.arange(2 * _ARCS) / _ARCS
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    arcs = np.column_stack([np.arange(_ARCS), np.roll(np.arange(_ARCS), -1)])
    points = np.concatenate([radius * circle[::2], outside * circle[::2]])
    return Outline(
        points=points,
        edges=np.concatenate([arcs, arcs + _ARCS]),
        middles=np.concatenate([radius * circle[1::2], outside * circle[1::2]]),
        sides=np.repeat([(AIR, FIRST_CORE), (FIRST_CORE, OUTSIDE)], _ARCS, axis=0),
        fixed=np.repeat([False, True], _ARCS),
        features=np.column_stack([points, np.hypot(*points.T) * 2 * np.pi / _ARCS]),
        mouths=np.empty((0, 2)),
        permeabilities={FIRST_CORE: permeability},
        extent=(-outside, outside, -outside, outside),
    )
