"""Scan conversion, against matplotlib's own search and against exact planes."""

import numpy as np
import pytest
from matplotlib.tri import Triangulation

from cmplxmu.report._raster import OUTSIDE, rasterise


@pytest.mark.parametrize(("seed", "count"), [(0, 5), (1, 200), (2, 20_000)])
def test_each_pixel_lies_in_its_triangle(seed, count):
    points = np.random.default_rng(seed).uniform(-1, 1, (count, 2))
    mesh = Triangulation(*points.T)
    raster = rasterise(points, mesh.triangles, (-0.5, 1.2, -1.1, 0.7), 5000)
    x, y = np.meshgrid(raster.x, raster.y)
    np.testing.assert_array_equal(raster.triangle, mesh.get_trifinder()(x, y))
    plane = raster.linear(points, mesh.triangles, 3 + points @ [2.0, -5.0])
    np.testing.assert_allclose(
        plane, np.where(raster.triangle == OUTSIDE, np.nan, 3 + 2 * x - 5 * y), atol=1e-9
    )


def test_edges_through_the_pixels_centres_leave_no_holes():
    x, y = np.meshgrid(np.linspace(0, 0.3, 21), np.linspace(0, 0.3, 21))
    points = np.column_stack([x.ravel(), y.ravel()])
    raster = rasterise(points, Triangulation(*points.T).triangles, (0, 0.3, 0, 0.3), 100)
    assert (raster.triangle != OUTSIDE).all()
