"""A stack of layers of turns as a material, to second order in the field's gradient.

A plain block lets the field vary across each cell as if copper filled it, so m layers count as 4m^2/3 where
the truth is (4m^2 - 1)/3. The terms here take that variation's loss out, and put in the quadrupole that a
round turn really carries. They match one layer's exact scattering to the square of the field's wavenumber;
docs/theory.md has the derivation. Here x lies across the layers and y along them.
"""

from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.material._array import WireArray
from cmplxmu.material._cylinder import wire_reflections
from cmplxmu.material._lattice import Lattice, array_permeability
from cmplxmu.material._turn import Response

# Layers this many pitches apart no longer feel each other's turns.
_APART = 3.0


@dataclass(frozen=True)
class LayeredMedium:
    """`layers` layers on `lattice`, of turns that respond as `turn`, and their permeabilities (F,)."""

    lattice: Lattice
    layers: float
    turn: Response
    mu_x: Complexes
    mu_y: Complexes

    @property
    def cell_inductance(self) -> float:
        """As `Lattice.cell_inductance`, but the outer layers feel the turns of one neighbour only."""
        endless = self.lattice.cell_inductance(self.turn.radius)
        lone = self.lattice.layer_inductance(self.turn.radius)
        return endless + (lone - endless) / self.layers

    def gradient_terms(self) -> Complexes:
        """(F, 4): the linkage per area that J^2, J dHx/dy, (dHx/dy)^2 and (dHy/dy)^2 each add.

        The signs are those in which dHy/dx + dHx/dy = -J.
        """
        px = self.lattice.spacing
        py = self.lattice.pitch
        area = self.lattice.area
        radius = self.turn.radius
        mu_x = self.mu_x
        mu_y = self.mu_y
        t = self.turn.reflections[:, 2]
        lone = _lone(self.lattice)
        share = _neighbour_share(self.layers)
        s2, s4 = (lone.sum(p) + share * (self.lattice.sum(p) - lone.sum(p)) for p in (2, 4))
        strain, shear = (
            np.pi * radius**4 / area * t / (1 + sign * 3 * s4 * radius**4 * t) for sign in (-1, 1)
        )
        # The quadrupole field at a turn, from the layer's own currents and dipoles and the outer gradient.
        by_current = area * s2 / (2 * np.pi)
        slope = np.pi * px / (3 * py)
        by_strain = (mu_x - 1) * slope - mu_x
        by_shear = 1 + (mu_y - 1) * slope
        current = (2 - mu_y) * px**2 / 12 - radius**2 / 4 + strain * by_current**2
        mixed = (1 - mu_y) * px**2 / 6 + (px**2 - py**2) / 12 + 2 * strain * by_current * by_strain
        across = px**2 / 4 * (mu_x - 1 + (mu_y - mu_x**2) / 3) + (mu_x - 1) ** 2 * area / (4 * np.pi)
        along = px**2 / 4 * (mu_y**2 - mu_y + (1 - mu_y**2 / mu_x) / 3) - (mu_y - 1) ** 2 * area / (4 * np.pi)
        return np.column_stack([current, mixed, strain * by_strain**2 - across, shear * by_shear**2 - along])


def _lone(lattice: Lattice) -> Lattice:
    return Lattice(max(lattice.spacing, _APART * lattice.pitch), lattice.pitch)


def _neighbour_share(layers: float) -> float:
    """How much of the coupling between layers acts, weighted by a field that rises evenly through them."""
    return (layers - 1) * (4 * layers**2 - 2 * layers - 3) / (layers * (4 * layers**2 - 1))


def layered_medium(
    array: WireArray, turn: Response, lattice: Lattice, layers: float, x: Reals
) -> LayeredMedium:
    """The stack at X = d/delta. Its outer layers have a neighbour on one side only, so are shielded less."""

    def reflections(points: Integers, count: int) -> Complexes:
        if array.wire.is_litz:
            return np.repeat(turn.reflections[points, :1], count, axis=1)
        return wire_reflections(x[points], 2 * count - 1)[:, ::2]

    lone = _lone(lattice)
    share = _neighbour_share(layers)
    mu_x, mu_y = array_permeability(lone, turn.radius, reflections, x)
    # A lone layer's effect is spread over the true spacing: in series across it, in parallel along it.
    thinning = lone.spacing / lattice.spacing
    nu_x = 1 + thinning * (1 / mu_x - 1)
    mu_y = 1 + thinning * (mu_y - 1)
    if share:
        endless_x, endless_y = array_permeability(lattice, turn.radius, reflections, x)
        nu_x = nu_x + share * (1 / endless_x - nu_x)
        mu_y = mu_y + share * (endless_y - mu_y)
    return LayeredMedium(lattice, layers, turn, 1 / nu_x, mu_y)
