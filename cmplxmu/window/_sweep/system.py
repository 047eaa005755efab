"""The linear system of a window, in a form in which only a few numbers depend on the frequency f:

    (K + sum over k of w_k(f) U_k' U_k) u = b + sum over terms of h(f) U_0' o

    u     (N, W)  the potential over mu0 at each unknown, for one ampere in each of W windings
    K     (N, N)  the window with air in place of the windings; complex only if the core has loss
    b     (N, W)  the load of those currents
    U_k   (n, N)  n samples of the field, scaled so that their squares add up to its energy in air. A term
                  has several kinds k: one for each multipole of a disc, or each direction in a block
    w_k   (F,)    the conductors' response to that kind, which is 1/mu - 1 for a plain material
    o, h          (n, W) and (F,): a bent turn's own current acts on its first kind as an offset

The linkage is the right-hand side's transpose times u, and the impedance is j w mu0 depth times the linkage.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from cmplxmu._arrays import Array, Complexes, Integers, Reals


@dataclass(frozen=True)
class Term:
    """`count` samples of each of several kinds, and the response to them.

    Attributes:
        matrix: U, of shape (kinds * count, unknowns), kind by kind.
        weights: w, of shape (F, kinds).
        offsets: (count, W), the load on the first kind from one ampere in each winding.
        offset_weights: h, of shape (F,).
        is_core: whether its loss is the core's.
    """

    matrix: sparse.csr_array
    weights: Complexes
    offsets: Reals
    offset_weights: Complexes
    is_core: bool = False

    def of(self, vectors: Array) -> Array:
        """The samples (kinds, count, columns) of the fields in the columns of `vectors`."""
        return np.reshape(self.matrix @ vectors, (self.weights.shape[1], len(self.offsets), -1))

    def load(self, samples: Array) -> Array:
        """The transpose of `of`."""
        load: Array = self.matrix.T @ samples.reshape(self.matrix.shape[0], -1)
        return load


@dataclass(frozen=True)
class System:
    """K, the loads (unknowns, W) of one ampere in each winding, the terms, and the unknowns not fixed."""

    stiffness: "sparse.csr_array[Any]"
    loads: Reals
    terms: Sequence[Term]
    free: Integers

    def matrix(self, point: int) -> "sparse.csr_array[Any]":
        """The whole matrix at the frequency with this index."""
        matrix = self.stiffness
        for term in self.terms:
            weights = sparse.diags_array(np.repeat(term.weights[point], len(term.offsets)))
            matrix = matrix + term.matrix.T @ (weights @ term.matrix)
        return sparse.csr_array(matrix)


@dataclass(frozen=True)
class Sweep:
    """The field of one ampere in each winding is `basis` (unknowns, m) times `coefficients` (F, m, W).

    `linkage` (F, W, W) is loads' u. `winding_loss` and `core_loss` are the Hermitian parts of its negative
    imaginary term. `error` is the estimated relative error of the field at the worst frequency.
    """

    basis: Reals
    coefficients: Complexes
    linkage: Complexes
    winding_loss: Complexes
    core_loss: Complexes
    error: float
