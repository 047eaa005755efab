"""The solver against closed forms, and against a plain solve with every wire meshed."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import ellipe, ellipk, jve

import cmplxmu as cm
from tests.window.helpers import LEVELS, LITZ, MU0, SIGMA, SOLID, hertz, solve

X = np.array([0.1, 1.0, 3.0, 12.0])


def wire_impedance(wire, d_over_delta):
    """Of a lone straight wire, per metre, without the field outside it."""
    ka = (1 - 1j) * d_over_delta / 2
    return ka / 2 * jve(0, ka) / jve(1, ka) / (SIGMA * wire.copper_area)


def maxwell_mutual(first, second, distance):
    m = 4 * first * second / ((first + second) ** 2 + distance**2)
    return MU0 * np.sqrt(first * second / m) * ((2 - m) * ellipk(m) - 2 * ellipe(m))


def rings(*centres, frequencies):
    windings = [cm.Winding(name=str(i), wire=SOLID, centres=[centre]) for i, centre in enumerate(centres)]
    return cm.Problem(symmetry="axisymmetric", frequencies=frequencies, windings=windings)


@pytest.mark.parametrize("level", ["turns", "strands"])
def test_a_thin_ring_in_air(level):
    radius, frequencies = 0.1, hertz(SOLID, X)
    result = solve(rings((radius, 0.0), frequencies=frequencies), level)
    inside = 2 * np.pi * radius * wire_impedance(SOLID, X)
    outside = MU0 * radius * (np.log(8 * radius / 0.4e-3) - 2)
    assert_allclose(result.resistance[:, 0, 0], inside.real, rtol=1e-3)
    assert_allclose(result.inductance[:, 0, 0], outside + inside.imag / (2 * np.pi * frequencies), rtol=2e-3)


@pytest.mark.parametrize("level", LEVELS)
def test_two_coaxial_rings_have_maxwells_mutual_inductance(level):
    result = solve(rings((0.03, 0.0), (0.02, 0.01), frequencies=[0.0]), level)
    assert result.inductance[0, 0, 1] == pytest.approx(maxwell_mutual(0.03, 0.02, 0.01), rel=2e-3)


@pytest.mark.parametrize("level", LEVELS)
def test_a_coil_in_air_is_the_sum_of_its_rings(level):
    coil = cm.Winding(wire=SOLID, turns=30, layers=3, pitch=1e-3, x=10e-3)
    result = solve(cm.Problem(symmetry="axisymmetric", frequencies=[0.0], windings=[coil]), level)
    r, z = (grid.ravel() for grid in np.meshgrid(10.5e-3 + 1e-3 * np.arange(3), 1e-3 * np.arange(10)))
    # A ring's own inductance is its mutual one with a copy at its section's geometric mean distance.
    distances = z[:, None] - z + np.eye(30) * 0.4e-3 * np.exp(-0.25)
    assert result.inductance[0, 0, 0] == pytest.approx(maxwell_mutual(r[:, None], r, distances).sum(), 2e-3)


@pytest.mark.parametrize("level", ["turns", "strands"])
def test_a_wire_near_its_mirror_image(level):
    """Half of a two-wire line. With a thin skin, the proximity effect has a closed form."""
    radius, height, x = SOLID.diameter / 2, 0.8e-3, np.array([1e-3, 1000.0])
    winding = cm.Winding(wire=SOLID, centres=[(height, 0.0)])
    problem = cm.Problem(symmetry="planar", depth=1.0, frequencies=hertz(SOLID, x), windings=[winding])
    result, ratio = solve(problem, level), height / radius
    expected = MU0 / (2 * np.pi) * np.array([np.log(2 * ratio) + 0.25, np.arccosh(ratio)])
    assert_allclose(result.inductance[:, 0, 0], expected, rtol=3e-3)
    crowding = np.array([1.0, ratio / np.sqrt(ratio**2 - 1)])
    assert_allclose(result.resistance[:, 0, 0], wire_impedance(SOLID, x).real * crowding, rtol=3e-3)


def filled_window(wire, layers, frequencies):
    """Two equal windings that reach from yoke to yoke of a core with no reluctance, so the field is 1-D."""
    sections = [
        cm.Winding(name=name, wire=wire, turns=6 * layers, layers=layers, pitch=1e-3, x=x)
        for name, x in (("a", 1.5e-3), ("b", 3e-3 + layers * 1e-3))
    ]
    return cm.Problem(
        symmetry="planar",
        depth=1.0,
        frequencies=frequencies,
        window=cm.Window(4.5e-3 + 2e-3 * layers, 6e-3),
        core=cm.Core(centre_leg=3e-3, outer_leg=3e-3, yoke=3e-3, mu_r=1e6),
        windings=sections,
    )


@pytest.mark.parametrize("wire", [SOLID, LITZ], ids=["solid", "litz"])
def test_a_plain_block_is_the_slab_of_its_material(wire):
    frequencies = hertz(wire, X)
    result = solve(filled_window(wire, 3, frequencies), "block", cell_correction=False)
    material = cm.Material(wire, 1e-3)
    field_energy = MU0 * 18**2 / 6e-3 * (1.5e-3 + 2 * material.permeability(frequencies).y * 3e-3 / 3)
    expected = 2j * np.pi * frequencies * field_energy + 36 * material.impedance(frequencies)
    found = np.array([1, -1]) @ result.impedance @ np.array([1, -1])
    assert_allclose(found.real, expected.real, rtol=1e-4)
    assert_allclose(found.imag, expected.imag, rtol=1e-4)


@pytest.mark.parametrize("level", LEVELS)
def test_thin_layers_lose_as_the_field_at_their_centres_says(level):
    """At low frequency m layers count as (4 m^2 - 1)/3; the quadrupole of a layer's own turns is added."""
    layers, x, radius = 3, 0.2, SOLID.diameter / 2
    problem = filled_window(SOLID, layers, hertz(SOLID, [x]))
    proximity = solve(problem, level).losses([1, -1]).proximity.sum()
    squares = (4 * layers**2 - 1) / 12 / 1e-3**2
    gradient = (np.pi / 6 / 1e-3**2) ** 2 * radius**2 / 6
    expected = 12 * layers * np.pi * x**4 / (16 * SIGMA) * (squares + gradient)
    assert proximity == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("bend", [None, 0.2], ids=["planar", "tight bend"])
@pytest.mark.gmsh
def test_strands_match_a_solve_with_every_wire_meshed(bend):
    from fem import brute_force

    problem = brute_force.cored(bend, ratios=(0.5, 5.0))
    in_r, in_l = brute_force.errors(solve(problem, "strands"), brute_force.impedance(problem))
    assert in_r < 0.003
    assert in_l < 0.002
