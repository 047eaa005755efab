"""Where the mesh's vertices go: close together at corners and conductors, and further apart with distance.

gmsh's own placement is linear between boundaries and costs a call for every line. Halving cells until they
are small enough for their place needs a few array operations, whatever the number of conductors.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import Reals
from cmplxmu.window._graphs import components
from cmplxmu.window._outline import Outline
from cmplxmu.window._plane.mesh.rings import Rings

_QUADRANTS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / 4
# Elements grow away from a hole in step with the length of its edges, by this over their number.
_RING_GROWTH = 7.0
# A halo lies this many radii, over the number of edges, off its hole.
_HALO = 4.5


class Sizes:
    """The largest element allowed at a place: the least of hypot(size, growth * distance) over features."""

    def __init__(self, features: Reals, rings: Sequence[Rings], growth: float) -> None:
        # A size is a height above the plane, which turns that least value into a nearest-neighbour query.
        self._trees = [(KDTree(features / (1, 1, growth)), growth)] if len(features) else []
        for ring in rings:
            lifted = np.column_stack([ring.centres, np.full(len(ring.centres), ring.radius / 2)])
            self._trees.append((KDTree(lifted), growth * _RING_GROWTH / ring.edges))

    def __call__(self, points: Reals) -> Reals:
        flat = np.column_stack([points, np.zeros(len(points))])
        each = [growth * np.asarray(tree.query(flat)[0]) for tree, growth in self._trees]
        sizes: Reals = np.min(each, axis=0)
        return sizes


def divided(outline: Outline, sizes: Sizes, largest_bend: float) -> Outline:
    """The outline with its arcs halved until each is short enough, and bulges by less than `largest_bend`."""
    points = outline.points
    edges = outline.edges
    middles = outline.middles
    origins = np.arange(len(edges))
    done = []
    while len(edges):
        first = points[edges[:, 0]]
        last = points[edges[:, 1]]
        lengths = np.hypot(*(last - first).T)
        bulges = middles - (first + last) / 2
        split = (lengths > sizes(middles)) | (np.hypot(*bulges.T) > largest_bend * lengths)
        done.append((edges[~split], middles[~split], origins[~split]))
        added = len(points) + np.arange(split.sum())
        points = np.concatenate([points, middles[split]])
        edges = np.concatenate([np.c_[edges[split, 0], added], np.c_[added, edges[split, 1]]])
        middles = points[edges].mean(axis=1) + np.tile(bulges[split], (2, 1)) / 4
        origins = np.tile(origins[split], 2)
    edges, middles, origins = (np.concatenate(part) for part in zip(*done, strict=True))
    sides = outline.sides[origins]
    fixed = outline.fixed[origins]
    return replace(outline, points=points, edges=edges, middles=middles, sides=sides, fixed=fixed)


def _quadtree(outline: Outline, sizes: Sizes) -> tuple[Reals, Reals]:
    """The centres of cells that are small enough for their place, and their widths."""
    low = outline.points.min(axis=0)
    high = outline.points.max(axis=0)
    width = float((high - low).max())
    cells = np.array([(low[0] + width / 2, (low[1] + high[1]) / 2)])
    leaves = []
    widths = []
    while len(cells):
        split = width > sizes(cells)
        leaves.append(cells[~split])
        widths.append(np.full(len(leaves[-1]), width))
        cells = (cells[split, None] + width * _QUADRANTS).reshape(-1, 2)
        width /= 2
    return np.concatenate(leaves), np.concatenate(widths)


def _halos(rings: Sequence[Rings], trees: Sequence[KDTree]) -> tuple[Reals, Reals]:
    """A point just off each edge of each hole, where its own field is steepest, and the spacing there."""
    halos = [
        replace(r, radius=r.radius * (1 + _HALO / r.edges)).nodes()[:, 1::2].reshape(-1, 2) for r in rings
    ]
    points = np.concatenate(halos)
    spacing = np.repeat([_HALO * r.radius / r.edges for r in rings], [len(halo) for halo in halos])
    clear = np.ones(len(points), dtype=bool)
    for ring, tree in zip(rings, trees, strict=True):
        clear &= tree.query(points)[0] > ring.radius + 0.4 * spacing
    points = points[clear]
    spacing = spacing[clear]
    # Where two halos meet, one point between them does for both.
    pairs = KDTree(points).query_pairs(spacing.max(initial=0.0), output_type="ndarray")
    pairs = pairs[np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T) < spacing[pairs].min(axis=1)]
    group = components(pairs, len(points))
    merged = (
        np.column_stack([np.bincount(group, part) for part in (*points.T, spacing)])
        / np.bincount(group)[:, None]
    )
    return merged[:, :2], merged[:, 2]


def inner_points(outline: Outline, rings: Sequence[Rings], sizes: Sizes) -> Reals:
    """The vertices that lie on neither the `divided` outline nor a ring, and crowd neither."""
    points, spacing = _quadtree(outline, sizes)
    if rings:
        trees = [KDTree(ring.centres) for ring in rings]
        halo, halo_spacing = _halos(rings, trees)
        clear = KDTree(halo).query(points)[0] > 0.5 * spacing
        for ring, tree in zip(rings, trees, strict=True):
            clear &= tree.query(points)[0] > ring.radius + np.minimum(
                spacing, _HALO * ring.radius / ring.edges
            )
        points = np.concatenate([points[clear], halo])
        spacing = np.concatenate([spacing[clear], halo_spacing])
    first, last = outline.points[outline.edges].transpose(1, 0, 2)
    quarters = [(3 * end + 6 * outline.middles - other) / 8 for end, other in ((first, last), (last, first))]
    on_outline = KDTree(np.concatenate([outline.points, outline.middles, *quarters]))
    within = ((points > outline.points.min(axis=0)) & (points < outline.points.max(axis=0))).all(axis=1)
    kept: Reals = points[within & (on_outline.query(points)[0] > 0.45 * spacing)]
    return kept
