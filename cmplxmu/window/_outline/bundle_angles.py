"""The angles at which bundles are solved, so that a few solves give the mean over their twist.

The twists of two turns keep no fixed phase, so the mean is over every bundle's angle by itself. At step k
of K, a bundle has the angle 2 pi (start + k stride)/K. That is a lattice rule (Sloan and Joe 1994). It is
exact for each bundle's own harmonics below K, and for the harmonics p and q of two bundles unless
p stride + q stride' is a multiple of K. So neighbours get strides for which that takes high harmonics.
"""

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import Integers, Reals

_HARMONICS = np.arange(1, 7)
_NEIGHBOURS = 8


def _clashes(steps: int) -> Reals:
    """(stride, stride'): the harmonics that the rule takes for constants, each weighted by 1/(p q)."""
    multiples = np.outer(np.arange(1, steps), _HARMONICS)
    own = multiples[:, None, :, None]
    other = multiples[None, :, None, :]
    is_missed = ((own + other) % steps == 0) | ((own - other) % steps == 0)
    return np.asarray((is_missed / np.outer(_HARMONICS, _HARMONICS)).sum(axis=(2, 3)))


def _strides(centres: Reals, steps: int, random: np.random.Generator) -> Integers:
    """For one bundle after another, the stride that clashes least with those of its neighbours so far."""
    clashes = _clashes(steps)
    ranks = list(range(2, _NEIGHBOURS + 2))
    distances, neighbours = map(np.asarray, KDTree(centres).query(centres, k=ranks))
    tie_breaks = 1 + 0.01 * random.random((len(centres), steps - 1))
    chosen = np.zeros(len(centres), dtype=np.int64)
    for bundle, others in enumerate(neighbours):
        is_set = others < bundle
        costs = clashes[:, chosen[others[is_set]]] @ distances[bundle, is_set] ** -4.0
        chosen[bundle] = np.argmin((costs + 1e-300) * tie_breaks[bundle])
    return chosen + 1


def twist_angles(centres: Reals, steps: int) -> Reals:
    """(steps, bundles), in radians, for bundles at these `centres`. `steps` is a prime above 3."""
    random = np.random.default_rng(steps)
    starts = random.uniform(0, steps, len(centres))
    turned = np.outer(np.arange(steps), _strides(centres, steps, random))
    return np.asarray(2 * np.pi * (starts + turned) / steps)
