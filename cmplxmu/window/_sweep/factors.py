"""The inverse of a sparse, symmetric and passive matrix.

Turns that are alike have the same rows for the unknowns within them. Those are eliminated once for all of
them, which leaves each turn a dense block on its rim, -A_ri A_ii^-1 A_ir, and the rest is factored.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from cmplxmu._arrays import Array, Integers


class Alike(NamedTuple):
    """The unknowns within some like turns (count, n), and the only others that those touch (count, r)."""

    inner: Integers
    rim: Integers


class Inverse(Protocol):
    """Of a matrix."""

    def solve(self, loads: Array) -> Array:
        """The fields of the `loads` (unknowns, columns)."""


class _Condensed:
    """A_ii^-1 and A_ii^-1 A_ir of like turns, from the first of them."""

    def __init__(self, matrix: "sparse.csr_array[Any]", turns: Alike) -> None:
        self.turns = turns
        rows = matrix[turns.inner[0]]
        self._coupling = rows[:, turns.rim[0]].toarray()
        self.inverse = np.linalg.inv(rows[:, turns.inner[0]].toarray())
        self.extension = self.inverse @ self._coupling

    def on_rims(self, size: int) -> Any:
        rim = self.turns.rim
        places = (np.repeat(rim, rim.shape[1], axis=1).ravel(), np.tile(rim, rim.shape[1]).ravel())
        block = -self._coupling.T @ self.extension
        return sparse.coo_array((np.tile(block.ravel(), len(rim)), places), (size, size))


def _each(matrix: Array, vectors: Array) -> Array:
    """A matrix times the (n, columns) of each turn, in one product."""
    return np.tensordot(matrix, vectors, (1, 1)).swapaxes(0, 1)


class Factors:
    """The inverse of a system's matrix on its `free` unknowns, and on any beyond the first `size`."""

    def __init__(
        self, matrix: "sparse.csr_array[Any]", free: Integers, size: int, alike: Sequence[Alike] = ()
    ) -> None:
        self._dtype = matrix.dtype
        self._size = matrix.shape[0]
        self._condensed = [_Condensed(matrix, turns) for turns in alike]
        is_kept = np.arange(self._size) >= size
        is_kept[free] = True
        for each in self._condensed:
            is_kept[each.turns.inner] = False
        if self._condensed:
            matrix = matrix + sum(each.on_rims(self._size) for each in self._condensed)
        self._kept = np.flatnonzero(is_kept)
        block = matrix[self._kept][:, self._kept].tocsc()
        # The system is passive, so it needs no pivoting, and a symmetric order fills least.
        # SuperLU's default pads small supernodes with zeros, which here takes up to four times as long.
        symmetric = {"SymmetricMode": True}
        self._lu = splu(
            block, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=4, options=symmetric
        )

    def solve(self, loads: Array) -> Array:
        """For `loads` (size, columns) on the first unknowns alone."""
        whole = np.zeros((self._size, loads.shape[1]), np.result_type(loads, self._dtype))
        whole[: len(loads)] = loads
        # Real factors take the two parts of a complex load as two loads.
        parts = whole.view(self._dtype)
        for each in self._condensed:
            parts[each.turns.rim] -= _each(each.extension.T, parts[each.turns.inner])
        fields = np.zeros_like(parts)
        fields[self._kept] = self._lu.solve(parts[self._kept])
        for each in self._condensed:
            inner, rim = each.turns
            fields[inner] = _each(each.inverse, parts[inner]) - _each(each.extension, fields[rim])
        return fields.view(whole.dtype)[: len(loads)]
