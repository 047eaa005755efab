import numpy as np
import pytest
from scipy import optimize, special

from cmplxmu import InputError, analytic
from tests.analytic.helpers import MU0, check_values, filament_impedance

LITZ = ("dowell_litz", "dowell_litz_ferreira", "wojda", "modified_wojda", "per_strand_mean")
SIDE = np.sqrt(np.pi / 4)


def evaluate(name, given):
    function = getattr(analytic, name)
    x = given.get("x", given.get("Delta"))
    if "Nb" not in given:
        return function(x, *(given[key] for key in ("m", "k", "eta") if key in given))
    strands = given.get("n", 200)
    porosity = analytic.layer_porosity(given["d"], given["Nb"], given["hw"], strands)
    if name == "ferreira_litz":
        fill = strands * (given["d"] / given["db"]) ** 2
        return function(x, strands, given["m"], porosity, fill, internal=given["internal"])
    return function(x, strands, given.get("m", given.get("j")), porosity)


def base(name, x, strands=200, layers=3, fill=0.65):
    """The paper's base case, whose bundles touch."""
    porosity = SIDE * np.sqrt(fill)
    if name in ("physical", "printed"):
        return analytic.ferreira_litz(x, strands, layers, porosity, fill, internal=name)
    return getattr(analytic, name)(x, strands, layers, porosity)


MODELS = {
    name: lambda x, name=name: base(name, x) for name in (*LITZ, "physical", "printed", "per_strand")
} | {
    "skin_S": analytic.skin_S,
    "dowell": lambda x: analytic.dowell(x, 3),
    "dowell_layer": lambda x: analytic.dowell_layer(x, 2),
    "ferreira_square_layer": lambda x: analytic.ferreira_square_layer(x, 2, 0.8),
    "ferreira_round_layer": lambda x: analytic.ferreira_round_layer(x, 2, 0.8),
}


@pytest.mark.parametrize(("name", "given", "expected"), check_values("A"))
def test_check_values(name, given, expected):
    assert evaluate(name, given) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("name", MODELS)
def test_rises_from_one_at_dc_and_stays_finite(name):
    x = np.concatenate([[0, 1e-300, 1e-30], np.geomspace(1e-6, 1000, 997)])
    ratio = MODELS[name](x.reshape(10, 100))
    assert ratio.shape == (10, 100)
    assert ratio[0, 0] == 1
    assert np.isfinite(ratio).all()
    assert (np.diff(ratio.ravel()) > -1e-15).all()
    assert MODELS[name](x[500]) == pytest.approx(ratio.ravel()[500], rel=1e-14)


def test_round_wire_factors_equal_the_kelvin_forms():
    x = np.geomspace(0.3, 8, 40)
    gamma = x / np.sqrt(2)
    turn = np.exp(0.75j * np.pi)
    zero, slope = special.jv(0, gamma * turn), -turn * special.jv(1, gamma * turn)
    second = special.jv(2, gamma * turn)
    skin = gamma / 2 * (zero.real * slope.imag - zero.imag * slope.real) / abs(slope) ** 2
    proximity = -gamma * (second.real * slope.real + second.imag * slope.imag) / abs(zero) ** 2
    assert analytic.skin_S(x) == pytest.approx(skin, rel=1e-13)
    assert analytic.proximity_G(x) == pytest.approx(proximity, rel=1e-13, abs=0)


def test_round_wire_factors_at_both_ends():
    assert analytic.skin_S(0.05) - 1 == pytest.approx(0.05**4 / 768, rel=1e-6, abs=0)
    small = np.array([1e-30, 1e-8, 1e-3])
    assert analytic.proximity_G(small) == pytest.approx(small**4 / 64, rel=1e-12, abs=0)
    w = (0.5 + 0.5j) * np.array([30, 200, 1000])
    quotient = special.ive(1, w) / special.ive(0, w)
    assert analytic.skin_S(2 * w.real) == pytest.approx((w / 2 / quotient).real, rel=1e-12)
    assert analytic.proximity_G(2 * w.real) == pytest.approx((w * quotient).real, rel=1e-12)


def test_dowell_equals_the_printed_form_and_its_limits():
    d = np.geomspace(0.1, 100, 301)
    first = d * (np.sinh(2 * d) + np.sin(2 * d)) / (np.cosh(2 * d) - np.cos(2 * d))
    second = d * (np.sinh(d) - np.sin(d)) / (np.cosh(d) + np.cos(d))
    assert analytic.dowell(d, 4) == pytest.approx(first + 10 * second, rel=1e-12)
    assert analytic.dowell(1e-4, 1e7) - 1 == pytest.approx(1e-16 * (5e14 - 1) / 45, rel=1e-10)
    assert analytic.dowell(1000, 4) == pytest.approx(11000, rel=1e-13)


