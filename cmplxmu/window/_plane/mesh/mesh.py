"""A mesh of curved second-order triangles for an outline, with a hole for each round or flat conductor."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.window._graphs import KeyIndex, components
from cmplxmu.window._outline import OUTSIDE, Outline
from cmplxmu.window._plane.mesh.boxes import (
    Boxes,
    Grid,
    make_grids,
    numbered,
    rim_chords,
    with_rims,
    with_vertices_opposite,
)
from cmplxmu.window._plane.mesh.grading import Sizes, divided, inner_points
from cmplxmu.window._plane.mesh.rings import Rings
from cmplxmu.window._plane.mesh.triangulation import MeshError, triangulate

_UNLABELLED = -2
_LEAST_JACOBIAN = 0.4  # of the straight element's
_MOST_BENDS = 12


@dataclass(frozen=True)
class Mesh:
    """Nodes are numbered as scikit-fem numbers second-order unknowns: vertices, then edges.

    The nodes within the boxes come after those.

    Attributes:
        triangles: the scikit-fem mesh.
        regions: (elements,), as in the outline.
        fixed: the nodes on which A = 0.
        rings: for each set of holes, its nodes in the order of `Rings.nodes`.
        grids: of the boxes, each with its nodes (members, *shape).
        size: the number of nodes.
    """

    triangles: Any
    regions: Integers
    fixed: Integers
    rings: tuple[Integers, ...]
    grids: tuple[tuple[Grid, Integers], ...]
    size: int


def spread_regions(triangles: Integers, edges: Integers, sides: Integers) -> Integers:
    """The region of each triangle, spread from the `sides` of the constrained `edges`."""
    count = int(triangles.max()) + 1
    starts = triangles.ravel()
    ends = np.roll(triangles, -1, axis=1).ravel()
    half_edges = KeyIndex(starts * count + ends)
    beside = half_edges.find(edges * count + edges[:, ::-1])  # on the left and on the right
    if ((beside < 0) & (sides != OUTSIDE)).any():
        raise MeshError("an edge of the outline is missing")
    opposite = half_edges.find(ends * count + starts)
    opposite[beside[beside >= 0]] = -1
    joined = np.flatnonzero(opposite >= 0)
    piece = components(np.column_stack([joined, opposite[joined]]) // 3, len(triangles))
    known = (beside >= 0) & (sides != _UNLABELLED)
    labels = np.full(piece.max() + 1, OUTSIDE)
    labels[piece[beside[known] // 3]] = sides[known]
    if (labels[piece[beside[known] // 3]] != sides[known]).any():
        raise MeshError("a region is not closed")
    return labels[piece]


def cross(first: Complexes, second: Complexes) -> Reals:
    return (first.conj() * second).imag


def _unfolded(nodes: Reals, elements: Integers, held: Integers) -> Reals:
    """The nodes, with free edges bent as far as it takes to keep curved edges from folding an element.

    In the neck between two holes, a straight edge would cut the arc beside it.
    """
    points = nodes @ (1, 1j)
    corners = points[elements[:3]]
    middles = elements[3:]
    previous = np.roll(elements[3:], 1, axis=0)
    straight = cross(corners[1] - corners[0], corners[2] - corners[0])
    is_free = np.ones(len(points))
    is_free[held] = 0.0
    for _ in range(_MOST_BENDS):
        # The tangents of the two edges at each corner, whose cross product is the Jacobian there.
        ahead = 4 * points[middles] - 3 * corners - np.roll(corners, -1, axis=0)
        behind = 4 * points[previous] - 3 * corners - np.roll(corners, 1, axis=0)
        shortfall = _LEAST_JACOBIAN * straight - cross(ahead, behind)
        slopes = (-4j * behind * is_free[middles], 4j * ahead * is_free[previous])
        norms = abs(slopes[0]) ** 2 + abs(slopes[1]) ** 2
        pinched = (shortfall > 0.2 * _LEAST_JACOBIAN * straight) & (norms > 0)
        if not pinched.any():
            break
        for movers, slope in zip((middles, previous), slopes, strict=True):
            np.add.at(points, movers[pinched], slope[pinched] * shortfall[pinched] / norms[pinched])
    if (shortfall >= _LEAST_JACOBIAN * straight).any():
        raise MeshError("a curved element is folded")
    return np.column_stack([points.real, points.imag])


def _divided_round_boxes(
    outline: Outline, boxes: Boxes | None, sizes: Sizes, largest_bend: float
) -> tuple[Outline, list[Grid], int]:
    """The outline with its edges as short as the mesh's, the grids, and the index of the first rim's edge."""
    grids = make_grids(boxes, sizes) if boxes else []
    rims = rim_chords(boxes, grids) if boxes else []
    outline = divided(with_vertices_opposite(outline, rims) if rims else outline, sizes, largest_bend)
    return with_rims(outline, rims) if rims else outline, grids, len(outline.edges)


def make_mesh(
    outline: Outline, rings: Sequence[Rings], boxes: Boxes | None, growth: float, largest_bend: float
) -> Mesh:
    """Mesh an outline. Elements grow by `growth` times their distance from its features and the holes."""
    features = np.concatenate([outline.features, boxes.features()]) if boxes else outline.features
    sizes = Sizes(features, rings, growth)
    outline, grids, first_rim = _divided_round_boxes(outline, boxes, sizes, largest_bend)
    points = [outline.points]
    edges = [outline.edges]
    middles = [outline.middles]
    sides = [outline.sides]
    for ring in rings:
        nodes = ring.nodes()
        numbers = sum(map(len, points)) + np.arange(nodes.size // 4).reshape(-1, ring.edges)
        points.append(nodes[:, ::2].reshape(-1, 2))
        middles.append(nodes[:, 1::2].reshape(-1, 2))
        edges.append(np.column_stack([numbers.ravel(), np.roll(numbers, -1, axis=1).ravel()]))
        sides.append(np.tile((OUTSIDE, _UNLABELLED), (numbers.size, 1)))
    vertices = np.concatenate([*points, inner_points(outline, rings, sizes)])
    constrained = np.concatenate(edges)
    triangles = triangulate(vertices, constrained)
    regions = spread_regions(triangles, constrained, np.concatenate(sides))

    used, kept = np.unique(triangles[regions != OUTSIDE], return_inverse=True)
    constrained = np.searchsorted(used, constrained)
    straight = skfem.MeshTri(vertices[used].T.copy(), kept.reshape(-1, 3).T.copy(), sort_t=False)
    keys = np.sort(straight.facets, axis=0).astype(np.int64).T @ (len(used), 1)
    edge_nodes = len(used) + KeyIndex(keys).find(np.sort(constrained, axis=1) @ (len(used), 1))
    nodes = np.concatenate([vertices[used], vertices[used][straight.facets].mean(axis=0)])
    nodes[edge_nodes] = np.concatenate(middles)
    nodes = _unfolded(nodes, np.concatenate([straight.t, len(used) + straight.t2f]), edge_nodes)

    on_outline, *on_rings = np.split(np.c_[constrained, edge_nodes], np.cumsum([len(e) for e in edges[:-1]]))
    in_boxes = numbered(grids, on_outline[first_rim:, ::2].ravel(), len(nodes))
    return Mesh(
        triangles=skfem.MeshTri2(nodes.T.copy(), straight.t),
        regions=regions[regions != OUTSIDE],
        fixed=np.unique(on_outline[outline.fixed]),
        rings=tuple(part[:, ::2].reshape(-1, 2 * r.edges) for part, r in zip(on_rings, rings, strict=True)),
        grids=tuple(zip(grids, in_boxes, strict=True)),
        size=len(nodes) + sum(each[:, 1:-1, 1:-1].size for each in in_boxes),
    )
