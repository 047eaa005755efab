"""A material as passive terms in time."""

import runpy

import numpy as np
import pytest

import cmplxmu as cm
from tests.cli.helpers import ROOT, run
from tests.material.helpers import MU0


def summed(terms, frequencies):
    r, tau = np.transpose(terms)
    assert (r > 0).all()
    assert (tau > 0).all()
    turned = 2j * np.pi * np.array(frequencies)[:, None] * tau
    return turned / (1 + turned) @ r


@pytest.mark.parametrize(
    "wire",
    [
        ("1 mm", "--pitch", "1.2mm"),
        ("2 mm", "--pitch", "3mm", "--pitch-y", "2.02mm"),
        ("400x0.1 mm", "--outer-diameter", "2.7mm"),
        (
            "61x0.1 mm",
            "--outer-diameter",
            "1.05mm",
            "--pitch",
            "1.1mm",
            "--twist",
            "bunched",
            "--lay",
            "20mm",
        ),
        ("flat 2 x 0.8 mm", "--pitch", "2.2mm"),
    ],
)
def test_a_few_terms_give_both_parts_of_each_axis_and_of_the_series_impedance(wire):
    found = run("material", *wire, "--freq", "10 Hz..5 MHz", "--points", 90, "--transient", "--json").json
    frequencies = np.array(found["frequency_hz"])
    assert found["diagnostics"] == []
    for axis, terms in found["reluctivity_terms"].items():
        assert len(terms) <= 7
        mu = 1 / (1 + summed(terms, frequencies))
        assert mu.real == pytest.approx(found[f"mu_{axis}_prime"], rel=0.01)
        assert -mu.imag == pytest.approx(found[f"mu_{axis}_double_prime"], rel=0.01)
    series = found["series_terms"]
    added = summed(series["terms"], frequencies)
    assert series["dc_resistance_ohm_per_m"] + added.real == pytest.approx(
        found["resistance_ohm_per_m"], rel=0.01
    )
    wanted = np.array(found["inductance_h_per_m"])
    inductance = series["inductance_h_per_m"] + added.imag / (2 * np.pi * frequencies)
    assert inductance == pytest.approx(wanted, rel=0.01, abs=0.002 * abs(wanted).max())


def test_the_example_loses_the_sum_over_its_harmonics():
    example = runpy.run_path(str(ROOT / "examples" / "transient.py"))
    material = example["material"]
    orders = np.arange(1, 2000, 2)
    frequencies = orders / example["PERIOD"]
    squares = (4 / (np.pi * orders) * np.sinc(orders * example["EDGE"] / example["PERIOD"])) ** 2 / 2
    # The field rises evenly through 4 layers of 10 turns, so its square has the mean (4/pitch)^2/3.
    proximity = -2 * np.pi * frequencies * MU0 * material.permeability(frequencies).y.imag * 16 / 3
    wanted = 40 * squares @ (material.impedance(frequencies).real + proximity)
    assert example["loss"] == pytest.approx(wanted, rel=0.005)


def test_what_has_no_terms_says_so(tmp_path):
    assert "need a band" in run("material", "1 mm", "--freq", "0", "--transient").refusal
    words = ("--freq", "1M", "--transient", "-o", tmp_path / "a.pro")
    assert "for GetDP" in run("export", "1 mm", *words).refusal
    assert (
        "of a wire" in run("export", ROOT / "examples" / "inductor.toml", "--format", "getdp", *words).refusal
    )
    with (
        pytest.warns(cm.CmplxmuWarning, match="negative"),
        pytest.raises(cm.InputError, match="no passive terms"),
    ):
        cm.material.transient_terms(cm.Material(cm.Wire(16e-5, 127, 2.5e-3, twist="bunched")), 2e6)
