"""Each level against the strand-resolved results in fem/cases."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cmplxmu as cm
from tests.window.helpers import CASES, solve

NAMES = sorted(path.stem for path in CASES.glob("*.toml"))
# The promised bounds on R, and on L and leakage.
BOUNDS = {"strands": (0.003, 0.002), "turns": (0.01, 0.003), "block": (0.025, 0.006)}


def observed(resistance, inductance, frequencies):
    """R and L (cases, F) of each winding alone and, if there are two, of each with the other shorted."""
    omega = 2 * np.pi * np.array(frequencies)
    z = np.array(resistance) + 1j * omega[:, None, None] * np.array(inductance)
    own = z.diagonal(axis1=1, axis2=2).T
    cases = np.concatenate([own, own - z[:, 0, 1] ** 2 / own[::-1]]) if len(own) == 2 else own
    return cases.real, cases.imag / omega


def errors(name, level, **options):
    expected = json.loads((CASES / f"{name}.expected.json").read_text(encoding="utf-8"))
    result = solve(cm.Problem.load(CASES / f"{name}.toml"), level, **options)
    assert_allclose(result.frequencies, expected["frequency_hz"])
    ours = observed(result.resistance, result.inductance, result.frequencies)
    theirs = observed(expected["resistance_ohm"], expected["inductance_h"], result.frequencies)
    return result, abs(np.divide(ours, theirs) - 1)


@pytest.mark.parametrize("level", BOUNDS)
@pytest.mark.parametrize("name", NAMES)
def test_a_level_holds_its_bounds(name, level):
    result, (in_r, in_l) = errors(name, level)
    assert in_r.max() < BOUNDS[level][0]
    assert in_l.max() < BOUNDS[level][1]
    wires = [section.wire for section in result.problem.windings]
    if level == "turns" and all(wire.is_litz for wire in wires):
        is_thin = max(w.diameter for w in wires) <= 2 * cm.Conductor().skin_depth(result.frequencies)
        assert in_r[:, is_thin].max() < 0.005


@pytest.mark.parametrize("level", ["turns", "block"])
@pytest.mark.parametrize("name", NAMES)
def test_the_published_model_is_within_its_fits_error(name, level):
    in_r, in_l = errors(name, level, model="nan-sullivan")[1]
    assert in_r.max() < 0.16
    assert in_l.max() < 0.05


def test_the_plain_block_is_biased_and_the_correction_cures_it():
    plain, corrected = (errors("litz_transformer", "block", cell_correction=on)[1] for on in (False, True))
    assert plain[0].max() > 3 * corrected[0].max()


def test_a_sweep_of_the_etd_34_inductor():
    frequencies = np.union1d(np.geomspace(1e3, 2e6, 198), [1e5, 5e5])
    result = cm.solve(replace(cm.Problem.load(CASES / "etd34_litz.toml"), frequencies=frequencies))
    resistance = result.resistance[:, 0, 0]
    assert resistance[np.isin(frequencies, [1e5, 5e5])] == pytest.approx([73.6e-3, 1.018], rel=0.005)
    assert result.inductance[0, 0, 0] == pytest.approx(125.6e-6, rel=0.003)
    assert (np.diff(resistance) > 0).all()
