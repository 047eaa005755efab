"""A system (see system.py) projected on a few real fields, so that a frequency costs next to nothing.

With u = V y, where the m columns of V are orthonormal in the energy Re K:

    (1 + j C + sum over k of w_k(f) G_k) y = V' b + sum over terms of h(f) V' U_0' o

    V    (N, m)  the basis; m is some tens
    y    (m, W)  its coefficients at one frequency
    C    (m, m)  V' (Im K) V, the core's loss
    G_k  (m, m)  (U_k V)' (U_k V)

K is factored once. The error of y is judged by a sketch of the residual r: a few random sums of the samples
of K^-1 r, which are linear in y and so need no solve.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from cmplxmu._arrays import Array, Complexes, Integers, Reals, adjoint, times_complex
from cmplxmu.window._sweep.system import Sweep, System

_SKETCH = 6
_BATCH_ENTRIES = 2**21


def _combine(weights: Array, matrices: Array) -> Array:
    """For each row of `weights`, the weighted sum of the matrices."""
    combined: Array = weights @ matrices.reshape(len(matrices), -1)
    return combined.reshape(len(weights), *matrices.shape[1:])


class _Factors:
    """The inverse of a system's matrix, on its `free` unknowns."""

    def __init__(self, matrix: "sparse.csr_array[Any]", free: Integers) -> None:
        self._free = free
        self._dtype = matrix.dtype
        block = matrix[free][:, free].tocsc()
        # The system is passive, so it needs no pivoting, and a symmetric order fills least.
        # SuperLU's default pads small supernodes with zeros, which here takes up to four times as long.
        symmetric = {"SymmetricMode": True}
        self._lu = splu(
            block, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=4, options=symmetric
        )

    def solve(self, loads: Array) -> Array:
        fields = np.zeros(loads.shape, np.result_type(loads, self._dtype))
        # Real factors take the two parts of a complex load as two loads.
        parts = np.ascontiguousarray(loads[self._free], dtype=fields.dtype).view(self._dtype)
        fields.view(self._dtype)[self._free] = self._lu.solve(parts)
        return fields


