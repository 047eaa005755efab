"""The constrained triangulation."""

import numpy as np
import pytest

from cmplxmu.window._plane.mesh.triangulation import MeshError, triangulate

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


def test_a_lattice_a_hundred_million_times_finer_than_the_whole_keeps_every_point():
    lattice = 0.3 + 1e-8 * np.array(list(np.ndindex(20, 20)), dtype=float)
    points, edges = np.concatenate([SQUARE, lattice]), np.array([(0, 1), (1, 2), (2, 3), (3, 0), (4, 25)])
    triangles = triangulate(points, edges)
    assert len(triangles) == 2 * len(lattice) + 2  # Euler's formula
    assert_tiles_the_square(points, triangles, edges)


def test_edges_that_cross_are_refused():
    with pytest.raises(MeshError):
        triangulate(SQUARE, np.array([(0, 2), (1, 3)]))
