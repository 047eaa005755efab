"""Small parts, and their capacitances without a magnetic solve."""

import pytest

import cmplxmu as cm
from cmplxmu.window._electric import solve_network

EPSILON0 = 8.8541878e-12
WIRE = cm.Wire("0.8 mm", outer_diameter="0.86 mm")


def near(value, rel):
    """Without the absolute tolerance of pytest, which is a whole picofarad."""
    return pytest.approx(value, rel=rel, abs=0)


def network(windings, given=None, **parts):
    parts = {"symmetry": "planar" if "depth" in parts else "axisymmetric", "frequencies": 1e3} | parts
    return solve_network(cm.Problem(windings=windings, capacitance=given, **parts), given or cm.Capacitance())


def transformer(**changes):
    """Two layers, a screen and one more layer on a gapped core. It resonates near 3 MHz."""
    primary = cm.Winding(name="primary", wire=WIRE, turns=20, layers=2, layer_tape="0.05 mm", tape="0.1 mm")
    return cm.Problem(
        symmetry="axisymmetric",
        frequencies=["10 kHz", "100 kHz"],
        window=cm.Window("6 mm", "12 mm"),
        core=cm.Core(
            centre_leg="5 mm", outer_leg="2 mm", yoke="3 mm", mu_r=2000, gaps=cm.Gap("centre", "0.2 mm")
        ),
        bobbin=cm.Bobbin(wall="0.8 mm"),
        windings=[primary, cm.Winding(name="secondary", wire=WIRE, turns=8)],
        shields=cm.Shield(name="screen", over="primary", width="0.05 mm", height="4 mm", tape="0.1 mm"),
    ).replace(**changes)
