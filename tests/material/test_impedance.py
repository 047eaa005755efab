"""The series impedance, and one wire's response, against scipy's Bessel functions and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import jve

import cmplxmu as cm
from cmplxmu.material._cylinder import wire_reflections
from cmplxmu.material._lattice import Lattice
from tests.material.helpers import DIAMETER, MU0, hertz, litz, mu_at, solid

X = np.geomspace(0.05, 1000, 40)
KA = (1 - 1j) * X / 2
SKIN = KA / 2 * jve(0, KA) / jve(1, KA)


def square_cell(pitch, radius):
    return (np.log(pitch / radius) - 1.3105329 + np.pi * radius**2 / (2 * pitch**2)) / (2 * np.pi)


def test_a_wire_reflects_each_order_as_bessel_functions_say():
    orders = np.arange(1, 31)
    expected = jve(orders + 1, KA[:, None]) / jve(orders - 1, KA[:, None])
    assert_allclose(wire_reflections(X, 30), expected, rtol=1e-10)


def test_solid_wire_has_its_skin_impedance_and_its_cells_inductance():
    material = solid(0.3)
    omega = 2 * np.pi * hertz(material, X)
    expected = SKIN / (5.8e7 * np.pi * DIAMETER**2 / 4) + 1j * omega * MU0 * square_cell(1.3, 0.5)
    found = material.impedance(hertz(material, X))
    assert_allclose(found.real, expected.real, rtol=1e-8)
    assert_allclose(found.imag / (omega * MU0), expected.imag / (omega * MU0), rtol=0, atol=1e-8)
    assert_allclose(material.inductance(hertz(material, X)), found.imag / omega, rtol=1e-12)


def test_at_dc_the_inductance_is_the_internal_one_and_the_cells():
    assert solid(0.3).inductance(0.0) == pytest.approx(MU0 * (1 / (8 * np.pi) + square_cell(1.3, 0.5)), 1e-6)


@pytest.mark.parametrize("lattice", [Lattice(2.2, 5.0), Lattice(7.0, 2.1), Lattice(2.0, 2.3, True)])
def test_a_cells_inductance_is_the_energy_of_the_currents_harmonics(lattice):
    """A block lacks the sum of |J_k/k|^2 over the reciprocal lattice. The wire has a radius of one."""
    m, n = np.meshgrid(np.arange(-300, 301), np.arange(-300, 301))
    k = 2 * np.pi * np.hypot((m - n / 2 * lattice.staggered) / lattice.spacing, n / lattice.pitch)
    energy = ((2 * jve(1, k[k > 0]) / k[k > 0] ** 2) ** 2).sum() / lattice.area
    assert lattice.cell_inductance(1.0) + 1 / (8 * np.pi) == pytest.approx(energy, rel=1e-6)


def test_a_bundles_strands_are_in_parallel():
    bundle = cm.Material(litz(100, np.pi / 4 / 1.3**2, DIAMETER), strand_packing="rect")
    frequencies = hertz(bundle, X)
    assert_allclose(bundle.impedance(frequencies), solid(0.3).impedance(frequencies) / 100, rtol=1e-10)


def test_a_litz_winding_adds_each_bundles_own_field():
    wire = litz(300, 0.5)
    bundle, winding = cm.Material(wire), cm.Material(wire, 1.2 * wire.outer_diameter)
    frequencies = hertz(bundle, X)
    added = 2j * np.pi * frequencies * MU0 * (mu_at(bundle, X).y / (8 * np.pi) + square_cell(1.2, 0.5))
    assert_allclose(winding.impedance(frequencies), bundle.impedance(frequencies) + added, rtol=1e-6)


def test_litz_wire_from_dc_to_100_mhz():
    material = cm.Material(cm.Wire.parse("100x0.1 mm", outer_diameter=1.4e-3), 1.5e-3)
    frequencies = np.append(0.0, np.geomspace(1, 1e8, 30))
    impedance = material.impedance(frequencies)
    assert np.isfinite([impedance, material.permeability(frequencies).y]).all()
    assert impedance[0] == pytest.approx(1 / (5.8e7 * 100 * np.pi * 0.05e-3**2), rel=1e-12)
