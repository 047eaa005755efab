"""The mesh's quadrature points, at which the currents, the field and the losses are all sampled."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem
from scipy import sparse

from cmplxmu._arrays import Integers, Reals
from cmplxmu._formats.femm import FemmModel
from cmplxmu.window._femm.mesh import ModelMesh

PER_ELEMENT = 6
"""The points of a rule of fourth order."""


@dataclass(frozen=True)
class Points:
    """Q points, element by element.

    Attributes:
        labels, areas: (Q,), of each one's region, and the area that it stands for.
        radii: (Q,), the distance from the axis; 1 in a plane.
        values: (Q, nodes), gives u there.
        slopes: for B_x and B_y, (Q, nodes) each. Its squares add up to the energy that air would have.
    """

    labels: Integers
    areas: Reals
    radii: Reals
    values: sparse.csr_array
    slopes: tuple[sparse.csr_array, sparse.csr_array]

    @property
    def volumes(self) -> Reals:
        """(Q,), for a unit of depth or one radian."""
        return self.areas * self.radii

    def within(self, elements: Integers) -> Integers:
        """(elements, points), the index of each point of these elements."""
        return np.asarray(elements[:, None] * PER_ELEMENT + np.arange(PER_ELEMENT))

    def sums(self, values: Reals) -> Reals:
        """For each label up to the last that has a region, the sum of `values` (Q,) over it."""
        return np.asarray(np.bincount(self.labels, values), dtype=np.float64)


def _exterior_warp(model: FemmModel, labels: Integers, x: Reals, y: Reals) -> Reals:
    """The factor on 1/mu with which a sphere stands for all space outside another, after Kelvin."""
    is_external = np.array([label.is_external and model.is_axisymmetric for label in model.labels])[labels]
    if not is_external.any():
        return np.ones(len(labels))
    centre, radius, interior_radius = model.exterior
    return np.where(is_external, (x**2 + (y - centre) ** 2) * interior_radius / radius**3, 1.0)


def sample_points(model: FemmModel, mesh: ModelMesh) -> Points:
    """On a mesh."""
    basis = skfem.Basis(mesh.triangles, skfem.ElementTriP2(), intorder=4)
    labels = np.repeat(mesh.labels, PER_ELEMENT)
    areas = basis.dx.ravel()
    x, y = np.asarray(basis.global_coordinates()).reshape(2, -1)
    radii = x if model.is_axisymmetric else np.ones(len(x))
    columns = np.repeat(basis.element_dofs.T, PER_ELEMENT, axis=0).ravel()

    def matrix(by_shape: list[Any], scales: Reals) -> sparse.csr_array:
        entries = np.stack(by_shape, axis=-1).reshape(len(areas), -1) * scales[:, None]
        starts = np.arange(0, entries.size + 1, entries.shape[1])
        return sparse.csr_array((entries.ravel(), columns.copy(), starts), (len(areas), basis.N))

    shapes = [shape[0] for shape in basis.basis]
    roots = np.sqrt(areas / radii * _exterior_warp(model, labels, x, y))
    along_x, along_y = (matrix([shape.grad[axis] for shape in shapes], roots) for axis in (0, 1))
    values = matrix([np.asarray(shape) for shape in shapes], np.ones(len(areas)))
    return Points(labels, areas, radii, values, (along_y, along_x))
