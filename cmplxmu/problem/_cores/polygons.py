"""A plan as polygons. An arc becomes a few straight pieces that enclose the same area as it does."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu.problem._cores.plans import Figure, Plan, Rounded

if TYPE_CHECKING:
    from shapely import Geometry


class Regions(NamedTuple):
    """The wound leg, the other legs, and a yoke, which lies over them all."""

    leg: "Geometry"
    outer: "Geometry"
    yoke: "Geometry"


def quarter_arc(pieces: int) -> Reals:
    """(pieces + 1, 2): a unit arc from the x axis to the y axis, whose inner corners stand a little proud."""
    step = math.pi / 2 / pieces
    # The fan of triangles has the area sin(step) (2 k + (pieces - 2) k^2)/2, where k is the corners' radius.
    wanted = math.pi / 2 / math.sin(step)
    radii = np.full(pieces + 1, wanted / (1 + math.sqrt(1 + (pieces - 2) * wanted)))
    radii[[0, -1]] = 1.0
    angles = np.arange(pieces + 1) * step
    arc: Reals = radii[:, None] * np.column_stack([np.sin(angles[::-1]), np.sin(angles)])
    return arc


def corners(figure: Figure, pieces: int) -> Reals:
    """(corners, 2) of a figure, with so many `pieces` to a quarter of a circle."""
    if not isinstance(figure, Rounded):
        return np.array(figure)
    straight = np.array([figure.half_x, figure.half_y]) - figure.radius
    quarter = straight + figure.radius * quarter_arc(pieces)
    half = np.concatenate([quarter, quarter[::-1] * (-1, 1)])
    whole: Reals = np.concatenate([half, -half]) + np.array([figure.x, figure.y])
    return whole


def regions(plan: Plan, pieces: int) -> Regions:
    """With so many `pieces` to a quarter of a circle."""
    import shapely

    def joined(figures: Iterable[Figure]) -> "Geometry":
        return shapely.union_all([shapely.Polygon(corners(figure, pieces)) for figure in figures])

    hole = joined([Rounded(plan.hole, plan.hole, plan.hole)] if plan.hole else [])
    leg = joined([plan.leg])
    body = shapely.difference(joined(plan.body), joined(plan.notches))
    outer = shapely.union(shapely.difference(body, joined(plan.openings)), joined(plan.other_legs))
    yoke = shapely.union_all([body, leg, outer])
    return Regions(shapely.difference(leg, hole), outer, shapely.difference(yoke, hole))
