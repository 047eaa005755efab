"""The constrained triangulation."""

import numpy as np
import pytest

from cmplxmu.window._constraints import constrained
from cmplxmu.window._gmsh import triangulate

SQUARE = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])


def assert_tiles_the_square(points, triangles, edges):
    a, b, c = (points @ (1, 1j))[triangles.T]
    areas = ((b - a).conj() * (c - a)).imag / 2
    assert (areas > 0).all()
    assert areas.sum() == pytest.approx(1, rel=1e-12)
    sides = {(t[k - 1], t[k]) for t in triangles.tolist() for k in range(3)}
    assert len(sides) == triangles.size
    assert all((u, v) in sides or (v, u) in sides for u, v in edges.tolist())


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("size", [0.9, 1e-5])
def test_long_edges_through_a_cloud_of_points(seed, size):
    random = np.random.default_rng(seed)
    ends = np.column_stack([np.tile([0.0, 1.0], 6), np.repeat(np.linspace(0, 1, 6), 2)])
    points = np.concatenate([SQUARE, 0.05 + size * np.concatenate([ends, random.random((200, 2))])])
    edges = np.concatenate([4 + np.arange(12).reshape(6, 2), [(0, 1), (1, 2), (2, 3), (3, 0)]])
    assert_tiles_the_square(points, triangulate(points, edges), edges)


@pytest.mark.parametrize("lost", [(0.3, 0.6), (0.5, 0.5)], ids=["in a triangle", "on an edge"])
def test_a_point_that_was_left_out_is_put_back(lost):
    points, edges = np.append(SQUARE, [lost], axis=0), np.array([(4, 1), (4, 3)])
    assert_tiles_the_square(points, constrained(points, np.array([(0, 1, 2), (0, 3, 2)]), edges), edges)


def test_a_flat_triangle_is_taken_out():
    points, edges = np.append(SQUARE, [(0.5, 0.5)], axis=0), np.array([(0, 4), (4, 2)])
    triangles = np.array([(0, 1, 4), (1, 2, 4), (0, 4, 2), (0, 2, 3)])
    assert_tiles_the_square(points, constrained(points, triangles, edges), edges)
