"""Turns or strands as discs: the levels `turns` and `strands`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.material._turn import Response, solid_response, turn_response
from cmplxmu.window._disc_element import disc_elements
from cmplxmu.window._grading import Rings
from cmplxmu.window._outline import distance_to_chords
from cmplxmu.window._sections import Section, with_take_up
from cmplxmu.window._strand_mesh import StrandMesh
from cmplxmu.window._sweep import Samples, Solution, times_complex

_BATCH_ENTRIES = 2**22


@dataclass(frozen=True)
class Conductors:
    """Discs that are alike: the turns of sections of one wire or, if `resolved`, their strands.

    `turns` gives each disc's turn, and `drives` (count, W) its current for one ampere in each winding.
    `x` is d/delta at each frequency.
    """

    section: Section
    resolved: bool
    centres: Reals
    turns: Integers
    drives: Reals
    x: Reals

    @classmethod
    def of(cls, sections: Sequence[Section], strands: Sequence[Reals] | None, frequencies: Reals) -> Self:
        """The turns of `sections`, or their strands at the centres given."""
        share = sections[0].material.wire.strands if strands else 1
        return cls(
            section=sections[0],
            resolved=strands is not None,
            centres=np.concatenate(strands or [section.centres for section in sections]),
            turns=np.concatenate([np.repeat(section.turns, share) for section in sections]),
            drives=np.concatenate([np.tile(s.drive / share, (len(s.turns) * share, 1)) for s in sections]),
            x=sections[0].material.d_over_delta(frequencies),
        )

    @property
    def is_bundle(self) -> bool:
        """Whether each disc stands for many strands."""
        return self.section.material.wire.is_litz and not self.resolved

    @property
    def radius(self) -> float:
        """Of each disc."""
        wire = self.section.material.wire
        return (wire.bundle_diameter if self.is_bundle else wire.diameter) / 2

    @property
    def edges(self) -> int:
        """How many edges go round each disc. Strands follow the skin depth; turns keep one mesh for all."""
        is_litz, count, x = self.section.material.wire.is_litz, len(self.centres), self.x.max()
        if not self.resolved:
            return 12 if is_litz else 16
        # Very many strands get fewer, to fit in memory. Ten edges put R up to 0.3% high, and twelve 0.1%.
        if not is_litz:
            return 16 if count > 5000 else 24 if x <= 30 else 36
        if x <= 2.5:
            return 8
        if count > 12_000:
            return 10
        return 12 if x <= 6 or count > 5000 else 16

    @property
    def orders(self) -> int:
        """The highest multipole that the ring of edges resolves."""
        return self.edges // 2 + 1

    def response(self) -> Response:
        """Of one disc, at its own radius."""
        if self.resolved:
            return solid_response(
                self.radius, self.x, *StrandMesh(self.x.max(), self.orders).condensed(self.x)
            )
        return turn_response(self.section.material, self.x, self.orders)


def holes(groups: Sequence[Conductors], walls: Reals, *, axisymmetric: bool, slack: float) -> list[Rings]:
    """The hole in the mesh for each disc, made smaller where discs touch, to leave room for elements."""
    trees = [KDTree(group.centres) for group in groups]
    # A curved edge is safe if no other vertex lies within the polygon of the tangents at its ends.
    reaches = [group.radius * slack / np.cos(np.pi / group.edges) for group in groups]
    rings = []
    for group, reach in zip(groups, reaches, strict=True):
        room = [1.0, distance_to_chords(group.centres, walls).min() / reach]
        for other, tree, other_reach in zip(groups, trees, reaches, strict=True):
            distances = tree.query(group.centres, k=[2 if other is group else 1])[0]
            room.append(np.min(distances) / (reach + other_reach))
        if axisymmetric:
            room.append(0.5 * group.centres[:, 0].min() / group.radius)
        rings.append(Rings(group.centres, group.radius * min(room), group.edges))
    return rings


@dataclass(frozen=True)
class Discs:
    """`Conductors` in a mesh. `own` is a disc's response at its radius, and `seen` on its ring of `nodes`."""

    conductors: Conductors
    rings: Rings
    nodes: Integers
    own: Response
    seen: Response
    samples: Samples
    lengths: Reals
    bends: Reals

    @property
    def turns(self) -> Integers:
        """The turn of each disc."""
        return self.conductors.turns

    @property
    def take_up(self) -> float:
        """The factor on every loss."""
        return self.conductors.section.length_factor

    def _own_inductances(self) -> tuple[Complexes, Reals]:
        """(F, 2) and (2, count), whose product is each disc's linkage with itself within its ring."""
        parts = np.column_stack([self.seen.internal + self.seen.own_field, self.seen.bending])
        return with_take_up(parts, self.take_up), np.stack([self.lengths, self.lengths * self.bends**2])

    def local_linkage(self, solution: Solution) -> Complexes:
        """(F, W, W): what the mesh leaves out."""
        parts, weights = self._own_inductances()
        own = parts @ (weights @ self.conductors.drives**2)
        return own[:, :, None] * np.eye(own.shape[1])

    def losses(self, solution: Solution, currents: Complexes, points: Integers) -> tuple[Reals, Reals]:
        """The skin and the proximity loss (points, count), as negative imaginary parts of linkage."""
        samples, fields = self.samples, self.samples.of(solution.basis)
        weights, pulls = (self.take_up * w[points].imag for w in (samples.weights, samples.offset_weights))
        # Completing the square in the first mode keeps both parts from being negative.
        centring = np.divide(pulls, weights[:, 0], out=np.zeros_like(pulls), where=weights[:, 0] > 0)
        coefficients = np.einsum("fmw,fw->mf", solution.coefficients[points], currents)
        proximity = np.empty((len(points), len(self.lengths)))
        for batch in np.array_split(
            np.arange(len(points)), 1 + len(points) * len(fields[0]) * len(fields) // _BATCH_ENTRIES
        ):
            values = times_complex(fields, coefficients[:, batch])
            values[0] -= centring[batch] * (samples.offsets @ currents[batch].T)
            proximity[batch] = np.einsum("fk,kcf->fc", weights[batch], values.real**2 + values.imag**2)
        squares = abs(currents @ self.conductors.drives.T) ** 2
        parts, shares = self._own_inductances()
        own_field = -self.take_up * self.seen.own_field[points].imag[:, None]
        own_field = own_field * self.lengths * squares
        centred = (centring * pulls)[:, None] * abs(currents @ samples.offsets.T) ** 2
        skin = -parts[points].imag @ shares * squares - own_field - centred
        return np.maximum(skin, 0), proximity + own_field + np.minimum(skin, 0)

    def unresolved_share(self, solution: Solution) -> float:
        """The share of the two highest multipoles in the discs' eddy loss, at the highest frequency."""
        point = int(self.conductors.x.argmax())
        values = times_complex(self.samples.of(solution.basis), solution.coefficients[point])
        losses = self.samples.weights[point].imag * (abs(values) ** 2).sum(axis=(1, 2))
        total = losses.sum() - np.trace(self.local_linkage(solution)[point]).imag
        return float(losses[-4:].sum() / total) if total > 0 else 0.0


