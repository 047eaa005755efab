"""The near part of a fast multipole sum: pairs of circles that the tree leaves out. See tree.py."""

import numpy as np
from scipy import sparse

from cmplxmu._arrays import Complexes, Integers
from cmplxmu.window._multipoles.tree import Circles, transfer_factor


class NearPairs:
    """Circles of a `first` and a `second` set that act on each other directly, as `pairs` (K, 2)."""

    def __init__(self, first: Circles, second: Circles, pairs: Integers) -> None:
        self._sets = (first, second)
        offsets = first.centres[pairs[:, 0]] - second.centres[pairs[:, 1]]
        shape = (len(first.centres), len(second.centres))
        inverse = sparse.csr_array((1 / offsets, (pairs[:, 0], pairs[:, 1])), shape)
        # The logarithm, and then the inverse powers of the offset. They share one pattern.
        entries = [np.log(abs(inverse.data)) + 0j, inverse.data]
        # On a lattice, what counts of a high order is its link to the dipoles, so higher powers are left out.
        while len(entries) <= max(first.order, second.order) + 1:
            entries.append(entries[-1] * inverse.data)
        self._powers = [sparse.csr_array((each, inverse.indices, inverse.indptr), shape) for each in entries]
        self._transposes = [matrix.T for matrix in self._powers]

    def received(self, multipoles: Complexes, *, by_first: bool) -> Complexes:
        """The locals of one set from the `multipoles` of the other."""
        target, source = self._sets if by_first else self._sets[::-1]
        count, cases, orders = multipoles.shape
        scaled = multipoles * source.radii[:, None, None] ** np.arange(orders)
        locals_ = np.zeros((len(target.centres), cases, target.order + 1), dtype=np.complex128)
        for power, matrix in enumerate(self._powers if by_first else self._transposes):
            sent = np.arange(max(power - target.order, 0), min(power, source.order) + 1)
            sums = np.asarray(matrix @ scaled[..., sent].reshape(count, -1))
            factors = np.array([transfer_factor(power - m, m) if power else 1.0 for m in sent.tolist()])
            sign = 1 if by_first else (-1) ** power
            locals_[..., power - sent] += sums.reshape(-1, cases, len(sent)) * (sign * factors)
        return np.asarray(locals_ * target.radii[:, None, None] ** np.arange(target.order + 1))
