"""Exact integrals of a piecewise linear signal."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cmplxmu._arrays import Complexes, Reals

# With four cells to the shortest wave, the next term of exp(j x) is (pi/4)^17/17! = 5e-17.
_CELLS_PER_WAVE = 4
_TAYLOR_TERMS = 17


@dataclass(frozen=True, eq=False)
class Polyline:
    """Straight lines through (`times`, `values`). Times never fall, and one that repeats is a jump.

    A cycle is a polyline that runs from time 0 to time 1 and ends at the value that it starts from.
    """

    times: Reals
    values: Reals

    def at(self, times: Reals, side: Literal["left", "right"] = "right") -> Reals:
        """The limit from one side at each time, held constant beyond the ends."""
        after = np.searchsorted(self.times, times, side)
        before = np.maximum(after - 1, 0)
        after = np.minimum(after, len(self.times) - 1)
        near, far = (before, after) if side == "right" else (after, before)
        width = self.times[far] - self.times[near]
        share = np.divide(times - self.times[near], width, out=np.zeros_like(width), where=width != 0)
        return self.values[near] + share * (self.values[far] - self.values[near])

    def cut(self, start: float, stop: float) -> "Polyline":
        """The part from `start` to `stop`, moved to begin at time 0. A jump at `start` belongs to it."""
        first, last = np.searchsorted(self.times, [start, stop], "left")
        ends = self.at(np.array([start, stop]), "left")
        times = np.concatenate([[start], self.times[first:last], [stop]])
        return Polyline(times - start, np.concatenate([ends[:1], self.values[first:last], ends[1:]]))

    def __add__(self, other: "Polyline") -> "Polyline":
        times = np.union1d(self.times, other.times)
        left = self.at(times, "left") + other.at(times, "left")
        right = self.at(times, "right") + other.at(times, "right")
        keep = np.column_stack([np.ones(len(times), bool), left != right]).ravel()
        return Polyline(np.repeat(times, 2)[keep], np.column_stack([left, right]).ravel()[keep])

    def folded(self, count: int) -> "Polyline":
        """The mean of the `count` parts of unit length from time 0 on, in time n log(count)."""
        line = self
        remaining = count
        odd_parts = []
        while remaining > 1:
            if remaining % 2:
                odd_parts.append(line.cut(remaining - 1, remaining))
            remaining //= 2
            line = line.cut(0, remaining) + line.cut(remaining, 2 * remaining)
        total = sum(odd_parts, line)
        return Polyline(total.times, total.values / count)

    def shifted(self, lag: float) -> "Polyline":
        """A cycle, later by `lag` periods."""
        seam = -lag % 1.0
        if not 0 < seam < 1:
            return self
        head = self.cut(seam, 1.0)
        tail = self.cut(0.0, seam)
        times = np.concatenate([head.times, np.minimum(tail.times[:-1] + head.times[-1], 1.0), [1.0]])
        # The cuts leave out a jump at the very end, and the join puts it back.
        return Polyline(times, np.concatenate([head.values, tail.values]))

    @property
    def mean(self) -> float:
        """Over its whole length."""
        return float(np.average(self.values[:-1] + self.values[1:], weights=np.diff(self.times))) / 2

    @property
    def variance(self) -> float:
        """The mean square about the mean."""
        values = self.values - self.mean
        squares = values[:-1] ** 2 + values[:-1] * values[1:] + values[1:] ** 2
        return float(np.average(squares, weights=np.diff(self.times))) / 3

    @property
    def largest_jump(self) -> float:
        """The largest change at one instant; 0 if there is none beyond rounding."""
        jump = float(np.abs(np.diff(self.values))[np.diff(self.times) == 0].max(initial=0.0))
        return jump if jump > 1e-9 * np.abs(self.values).max() else 0.0

    def slope_product(self, other: "Polyline") -> float:
        """The mean product of the slopes of two cycles, leaving out jumps."""
        times = np.union1d(self.times, other.times)
        return float(np.sum(self._slopes(times[:-1]) * other._slopes(times[:-1]) * np.diff(times)))

    def _slopes(self, times: Reals) -> Reals:
        start = np.searchsorted(self.times, times, "right") - 1
        return np.diff(self.values)[start] / np.diff(self.times)[start]

    def fourier(self, count: int) -> Complexes:
        """The coefficients of exp(j 2 pi n t) in a cycle, for n = 1 to `count`.

        The slope is integrated against a Taylor series of the exponential within each of a row of equal
        cells. Each term is then one FFT, so the cost is near linear in corners plus harmonics, and steps as
        short as a circuit simulator's lose no digits.
        """
        cells = 2 ** math.ceil(math.log2(_CELLS_PER_WAVE * max(count, 1)))
        split = self + Polyline(np.linspace(0.0, 1.0, cells + 1), np.zeros(cells + 1))
        cell = np.minimum((split.times[:-1] * cells).astype(np.int64), cells - 1)
        start = split.times[:-1] * cells - cell - 0.5
        stop = split.times[1:] * cells - cell - 0.5
        angles = 2 * np.pi * np.arange(1, count + 1)
        # `moment` is the rise times (stop^(p+1) - start^(p+1))/(stop - start), summed without the division.
        power = moment = np.diff(split.values)
        factor = np.exp(-0.5j * angles / cells) / (1j * angles)
        total = np.zeros(count, complex)
        for term in range(1, _TAYLOR_TERMS + 1):
            total += factor * np.fft.rfft(np.bincount(cell, moment, cells))[1 : count + 1]
            power = power * start
            moment = moment * stop + power
            factor = factor * (-1j * angles / cells) / (term + 1)
        return total
