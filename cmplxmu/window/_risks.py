"""Quick estimates of how far a fast level may be from the strand-resolved answer.

Each is a sum of terms that follow a known cause of error. Their factors were fitted to lie above the errors
of seeded random designs, and `fem/accuracy.py` checks them on others. They are for deciding when to look
closer, and are too generous to be quoted as errors.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import MU0, Reals
from cmplxmu.material._bundle import strand_sites
from cmplxmu.material._cylinder import wire_reflections
from cmplxmu.window._block import Block
from cmplxmu.window._sections import Section
from cmplxmu.window._solved import Solved

# Past this many strands, the shape of a bundle's surface no longer depends on their number.
_MANY_STRANDS = 5000
_FEW_TURNS = 100


class Risks:
    """At one frequency, for each winding alone and with its closest partner shorted. Errors are relative."""

    def __init__(self, solved: Solved, inductance: Reals, point: int) -> None:
        self._layout, self._point = solved.layout, point
        matrix, alone = inductance[point], np.eye(inductance.shape[1])
        induced = matrix / matrix.diagonal() * (1 - alone)
        partners = (induced * induced.T).argmax(axis=1)
        self._currents = np.concatenate([alone, alone - induced * alone[partners]])[: len(alone) ** 2]
        losses = solved.losses(self._currents.astype(np.complex128), np.full(len(self._currents), point))
        self._shares = losses.proximity / losses.total[:, None]
        self._energies = np.einsum("ci,ij,cj->c", self._currents, matrix, self._currents)

    def _near_corners(self, section: Section, size: float, power: int) -> Reals:
        """The section's share of the loss, weighted by each turn's nearness to a gap's corner."""
        mouths = self._layout.outline.mouths
        nearness = size / KDTree(mouths).query(section.centres)[0] if len(mouths) else 0 * section.lengths
        return self._shares[:, section.turns] @ nearness**power

    def _local_share(self, section: Section) -> Reals:
        """The energy of a field on the scale of the section's single turns, as a share of all."""
        local = MU0 * self._layout.depth * section.lengths.sum() * (self._currents @ section.drive) ** 2
        return np.asarray(local / self._energies)

    def of_strand_layout(self, section: Section) -> Reals:
        """In R and in L (cases, 2), from the places of single strands, which no smooth turn knows."""
        material, wire = section.material, section.material.wire
        sites = strand_sites(min(wire.strands, _MANY_STRANDS))
        x = material.d_over_delta(self._layout.problem.frequencies[self._point : self._point + 1])
        shielding = 2 * wire.fill * abs(wire_reflections(x, 1)[0, 0])
        # The distance between the outermost strands of neighbouring turns, in strand spacings.
        room = min(material._pitches) / material._turn_radius - 2 * abs(sites).max()
        crowding = max(1 - room / math.sqrt(2 * math.pi / (math.sqrt(3) * len(sites))), 0.0)
        surface, oval = wire.strands**-0.5, abs((sites**2).mean())
        everywhere = surface * shielding**2 * (0.1 + 0.07 * crowding)
        everywhere += oval * (0.05 + 0.45 / len(section.turns))
        at_corners = 0.44 * surface * self._near_corners(section, material._turn_radius, 3)
        # Among very few turns, the shape of one bundle's field matters to all the others.
        on_others = self._shares.mean(axis=1) * (0.45 * oval + 0.07 * surface * shielding)
        resistance = self._shares[:, section.turns].sum(axis=1) * everywhere + at_corners + on_others
        return np.column_stack([resistance, self._local_share(section) * 0.03 * shielding / wire.strands])

    def of_blocks(self) -> tuple[float, float]:
        """In R and in L, from treating turns as a continuum."""
        blocks = [self._of_block(part) for part in self._layout.parts if isinstance(part, Block)]
        resistance, inductance = np.sum(blocks, axis=0).max(axis=1) if blocks else (0.0, 0.0)
        return float(resistance), float(inductance)

    def _of_block(self, block: Block) -> tuple[Reals, Reals]:
        section, lattice = block.section, block.section.material._turn_lattice
        pitch = max(lattice.spacing, lattice.pitch)
        short, long = sorted(np.ptp(section.centres, axis=0) / (lattice.spacing, lattice.pitch) + 1)
        contrast = float(abs(block.samples.weights[self._point]).max())
        stretch = 0.0 if lattice.staggered else max(lattice.pitch / lattice.spacing - 1, 0.0)
        ends = contrast * (0.25 if lattice.staggered else 0.05) / long
        everywhere = 0.15 / len(section.turns) + ends + 0.03 * stretch
        resistance = self._shares[:, section.turns].sum(axis=1) * everywhere
        resistance += 0.027 * self._near_corners(section, pitch, 4)

        # No estimate holds for turns that lie unevenly, or for a handful that disturbs few others.
        is_odd = not section.is_regular or (long < 4 and self._shares.shape[1] <= _FEW_TURNS)
        sparseness = max(pitch / (2 * section.material._turn_radius) - 1.2, 0.0)
        bend = np.mean((pitch / section.lengths) ** 2) if self._layout.is_axisymmetric else 0.0
        terms = 0.005 * sparseness**2 + 0.07 * bend + 0.028 * contrast / (1 + contrast) * short / long
        return resistance + is_odd, self._local_share(section) * terms
