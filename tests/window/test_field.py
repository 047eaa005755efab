"""The field that pictures and ParaView get, against the impedances and Maxwell's equations."""

import functools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import KDTree
from scipy.special import jve

import cmplxmu as cm
from tests.window.helpers import LEVELS, LITZ, MU0, SOLID, areas, hertz, solve, transformer

CURRENTS = np.array([1.0, -1.5 + 0.8j])

each_case = pytest.mark.parametrize(
    ("level", "symmetry"), [(level, symmetry) for level in LEVELS for symmetry in ("axisymmetric", "planar")]
)


@functools.cache
def solved(level, symmetry):
    """The result, its field at the highest frequency, and each triangle's area, centroid and volume."""
    result = solve(transformer(symmetry, loss_angle=3.0), level)
    field = result.field(2, CURRENTS)
    sizes, centroids = areas(field)
    return result, field, sizes, centroids, sizes * (result.problem.depth or 2 * np.pi * centroids[:, 0])


@each_case
def test_the_loss_density_integrates_to_the_loss(level, symmetry):
    result, field, _, _, volumes = solved(level, symmetry)
    air, core, *windings = np.bincount(field.region, field.loss_density * volumes)
    losses = result.losses(CURRENTS)
    assert air == 0
    assert core == pytest.approx(losses.core[2], rel=0.02)
    assert_allclose(windings, losses.by_winding[2], rtol=1e-6)


@each_case
def test_the_current_density_integrates_to_the_ampere_turns(level, symmetry):
    _, field, sizes, _, _ = solved(level, symmetry)
    totals = [(field.current_density * sizes)[field.region == region].sum() for region in range(4)]
    assert_allclose(totals, np.sqrt(2) * np.array([0, 0, *(CURRENTS * (12, 5))]), rtol=1e-6)


@each_case
def test_the_field_obeys_amperes_law(level, symmetry):
    """The circulation of H round the primary, as a mean over the paths within a band of air."""
    _, field, sizes, _, _ = solved(level, symmetry)
    x, y = field.points.T
    outside = np.maximum(np.maximum(5.15e-3 - x, x - 7.15e-3), abs(y) - 2.9e-3)
    weights = np.clip(1 - outside / 0.3e-3, 0, 1)[field.triangles]
    corners = field.points[field.triangles]
    steps = corners[:, 1:] - corners[:, :1]
    slopes = np.linalg.solve(steps, (weights[:, 1:] - weights[:, :1])[..., None])[..., 0]
    (bx, by), band = field.flux_density.T, field.region == 0
    circulation = (sizes * (bx * slopes[:, 1] - by * slopes[:, 0]))[band].sum() / MU0
    # About an axis, (r, z, phi) is left-handed.
    handedness = 1 if symmetry == "planar" else -1
    assert handedness * circulation == pytest.approx(np.sqrt(2) * 12 * CURRENTS[0], rel=0.02)


@each_case
def test_the_triangles_cover_the_window_once(level, symmetry):
    _, field, sizes, centroids, _ = solved(level, symmetry)
    inside = (abs(centroids - (6.5e-3, 0)) < (2.5e-3, 3.5e-3)).all(axis=1)
    assert sizes[inside].sum() == pytest.approx(5e-3 * 7e-3, rel=0.01)
    assert sizes[field.region == 1].sum() == pytest.approx(11e-3**2 - 5e-3 * 7e-3 - 4e-3 * 0.3e-3)


@pytest.mark.parametrize("symmetry", ["axisymmetric", "planar"])
def test_the_potential_at_the_turns_is_their_flux_linkage(symmetry):
    result = solve(transformer(symmetry))
    field, losses = result.field(0, {"secondary": 1.0}, amplitude="peak"), result.losses([0, 1])
    centres = losses.turn_centres[losses.turn_windings == 0]
    potentials = field.potential[KDTree(field.points).query(centres)[1]]
    linkage = (potentials * (result.problem.depth or 2 * np.pi * centres[:, 0])).sum()
    assert linkage == pytest.approx(result.inductance[0, 0, 1], rel=1e-3)


@pytest.mark.parametrize("level", LEVELS)
def test_a_bundle_may_touch_the_axis(level):
    winding = cm.Winding(wire=LITZ, turns=2)
    result = solve(cm.Problem(symmetry="axisymmetric", frequencies=[1e5], windings=[winding]), level)
    field = result.field(0, [1.0])
    sizes, centroids = areas(field)
    assert np.isfinite(field.flux_density).all()
    loss = (field.loss_density * sizes * 2 * np.pi * centroids[:, 0]).sum()
    assert loss == pytest.approx(result.resistance.item(), rel=1e-6)


@pytest.mark.parametrize("level", ["turns", "strands"])
def test_the_current_in_a_lone_wire_follows_its_bessel_function(level):
    winding, ka = cm.Winding(wire=SOLID, centres=[(0.5, 0.0)]), (1 - 1j) * 3
    problem = cm.Problem(symmetry="planar", depth=1.0, frequencies=hertz(SOLID, [6.0]), windings=[winding])
    field = solve(problem, level).field(0, [1.0], amplitude="peak")
    inside = field.region == 2
    kr = ka * np.hypot(*(areas(field)[1][inside] - (0.5, 0.0)).T) / 0.4e-3
    expected = ka / 2 * jve(0, kr) / jve(1, ka) * np.exp(abs(kr.imag) - 3) / SOLID.copper_area
    assert_allclose(field.current_density[inside], expected, atol=0.02 * abs(expected).max())
