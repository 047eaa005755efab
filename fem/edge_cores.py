"""The cores of the 3-D check, as solids of OpenCASCADE. Lengths are in millimetres.

They are drawn here a second time from MAS's letters, and share nothing with the product's plans.
The wound leg stands on the z axis, the window is centred on z = 0, and x points through the window.
"""

import math
from typing import NamedTuple

from netgen import occ

FAR = 1000.0


class Faces(NamedTuple):
    """A core's plan. The wound leg is a rectangle of `half` sizes, with corners of `radius`."""

    half: tuple[float, float]
    radius: float
    outer: object
    yoke: object
    mirrors: str


def box(x0, x1, y0, y1):
    return occ.WorkPlane().MoveTo(x0, y0).Rectangle(x1 - x0, y1 - y0).Face()


def centred(width, depth):
    return box(-width / 2, width / 2, -depth / 2, depth / 2)


def disc(diameter, x=0.0, y=0.0):
    return occ.WorkPlane().Circle(x, y, diameter / 2).Face()


def polygon(points):
    """Of anticlockwise points."""
    pen = occ.WorkPlane().MoveTo(*points[0])
    for point in points[1:]:
        pen.LineTo(*point)
    return pen.Close().Face()


def rounded(half, radius):
    if min(half) == max(half) == radius:
        return disc(2 * radius)
    pen = occ.WorkPlane().MoveTo(radius - half[0], -half[1])
    for side in (*half, *half):
        if side > radius:
            pen.Line(2 * (side - radius))
        pen.Arc(radius, 90) if radius else pen.Rotate(90)
    return pen.Face()


def _notches(right_edge):
    """Two notches, from the points of one's right edge, listed from the inside out."""
    points = [*right_edge, *((-x, y) for x, y in reversed(right_edge) if x)]
    return polygon(points), polygon([(-x, -y) for x, y in points])


def _opening(s):
    """Where the opening G meets the circle E."""
    return s["G"] / 2, math.sqrt(s["E"] ** 2 - s["G"] ** 2) / 2


def _v_notches(s, has_flat):
    x, y = _opening(s)
    start = (s["C"] / 2 - y + x if has_flat else 0.0, s["C"] / 2)
    return _notches([start, (start[0] + 6 * (x - start[0]), start[1] + 6 * (y - start[1]))])


def _round(s, body, window, mirrors="xy"):
    return Faces((s["F"] / 2,) * 2, s["F"] / 2, body - window, body, mirrors)


def _e(s, _):
    body = centred(s["A"], s["C"])
    return Faces((s["F"] / 2, s["C"] / 2), 0.0, body - centred(s["E"], FAR), body, "xy")


def _el(s, _):
    return _e(s, _)._replace(half=(s["F"] / 2, s["F2"] / 2), radius=s["F"] / 2)


def _etd(s, _):
    core = _round(s, centred(s["A"], s["C"]), disc(s["E"]))
    return core._replace(outer=core.outer - centred(s["G"], FAR)) if "G" in s else core


def _ec(s, _):
    body = centred(s["A"], s["C"])
    x = (s["T"] + s["S"]) / 2
    for sign in (-1, 1):
        body = body - disc(s["S"], sign * x) - box(*sorted((sign * x, sign * FAR)), -s["S"] / 2, s["S"] / 2)
    return _round(s, body, disc(s["E"]))


def _efd(s, _):
    low = -s["K"] - s["F2"] / 2
    high = low + s["C"]
    f = s["F"] / 2
    body = box(-s["A"] / 2, s["A"] / 2, low, high)
    body -= _notches([(f - s["Q"], high - 0.4 * s["C"]), (f, high), (f, FAR)])[0]
    body -= box(s["Q"] - f, f - s["Q"], -FAR, -s["F2"] / 2)
    radius = s["Q"] / math.sqrt(2 - math.pi / 2)  # takes off as much as the chamfer
    return Faces((f, s["F2"] / 2), radius, body - centred(s["E"], FAR), body, "x")


