"""The field of thin round wires in empty space, at those wires and at some probes.

On a circle, the potential u = psi/mu0 has the modes: its mean, and then cos(phi), sin(phi), cos(2 phi) ...,
each scaled so that its square is its energy within the circle. About an axis, those are the modes of
(u - mean)/sqrt(r). A source is a load on the same modes, so the first is a current. Modes and sources have
the shape (modes, circles, cases).
"""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.window._multipoles.curvature import DIPOLE, Curvature
from cmplxmu.window._multipoles.near import NearPairs
from cmplxmu.window._multipoles.tree import Circles, Tree

_WIRES = 0
_PROBES = 1
_CELL_IN_SPACINGS = 2.0


def _as_multipoles(sources: Reals) -> Complexes:
    """In the series of tree.py."""
    orders = np.arange(1, len(sources) // 2 + 1)[:, None, None]
    higher = (sources[1::2] + 1j * sources[2::2]) * np.sqrt(orders / (4 * np.pi))
    return np.ascontiguousarray(np.concatenate([sources[:1] / (2 * np.pi), higher]).transpose(1, 2, 0))


def _as_modes(locals_: Complexes) -> Reals:
    by_order = locals_.transpose(2, 0, 1)
    higher = by_order[1:] * np.sqrt(np.pi * np.arange(1, len(by_order)))[:, None, None]
    modes = np.empty((2 * len(by_order) - 1, *by_order.shape[1:]))
    modes[0] = by_order[0].real
    modes[1::2] = higher.real
    modes[2::2] = -higher.imag
    return modes


def _touching(first: Integers, second: Integers) -> Integers:
    """The pairs (K, 2) of a `first` and a `second` cell that touch or are the same."""
    found = KDTree(first).sparse_distance_matrix(KDTree(second), 1.5, p=np.inf, output_type="ndarray")
    return np.column_stack([found["i"], found["j"]])


class EmptySpace:
    """The symmetric map from sources to modes, in time and memory that grow as the number of wires.

    `probes` have the order 1, and their radii are mere scales. They do not act on each other.
    """

    def __init__(self, wires: Circles, probes: Circles, *, axisymmetric: bool) -> None:
        points = np.column_stack([wires.centres.real, wires.centres.imag])
        nearest = np.asarray(KDTree(points).query(points[:: 1 + len(points) // 1000], k=[2])[0])
        self._unit = _CELL_IN_SPACINGS * min(float(np.median(nearest)), 5 * wires.radii.max())
        self._sets = [Circles(s.centres / self._unit, s.radii / self._unit, s.order) for s in (wires, probes)]
        wires, probes = self._sets
        self._tree = Tree(self._sets)
        cells, probe_cells = self._tree.cells
        self._among = NearPairs(wires, wires, KDTree(cells).query_pairs(1.5, p=np.inf, output_type="ndarray"))
        self._across = NearPairs(wires, probes, _touching(cells, probe_cells))
        self._curvature = Curvature(self._sets) if axisymmetric else None

    def of_wires(self, sources: Reals) -> tuple[Reals, Reals]:
        """The modes at the wires, each one's own included, and at the probes."""
        emitted = self._straightened(_WIRES, sources)
        multipoles = _as_multipoles(emitted)
        at_wires, at_probes = self._tree.received(_WIRES, multipoles, (_WIRES, _PROBES))
        at_wires += self._among.received(multipoles, by_first=True)
        at_wires += self._among.received(multipoles, by_first=False)
        at_probes += self._across.received(multipoles, by_first=False)
        modes = [_as_modes(at_wires), _as_modes(at_probes)]
        modes[0][0] -= np.log(self._sets[_WIRES].radii)[:, None] * emitted[0] / (2 * np.pi)
        modes[0][1:] += emitted[1:] / 2
        self._bend(_WIRES, emitted, (_WIRES, _PROBES), modes)
        return modes[0], modes[1]

    def of_probes(self, sources: Reals) -> Reals:
        """The modes at the wires."""
        emitted = self._straightened(_PROBES, sources)
        multipoles = _as_multipoles(emitted)
        (at_wires,) = self._tree.received(_PROBES, multipoles, (_WIRES,))
        modes = _as_modes(at_wires + self._across.received(multipoles, by_first=True))
        self._bend(_PROBES, emitted, (_WIRES,), [modes])
        return modes

    def _roots_and_tilts(self, index: int) -> tuple[Reals, Reals]:
        """sqrt(r) of each circle of a set, and minus the dipole of 1/sqrt(r) over its mean."""
        circles = self._sets[index]
        r = circles.centres.real[:, None]
        return np.sqrt(r * self._unit), DIPOLE * circles.radii[:, None] / (2 * r)

    def _straightened(self, index: int, sources: Reals) -> Reals:
        """As sources of u/sqrt(r), which nearly obeys the equation of a plane."""
        if self._curvature is None:
            return sources
        roots, tilts = self._roots_and_tilts(index)
        emitted = sources.copy()
        emitted[0] = roots * sources[0] + tilts * sources[1]
        return emitted

    def _bend(self, source: int, emitted: Reals, targets: Sequence[int], modes: Sequence[Reals]) -> None:
        """Turn the `modes` of a plane into those about the axis, by the transpose of `_straightened`."""
        if self._curvature is None:
            return
        added = self._curvature.received(source, emitted, targets)
        for target, own, more in zip(targets, modes, added, strict=True):
            roots, tilts = self._roots_and_tilts(target)
            own[:3] += more
            own[1] += tilts * own[0]
            own[0] *= roots