class _Columns:
    """An array that grows along its last axis, without a copy of it for every step."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        # Each column is one piece of memory, so the room that is held in reserve is never touched.
        self._store = np.empty((32, *shape))
        self._count = 0
        self.array: Reals = np.moveaxis(self._store[:0], 0, -1)

    def append(self, columns: Reals) -> None:
        old = self._count
        self._count = self._count + columns.shape[-1]
        if self._count > len(self._store):
            larger = np.empty((2 * self._count, *self._store.shape[1:]))
            larger[:old] = self._store[:old]
            self._store = larger
        self._store[old : self._count] = np.moveaxis(columns, -1, 0)
        self.array = np.moveaxis(self._store[: self._count], 0, -1)


class Reduction:
    """The system in a real basis, which keeps it symmetric and passive."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._factors = _Factors(system.stiffness, system.free)
        self._is_shifted = False
        self._energy = system.stiffness.real
        self._weights = np.concatenate([term.weights for term in system.terms], axis=1)
        self._offset_weights = np.column_stack([term.offset_weights for term in system.terms])
        static = self._factors.solve(system.loads)
        fields = [term.of(static) for term in system.terms]

        # In these combinations of currents the fields at the windings are orthonormal. A short circuit's
        # field is then checked against its own size, however small it is beside the magnetizing field.
        rows = [field.reshape(-1, static.shape[1]) for field in fields]
        rows += [term.offsets for term in system.terms]
        strengths, directions = np.linalg.eigh(sum((adjoint(row) @ row).real for row in rows))
        self._currents = directions / np.sqrt(np.maximum(strengths, 1e-12 * strengths.max() + 1e-300))

        # Random sums of the samples of K^-1 r measure a residual r at any frequency, without a solve.
        random = np.random.default_rng(0)
        self._signs = [random.standard_normal((*f.shape[:2], _SKETCH)) / np.sqrt(_SKETCH) for f in fields]
        duals = self._factors.solve(self._total_load(self._signs))
        self._duals = [term.of(duals).swapaxes(1, 2) for term in system.terms]
        self._sketch_loads = sum(map(self._sketch, self._signs, fields))
        self._sketch_offsets = np.stack(
            [d[0] @ p.offsets for d, p in zip(self._duals, system.terms, strict=True)]
        )

        kinds = self._weights.shape[1]
        (size, windings) = static.shape
        self._basis = _Columns((size,))
        self._energy_basis = _Columns((size,))
        self._fields = [_Columns(field.shape[:2]) for field in fields]
        self._grams = np.empty((kinds, 0, 0))
        self._core = np.empty((0, 0))
        self._sketch_grams = np.empty((kinds, _SKETCH, 0))
        self._sketch_basis = np.empty((_SKETCH, 0))
        self._loads = np.empty((0, windings))
        self._offsets = np.empty((len(fields), 0, windings))
        self.extend(static, 1e-14)

    @staticmethod
    def _sketch(signs: Reals, fields: Array) -> Array:
        return signs.reshape(-1, _SKETCH).T @ fields.reshape(signs.size // _SKETCH, -1)

    def _total_load(self, samples: Sequence[Array]) -> Array:
        loads = [term.load(values) for term, values in zip(self._system.terms, samples, strict=True)]
        return sum(loads[1:], loads[0])

    def _orthonormal(self, vectors: Reals, smallest: float) -> tuple[Reals, Reals]:
        """What is new in `vectors`, orthonormal in the energy to the basis and each other, and K times it."""
        for floor in (smallest, 1e-4):  # twice, to undo the rounding of the first pass
            overlaps = self._energy_basis.array.T @ vectors
            vectors = vectors - self._basis.array @ overlaps
            energy = self._energy @ vectors
            gram = vectors.T @ energy
            norms = np.sqrt(abs(gram.diagonal()) + (overlaps**2).sum(axis=0)) + 1e-150
            strengths, directions = np.linalg.eigh(gram / np.outer(norms, norms))
            mixing = directions[:, strengths > floor] / np.sqrt(strengths[strengths > floor]) / norms[:, None]
            vectors = vectors @ mixing
        return vectors, energy @ mixing

    def extend(self, vectors: Array, smallest: float = 1e-12) -> bool:
        """Add the real and imaginary parts of `vectors` to the basis. False if they hold nothing new."""
        new, energy = self._orthonormal(np.concatenate([vectors.real, vectors.imag], axis=1), smallest)
        if not new.shape[1]:
            return False
        system = self._system
        fields = [term.of(new) for term in system.terms]
        for columns, added in zip(
            (self._basis, self._energy_basis, *self._fields), (new, energy, *fields), strict=True
        ):
            columns.append(added)

        def grown(matrices: Reals, columns: Reals) -> Reals:
            old = matrices.shape[-1]
            upper = np.concatenate([matrices, columns[..., :old, :]], axis=-1)
            return np.concatenate([upper, columns.swapaxes(-1, -2)], axis=-2)

        grams = [
            whole.array.swapaxes(1, 2) @ added for whole, added in zip(self._fields, fields, strict=True)
        ]
        self._grams = grown(self._grams, np.concatenate(grams))
        lossy = system.stiffness.dtype.kind == "c"
        core = self._basis.array.T @ (system.stiffness @ new).imag if lossy else np.zeros(grams[0].shape[1:])
        self._core = grown(self._core, core)
        sketches = np.concatenate([dual @ field for dual, field in zip(self._duals, fields, strict=True)])
        self._sketch_grams = np.concatenate([self._sketch_grams, sketches], axis=2)
        self._sketch_basis = np.c_[self._sketch_basis, sum(map(self._sketch, self._signs, fields))]
        self._loads = np.concatenate([self._loads, new.T @ system.loads])
        offsets = np.stack([f[0].T @ term.offsets for f, term in zip(fields, system.terms, strict=True)])
        self._offsets = np.concatenate([self._offsets, offsets], axis=1)
        return True

    def _reduced_loads(self, points: Integers) -> Array:
        loads: Array = self._loads + _combine(self._offset_weights[points], self._offsets)
        return loads

    def _batches(self, points: Integers) -> list[Integers]:
        return np.array_split(points, min(1 + len(points) * self._core.size // _BATCH_ENTRIES, len(points)))

    def solve(self, points: Integers) -> tuple[Complexes, Reals]:
        """The coefficients at these frequencies, and their errors (points, W) for orthonormal currents."""
        coefficients = []
        errors = []
        constant = np.eye(len(self._core)) + 1j * self._core
        for batch in self._batches(points):
            weights = self._weights[batch]
            solved = np.linalg.solve(constant + _combine(weights, self._grams), self._reduced_loads(batch))
            residuals = self._sketch_loads + _combine(self._offset_weights[batch], self._sketch_offsets)
            residuals -= (self._sketch_basis + _combine(weights, self._sketch_grams)) @ solved
            coefficients.append(solved)
            errors.append(np.linalg.norm(residuals @ self._currents, axis=1))
        return np.concatenate(coefficients), np.concatenate(errors)

    def shift(self, point: int) -> None:
        """Factor the whole matrix at one frequency, for better corrections near it than K gives."""
        del self._factors  # before the new ones take their memory
        self._factors = _Factors(self._system.matrix(point), self._system.free)
        self._is_shifted = True

    def correction(self, point: int, coefficients: Complexes, chosen: Array) -> Array:
        """Nearly the error of the reduced solution at one frequency, for the chosen orthonormal currents."""
        system = self._system
        currents = self._currents[:, chosen]
        coefficients = coefficients @ currents
        responses = []
        for term, field in zip(system.terms, self._fields, strict=True):
            responses.append(-term.weights[point, :, None, None] * times_complex(field.array, coefficients))
            responses[-1][0] += term.offset_weights[point] * (term.offsets @ currents)
        loads = system.loads @ currents + self._total_load(responses)
        fields = times_complex(self._basis.array, coefficients)
        if self._is_shifted:
            return self._factors.solve(loads - system.stiffness @ fields)
        error = self._factors.solve(loads) - fields
        # A lone disc sees half of its own field, which makes this step exact for it.
        responses = [
            (term.weights[point] / (1 + term.weights[point] / 2))[:, None, None] * term.of(error)
            for term in system.terms
        ]
        return error - self._factors.solve(self._total_load(responses))

    def solution(self, coefficients: Complexes, error: float, take_ups: Sequence[float]) -> Sweep:
        """The linkage and the losses that go with the coefficients of all frequencies."""
        points = np.arange(len(coefficients))
        kinds = [term.weights.shape[1] for term in self._system.terms]
        is_core = np.repeat([term.is_core for term in self._system.terms], kinds)

        def loss(weights: Reals) -> Complexes:
            forms = (
                adjoint(coefficients[batch]) @ _combine(weights[batch], self._grams) @ coefficients[batch]
                for batch in self._batches(points)
            )
            return np.concatenate(list(forms))

        in_windings = loss(self._weights.imag * np.repeat(take_ups, kinds) * ~is_core)
        in_core = loss(self._weights.imag * is_core) if is_core.any() else 0.0
        cross = _combine(self._offset_weights.imag * take_ups, self._offsets).swapaxes(1, 2) @ coefficients
        return Sweep(
            basis=self._basis.array,
            coefficients=coefficients,
            linkage=self._reduced_loads(points).swapaxes(1, 2) @ coefficients,
            winding_loss=in_windings - cross - adjoint(cross),
            core_loss=adjoint(coefficients) @ self._core @ coefficients + in_core,
            error=error,
        )
