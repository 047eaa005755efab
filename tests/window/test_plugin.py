"""The example that adds a winding to a scikit-fem model."""

import runpy

import pytest

import cmplxmu as cm
from tests.window.helpers import ROOT, solve


def test_the_example_matches_its_closed_form_and_the_solver():
    example = runpy.run_path(str(ROOT / "examples" / "skfem_plugin.py"))
    found = example["impedance"]
    assert (found.real, found.imag) == pytest.approx(
        (example["expected"].real, example["expected"].imag), 1e-9
    )

    # The slot and its mirror image in the mouth, with opposite currents, are a window on its side.
    sections = [
        cm.Winding(
            name="coil", wire=example["material"].wire, turns=32, layers=8, pitch=1.5e-3, x=x, reverse=x > 0
        )
        for x in (0.0, 18e-3)
    ]
    window = cm.Problem(
        symmetry="planar",
        depth=example["length"],
        frequencies=[example["frequency"]],
        window=cm.Window(30e-3, 6e-3),
        core=cm.Core(centre_leg=5e-3, outer_leg=5e-3, yoke=5e-3, mu_r=1e6),
        windings=sections,
    )
    half = solve(window).impedance.item() / 2
    assert (found.real, found.imag) == pytest.approx((half.real, half.imag), rel=0.01)
