"""A section as one homogeneous region, with the correction for its cells: the level `block`.

A plain block lets the field vary across each cell as if copper filled it, so m layers count as 4m^2/3 where
the truth is (4m^2 - 1)/3. The correction takes that variation's loss out, and puts in the loss of the
quadrupole that a round turn really carries. docs/theory.md derives it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.material._turn import turn_response
from cmplxmu.window._sections import Section, with_take_up
from cmplxmu.window._sweep import Samples, Solution, adjoint, times_complex

# What the correction is made of, in each element: the gradients of P = B_y and Q = -B_x, then J and P/r.
_PX, _PY, _QX, _QY, _J, _P_OVER_R = np.eye(6)


@dataclass(frozen=True)
class _Cell:
    """A turn's cell at F frequencies: the winding's mu, the turn's t_2, and its two series inductances."""

    mu_x: Complexes
    mu_y: Complexes
    quadrupole: Complexes
    internal: Complexes
    own_field: Complexes


def _cell(section: Section, x: Reals, corrected: bool) -> _Cell:
    material = section.material
    turn = turn_response(material, x, 2)
    smeared = material._turn_lattice.cell_inductance(turn.radius)
    if corrected and material.wire.is_litz:
        dipole = turn.reflections[:, 0]
        mu, own_field = material._mix_bundles((1 + dipole) / (1 - dipole)), turn.own_field + smeared
    else:
        mu, own_field = material._permeability(x), material._local_inductance(x) - turn.internal
    parts = (*mu, turn.reflections[:, 2], turn.internal, own_field)
    return _Cell(*(with_take_up(part, section.length_factor) for part in parts))


@dataclass(frozen=True)
class Block:
    """A section's region in a mesh.

    `points` (elements, q, 2) and `volumes` (elements, q) are its quadrature, and `areas` has each element's.
    `trust` falls from 1 to 0 at singular corners, where a gradient says nothing about a whole cell.
    """

    section: Section
    cell: _Cell
    samples: Samples
    elements: Integers
    points: Reals
    volumes: Reals
    area: float
    trust: Reals
    corrected: bool
    axisymmetric: bool

    @property
    def turns(self) -> Integers:
        """The section's turns."""
        return self.section.turns

    def _linear_fields(self, samples: Reals) -> tuple[Reals, Reals, Reals]:
        """Each element's centre, and there P and Q (2, elements, m) and their gradients (2, elements, 2, m)."""
        values = samples.reshape(2, *self.volumes.shape, -1) / np.sqrt(self.volumes)[..., None]
        shares = self.volumes / self.volumes.sum(axis=1, keepdims=True)
        centres = np.einsum("eq,eqd->ed", shares, self.points)
        offsets = self.points - centres[:, None]
        moments = (offsets * shares[..., None]).swapaxes(1, 2)
        slopes = np.linalg.solve(moments @ offsets, moments)
        return centres, (shares[:, None] @ values)[:, :, 0], slopes @ values

    def _terms(self) -> list[tuple[Any, Any, Any]]:
        """(c, a, b) such that the correction is the integral of the sum of c Re(conj(a) b)."""
        cell, material = self.cell, self.section.material
        lattice, radius = material._turn_lattice, material._turn_radius
        px, py, area = lattice.spacing, lattice.pitch, lattice.area
        nu_x, nu_y = 1 / cell.mu_x[:, None], 1 / cell.mu_y[:, None]
        # Ampere's law fixes the curl of H, so only its two quadrupole gradients come from the mesh.
        strain, shear = (nu_y * _PX - nu_x * _QY) / 2, (nu_y * _PY + nu_x * _QX) / 2
        hy_x, hx_y = strain - _J / 2, -strain - _J / 2
        from_neighbours = strain + (area * lattice.square_sum / (2 * np.pi) + 0.5) * _J
        quadrupole = cell.quadrupole * np.pi * radius**4 / area
        ring = (lattice.cell_inductance(radius) + 1 / (8 * np.pi) - radius**2 / (4 * area)) / 2 + px / (
            24 * py
        )
        current = 0 * strain + _J
        return [
            ((1 - cell.mu_y) * px**2 / 12, hy_x, hy_x),
            ((1 - cell.mu_y) * py**2 / 12, shear, shear),
            ((1 - cell.mu_x) * px**2 / 12, shear, shear),
            ((1 - cell.mu_x) * py**2 / 12, hx_y, hx_y),
            (quadrupole, from_neighbours, from_neighbours),
            (quadrupole, shear, shear),
            (np.ones_like(quadrupole), current, -(px**2 * hy_x + py**2 * hx_y) / 12 - radius**2 / 4 * _J),
            ((cell.mu_y - 1) * 2 * ring * area, current, nu_y * _P_OVER_R),
        ]

    def forms(self, solution: Solution) -> tuple[Complexes, Complexes]:
        """The plain block's proximity loss (F, W, W), and the correction to its linkage."""
        samples, y = self.samples.of(solution.basis), solution.coefficients
        (count, size, windings), grams = y.shape, samples.swapaxes(1, 2) @ samples
        plain = adjoint(y) @ (self.samples.weights.imag @ grams.reshape(2, -1)).reshape(count, size, size) @ y
        if not self.corrected:
            return plain, np.zeros_like(plain)
        centres, means, slopes = self._linear_fields(samples)
        # The unknowns are the basis's coefficients and then the windings' currents.
        kinds = np.zeros((len(centres), 6, size + windings))
        kinds[:, :4, :size] = np.concatenate(list(slopes), axis=1) * self.trust[:, None, None]
        kinds[:, 4, size:] = self.section.drive * len(self.turns) / self.area
        kinds[:, 5, :size] = means[0] / centres[:, :1] if self.axisymmetric else 0.0
        kinds = kinds.reshape(len(centres), -1) * np.sqrt(self.volumes.sum(axis=1))[:, None]
        unknowns = np.concatenate([y, np.broadcast_to(np.eye(windings), plain.shape)], axis=1)
        gram = (
            (kinds.T @ kinds)
            .reshape(6, size + windings, 6, -1)
            .swapaxes(1, 2)
            .reshape(36, -1, size + windings)
        )
        left = times_complex(gram.reshape(-1, size + windings), unknowns)
        products = adjoint(unknowns)[:, None] @ left.reshape(count, 36, size + windings, windings)
        factors, lefts, rights = (np.stack(part, axis=1) for part in zip(*self._terms(), strict=True))
        pairs = (lefts.conj()[..., None] * rights[..., None, :]).reshape(count, -1, 36)
        values = (pairs @ products.reshape(count, 36, -1)).real
        correction = (factors[:, None] @ values).reshape(plain.shape)
        correction = (correction + correction.swapaxes(1, 2)) / 2
        # Where the field is nearly nothing, the mesh's error could take out more loss than there is.
        strengths, directions = np.linalg.eigh(plain - correction.imag)
        deficit = (directions * np.minimum(strengths, 0)[:, None]) @ adjoint(directions)
        return plain, correction + 1j * deficit.real

    def _lengths(self) -> Reals:
        """Each turn's, scaled to the region, which the turns in a drawn shape need not fill evenly."""
        lengths: Reals = self.section.lengths * self.volumes.sum() / self.area / self.section.lengths.mean()
        return lengths

    def local_linkage(self, solution: Solution) -> Complexes:
        """(F, W, W): what the mesh leaves out."""
        own = (self.cell.internal + self.cell.own_field) * self._lengths().sum()
        return own[:, None, None] * np.diag(self.section.drive**2) + self.forms(solution)[1]

    def losses(self, solution: Solution, currents: Complexes, points: Integers) -> tuple[Reals, Reals]:
        """The skin and the proximity loss (points, turns), as negative imaginary parts of linkage."""
        plain, correction = (form[points] for form in self.forms(solution))
        total = np.einsum("fi,fij,fj->f", currents.conj(), plain - correction.imag, currents).real
        # The section's loss is shared out by the field at each turn's centre.
        centres, means, slopes = self._linear_fields(self.samples.of(solution.basis))
        nearest = KDTree(centres).query(self.section.centres)[1]
        steps = (self.section.centres - centres[nearest]) * self.trust[nearest, None]
        fields = means[:, nearest] + np.einsum("td,ktdm->ktm", steps, slopes[:, nearest])
        values = times_complex(fields, np.einsum("fmw,fw->mf", solution.coefficients[points], currents))
        shares = (
            np.einsum("fk,ktf->ft", self.samples.weights[points].imag, abs(values) ** 2) * self._lengths()
        )
        shares += 1e-9 * shares.max(axis=1, keepdims=True) + 1e-300
        own = abs(currents @ self.section.drive)[:, None] ** 2 * self._lengths()
        external = np.maximum(total, 0)[:, None] * (shares / shares.sum(axis=1, keepdims=True))
        return -self.cell.internal[points, None].imag * own, external - self.cell.own_field[
            points, None
        ].imag * own


