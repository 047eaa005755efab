"""The multipole model against reference values, another program, closed forms and physical laws."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import jv

import cmplxmu as cm
from cmplxmu.material import kramers_kronig
from cmplxmu.material._lattice import Lattice, array_permeability
from tests.material.helpers import DIAMETER, hertz, litz, mu_at, reference_rows, solid

WHOLE_RANGE = np.append(0.0, np.geomspace(1e-6, 1000, 60))


def discs(lattice, mu):
    """mu_x and mu_y of discs of unit radius and of permeabilities `mu`."""
    mu = np.atleast_1d(mu).astype(complex)
    t = (mu - 1) / (mu + 1)
    return array_permeability(lattice, 1.0, lambda i, count: np.repeat(t[i, None], count, axis=1), abs(t))


def random_material(seed):
    random = np.random.default_rng(seed)
    wire = litz(int(random.integers(7, 900)), random.uniform(0.2, 0.75)) if seed % 2 else solid(0).wire
    x, y = wire.outer_diameter * (1 + 10 ** random.uniform(-2, 0.7, 2))
    if seed % 3 == 0:
        return cm.Material(wire, max(x, y), pitch_y=min(x, y), packing="hex")
    return cm.Material(wire, x, pitch_y=y, strand_packing="rect" if seed % 4 == 1 else "hex")


def test_the_reference_lattices_on_both_axes():
    for row in reference_rows("lattice.csv"):
        gaps, x = (row["v_over_d"], row["h_over_d"]), row["d_over_delta"]
        along_y = mu_at(solid(*gaps, row["packing"]), x).y
        along_x = mu_at(solid(*gaps[::-1], row["packing"]), x).x
        for mu in (along_y, along_x):
            assert mu.real == pytest.approx(row["exact_mu_prime"], rel=1e-6), row
            assert -mu.imag == pytest.approx(row["exact_mu_double_prime"], rel=1e-6), row


def test_the_reference_bundles():
    for row in reference_rows("bundles.csv"):
        lattice = Lattice.regular(np.pi / row["area_ratio"], row["packing"])
        for (mu,) in discs(lattice, row["mu1_prime"] - 1j * row["mu1_double_prime"]):
            assert mu.real == pytest.approx(row["exact_mu_prime"], rel=1e-6), row
            assert -mu.imag == pytest.approx(row["exact_mu_double_prime"], rel=1e-6), row


def test_a_hexagonal_cell_solved_in_comsol(outside):
    cell = json.loads((outside / "comsol_hex_cell.json").read_text(encoding="utf-8"))
    wire = litz(500, cell["fill"], cell["strand_diameter"])
    mu = cm.Material(wire, conductor=cm.Conductor(cell["conductivity"])).permeability(cell["frequency"])
    assert_allclose(mu.y.real, cell["mu_r_real"], rtol=1e-6)
    assert_allclose(mu.y.imag, cell["mu_r_imag"], rtol=1e-6)


@pytest.mark.parametrize("packing", ["rect", "hex"])
def test_wires_far_apart_follow_maxwell_garnett(packing):
    material, x = solid(20.0, packing=packing), np.array([0.1, 1, 4, 30])
    ka = (1 - 1j) * x / 2
    dipoles = jv(2, ka) / jv(0, ka) * np.pi * DIAMETER**2 / 4 / material.area_per_turn
    assert_allclose(mu_at(material, x).y - 1, 2 * dipoles / (1 - dipoles), rtol=1e-9)


def test_a_square_array_of_discs_follows_rayleighs_series():
    # The classical series, whose constants come from the sums S_4 and S_8 of the square lattice.
    fill, mu = 0.4, np.array([0.05, 0.5 - 0.2j, 20])
    t = (1 + mu) / (1 - mu)
    series = t + fill - 0.305827 * fill**4 * t / (t**2 - 1.402958 * fill**8) - 0.013362 * fill**8 / t
    assert_allclose(discs(Lattice.regular(np.pi / fill, "rect"), mu)[1], 1 - 2 * fill / series, rtol=1e-6)


@pytest.mark.parametrize("lattice", [Lattice(2.1, 3.5), Lattice(9.0, 2.02), Lattice(1.6, 3.0, True)])
def test_discs_obey_kellers_duality(lattice):
    mu = np.array([0.2, 0.6 - 0.3j])
    assert_allclose(discs(lattice, mu)[0] * discs(lattice, 1 / mu)[1], 1, rtol=1e-7)


def test_a_litz_winding_is_an_array_of_discs_of_its_bundles_material():
    wire = cm.Wire(0.1e-3, 400, 2.8e-3, serving=0.05e-3)
    winding = mu_at(cm.Material(wire, 3.5e-3, pitch_y=2.9e-3), [0.5, 3, 20])
    gap = np.sqrt(np.pi * 1.35e-3**2 / 400 / np.sqrt(0.75)) / 0.1e-3 - 1
    expected = discs(Lattice(3.5 / 1.35, 2.9 / 1.35), mu_at(solid(gap, packing="hex"), [0.5, 3, 20]).y)
    assert_allclose([winding.x, winding.y], expected, rtol=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_any_material_is_passive_and_finite_from_dc_to_a_very_thin_skin(seed):
    material = random_material(seed)
    frequencies = hertz(material, WHOLE_RANGE)
    mu, fill = material.permeability(frequencies), material.wire.copper_area / material.area_per_turn
    for values in (mu.x, mu.y):
        assert values[0] == 1
        assert (values.imag[1:] < 0).all()
        assert (np.diff(values.real) <= 1e-15).all()
        assert 0 < values.real[-1] < 1 - fill
        assert -values.imag[1] == pytest.approx(fill * WHOLE_RANGE[1] ** 2 / 8, rel=1e-9)
    resistance = material.impedance(frequencies).real
    assert resistance[0] == material.dc_resistance
    assert (np.diff(resistance) >= 0).all()
    assert (np.diff(material.inductance(frequencies)) <= 1e-20).all()


@pytest.mark.parametrize("seed", range(4))
def test_only_shape_and_d_over_delta_matter(seed):
    small = random_material(seed)
    wire = cm.Wire(7 * small.wire.diameter, small.wire.strands, 7 * small.wire.outer_diameter)
    packings = {"packing": small.packing, "strand_packing": small.strand_packing}
    large = cm.Material(
        wire, 7 * small.pitch, pitch_y=7 * small.pitch_y, conductor=cm.Conductor(5.8e7 / 3), **packings
    )
    frequencies = hertz(small, [0.3, 3, 30])
    scaled = frequencies * 3 / 49
    assert_allclose(large.permeability(scaled).x, small.permeability(frequencies).x, rtol=1e-7)
    assert_allclose(large.impedance(scaled), small.impedance(frequencies) * 3 / 49, rtol=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_gives_what_each_frequency_gives_alone(seed):
    material, x = random_material(seed), np.random.default_rng(seed).permutation(WHOLE_RANGE[1:])
    swept = mu_at(material, x).y[::10]
    alone = np.array([mu_at(material, value).y for value in x[::10]])
    assert_allclose(swept.real, alone.real, rtol=1e-6)
    assert_allclose(swept.imag, alone.imag, rtol=1e-6)


def test_the_exact_model_is_causal():
    material, x = solid(0.2, 0.5), np.array([0.5, 3.0, 10.0])
    highest = hertz(material, 1500.0)

    def loss(frequencies):  # in a thin skin the loss falls as the root of the frequency
        held = np.minimum(frequencies, highest)
        return -material.permeability(held).y.imag * np.sqrt(held / frequencies)

    assert_allclose(kramers_kronig(loss, hertz(material, x)), mu_at(material, x).y.real, rtol=1e-6)


def test_nearly_touching_discs_follow_the_law_of_narrow_gaps():
    # The dual array, of perfect conductors, has pi sqrt(radius/gap) - 1.95 and a term of order sqrt(gap).
    root = np.sqrt(0.002)
    assert 1 / discs(Lattice(2.002, 2.002), 0.0)[1] == pytest.approx(np.pi / root - 1.95, abs=2 * root)


def test_bare_wires_may_touch():
    mu = mu_at(solid(0.0), WHOLE_RANGE).y
    assert (mu.real > 0).all()
    assert (mu.imag <= 0).all()


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 3)])
@pytest.mark.parametrize("model", ["exact", "nan-sullivan"])
def test_results_have_the_shape_of_the_frequencies(shape, model):
    material, frequencies = (
        cm.Material(litz(100, 0.5, 1e-4), 2e-3, pitch_y=1.5e-3, model=model),
        np.full(shape, 1e5),
    )
    mu = material.permeability(frequencies)
    values = (mu.x, mu.y, material.impedance(frequencies), material.inductance(frequencies))
    assert [np.shape(value) for value in values] == [shape] * 4


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pitch": 0.9e-3}, "overlap by 0.1 mm"),
        ({"pitch_y": 2e-3}, "pitch between layers"),
        ({"pitch": 1e-3, "pitch_y": 1.9e-3, "packing": "hex"}, "sink into each other"),
        ({"pitch": float("nan")}, "pitch is nan"),
        ({"pitch": 50.0, "pitch_y": 1e-3}, "check the units"),
        ({"model": "dowell"}, "choose from exact, nan-sullivan"),
    ],
)
def test_an_impossible_spacing_is_refused(options, words):
    with pytest.raises(cm.InputError, match=words):
        cm.Material(solid(0).wire, **options)


@pytest.mark.parametrize("frequency", [-1.0, float("nan"), float("inf"), 1e3j])
def test_an_impossible_frequency_is_refused(frequency):
    with pytest.raises(cm.InputError, match="frequenc"):
        solid(0.1).permeability([1e3, frequency])
