"""What tests of several folders use."""

import contextlib
import warnings

import cmplxmu as cm

ETD_34 = cm.problem.CoreShape(
    "ETD 34", "etd", {"A": 34.2e-3, "B": 17.3e-3, "C": 10.8e-3, "D": 12.1e-3, "E": 26.3e-3, "F": 10.8e-3}
)


@contextlib.contextmanager
def warning_codes():
    """A list that, after the block, holds the code of each warning that was issued in it."""
    codes = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", cm.CmplxmuWarning)
        yield codes
    codes.extend(warning.message.code for warning in caught)


def choke(**changes):
    """A small gapped inductor that solves with no warning."""
    core = cm.Core(
        centre_leg="5 mm", outer_leg="2 mm", yoke="3 mm", mu_r=2000, gaps=cm.Gap("centre", "0.5 mm")
    )
    wire = cm.Wire("0.8 mm", outer_diameter="0.86 mm")
    return cm.Problem(
        symmetry="axisymmetric",
        frequencies=["10 kHz", "100 kHz"],
        window=cm.Window("6 mm", "12 mm"),
        core=core,
        windings=cm.Winding(name="coil", wire=wire, turns=8, clearance="1.5 mm"),
    ).replace(**changes)
