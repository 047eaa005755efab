"""A passive network fitted to an impedance matrix.

    Z(s) = diag(R_dc) + s L_inf + sum over k of a_k a_k^T s / (s + p_k)

With p_k > 0 and L_inf positive definite, every term is passive whatever the data. The vectors a_k are found
by column generation: add the terms of rank one that would lower the error fastest, solve for all their sizes
by non-negative least squares, and drop those of size zero.
"""

import math
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Integers, Reals

# A true pole midway between two of ours is missed by (ln 10 / this)^2 / 8, which is 0.2%.
_POLES_PER_DECADE = 18
# Poles are tried this many decades beyond each end of the band.
_MARGIN_DECADES = 2.0
# L_inf keeps this share of the least inductance, so that no coupling reaches 1.
_KEPT_INDUCTANCE = 1e-3
_ROUNDS = 60
_GOOD_ENOUGH = 1.5e-3
# Rounds that gain less than this only add elements.
_STALLED = 0.999


@dataclass(frozen=True, eq=False)
class FosterNetwork:
    """`dc_resistance` (W,), `least_inductance` (W, W), `poles` (K,) in rad/s and `vectors` (K, W)."""

    dc_resistance: Reals
    least_inductance: Reals
    poles: Reals
    vectors: Reals

    def at(self, frequencies: Reals) -> tuple[Reals, Reals]:
        """The resistance and the inductance, each with shape (F, W, W)."""
        omega = 2 * np.pi * frequencies[:, None]
        scale = 1 / (omega**2 + self.poles**2)
        resistance, inductance = (
            (self.vectors.T * shares[:, None, :]) @ self.vectors
            for shares in (omega**2 * scale, self.poles * scale)
        )
        return np.diag(self.dc_resistance) + resistance, self.least_inductance + inductance


def _inverse_roots(matrices: Reals) -> Reals:
    """Q with Q M Q^T = I, for each positive definite M."""
    scale = np.einsum("...ii->...i", matrices) ** -0.5
    values, vectors = np.linalg.eigh(matrices * scale[..., None] * scale[..., None, :])
    roots: Reals = vectors.mT * scale[..., None, :] / np.sqrt(np.maximum(values, 1e-14))[..., None]
    return roots


class _Fit:
    """R and L at every frequency, as one stack of N matrices, each scaled to the identity.

    The scaling makes the error relative for any currents, so a tiny leakage counts as much as the rest.
    A term with pole k and vector v adds shapes[n, k] v v^T to matrix n. The last pole is at infinity.
    """

    def __init__(self, frequencies: Reals, resistance: Reals, inductance: Reals, dc: Reals) -> None:
        omega = 2 * np.pi * frequencies[:, None]
        low = math.log10(omega.min()) - _MARGIN_DECADES
        high = math.log10(omega.max()) + _MARGIN_DECADES
        self.poles = np.logspace(low, high, 1 + math.ceil(_POLES_PER_DECADE * (high - low)))
        self.dc = dc
        self.kept = _KEPT_INDUCTANCE * inductance[-1]
        scale = 1 / (omega**2 + self.poles**2)
        self.shapes = np.block([[omega**2 * scale, 0 * omega], [self.poles * scale, 1 + 0 * omega]])
        self.scaling = _inverse_roots(np.concatenate([resistance, inductance]))
        wanted = np.concatenate([resistance - np.diag(dc), inductance - self.kept])
        self.target = self.scaling @ wanted @ self.scaling.mT
        self.metrics = _inverse_roots(np.einsum("nk,nij->kij", self.shapes, self.scaling.mT @ self.scaling))

    def error(self, indices: Integers, vectors: Reals) -> Reals:
        """What the terms leave of the scaled matrices."""
        scaled = self.scaling @ vectors.T
        left: Reals = self.target - (scaled * self.shapes[:, None, indices]) @ scaled.mT
        return left

    def candidates(self, error: Reals) -> tuple[Integers, Reals]:
        """The poles and vectors at which the error falls faster than at the poles next to them."""
        slopes = np.einsum("nk,nij->kij", self.shapes, self.scaling.mT @ error @ self.scaling)
        gains, directions = np.linalg.eigh(self.metrics @ slopes @ self.metrics.mT)
        padded = np.pad(gains, ((1, 1), (0, 0)), constant_values=-np.inf)
        peaks = (gains >= padded[:-2]) & (gains >= padded[2:])
        peaks[-1] = True
        indices, ranks = np.nonzero(peaks & (gains > max(0.05 * gains.max(), 0.0)))
        return indices, (self.metrics.mT @ directions)[indices, :, ranks]

    def resized(self, indices: Integers, vectors: Reals) -> tuple[Integers, Reals]:
        """The terms at their best sizes. The normal equations keep the work small for many windings."""
        from scipy.optimize import nnls

        scaled = self.scaling @ vectors.T
        shapes = self.shapes[:, indices]
        scaled = scaled * np.sqrt(shapes)[:, None, :]
        gram = np.zeros((len(indices), len(indices)))
        for part in scaled:
            gram += (part.T @ part) ** 2
        norms = np.sqrt(np.diag(gram))
        factor = np.linalg.cholesky(gram / np.outer(norms, norms) + 1e-10 * np.eye(len(norms)))
        overlaps = (scaled * (self.target @ scaled)).sum(axis=(0, 1)) / norms
        sizes = nnls(factor.T, np.linalg.solve(factor, overlaps), maxiter=100 * len(norms))[0] / norms
        return indices[sizes > 0], (vectors * np.sqrt(sizes)[:, None])[sizes > 0]

    def network(self, indices: Integers, vectors: Reals) -> FosterNetwork:
        """The terms as a network."""
        finite = indices < len(self.poles)
        least = self.kept + vectors[~finite].T @ vectors[~finite]
        order = np.argsort(indices[finite], kind="stable")
        return FosterNetwork(self.dc, least, self.poles[indices[finite]][order], vectors[finite][order])


def fit_network(
    frequencies: Reals, resistance: Reals, inductance: Reals, dc_resistance: Reals
) -> FosterNetwork:
    """The network nearest to R and L, each with shape (F, W, W), at rising `frequencies` above 0 Hz."""
    fit = _Fit(frequencies, resistance, inductance, dc_resistance)
    indices = np.empty(0, dtype=int)
    vectors = np.empty((0, len(dc_resistance)))
    error = fit.target
    for _ in range(_ROUNDS):
        more_indices, more_vectors = fit.candidates(error)
        if not len(more_indices):
            break
        indices, vectors = fit.resized(np.append(indices, more_indices), np.vstack([vectors, more_vectors]))
        before = np.linalg.norm(error)
        error = fit.error(indices, vectors)
        if abs(np.linalg.eigvalsh(error)).max() < _GOOD_ENOUGH or np.linalg.norm(error) > _STALLED * before:
            break
    return fit.network(indices, vectors)
