"""The multipoles of cylinders that scatter a field among themselves, at many frequencies at once.

The modes a that arrive at a cylinder are those of the source, and those that all cylinders reflect:

    a = e + M t a

    a, e  (k,)    the amplitudes of k modes
    t     (k,)    a cylinder's reflection of each mode, as a diagonal matrix; it depends on the frequency
    M     (k, k)  how the reflected modes arrive at the other cylinders
"""

import math

import numpy as np

from cmplxmu._arrays import Complexes, Reals

_ACCURACY = 1e-13
_BATCH_ENTRIES = 2**21


def scattering_response(coupling: Reals, excitation: Reals, reflections: Complexes) -> Complexes:
    """e' t (1 - M t)^-1 e, with shape (cases, F).

    `coupling` M is symmetric with shape (cases, k, k), `excitation` e has shape (cases, k), and
    `reflections` t has shape (F, k).
    """
    count, size = reflections.shape
    if (reflections == reflections[:, :1]).all():  # as for a magnetic cylinder; then M's modes do not mix
        values, vectors = np.linalg.eigh(coupling)
        alike = reflections[:, :1]
        by_mode: Complexes = (excitation[:, None] @ vectors) ** 2 * alike / (1 - values[:, None] * alike)
        return np.asarray(by_mode.sum(axis=-1))
    roots = np.sqrt(abs(reflections).max(axis=0, initial=0.0))
    contraction = max(float(abs(np.linalg.eigvalsh(coupling * roots * roots[:, None])).max()), 1e-8)
    bounces = math.log(_ACCURACY) / math.log(contraction) if contraction < 1 else math.inf
    # A bounce is one product for all frequencies, so a few dozen cost less than a solve for each.
    if bounces < min(count, 60):
        t = np.ascontiguousarray(reflections.T)
        source = excitation[:, :, None] + 0j
        arriving = source
        for _ in range(math.ceil(bounces) + 1):
            arriving = source + (coupling @ (t * arriving).view(np.float64)).view(np.complex128)
        response: Complexes = (source * t * arriving).sum(axis=1)
        return response
    parts = []
    for t in np.array_split(reflections, 1 + count * coupling.size // _BATCH_ENTRIES):
        matrices = np.eye(size) - coupling[:, None] * t[:, None, :]
        arriving = np.linalg.solve(matrices, excitation[:, None, :, None])[..., 0]
        parts.append((excitation[:, None] * t * arriving).sum(axis=-1))
    return np.concatenate(parts, axis=1)
