"""The static field of a body (see body.py), by a direct solve that never forms its matrix.

In one slab, the eigenvectors V of K_plan V = M_plan V diag(l) part the problem into one small one for each l:

    (l M_line + K_line) u = f

The nodes within the slab are taken out through the eigenvectors Q of the line's own pair of matrices, with
eigenvalues t, which leaves 1/(l + t) to divide by. What remains are the nodes on the faces between slabs.
Each face is coupled to its two neighbours alone, and they are solved in turn. A closed line has no faces.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from cmplxmu._arrays import Integers, Reals
from cmplxmu.window._space.body import Body, Filling, Forms, Slab, along_line, along_plan


@dataclass(frozen=True, eq=False)
class _Modes:
    """A plan's eigenvalues l, its eigenvectors V, and M V, whose transpose is the inverse of V."""

    values: Reals
    vectors: Reals
    duals: Reals


def _modes(forms: Forms) -> _Modes:
    mass = forms.values.toarray()
    values, vectors = linalg.eigh(forms.slopes.toarray(), mass, overwrite_a=True, check_finite=False)
    return _Modes(np.maximum(values, 0.0), vectors, forms.values @ vectors)


@dataclass(frozen=True, eq=False)
class _Condensed:
    """A slab, with n modes of the plan and i nodes within it.

    Attributes:
        inner: (i,), those nodes.
        line_vectors: (i, i), Q.
        inverses: (n, i), 1/(l + t).
        couplings: (2, n, i), between each of its faces and the nodes within.
        faces: (2, 2, n), between its faces, once those nodes are taken out.
    """

    modes: _Modes
    inner: Integers
    line_vectors: Reals
    inverses: Reals
    couplings: Reals
    faces: Reals


def _condensed(body: Body, slab: Slab, modes: _Modes) -> _Condensed:
    slopes, values = (form.toarray() for form in body.line_forms([slab]))
    is_closed = body.line.is_closed
    inner = np.arange(body.line.size) if is_closed else np.arange(2 * slab.start + 1, 2 * slab.stop)
    ends = np.array([] if is_closed else [2 * slab.start, 2 * slab.stop], dtype=np.int64)
    rates, vectors = linalg.eigh(slopes[np.ix_(inner, inner)], values[np.ix_(inner, inner)])
    sums = modes.values[:, None] + rates
    if is_closed:
        sums[0, 0] = np.inf  # A constant potential has no field.
    per_mode = modes.values[:, None]
    couplings = per_mode * (values[np.ix_(ends, inner)] @ vectors)[:, None]
    couplings += (slopes[np.ix_(ends, inner)] @ vectors)[:, None]
    faces = values[np.ix_(ends, ends)][..., None] * modes.values + slopes[np.ix_(ends, ends)][..., None]
    faces -= np.einsum("ani,bni->abn", couplings / sums, couplings)
    return _Condensed(modes, inner, vectors, 1 / sums, couplings, faces)


class SlabSolver:
    """The inverse of a body's matrix, where the core's material has this permeability."""

    def __init__(self, body: Body, permeability: float) -> None:
        fillings = dict.fromkeys(slab.filling for slab in body.slabs)
        modes = {
            each: _modes(body.plan_forms([share * permeability or 1.0 for share in each]))
            for each in fillings
        }
        self._slabs = [_condensed(body, slab, modes[slab.filling]) for slab in body.slabs]
        self._face_nodes = [2 * slab.stop for slab in body.slabs[:-1]]
        # A face's unknowns are in the modes of the slab after it. A `change` takes them to those before it.
        changes: dict[tuple[Filling, Filling], Reals] = {}
        self._changes = []
        for pair in itertools.pairwise(slab.filling for slab in body.slabs):
            if pair not in changes:
                changes[pair] = modes[pair[0]].duals.T @ modes[pair[1]].vectors
            self._changes.append(changes[pair])
        self._factors: list[Reals] = []
        for (before, after), change in zip(itertools.pairwise(self._slabs), self._changes, strict=True):
            self._factors.append(self._face_factor(before, after, change))

    def _face_factor(self, before: _Condensed, after: _Condensed, change: Reals) -> Reals:
        """The lower Cholesky factor of the next face's matrix, with all earlier faces taken out."""
        scaled = np.sqrt(before.faces[1, 1])[:, None] * change
        matrix = scaled.T @ scaled
        if self._factors:
            through = before.faces[0, 1][:, None] * change
            earlier = linalg.solve_triangular(self._factors[-1], through, lower=True, check_finite=False)
            matrix -= earlier.T @ earlier
        matrix[np.diag_indices_from(matrix)] += after.faces[0, 0]
        return np.asarray(linalg.cholesky(matrix, lower=True, overwrite_a=True, check_finite=False))

    def _on_faces(self, loads: Reals, within: list[Reals]) -> list[Reals]:
        """The unknowns of each face, given what those `within` each slab would be if the faces were held."""
        partial: list[Reals] = []
        for index, (before, after) in enumerate(itertools.pairwise(self._slabs)):
            carried = np.einsum("ni,nik->nk", before.couplings[1], within[index])
            if partial:
                carried += before.faces[0, 1][:, None] * partial[-1]
            load = (
                after.modes.vectors.T @ loads[:, self._face_nodes[index]] - self._changes[index].T @ carried
            )
            load -= np.einsum("ni,nik->nk", after.couplings[0], within[index + 1])
            partial.append(linalg.cho_solve((self._factors[index], True), load, check_finite=False))
        for index in reversed(range(len(partial) - 1)):
            pull = self._slabs[index + 1].faces[0, 1][:, None] * (
                self._changes[index + 1] @ partial[index + 1]
            )
            partial[index] -= linalg.cho_solve((self._factors[index], True), pull, check_finite=False)
        return partial

    def solve(self, loads: Reals) -> Reals:
        """The potentials for `loads`. Both have the shape (plan nodes, line nodes, k)."""
        within = [
            along_plan(slab.modes.vectors.T, along_line(slab.line_vectors.T, loads[:, slab.inner]))
            * slab.inverses[..., None]
            for slab in self._slabs
        ]
        potentials = np.zeros_like(loads)
        for index, face in enumerate(self._on_faces(loads, within)):
            before = self._slabs[index]
            after = self._slabs[index + 1]
            potentials[:, self._face_nodes[index]] = after.modes.vectors @ face
            within[index] -= (before.couplings[1] * before.inverses)[..., None] * (
                self._changes[index] @ face
            )[:, None]
            within[index + 1] -= (after.couplings[0] * after.inverses)[..., None] * face[:, None]
        for slab, amplitudes in zip(self._slabs, within, strict=True):
            potentials[:, slab.inner] = along_line(
                slab.line_vectors, along_plan(slab.modes.vectors, amplitudes)
            )
        return potentials
