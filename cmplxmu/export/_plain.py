"""What another solver will compute: our mesh of a problem, filled with plain materials of our choice.

Such a solver knows one permeability and one series resistance for a region. It has no cell correction, and
its disc reflects every multipole alike, which a wire does not.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import MU0, Complexes, Reals
from cmplxmu.material._turn import Response
from cmplxmu.problem import Problem
from cmplxmu.window._assembly import Layout, assemble
from cmplxmu.window._block import Block
from cmplxmu.window._disc_element import disc_elements
from cmplxmu.window._discs import Discs
from cmplxmu.window._options import Options
from cmplxmu.window._outline import distance_to_chords
from cmplxmu.window._sections import Section, with_take_up
from cmplxmu.window._sweep import Samples, Solution, sweep

# A disc that would touch something is drawn this much smaller, with the same dipole, to be meshable.
_ROOM = 0.975
_STRONGEST_DIPOLE = 0.98
# A disc's own field can hold more loss than the turn has. The series resistance keeps this share of R_dc.
_LEAST_RESISTANCE = 0.05


@dataclass(frozen=True, eq=False)
class BlockFill:
    """A section as a block. `mu` is (F, 2), along x and y; `resistance` is (F,), over R_dc."""

    part: Block
    mu: Complexes
    resistance: Reals

    @property
    def area(self) -> float:
        """For each turn."""
        return self.part.area / len(self.part.turns)

    def length(self, section: Section) -> float:
        """Of all turns, over the problem's depth."""
        return float(self.part.volumes.sum()) / self.area

    def response(self, mu: Complexes) -> tuple[Samples, Complexes]:
        """The samples with this material, and the linkage (F,) of a unit length that the mesh leaves out."""
        return replace(self.part.samples, weights=1 / mu[:, ::-1] - 1), 0 * mu[:, 0]

    def lost_inductance(self, section: Section, mu: Complexes, solution: Solution) -> Reals:
        """(F,), in H/m: the wire's own, and the cell correction's."""
        local = self.part.local_linkage(solution).real @ section.drive @ section.drive
        lost: Reals = MU0 * local / self.length(section)
        return lost


@dataclass(frozen=True, eq=False)
class DiscFill:
    """Sections of one wire, as a disc of `radius` for each turn. `mu` is (F, 1)."""

    part: Discs
    mu: Complexes
    resistance: Reals
    radius: float
    samples: Samples

    @property
    def area(self) -> float:
        """For each turn."""
        return math.pi * self.radius**2

    def length(self, section: Section) -> float:
        """Of all turns, over the problem's depth."""
        return float(section.lengths.sum())

    def response(self, mu: Complexes) -> tuple[Samples, Complexes]:
        """As for a block. A uniform current in a ring acts as if it lay 1/8 of radius^2/r further out."""
        reflections = (mu - 1) / (mu + 1) * np.ones(self.part.own.reflections.shape[1])
        zero = 0 * mu[:, 0]
        disc = Response(self.radius, reflections, zero, mu[:, 0] / (8 * np.pi), zero + 1 / 8, zero)
        seen = disc.seen_from(self.part.rings.radius)
        return replace(self.samples, weights=seen.contrasts, offset_weights=seen.shift), seen.own_field

    def lost_inductance(self, section: Section, mu: Complexes, solution: Solution) -> Reals:
        """(F,), in H/m: the turn's internal inductance less the disc's."""
        own = self.part.own
        ring = math.log(self.radius / own.radius) / (2 * np.pi)
        lost: Reals = MU0 * (own.internal + own.own_field + ring - mu[:, 0] / (8 * np.pi)).real
        return lost


Fill = BlockFill | DiscFill


def _over_dc(section: Section, inductance: Complexes, frequencies: Reals) -> Reals:
    """The resistance, over a straight wire's at 0 Hz, that goes with a complex `inductance` over mu0."""
    added = -2 * np.pi * frequencies * MU0 * inductance.imag / section.material.dc_resistance
    return np.maximum(section.length_factor + added, _LEAST_RESISTANCE)


def _drawn_radius(part: Discs, layout: Layout) -> float:
    own = part.conductors
    room = [1 / _ROOM, distance_to_chords(own.centres, layout.outline.chords()).min() / own.radius]
    for other in (other.conductors for other in layout.parts if isinstance(other, Discs)):
        distances = KDTree(other.centres).query(own.centres, k=[2 if other is own else 1])[0]
        room.append(np.min(distances) / (own.radius + other.radius))
    return float(own.radius * _ROOM * min(room))


