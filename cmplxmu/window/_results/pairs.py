"""The impedances that a result is judged by: each winding's own, and its own with another shorted.

With j shorted, winding i has the impedance Z_ii - Z_ij Z_ji/Z_jj.
"""

import numpy as np

from cmplxmu._arrays import Complexes, Reals


def to_impedance(frequencies: Reals, resistance: Reals, inductance: Reals) -> Complexes:
    """R + jwL, with the frequency along the first axis."""
    return np.asarray(resistance + 2j * np.pi * (inductance.T * frequencies).T, dtype=np.complex128)


def _induced(impedance: Complexes) -> Complexes:
    """[..., i, j] is minus the current in the shorted winding j, for one ampere in i."""
    own = np.einsum("...ii->...i", impedance)
    own = np.where(own == 0, 1.0, own)  # A lossless winding at 0 Hz has no mutual impedance either.
    ratios: Complexes = impedance / own[..., None, :] * (1 - np.eye(impedance.shape[-1]))
    return ratios


def own_and_shorted(impedance: Complexes) -> Complexes:
    """[..., i, j] is winding i's impedance with j shorted, or with none shorted where j = i."""
    pairs: Complexes = np.einsum("...ii->...i", impedance)[..., None] - _induced(impedance) * impedance.mT
    return pairs


def shorted_change(impedance: Complexes, changes: Complexes) -> Complexes:
    """To first order, what `own_and_shorted` gains from each of a stack of symmetric `changes`."""
    own = np.einsum("...ii->...i", changes)
    ratios = _induced(impedance)
    gains: Complexes = own[..., None] - 2 * ratios * changes + ratios**2 * own[..., None, :]
    return gains
