"""Look-ups on the edges of meshes and outlines."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from cmplxmu._arrays import Integers


def components(pairs: Integers, count: int) -> Integers:
    """For each of `count` items, the number of the connected piece that `pairs` (K, 2) put it in."""
    links = sparse.csr_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), (count, count))
    return connected_components(links, directed=False)[1].astype(np.int64)


class KeyIndex:
    """Finds many whole-number keys at once."""

    def __init__(self, keys: Integers) -> None:
        self._order = np.argsort(keys)
        self._sorted = keys[self._order]

    def find(self, wanted: Integers) -> Integers:
        """The index of each wanted key, or -1."""
        places = np.minimum(np.searchsorted(self._sorted, wanted), len(self._sorted) - 1)
        return np.where(self._sorted[places] == wanted, self._order[places], -1)
