"""Sampling a mesh on a grid of pixels, so that a picture's cost does not grow with the mesh.

matplotlib makes an object of each triangle, and its search for points needs a conforming mesh: on a million
triangles either takes many times longer than this scan conversion.
"""

from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Integers, Reals

OUTSIDE = -1


@dataclass(frozen=True, eq=False)
class Raster:
    """The pixels' centres `x` (columns,) and `y` (rows,), and the `triangle` (rows, columns) under each."""

    x: Reals
    y: Reals
    triangle: Integers

    def constant(self, values: Reals | Integers) -> Reals:
        """An image of one value for each triangle; NaN outside the mesh."""
        return np.where(self.triangle == OUTSIDE, np.nan, values[self.triangle])

    def linear(self, points: Reals, triangles: Integers, values: Reals) -> Reals:
        """An image of one value for each point, interpolated; NaN outside the mesh."""
        origin = points[triangles[:, 0]]
        (ax, ay), (bx, by) = ((points[triangles[:, corner]] - origin).T for corner in (1, 2))
        base = values[triangles[:, 0]]
        rise_a, rise_b = (values[triangles[:, corner]] - base for corner in (1, 2))
        area = ax * by - ay * bx
        area[area == 0] = np.inf
        slope_x = (rise_a * by - rise_b * ay) / area
        slope_y = (rise_b * ax - rise_a * bx) / area
        image: Reals = self.constant(base - slope_x * origin[:, 0] - slope_y * origin[:, 1])
        image += slope_x[self.triangle] * self.x + slope_y[self.triangle] * self.y[:, None]
        return image


def rasterise(points: Reals, triangles: Integers, extent: tuple[float, ...], pixels: int) -> Raster:
    """Sample the box (x0, x1, y0, y1) with about `pixels` square pixels."""
    x0, x1, y0, y1 = extent
    side = np.sqrt((x1 - x0) * (y1 - y0) / pixels)
    shape = np.maximum(np.round(np.array([x1 - x0, y1 - y0]) / side), 2).astype(int)
    step = np.array([x1 - x0, y1 - y0]) / shape
    corners = ((points - (x0, y0)) / step - 0.5)[triangles]  # Pixels' centres are at whole numbers.
    owner, row = _whole_numbers(corners[..., 1].min(axis=1), corners[..., 1].max(axis=1), shape[1])
    span, column = _whole_numbers(*_crossings(corners[owner], row), shape[0])
    image = np.full(shape[::-1], OUTSIDE)
    image[row[span], column] = owner[span]
    x, y = (start + (np.arange(n) + 0.5) * size for start, n, size in zip((x0, y0), shape, step, strict=True))
    return Raster(x, y, image)


def _whole_numbers(low: Reals, high: Reals, count: int) -> tuple[Integers, Integers]:
    """Each whole number under `count` in each closed interval: the interval's index, and the number."""
    first = np.ceil(np.clip(low - 1e-9, 0, count)).astype(int)
    last = np.floor(np.clip(high + 1e-9, -1, count - 1)).astype(int)
    lengths = np.maximum(last - first + 1, 0)
    interval = np.repeat(np.arange(len(low)), lengths)
    return interval, np.arange(len(interval)) + (first - np.cumsum(lengths) + lengths)[interval]


def _crossings(corners: Reals, row: Integers) -> tuple[Reals, Reals]:
    """Where each triangle's outline enters and leaves its row."""
    start = corners
    change = np.roll(corners, 1, axis=1) - corners
    with np.errstate(divide="ignore", invalid="ignore"):
        along = (row[:, None] - start[..., 1]) / change[..., 1]
        x = start[..., 0] + along * change[..., 0]
    crosses = abs(along - 0.5) <= 0.5 + 1e-9
    return np.where(crosses, x, np.inf).min(axis=1), np.where(crosses, x, -np.inf).max(axis=1)
