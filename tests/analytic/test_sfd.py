from dataclasses import replace

import numpy as np
import pytest

from cmplxmu import Problem, Winding, Wire, solve
from cmplxmu.analytic import sfd_matrix
from tests.analytic.helpers import FEM, LITZ, MU0, wound


def thin(problem, depths=0.15):
    """The problem at the frequency where its thickest strand is this many skin depths."""
    diameter = max(section.wire.diameter for section in problem.windings)
    return replace(problem, frequencies=[(depths / diameter) ** 2 / (np.pi * MU0 * 5.8e7)])


def eddy_matrix(result):
    omega = 2 * np.pi * result.frequencies[0]
    return (result.winding_resistance[0] - np.diag(result.dc_resistance)) / omega**2


@pytest.mark.parametrize("case", ["litz_inductor", "litz_transformer", "solid_inductor", "solid_transformer"])
def test_agrees_with_the_solver_for_thin_strands(case):
    problem = thin(Problem.load(FEM / "cases" / f"{case}.toml"))
    problem = replace(problem, windings=[replace(part, length_factor=1.04) for part in problem.windings])
    expected = eddy_matrix(solve(problem))
    assert sfd_matrix(problem) == pytest.approx(expected, rel=0, abs=0.02 * expected.max())


def test_a_one_dimensional_field_gives_sullivans_formula():
    currents, omega = np.array([1, -1]), 2 * np.pi * 1e5
    dc = 60 * 0.05 / (5.8e7 * LITZ.copper_area)
    excess = (np.pi * 60 * 30) ** 2 * 1e-24 * (omega * MU0 * 5.8e7 / 2) ** 2 / (192 * 0.01**2)
    eddy = omega**2 * currents @ sfd_matrix(wound("aaabbb", LITZ)) @ currents
    assert eddy == pytest.approx(dc * excess, rel=0.005)


def test_a_lone_wire_has_only_its_skin_effect():
    wire, radius = Wire(0.5e-3, outer_diameter=0.55e-3), 0.1
    loop = thin(
        Problem(
            symmetry="axisymmetric", frequencies=[0], windings=[Winding(wire=wire, centres=[(radius, 0)])]
        )
    )
    excess = (2 * np.pi * loop.frequencies[0]) ** 2 * sfd_matrix(loop)[0, 0]
    assert excess / (2 * np.pi * radius / (5.8e7 * wire.copper_area)) == pytest.approx(
        0.15**4 / 768, rel=0.01
    )