def place_block(
    section: Section,
    basis: Any,
    elements: Integers,
    frequencies: Reals,
    mouths: Reals,
    *,
    axisymmetric: bool,
    corrected: bool,
) -> tuple[Block, Reals]:
    """The section on these `elements` of a scikit-fem `basis`, and its loads."""
    areas, nodes = basis.dx[elements], basis.element_dofs[:, elements].T
    points = np.asarray(basis.global_coordinates())[:, elements].transpose(1, 2, 0)
    radii = points[..., 0] if axisymmetric else np.ones_like(areas)
    gradients = np.stack([shape[0].grad[:, elements] for shape in basis.basis], axis=-1)
    entries = (gradients * np.sqrt(areas / radii)[..., None]).ravel()
    columns = np.broadcast_to(nodes[None, :, None, :], gradients.shape).ravel()
    matrix = sparse.csr_array(
        (entries, columns, np.arange(0, entries.size + 1, 6)), (2 * areas.size, basis.N)
    )
    cell = _cell(section, section.material.d_over_delta(frequencies), corrected)
    samples = Samples(
        matrix=matrix,
        weights=np.column_stack([1 / cell.mu_y, 1 / cell.mu_x]) - 1,
        offsets=np.zeros((areas.size, len(section.drive))),
        offset_weights=np.zeros_like(cell.mu_x),
    )
    integrals = np.stack(
        [(np.asarray(shape[0])[elements] * areas).sum(axis=1) for shape in basis.basis], axis=-1
    )
    load = np.bincount(nodes.ravel(), integrals.ravel(), basis.N) * len(section.turns) / areas.sum()
    trust = np.ones(len(elements))
    if len(mouths):
        reach = np.sqrt(section.material._turn_lattice.area)
        trust = np.minimum(KDTree(mouths).query(points.mean(axis=1))[0] / reach, 1.0)
    block = Block(
        section, cell, samples, elements, points, areas * radii, areas.sum(), trust, corrected, axisymmetric
    )
    return block, np.outer(load, section.drive)
