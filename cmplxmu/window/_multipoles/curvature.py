"""What an axis adds to the field of thin wires.

A ring at (r', y') with one ampere gives psi = mu0 sqrt(r r') g at (r, y), a distance d away, with

    g = Q_1/2(1 + d^2 / (2 r r')) / (2 pi)

A straight wire has -ln(d) / (2 pi) in its place. The difference is smooth on the scale of r, so cubic splines
in ln r and y carry it. It depends on y - y' alone, so the sum along y is a product of Fourier transforms.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft, sparse
from scipy.special import ellipe, ellipkm1

from cmplxmu._arrays import Integers, Reals
from cmplxmu.window._multipoles.tree import Circles

DIPOLE = math.sqrt(math.pi)
"""The mode that goes with an amplitude of 1 on a circle."""

_SPACING = 0.1  # of the knots, over the radius
_MOST_KNOTS = 1500  # along y; only wires that nearly touch the axis would want more
_PADDING = 3  # knots beyond the points, over which the error of a spline's end dies away


def _excess(r1: Reals, r2: Reals, dy: Reals) -> Reals:
    """The ring's g less the straight wire's."""
    near = (r1 - r2) ** 2 + dy**2
    far = (r1 + r2) ** 2 + dy**2
    apart = np.where(near > 0, near, far)
    m = 1 - apart / far
    with np.errstate(divide="ignore", invalid="ignore"):
        legendre = ((2 - m) * ellipkm1(apart / far) - 2 * ellipe(m)) / np.sqrt(m)
    excess = np.where(near > 0, legendre + np.log(apart) / 2, np.log(8 * r1) - 2)
    return np.asarray(excess / (2 * np.pi))


def _splines(places: Reals) -> tuple[Integers, Reals, Reals]:
    """The four knots whose cubic B-splines reach each of the `places`, and their values and slopes."""
    knots = np.floor(places).astype(np.int64)[:, None] + np.arange(-1, 3)
    offsets = places[:, None] - knots
    outer = np.maximum(2 - abs(offsets), 0)
    inner = np.maximum(1 - abs(offsets), 0)
    slopes = -np.sign(offsets) * (outer**2 - 4 * inner**2) / 2
    return knots, (outer**3 - 4 * inner**3) / 6, slopes


class Curvature:
    """Among some sets of circles. It acts on their means and dipoles, as empty_space.py has them."""

    def __init__(self, sets: Sequence[Circles]) -> None:
        centres = np.concatenate([each.centres for each in sets])
        self._least = centres.real.min()
        self._lowest = centres.imag.min()
        self._step = max(_SPACING * sets[0].centres.real.min(), np.ptp(centres.imag) / _MOST_KNOTS)
        across, along = self._in_knots(centres.real, centres.imag)
        self._shape = (int(across.max()) + _PADDING + 2, int(along.max()) + _PADDING + 2)
        self._samplings = [self._sampling(each) for each in sets]
        self._period = 2 * fft.next_fast_len(self._shape[1] + _PADDING, real=True)
        self._kernel = self._transformed_kernel()

    def _in_knots(self, r: Reals, y: Reals) -> tuple[Reals, Reals]:
        return np.log(r / self._least) / _SPACING + _PADDING, (y - self._lowest) / self._step + _PADDING

    def _sampling(self, circles: Circles) -> sparse.csr_array:
        """(3 * circles, knots): the mean and the two dipoles of each spline."""
        across, along = self._in_knots(circles.centres.real, circles.centres.imag)
        columns, r_values, r_slopes = (each[:, :, None] for each in _splines(across))
        rows, y_values, y_slopes = (each[:, None] for each in _splines(along))
        # A circle's radius in steps of the knots, along r and along y.
        in_r = (circles.radii / (_SPACING * circles.centres.real))[:, None, None]
        in_y = (circles.radii / self._step)[:, None, None]
        modes = [
            r_values * y_values,
            DIPOLE * in_r * r_slopes * y_values,
            DIPOLE * in_y * r_values * y_slopes,
        ]
        entries = np.ravel(modes)
        knots = np.tile((columns * self._shape[1] + rows).ravel(), len(modes))
        starts = np.arange(0, len(entries) + 1, modes[0][0].size)
        return sparse.csr_array((entries, knots, starts), (len(starts) - 1, math.prod(self._shape)))

    def _transformed_kernel(self) -> Reals:
        """(wavenumbers, knots, knots), between the splines' coefficients."""
        count = self._shape[0]
        radii = self._least * np.exp(_SPACING * (np.arange(count) - _PADDING))
        steps = np.arange(self._period // 2 + 1)
        values = _excess(radii[:, None], radii, self._step * steps[:, None, None])
        at_knots = (np.eye(count, k=-1) + 4 * np.eye(count) + np.eye(count, k=1)) / 6
        at_knots[[0, -1]] = np.eye(count)[[0, -1]]  # The ends of a spline are straight.
        to_splines = np.linalg.inv(at_knots)
        along_y = (2 + np.cos(2 * np.pi * steps / self._period)) / 3
        spectrum = fft.dct(values, type=1, axis=0) / along_y[:, None, None] ** 2
        return np.asarray(to_splines @ spectrum @ to_splines.T)

    def received(self, source: int, emitted: Reals, targets: Sequence[int]) -> list[Reals]:
        """The modes (3, circles, cases) at some sets, from those that the set `source` emits."""
        cases = emitted.shape[2]
        on_knots = (self._samplings[source].T @ emitted[:3].reshape(-1, cases)).reshape(*self._shape, cases)
        waves = np.ascontiguousarray(fft.rfft(on_knots, self._period, axis=1).swapaxes(0, 1))
        waves = (self._kernel @ waves.view(np.float64)).view(np.complex128)
        field = fft.irfft(waves.swapaxes(0, 1), self._period, axis=1)[:, : self._shape[1]].reshape(-1, cases)
        return [(self._samplings[target] @ field).reshape(3, -1, cases) for target in targets]
