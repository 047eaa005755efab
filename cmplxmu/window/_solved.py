"""Impedances and losses from the field of a meshed problem."""

from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import MU0, Complexes, Integers, Reals
from cmplxmu.window._assembly import Layout
from cmplxmu.window._discs import Discs
from cmplxmu.window._result import Losses
from cmplxmu.window._sweep import Solution


def _symmetric(matrices: Reals) -> Reals:
    return (matrices + matrices.swapaxes(1, 2)) / 2


@dataclass(frozen=True)
class Solved:
    """A meshed problem and its field."""

    layout: Layout
    solution: Solution

    @property
    def ohms(self) -> Reals:
        """(F,), the reactance of a linkage of one."""
        ohms: Reals = 2 * np.pi * np.array(self.layout.problem.frequencies) * MU0 * self.layout.depth
        return ohms

    @property
    def turn_windings(self) -> Integers:
        """(T,), the index of each turn's winding."""
        return np.concatenate([np.full(len(s.turns), abs(s.drive).argmax()) for s in self.layout.sections])

    def turn_resistances(self) -> Reals:
        """(T,), at 0 Hz."""
        sections = self.layout.sections
        resistances = np.concatenate(
            [s.lengths * s.length_factor * s.material.dc_resistance for s in sections]
        )
        for part in self.layout.parts:
            if isinstance(part, Discs) and part.conductors.resolved:
                # In a solid ring the current prefers the shorter path on the inside.
                bends = part.bends * part.own.radius / part.rings.radius
                factors = (1 + np.sqrt(np.maximum(1 - bends**2, 0))) / 2
                turns, strands = np.unique(part.turns, return_counts=True)
                resistances[turns] *= np.bincount(part.turns, factors)[turns] / strands
        return resistances * self.layout.depth

    def matrices(self) -> tuple[Reals, Reals, Reals, Reals]:
        """The dc resistances (W,); the copper's and the core's resistance, and the inductance (F, W, W)."""
        solution, ohms = self.solution, self.ohms[:, None, None]
        local = np.sum([part.local_linkage(solution) for part in self.layout.parts], axis=0)
        dc = np.bincount(self.turn_windings, self.turn_resistances()).astype(np.float64)
        copper = np.diag(dc) + ohms * (solution.winding_loss.real - local.imag)
        inductance = MU0 * self.layout.depth * (solution.linkage + local).real
        return dc, _symmetric(copper), _symmetric(ohms * solution.core_loss.real), _symmetric(inductance)

    def losses(self, currents: Complexes, points: Integers | None = None) -> Losses:
        """For rms `currents` (points, W) at the frequencies with these indices, or at all."""
        points = np.arange(len(currents)) if points is None else points
        ohms, windings = self.ohms[points], self.turn_windings
        skin, proximity = np.zeros((2, len(windings), len(points)))
        for part in self.layout.parts:
            found = np.array(part.losses(self.solution, currents, points))
            if part.take_up != 1 and currents.imag.any():
                # A real, symmetric R cannot tell a lead from a lag, so neither may the added length's loss.
                mirrored = np.array(part.losses(self.solution, currents.conj(), points))
                found += (mirrored - found) * (1 - 1 / part.take_up) / 2
            for total, loss in zip((skin, proximity), found, strict=True):
                np.add.at(total, part.turns, ohms * loss.T)
        core = np.einsum("fi,fij,fj->f", currents.conj(), self.solution.core_loss[points], currents).real
        return Losses(
            dc=abs(currents[:, windings]) ** 2 * self.turn_resistances(),
            skin=skin.T,
            proximity=np.maximum(proximity.T, 0),
            core=np.maximum(ohms * core, 0),
            turn_windings=windings,
            turn_centres=np.concatenate([section.centres for section in self.layout.sections]),
        )