def _ep(s, _, straight=0.0):
    front = straight / 2 - s["K"]
    body = box(-s["A"] / 2, s["A"] / 2, front, front + s["C"])
    outer = body - disc(s["E"], 0, straight / 2) - box(-s["E"] / 2, s["E"] / 2, -FAR, straight / 2)
    return Faces((s["F"] / 2, (s["F"] + straight) / 2), s["F"] / 2, outer, body, "x")


def _epx(s, _):
    return _ep(s, _, s["K"] - s["F"] / 2)


def _lp(s, _):
    core = _etd(s, _)
    return core._replace(outer=core.outer - box(-s["E"] / 2, s["E"] / 2, -FAR, 0), mirrors="x")


def _pq(s, _):
    x, y = _opening(s)
    front, back = _notches([(0, 0), (s["J"] / 2, s["L"] / 2), (x, y), (x, FAR)])
    return _round(s, centred(s["A"], s["C"]) - front - back, disc(s["E"]))


def _rm(s, subtype):
    tip = s["J"] / math.sqrt(2)
    front, back = _v_notches(s, subtype == 3)
    body = polygon([(tip, 0), (0, tip), (-tip, 0), (0, -tip)]) * centred(s["A"], FAR)
    return _round(s, body - front - back, disc(s["E"]))


def _pm(s, subtype):
    front, back = _v_notches(s, subtype == 2)
    return _round(s, disc(s["A"]) - front - back, disc(s["E"]))


def _p(s, subtype):
    body = disc(s["A"])
    if subtype == 2:
        body -= centred(s["G"], FAR) - centred(FAR, s["C"])
    core = _round(s, body, disc(s["E"]))
    return core._replace(outer=core.outer - centred(s["G"], FAR)) if "G" in s else core


def _u(s, _):
    half = (s["A"] - s["E"]) / 4
    body = box(-half, s["A"] - half, -s["C"] / 2, s["C"] / 2)
    return Faces((half, s["C"] / 2), 0.0, body - box(-FAR, half + s["E"], -FAR, FAR), body, "y")


def _ur(s, subtype):
    half = s["C"] / 2
    end = s["A"] - half
    if subtype == 1:
        return Faces((half, half), half, box(end - s["H"], end, -half, half), box(0, end, -half, half), "y")
    return Faces((half, half), half, disc(s["C"], end - half), box(0, end - half, -half, half), "y")


FAMILIES = {
    **dict.fromkeys(("e", "planare", "ei"), _e),
    **dict.fromkeys(("etd", "er", "eq"), _etd),
    **dict.fromkeys(("u", "ui", "c"), _u),
    **{"planarel": _el, "ec": _ec, "efd": _efd, "ep": _ep, "epx": _epx, "lp": _lp},
    **{"pq": _pq, "rm": _rm, "pm": _pm, "p": _p, "ur": _ur},
}


def _prism(face, low, high):
    return face.Move((0, 0, low)).Extrude((high - low) * occ.Z)


def legged_core(family, subtype, size, gaps):
    """The solid and its `Faces`. A gap is (leg, length, middle)."""
    faces = FAMILIES[family](size, subtype)
    leg = rounded(faces.half, faces.radius)
    top = size["D"] / 2 if "B2" in size else size["D"]
    thickness = size["B"] - size["D"]
    bottom_end = -top - thickness
    top_end = top + size.get("B2", thickness)
    solid = _prism(faces.yoke, bottom_end, -top) + _prism(faces.yoke, top, top_end)
    for name, face in (("centre", leg), ("outer", faces.outer)):
        column = _prism(face, bottom_end, top_end)
        for _, length, middle in (gap for gap in gaps if gap[0] == name):
            column -= _prism(centred(FAR, FAR), middle - length / 2, middle + length / 2)
        solid += column
    if "H" in size and family != "ur":
        solid -= _prism(disc(size["H"]), -FAR, FAR)
    return solid, faces


def toroid(size):
    return _prism(disc(size["A"]) - disc(size["B"]), -size["C"] / 2, size["C"] / 2)