def place_discs(
    conductors: Conductors, rings: Rings, nodes: Integers, size: int, *, axisymmetric: bool
) -> tuple[Discs, "sparse.coo_array[np.float64]", Reals]:
    """The discs in a mesh of `size` nodes, and their stiffness and loads."""
    own = conductors.response()
    seen = own.seen_from(rings.radius)
    count, width = nodes.shape
    kinds = seen.reflections.shape[1]
    elements = disc_elements(rings, kinds, axisymmetric=axisymmetric, magnetic=conductors.is_bundle)
    lengths = rings.centres[:, 0] if axisymmetric else np.ones(count)
    bends = rings.radius / lengths if axisymmetric else np.zeros(count)

    entries = (elements.samples.swapaxes(0, 1).ravel(), np.tile(nodes.ravel(), kinds))
    matrix = sparse.csr_array((*entries, width * np.arange(kinds * count + 1)), (kinds * count, size))
    samples = Samples(
        matrix=matrix,
        weights=seen.contrasts,
        offsets=(np.sqrt(lengths / np.pi) * bends)[:, None] * conductors.drives,
        offset_weights=seen.shift,
    )
    places = (np.repeat(nodes, width, axis=1).ravel(), np.tile(nodes, width).ravel())
    stiffness = sparse.coo_array((elements.stiffness.ravel(), places), (size, size))
    loads = np.zeros((size, conductors.drives.shape[1]))
    loads[nodes] = elements.means[:, :, None] * conductors.drives[:, None, :]
    return Discs(conductors, rings, nodes, own, seen, samples, lengths, bends), stiffness, loads
