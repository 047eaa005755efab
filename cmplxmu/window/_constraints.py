"""Making a Delaunay triangulation hold given edges.

gmsh can do that too, but it searches all triangles for each flip, and may undo an edge that it has made.
"""

from collections import deque

import numpy as np

from cmplxmu._arrays import Complexes, Integers, Reals

# A point this near to an edge, as a share of its triangle's height, lies on it.
_ON_EDGE = 1e-6
_FLAT = 1e-9  # the height, over the length, of a triangle whose points lie in line


def _with_point(points: Complexes, triangles: Integers, point: int) -> Integers:
    """The triangles, with the one that holds a point, or the two on whose edge it lies, split there."""
    ahead = np.roll(triangles, -1, axis=1)
    areas = (np.conj(points[triangles] - points[point]) * (points[ahead] - points[point])).imag
    margins = _ON_EDGE * areas.sum(axis=1, keepdims=True)
    holds = (areas > -margins).all(axis=1)
    far = holds[:, None] & (areas > margins)
    fan = np.column_stack([triangles[far], ahead[far], np.full(far.sum(), point)])
    return np.concatenate([triangles[~holds], fan])


def _whole(points: Complexes, triangles: Integers, wanted: Integers) -> Integers:
    """The triangles, anticlockwise, with none that is flat and with all `wanted` points."""
    sides = points[np.roll(triangles, -1, axis=1)] - points[triangles]
    lengths = abs(sides)
    heights = (sides[:, 0].conj() * sides[:, 1]).imag / lengths.max(axis=1) ** 2
    is_flat = abs(heights) <= _FLAT
    middles = triangles[is_flat, lengths[is_flat].argmax(axis=1) - 1]
    lost = wanted[np.bincount(triangles.ravel(), minlength=len(points))[wanted] == 0]
    triangles = np.where(heights[:, None] > 0, triangles, triangles[:, ::-1])[~is_flat]
    for point in np.union1d(middles, lost).tolist():
        triangles = _with_point(points, triangles, point)
    return triangles


def _in_order(triangles: Integers) -> Integers:
    """The triangles, each from its least point, and sorted. gmsh gives them in another order every time."""
    turned = np.take_along_axis(triangles, (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    return turned[np.argsort(turned[:, 0] * (turned.max() + 1) + turned[:, 1])]


def _cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether the segments ab and cd cross, and do not just touch."""

    def parts(start: complex, end: complex, one: complex, other: complex) -> bool:
        along = (end - start).conjugate()
        first, second = along * (one - start), along * (other - start)
        return first.imag * second.imag < -_FLAT * abs(first * second)

    return parts(a, b, c, d) and parts(c, d, a, b)


def _flipped(points: list[complex], triangles: Integers, start: complex, end: complex) -> Integers:
    """The triangles, with the edges that cross a segment flipped until none does (Sloan's method)."""
    apexes = {(t[k], t[k - 2]): t[k - 1] for t in triangles.tolist() for k in range(3)}
    waiting = deque(
        (u, v) for u, v in apexes if u < v and (v, u) in apexes and _cross(start, end, points[u], points[v])
    )
    for _ in range(len(waiting) ** 3):
        if not waiting:
            break
        u, v = waiting.popleft()
        left, right = apexes[u, v], apexes[v, u]
        if not _cross(points[u], points[v], points[left], points[right]):  # not convex yet
            waiting.append((u, v))
            continue
        del apexes[u, v], apexes[v, u]
        for a, b, c in ((left, u, right), (right, v, left)):
            apexes |= {(a, b): c, (b, c): a, (c, a): b}
        if _cross(start, end, points[left], points[right]):
            waiting.append((left, right))
    return np.array([(a, b, c) for (a, b), c in apexes.items() if a < min(b, c)], np.int64).reshape(-1, 3)


def constrained(points: Reals, triangles: Integers, edges: Integers) -> Integers:
    """The `triangles` of `points` (P, 2), anticlockwise, and changed as it takes to hold all `edges`."""
    places = (points @ (1, 1j)).astype(np.complex128)
    triangles = _in_order(_whole(places, triangles, edges.ravel()))
    ahead = np.roll(triangles, -1, axis=1)
    present = np.sort(np.minimum(triangles, ahead) * len(points) + np.maximum(triangles, ahead), axis=None)
    wanted = np.sort(edges, axis=1) @ (len(points), 1)
    missing = edges[np.searchsorted(present, wanted, "right") == np.searchsorted(present, wanted)]
    if not len(missing):
        return triangles
    listed, corners = places.tolist(), points[triangles.T]
    low, high = corners.min(axis=0).T.copy(), corners.max(axis=0).T.copy()
    for first, last in missing.tolist():
        (x0, y0), (x1, y1) = np.sort(points[[first, last]], axis=0)
        near = np.flatnonzero((low[0] <= x1) & (high[0] >= x0) & (low[1] <= y1) & (high[1] >= y0))
        flipped = _flipped(listed, triangles[near], listed[first], listed[last])
        if len(flipped) != len(near):  # they overlap, and the caller will find the edge missing
            break
        triangles[near] = flipped
        corners = points[triangles[near].T]
        low[:, near], high[:, near] = corners.min(axis=0).T, corners.max(axis=0).T
    return triangles