@pytest.mark.parametrize("penetration", [0.3, 1.0, 4.0])
def test_dowell_resistance_and_leakage_equal_filaments(penetration):
    thickness, breadth, resistivity = 1e-3, 0.02, 1.7e-8
    frequency = resistivity * (penetration / thickness) ** 2 / (np.pi * MU0)
    foils = [(index * thickness, thickness, resistivity) for index in range(6)]
    currents = np.repeat([1, -1], 3)
    impedance = currents @ filament_impedance(foils, breadth, frequency) @ currents / 2
    dc_resistance, dc_inductance = 3 * resistivity / (breadth * thickness), MU0 * 9 * thickness / breadth
    assert impedance.real / dc_resistance == pytest.approx(analytic.dowell(penetration, 3), rel=2e-4)
    assert impedance.imag / (2 * np.pi * frequency * dc_inductance) == pytest.approx(
        analytic.dowell_leakage_ratio(penetration, 3), rel=2e-4
    )


def test_leakage_ratio_at_both_ends():
    assert analytic.dowell_leakage_ratio([0, 1e-200, 1e-5], 2) == pytest.approx(1, rel=1e-14)
    assert analytic.dowell_leakage_ratio(1000, 2) == pytest.approx(9 / 8000, rel=1e-12)


def test_whole_windings_are_the_means_of_their_parts():
    x = np.geomspace(1e-3, 1000, 25)[:, None]
    layers, strands = np.arange(1, 13), np.arange(1, 49)
    pairs = [
        (analytic.dowell(x, 12), analytic.dowell_layer(x, layers)),
        (analytic.per_strand_mean(x, 16, 3, 0.6), analytic.per_strand(x, 16, strands, 0.6)),
        (analytic.dowell_litz(x, 16, 3, 0.6), analytic.dowell_layer(SIDE * x * np.sqrt(0.6), layers)),
        (analytic.dowell_litz_ferreira(x, 16, 3, 0.6), analytic.ferreira_square_layer(SIDE * x, layers, 0.6)),
        (analytic.per_strand_mean(x, 1, 12, 0.6), analytic.ferreira_round_layer(x, layers, 0.6)),
    ]
    for whole, parts in pairs:
        assert whole.ravel() == pytest.approx(parts.mean(axis=1), rel=1e-12)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("dowell_litz", 1.0471),
        ("dowell_litz_ferreira", 1.0471),
        ("wojda", 0.9948),
        ("physical", 0.9891),
        ("printed", 0.9723),
        ("per_strand_mean", 1.0),
        ("modified_wojda", 1.0),
    ],
)
def test_low_frequency_excess_over_sullivan_and_zhang(name, expected):
    x, diameter_over_bundle = 0.02, np.sqrt(0.65 / 200)
    sullivan = (np.pi * 200 * 3 * diameter_over_bundle) ** 2 * x**4 / 192
    assert (base(name, x) - 1) / sullivan == pytest.approx(expected, abs=6e-5)


@pytest.mark.parametrize(
    ("name", "other", "three_layers", "one_layer"),
    [
        ("modified_wojda", "per_strand_mean", -0.041, -0.088),
        ("printed", "wojda", -1.68, -20.86),
        ("physical", "wojda", -0.01, -7.58),
        ("wojda", "per_strand_mean", -1.06, -1.01),
    ],
)
def test_differences_behind_table_one(name, other, three_layers, one_layer):
    layers = np.array([3, 1])
    percent = 100 * (base(name, 1, layers=layers) / base(other, 1, layers=layers) - 1)
    assert percent == pytest.approx([three_layers, one_layer], abs=0.006)


@pytest.mark.parametrize(
    ("name", "change", "expected"),
    [
        ("wojda", {}, 1.732),
        ("wojda", {"fill": 0.8}, 1.550),
        ("wojda", {"fill": 0.5}, 2.122),
        ("modified_wojda", {"strands": 12}, 2.153),
        ("printed", {"layers": 1}, 0.440),
    ],
)
def test_thresholds_behind_table_two(name, change, expected):
    def excess(x):
        return abs(base(name, x, **change) / base("per_strand_mean", x, **change) - 1) - 0.05

    assert optimize.brentq(excess, 0.1, 2.5) == pytest.approx(expected, abs=1e-3)


def test_three_models_agree_for_thin_strands():
    x = np.linspace(0, 1, 21)
    for name in ("wojda", "modified_wojda"):
        assert base(name, x) == pytest.approx(base("per_strand_mean", x), rel=0.015)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: analytic.dowell(-1, 2), "penetration is -1"),
        (lambda: analytic.dowell(1, 0), "layers is 0"),
        (lambda: analytic.skin_S([1, np.nan]), "x is nan"),
        (lambda: analytic.proximity_G(np.inf), "x is inf"),
        (lambda: analytic.proximity_G("thick"), "x is not a number"),
        (lambda: analytic.wojda(1, 200, 3, 70), "porosity is 70"),
        (lambda: analytic.wojda([[1], [1, 2]], 200, 3, 0.7), "x is not a number"),
        (lambda: analytic.per_strand(1, 200, 0, 0.7), "strand is 0"),
        (lambda: analytic.layer_porosity(1e-4, 10, 0), "breadth is 0"),
        (lambda: analytic.ferreira_litz(1, 200, 3, 0.7, 0.6, internal="paper"), "physical, printed"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
