"""A section as one homogeneous region, with the correction for its cells: the level `block`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.material._layers import Stack, make_stack
from cmplxmu.material._turn import turn_response
from cmplxmu.window._sections import Section, with_take_up
from cmplxmu.window._sweep import Samples, Solution, adjoint, times_complex

# What the correction is made of, in each element: the gradients of P = B_y and Q = -B_x, then J and P/r.
_PX, _PY, _QX, _QY, _J, _P_OVER_R = np.eye(6)


@dataclass(frozen=True)
class _Cell:
    """A turn's cell at F frequencies.

    It has the winding's mu, the turn's two series inductances with the twist's take-up, and the `correction`
    (F, 6, 6), whose bilinear form is the linkage that a unit of volume adds.
    """

    mu_x: Complexes
    mu_y: Complexes
    internal: Complexes
    own_field: Complexes
    correction: Complexes | None


def _outer(first: Complexes, second: Complexes) -> Complexes:
    return first[..., :, None] * second[..., None, :]


def _correction(stack: Stack, is_turned: bool) -> Complexes:
    mu_x, mu_y = (mu[:, None] for mu in (stack.mu_x, stack.mu_y)[:: -1 if is_turned else 1])
    # Ampere's law fixes the curl of H, so only two of its gradients come from the mesh.
    strain = (_PX / mu_y - _QY / mu_x) / 2
    across = (strain if is_turned else -strain) - _J / 2
    along = _QX / mu_x if is_turned else _PY / mu_y
    lattice, radius = stack.lattice.turned() if is_turned else stack.lattice, stack.turn.radius
    # In a ring, the outer side of a turn's own field counts for more, and is not where a block has it.
    ring = (
        lattice.area * (lattice.cell_inductance(radius) + 1 / (8 * np.pi))
        - radius**2 / 4
        + lattice.spacing**2 / 12
    )
    current, mixed, across_squared, along_squared = stack.gradient_terms().T[..., None]
    with_current = current * _J + mixed * across + ring * (1 - 1 / mu_y) * _P_OVER_R
    return (
        _outer(_J.astype(np.complex128), with_current)
        + _outer(across_squared * across, across)
        + _outer(along_squared * along, along)
    )


def _cell(section: Section, x: Reals, corrected: bool) -> _Cell:
    material, factor = section.material, section.length_factor
    turn, lattice = turn_response(material, x, 2), material._turn_lattice
    columns, rows = np.ptp(section.centres, axis=0) / (lattice.spacing, lattice.pitch) + 1
    # The correction treats the turns as long layers, so it takes them in the direction that is longer.
    is_turned = not lattice.staggered and columns * lattice.spacing > rows * lattice.pitch
    layering = (lattice.turned(), rows) if is_turned else (lattice, columns)
    if corrected and material.model == "exact":
        stack = make_stack(material, turn, *layering, x)
        own_field = turn.own_field + stack.cell_inductance
    else:
        stack = Stack(*layering, turn, *material._permeability(x)[:: -1 if is_turned else 1])
        own_field = material._local_inductance(x) - turn.internal
    mu_x, mu_y = (stack.mu_x, stack.mu_y)[:: -1 if is_turned else 1]
    correction = _correction(stack, is_turned) if corrected else None
    return _Cell(mu_x, mu_y, with_take_up(turn.internal, factor), with_take_up(own_field, factor), correction)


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
    axisymmetric: bool

    @property
    def turns(self) -> Integers:
        """The section's turns."""
        return self.section.turns

    @property
    def take_up(self) -> float:
        """The factor on every loss."""
        return self.section.length_factor

    def _linear_fields(self, samples: Reals) -> tuple[Reals, Reals, Reals]:
        """Each element's centre, and there P and Q (2, elements, m) and gradients (2, elements, 2, m)."""
        values = samples.reshape(2, *self.volumes.shape, -1) / np.sqrt(self.volumes)[..., None]
        shares = self.volumes / self.volumes.sum(axis=1, keepdims=True)
        centres = np.einsum("eq,eqd->ed", shares, self.points)
        offsets = self.points - centres[:, None]
        moments = (offsets * shares[..., None]).swapaxes(1, 2)
        slopes = np.linalg.solve(moments @ offsets, moments)
        return centres, (shares[:, None] @ values)[:, :, 0], slopes @ values

    def _forms(self, solution: Solution, points: Integers | slice) -> tuple[Complexes, Complexes]:
        """The plain block's proximity loss (points, W, W), and the correction to its linkage."""
        samples, y = self.samples.of(solution.basis), solution.coefficients[points]
        (count, size, windings), grams = y.shape, samples.swapaxes(1, 2) @ samples
        losses = self.take_up * self.samples.weights[points].imag @ grams.reshape(2, -1)
        plain = adjoint(y) @ losses.reshape(count, size, size) @ y
        if self.cell.correction is None:
            return plain, np.zeros_like(plain)
        centres, means, slopes = self._linear_fields(samples)
        # The unknowns are the basis's coefficients and then the windings' currents.
        kinds = np.zeros((len(centres), 6, size + windings))
        kinds[:, :4, :size] = np.concatenate(list(slopes), axis=1) * self.trust[:, None, None]
        kinds[:, 4, size:] = self.section.drive * len(self.turns) / self.area
        kinds[:, 5, :size] = means[0] / centres[:, :1] if self.axisymmetric else 0.0
        kinds = kinds.reshape(len(centres), -1) * np.sqrt(self.volumes.sum(axis=1))[:, None]
        unknowns = np.concatenate([y, np.broadcast_to(np.eye(windings), plain.shape)], axis=1)
        gram = (kinds.T @ kinds).reshape(6, size + windings, 6, -1).transpose(1, 3, 0, 2).reshape(-1, 36)
        form = times_complex(gram, self.cell.correction[points].reshape(count, 36).T).T.reshape(
            count, size + windings, -1
        )
        correction = unknowns.swapaxes(1, 2) @ form @ unknowns
        correction = with_take_up(correction + correction.swapaxes(1, 2), self.take_up) / 2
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
        linkage: Complexes = own[:, None, None] * np.diag(self.section.drive**2)
        return linkage + self._forms(solution, slice(None))[1]

    def losses(self, solution: Solution, currents: Complexes, points: Integers) -> tuple[Reals, Reals]:
        """The skin and the proximity loss (points, turns), as negative imaginary parts of linkage."""
        plain, correction = self._forms(solution, points)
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
        skin, own_field = (-part[points, None].imag for part in (self.cell.internal, self.cell.own_field))
        return skin * own, external + own_field * own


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
    block = Block(section, cell, samples, elements, points, areas * radii, areas.sum(), trust, axisymmetric)
    return block, np.outer(load, section.drive)
