"""The linear system of a FEMM model, in the form that the sweep takes.

The unknown is u = psi/mu0, where psi is A in a plane and r A about an axis. For every test function v,

    integral of (u_x v_x/mu_y + u_y v_y/mu_x + j w mu0 sigma (u - mean) v)/r + walls = integral of J v

with r = 1 in a plane. J is the current density at 0 Hz, and sigma is that of solid metal. The mean is taken
with the weight sigma/r over metal that shares one voltage, and is 0 in metal that belongs to no circuit.
The stiffness has each material's least 1/mu, and a term has the rest.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from cmplxmu._arrays import MU0, Array, Complexes, Reals
from cmplxmu.problem._internal import FemmGeometry
from cmplxmu.window._femm.boundaries import Bounds, model_bounds, node_map
from cmplxmu.window._femm.currents import Currents, spread_currents
from cmplxmu.window._femm.mesh import ModelMesh
from cmplxmu.window._femm.points import PER_ELEMENT, Points, sample_points
from cmplxmu.window._femm.regions import Region
from cmplxmu.window._sweep import System, Term


@dataclass(frozen=True)
class Layout:
    """A meshed model. `node_map` (nodes, unknowns) gives u at the nodes; `depth` is 2 pi about an axis."""

    geometry: FemmGeometry
    frequencies: Reals
    depth: float
    regions: Mapping[int, Region]
    mesh: ModelMesh
    points: Points
    bounds: Bounds
    currents: Currents
    node_map: sparse.csr_array

    def by_label(self, values: Mapping[int, Any]) -> Array:
        """The `values` of the regions as an array, in which any other label has zeros."""
        found = np.array(list(values.values()))
        table = np.zeros((max(self.regions) + 1, *found.shape[1:]), found.dtype)
        table[list(values)] = found
        return table

    def centring(self) -> sparse.csr_array:
        """(conductors, Q), with orthonormal rows, each along the root of the conductances."""
        currents = self.currents
        inside = np.flatnonzero(currents.conductors >= 0)
        numbers, rows = np.unique(currents.conductors[inside], return_inverse=True)
        weights = currents.conductances[inside]
        entries = (np.sqrt(weights / np.bincount(rows, weights)[rows]), (rows, inside))
        return sparse.csr_array(entries, (len(numbers), len(currents.conductors)))


def lay_out(
    geometry: FemmGeometry, frequencies: Reals, depth: float, regions: Mapping[int, Region], mesh: ModelMesh
) -> Layout:
    """Put the boundaries and the circuits on a mesh."""
    points = sample_points(geometry.model, mesh)
    bounds = model_bounds(geometry.model, mesh, frequencies)
    floating = np.repeat(bounds.floating[mesh.elements[:, 0]], PER_ELEMENT)
    currents = spread_currents(geometry, regions, points, floating)
    return Layout(geometry, frequencies, depth, regions, mesh, points, bounds, currents, node_map(bounds))


def _term(layout: Layout, samples: Any, weights: Array, **keys: Any) -> Term:
    """For `samples` (kinds * count, nodes) and `weights` (F, kinds)."""
    no_offsets = np.zeros((samples.shape[0] // weights.shape[1], len(layout.geometry.circuits)))
    matrix = sparse.csr_array(samples @ layout.node_map)
    return Term(matrix, weights, no_offsets, np.zeros_like(weights[:, 0]), **keys)


def _least(factors: Complexes) -> Reals:
    """Over the frequencies, leaving out any at which they vanish."""
    return np.asarray(abs(factors).min(axis=0, where=factors != 0, initial=np.inf))


def _material_terms(layout: Layout) -> Iterator[Term]:
    alike = defaultdict(list)
    for index, region in layout.regions.items():
        alike[region.mu.tobytes(), region.is_core].append(index)
    for labels in alike.values():
        region = layout.regions[labels[0]]
        weights = 1 / region.mu - _least(1 / region.mu)
        if weights.any():
            inside = np.flatnonzero(np.isin(layout.points.labels, labels))
            samples = sparse.vstack([slope[inside] for slope in layout.points.slopes])
            yield _term(layout, samples, weights, is_core=region.is_core)


def _eddy_term(layout: Layout) -> Term:
    """Without solid metal, it is one sample of nothing, since a system needs a term."""
    conductances = layout.currents.conductances
    inside = np.flatnonzero(conductances) if conductances.any() else np.zeros(1, dtype=np.int64)
    samples = sparse.diags_array(np.sqrt(conductances[inside])) @ layout.points.values[inside]
    centring = sparse.csr_array(layout.centring()[:, inside])
    weights = 2j * np.pi * MU0 * layout.frequencies[:, None]
    return _term(layout, samples, weights, centring=centring if centring.shape[0] else None)


def assemble(layout: Layout) -> System:
    """The system on the unknowns."""
    points = layout.points
    least = layout.by_label({index: _least(1 / region.mu) for index, region in layout.regions.items()})
    parts = [
        slope.T @ (sparse.diags_array(least[points.labels, axis]) @ slope)
        for axis, slope in enumerate(points.slopes)
    ]
    terms = [_eddy_term(layout), *_material_terms(layout)]
    for wall in layout.bounds.walls:
        parts.append(float(_least(wall.factors)) * (wall.samples.T @ wall.samples))
        terms.append(_term(layout, wall.samples, (wall.factors - _least(wall.factors))[:, None]))
    to_nodes = layout.node_map
    return System(
        stiffness=sparse.csr_array(to_nodes.T @ sum(parts[1:], parts[0]) @ to_nodes),
        loads=sparse.csr_array(to_nodes.T @ (points.values.T @ layout.currents.drives)),
        terms=terms,
        free=np.arange(to_nodes.shape[1]),
    )
