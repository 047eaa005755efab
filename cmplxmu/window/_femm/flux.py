"""The flux density in some of a model's regions."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from cmplxmu._arrays import MU0, Complexes
from cmplxmu.window._femm.system import Layout
from cmplxmu.window._results import CoreField, by_part
from cmplxmu.window._sweep import Sweep


def flux_in(layout: Layout, sweep: Sweep, labels: Sequence[int]) -> CoreField:
    """With one place in each element of these rising `labels`, and one part for each material."""
    model = layout.geometry.model
    points = layout.points
    elements = np.flatnonzero(np.isin(layout.mesh.labels, labels))
    inside = points.within(elements)
    volumes = points.volumes[inside].sum(axis=1)
    weights = MU0 * np.sqrt(points.volumes[inside]) / volumes[:, None]
    starts = np.arange(0, inside.size + 1, inside.shape[1])
    means = sparse.csr_array((weights.ravel(), inside.ravel(), starts), (len(inside), len(points.labels)))
    basis = np.stack([means @ slope @ layout.node_map @ sweep.basis for slope in points.slopes], axis=1)
    materials = [model.materials[model.labels[index].material].name for index in labels]
    names = tuple(dict.fromkeys(materials))
    of_labels = np.array([names.index(name) for name in materials], dtype=np.int64)
    parts = of_labels[np.searchsorted(labels, layout.mesh.labels[elements])]
    return CoreField(basis, sweep.coefficients, volumes * layout.depth, parts, names)


def peak_flux_density(field: CoreField, point: int, currents: Complexes) -> float:
    """In tesla, for rms `currents` (W,). It passes over corners, where a linear material has no limit.

    It is what a tenth of the volume exceeds, as for any core. Flux that keeps to a skin or to one thin leg
    fills less than that, so it is at least the mean with the weight of the stored energy.
    """
    peaks = field.sine_peaks(np.array([point]), currents[None])[0]
    weighted = np.average(peaks, weights=peaks**2 * field.volumes + 1e-300)
    return float(max(weighted, *by_part(field, peaks).values()))
