"""The far part of a fast multipole sum in a plane (Greengard and Rokhlin 1987).

A circle of radius a at z0 has the complex multipoles b_m, and receives the local coefficients c_n:

    emitted  = Re [ -b_0 ln(z - z0) + sum of (b_m / m) (a / (z - z0))^m ]
    received = Re sum of c_n ((z - z0) / a)^n

Square cells have the same two series, with their width for a. In these, handing locals down to a smaller
circle is the transpose of gathering multipoles up from it, so the whole sum is symmetric.
Coefficients have the shape (circles or cells, cases, orders).
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.window._graphs import KeyIndex

_TERMS = 12  # of a cell's series, which then errs by about 1e-5
_ROW = 2**31  # a cell's key is its column times this, plus its row
_QUADRANTS = ((0, 0), (0, 1), (1, 0), (1, 1))
_FAR_OFFSETS = [(i, j) for i in range(4) for j in range(-3, 4) if max(i, abs(j)) > 1 and (i, j) > (0, 0)]


class Circles(NamedTuple):
    """Some `centres`, as x + jy, and their `radii`. Each has multipoles up to the `order`."""

    centres: Complexes
    radii: Reals
    order: int


def transfer_factor(n: int, m: int) -> float:
    """c_n = this * b_m * a_from^m * a_to^n / (z_to - z_from)^(n + m), unless both orders are 0."""
    sign = -1 if n % 2 else 1
    return sign * math.comb(n + m, n) / (n + m)


@functools.cache
def _transfer(offset: complex) -> Complexes:
    """(n, m), between two cells of unit width."""
    orders = range(_TERMS)
    matrix = np.array([[transfer_factor(n, m) if n + m else 0.0 for m in orders] for n in orders])
    transfer: Complexes = matrix / offset ** np.add.outer(orders, orders)
    transfer[0, 0] = -math.log(abs(offset))
    return transfer


@functools.cache
def _binomials() -> Reals:
    return np.array([[math.comb(k, m) for m in range(_TERMS)] for k in range(_TERMS)], dtype=float)


@functools.cache
def _gathering(quadrant: tuple[int, int]) -> Complexes:
    """(k, m): a cell's multipoles from those of its child in this quadrant."""
    offset = complex(*quadrant) / 2 - (1 + 1j) / 4
    k, m = np.indices((_TERMS, _TERMS))
    return np.asarray(_binomials() * 0.5**m * offset ** np.maximum(k - m, 0))


def _times(coefficients: Complexes, matrix: Complexes) -> Complexes:
    """In one product, where numpy would make one for each cell."""
    return (coefficients.reshape(-1, _TERMS) @ matrix).reshape(coefficients.shape)


@dataclass(frozen=True)
class _Leaves:
    """The step between some circles and the smallest cells.

    Attributes:
        powers: (cells * terms, circles), of each circle's offset in its cell, in widths.
        scales: (circles, 1, orders), the powers of its radius in widths.
    """

    powers: sparse.csc_array
    scales: Reals

    @functools.cached_property
    def _transpose(self) -> sparse.csr_array:
        return self.powers.T

    def gather(self, multipoles: Complexes) -> Complexes:
        count, cases, orders = multipoles.shape
        sums = np.asarray(self.powers @ (multipoles * self.scales).reshape(count, -1))
        sums = sums.reshape(-1, _TERMS, cases, orders).swapaxes(1, 2)
        gathered = np.zeros(sums.shape[:3], dtype=np.complex128)
        for m in range(orders):
            gathered[..., m:] += _binomials()[m:, m] * sums[:, :, : _TERMS - m, m]
        return gathered

    def hand_down(self, locals_: Complexes) -> Complexes:
        cells, cases, _ = locals_.shape
        orders = self.scales.shape[2]
        spread = np.zeros((cells, _TERMS, cases, orders), dtype=np.complex128)
        for m in range(orders):
            spread[:, : _TERMS - m, :, m] = (_binomials()[m:, m] * locals_[..., m:]).swapaxes(1, 2)
        received = np.asarray(self._transpose @ spread.reshape(cells * _TERMS, -1))
        return np.asarray(received.reshape(-1, cases, orders) * self.scales)


