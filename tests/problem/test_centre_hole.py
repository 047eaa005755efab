"""The solid centre leg with a longer gap, against a static solution that has the hole."""

import itertools

import numpy as np
import pytest
import skfem

from cmplxmu import CmplxmuWarning, Core, Gap
from cmplxmu.problem import CoreShape

POT = CoreShape("Pot", "p", {"A": 0.03, "B": 0.0095, "D": 0.0065, "E": 0.025, "F": 0.013, "H": 0.0065})
COIL_R, COIL_Z = (7.5e-3, 11.5e-3), 5.5e-3


def axis(*marks):
    """Points that crowd towards each mark."""
    steps = (1 - np.cos(np.linspace(0, np.pi, 7)[:-1])) / 2
    spans = itertools.pairwise(sorted({0.0, *marks, 0.03}))
    return np.concatenate([*(low + (high - low) * steps for low, high in spans), [0.03]])


def flux_density(potential, r):
    return np.array([-potential.grad[1], potential.grad[0] + potential / r])


def linkage_and_field(core, hole):
    """The flux linkage, and the integral of B^2 over the coil, to which proximity loss is proportional."""
    wall, top = core.centre_leg + POT.window.width, POT.window.height / 2
    gap = sum(gap.length for gap in core.gaps) / 2
    radii = axis(hole, core.centre_leg, *COIL_R, wall, wall + core.outer_leg)
    basis = skfem.Basis(
        skfem.MeshQuad.init_tensor(radii, axis(gap, COIL_Z, top, top + core.yoke)),
        skfem.ElementQuad2(),
        intorder=4,
    )
    r, z = np.asarray(basis.global_coordinates())
    iron = (r > hole) & (r < wall + core.outer_leg) & (z < top + core.yoke)
    iron &= np.where(r < core.centre_leg, z > gap, (r > wall) | (z > top))
    coil = (r > COIL_R[0]) & (r < COIL_R[1]) & (z < COIL_Z)
    weight = r / np.where(iron, core.mu_r, 1)
    stiffness = skfem.BilinearForm(lambda u, v, _: weight * (flux_density(u, r) * flux_density(v, r)).sum(0))
    source = skfem.LinearForm(lambda v, _: coil * r * v).assemble(basis)
    fixed = basis.get_dofs(lambda x: (x[0] == 0) | (x.max(axis=0) == 0.03))
    potential = skfem.solve(*skfem.condense(stiffness.assemble(basis), source, D=fixed))
    squares = (flux_density(basis.interpolate(potential), r) ** 2).sum(0)
    return np.array([source @ potential, (squares * coil * r * basis.dx).sum()])


@pytest.mark.parametrize("length", [0, 0.1e-3, 1e-3])
def test_a_longer_gap_stands_for_the_hole(length):
    gaps = [Gap("centre", length)] if length else []
    real = Core(centre_leg=6.5e-3, outer_leg=2.5e-3, yoke=3e-3, mu_r=2000, gaps=gaps)
    with pytest.warns(CmplxmuWarning, match="approximated"):
        solid = POT.core(2000, gaps=gaps)
    inductance, field = linkage_and_field(solid, 0.0) / linkage_and_field(real, 3.25e-3)
    assert inductance == pytest.approx(1, abs=0.015)
    assert field == pytest.approx(1, abs=0.025 if gaps else 0.055)