def _magnetic(part: Discs, layout: Layout) -> Samples:
    """The samples of magnetic discs, which about an axis differ from those of conducting ones."""
    kinds, matrix = part.samples.weights.shape[1], part.samples.matrix.copy()
    modes = disc_elements(part.rings, kinds, axisymmetric=layout.is_axisymmetric, magnetic=True).samples
    matrix.data, matrix.indices = modes.swapaxes(0, 1).ravel(), np.tile(part.nodes.ravel(), kinds)
    return replace(part.samples, matrix=matrix)


def _fill(part: Block | Discs, layout: Layout, frequencies: Reals) -> Fill:
    """The plain material that comes nearest to a part, by itself."""
    if isinstance(part, Block):
        cell = part.cell
        resistance = _over_dc(part.section, cell.internal + cell.own_field, frequencies)
        mu = 1 / with_take_up(1 / np.column_stack([cell.mu_x, cell.mu_y]), part.section.length_factor)
        return BlockFill(part, mu, resistance)
    own, section, radius = part.own, part.conductors.section, _drawn_radius(part, layout)
    dipole = own.reflections[:, :2].mean(axis=1) * (own.radius / radius) ** 2
    dipole *= _STRONGEST_DIPOLE / np.maximum(abs(dipole), _STRONGEST_DIPOLE)
    mu = 1 / with_take_up((1 - dipole) / (1 + dipole), section.length_factor)
    outside_the_disc = with_take_up(own.internal + own.own_field, section.length_factor) - mu / (8 * np.pi)
    return DiscFill(
        part, mu[:, None], _over_dc(section, outside_the_disc, frequencies), radius, _magnetic(part, layout)
    )


@dataclass(frozen=True, eq=False)
class Answer:
    """The copper's impedance and the core's resistance, each (F, W, W), and the field that they come from."""

    copper: Complexes
    core: Reals
    solution: Solution


class PlainWindow:
    """A meshed problem. `fills` has a material for each of its parts, and `owners` each section's part."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.layout, self._system = assemble(problem, options, lambda stage: None)
        self.frequencies = np.array(problem.frequencies)
        self.fills = [_fill(part, self.layout, self.frequencies) for part in self.layout.parts]
        parts = {int(turn): index for index, part in enumerate(self.layout.parts) for turn in part.turns}
        sections = self.layout.sections
        self.owners = [parts[int(section.turns[0])] for section in sections]
        lengths = [self.fills[owner].length(s) for owner, s in zip(self.owners, sections, strict=True)]
        # (S, W): the length of wire that each section adds to each winding.
        self.lengths = np.array([s.drive**2 for s in sections]) * np.c_[lengths] * self.layout.depth
        self.dc_resistances = self.lengths * np.c_[[s.material.dc_resistance for s in sections]]
        self._reactance = 2j * np.pi * MU0 * self.frequencies[:, None, None]

    def _own(self, index: int, linkage: Complexes) -> Complexes:
        lengths = self.lengths[np.equal(self.owners, index)].sum(axis=0)
        own: Complexes = self._reactance * linkage[:, None, None] * np.diag(lengths)
        return own

    def solve(self, mus: list[Complexes], resistances: Reals) -> Answer:
        """With a permeability for each part, and `resistances` (F, S) over each section's R_dc."""
        responses = [fill.response(mu) for fill, mu in zip(self.fills, mus, strict=True)]
        solution = sweep(replace(self._system, samples=[samples for samples, _ in responses]))
        ohms = self._reactance.imag * self.layout.depth
        copper = ohms * (solution.winding_loss.real + 1j * solution.linkage.real)
        copper += (resistances @ self.dc_resistances)[:, None] * np.eye(copper.shape[1])
        for index, (_, linkage) in enumerate(responses):
            copper += self._own(index, linkage)
        return Answer(copper, ohms * solution.core_loss.real, solution)

    def change(self, index: int, mu: Complexes, other: Complexes, solution: Solution) -> Complexes:
        """(F, W, W): to first order, what the impedance gains as one part's `mu` becomes `other`."""
        (before, own), (after, other_own) = (self.fills[index].response(value) for value in (mu, other))
        fields, y = before.of(solution.basis), solution.coefficients
        grams = fields.mT @ fields
        linkage = sum(
            (before.weights - after.weights)[:, kind, None, None] * (y.mT @ gram @ y)
            for kind, gram in enumerate(grams)
        )
        gain: Complexes = self._reactance * self.layout.depth * linkage + self._own(index, other_own - own)
        return gain