class Tree:
    """The occupied cells round some sets of circles, whose centres are in widths of the smallest cell.

    It sums over the pairs of circles whose smallest cells do not touch. The cells of all levels are numbered
    in one run, the smallest first.
    """

    def __init__(self, sets: Sequence[Circles]) -> None:
        corners = [np.floor(np.column_stack([s.centres.real, s.centres.imag])).astype(np.int64) for s in sets]
        origin = np.concatenate(corners).min(axis=0)
        self.cells = [each - origin for each in corners]
        keys = np.unique(np.concatenate(self.cells) @ (_ROW, 1))
        self._leaf_count = len(keys)
        self._leaves = [
            self._leaves_of(circles, corner, np.searchsorted(keys, cell @ (_ROW, 1)))
            for circles, corner, cell in zip(sets, corners, self.cells, strict=True)
        ]
        self._families: list[tuple[tuple[int, int], Integers, Integers]] = []
        pairs: list[list[Integers]] = []
        log_widths: list[Reals] = []
        first = 0
        while True:
            cells = np.column_stack(np.divmod(keys, _ROW))
            pairs.append([first + found for found in _far_pairs(keys, cells)])
            log_widths.append(np.full(len(keys), len(log_widths) * math.log(2)))
            if cells.max() < 4:
                break
            keys, parents = np.unique(cells // 2 @ (_ROW, 1), return_inverse=True)
            for quadrant in _QUADRANTS:
                children = np.flatnonzero((cells % 2 == quadrant).all(axis=1))
                self._families.append((quadrant, first + children, first + len(cells) + parents[children]))
            first += len(cells)
        self._pairs = [np.concatenate(levels, axis=1) for levels in zip(*pairs, strict=True)]
        # The transfers are those of unit cells, which leaves out the logarithm of each pair's width.
        by_cell = np.concatenate(log_widths)
        starts, ends = np.concatenate(self._pairs, axis=1)
        one_way = sparse.csr_array((by_cell[starts], (starts, ends)), (len(by_cell), len(by_cell)))
        self._logarithms = one_way + one_way.T

    def _leaves_of(self, circles: Circles, corners: Integers, cells: Integers) -> _Leaves:
        offsets = circles.centres - (corners + 0.5) @ (1, 1j)
        powers = np.vander(offsets, _TERMS, increasing=True)
        rows = cells[:, None] * _TERMS + np.arange(_TERMS)
        starts = _TERMS * np.arange(len(cells) + 1)
        shape = (self._leaf_count * _TERMS, len(cells))
        matrix = sparse.csc_array((powers.ravel(), rows.ravel(), starts), shape)
        return _Leaves(matrix, circles.radii[:, None, None] ** np.arange(circles.order + 1))

    def received(self, source: int, multipoles: Complexes, targets: Sequence[int]) -> list[Complexes]:
        """The locals of some sets, from the `multipoles` of the set with the index `source`."""
        emitted = np.zeros((self._logarithms.shape[0], multipoles.shape[1], _TERMS), dtype=np.complex128)
        emitted[: self._leaf_count] = self._leaves[source].gather(multipoles)
        for quadrant, children, parents in self._families:
            emitted[parents] += _times(emitted[children], _gathering(quadrant).T)
        locals_ = np.zeros_like(emitted)
        for offset, (starts, ends) in zip(_FAR_OFFSETS, self._pairs, strict=True):
            transfer = _transfer(complex(*offset))
            for senders, receivers, matrix in ((starts, ends, transfer.T), (ends, starts, transfer)):
                locals_[receivers] += _times(emitted[senders], matrix)
        locals_[..., 0] -= np.asarray(self._logarithms @ emitted[..., 0])
        for quadrant, children, parents in reversed(self._families):
            locals_[children] += _times(locals_[parents], _gathering(quadrant))
        return [self._leaves[target].hand_down(locals_[: self._leaf_count]) for target in targets]


def _far_pairs(keys: Integers, cells: Integers) -> list[Integers]:
    """For each of the far offsets, the pairs (2, K) of cells so far apart whose parents touch."""
    index = KeyIndex(keys)
    pairs = []
    for offset in _FAR_OFFSETS:
        others = cells + offset
        found = index.find(others @ (_ROW, 1))
        is_pair = (found >= 0) & (abs(others // 2 - cells // 2) <= 1).all(axis=1)
        pairs.append(np.stack([np.flatnonzero(is_pair), found[is_pair]]))
    return pairs
