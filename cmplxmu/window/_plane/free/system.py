"""The system of a mesh with free strands, in the form that the sweep takes.

The air's response to the strands is known only as an inverse: from sources to fields. So a vector holds both,
and the stiffness merely reads the sources off:

    vector = (the mesh's potential, the strands' modes, the mesh's load, the strands' sources)
    load   = (on the mesh,          on the strands,     0,               0)
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from cmplxmu._arrays import Array, Reals
from cmplxmu.window._plane.free.coupling import Coupling
from cmplxmu.window._sweep import Inverse, System

FREE_TOLERANCE = 2e-2
"""Of the field at the strands. The impedance is stationary, so its error is about the square of this."""


@dataclass(frozen=True, kw_only=True)
class FreeSystem(System):
    """The `meshed` system, with the `air` factors of its stiffness, and strands with `mode_count` modes."""

    meshed: System
    air: Inverse
    coupling: Coupling
    mode_count: int

    can_shift: ClassVar[bool] = False

    def inverse(self) -> Inverse:
        return _WithStrands(self, self.air)

    def eased(self, point: int, residuals: Array) -> Array:
        """A lone strand sees half of its own field, which makes the step exact for it."""
        eased = residuals.astype(np.complex128)
        for term in self.terms[: -len(self.meshed.terms) or None]:
            eased[term.matrix.indices] /= np.repeat(1 + term.weights[point] / 2, len(term.offsets))[:, None]
        return eased

    def real_inverse(self, point: int, share: float) -> Inverse:
        """The strands are taken as air, since they change the field far less than meshed metal does."""
        return _WithStrands(self, self.meshed.real_inverse(point, share))


@dataclass(frozen=True)
class _WithStrands:
    system: FreeSystem
    of_mesh: Inverse

    def solve(self, loads: Array) -> Array:
        if np.iscomplexobj(loads):
            return self._solve_real(np.ascontiguousarray(loads).view(np.float64)).view(np.complex128)
        return self._solve_real(loads)

    def _solve_real(self, loads: Reals) -> Reals:
        system = self.system
        nodes = system.meshed.loads.shape[0]
        sources = loads[nodes : len(loads) // 2]
        emission = system.coupling.emit(sources.reshape(system.mode_count, -1, loads.shape[1]))
        potential = self.of_mesh.solve(loads[:nodes] + emission.load)
        modes = system.coupling.modes(emission, potential).reshape(sources.shape)
        on_mesh = system.meshed.stiffness @ potential - emission.load
        return np.ascontiguousarray(np.concatenate([potential, modes, on_mesh, sources]))
