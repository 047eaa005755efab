"""Files of format 1 keep opening, with the same meaning."""

from pathlib import Path

import pytest

from cmplxmu import Conductor, Core, CoreRegion, Gap, Geometry, Problem, Winding, Window, Wire
from cmplxmu.problem import Samples, Sine, Trapezoid, Triangle

FROZEN = Path(__file__).parent / "format1"


def test_the_built_in_window():
    sine = Sine(frequency=1e5, peak=2, dc=1, phase=30, delay=1e-6)
    triangle = Triangle(frequency=1e5, ripple=2, dc=5, duty=0.3)
    problem = Problem.load(FROZEN / "window.toml")
    assert problem == Problem(
        symmetry="planar",
        depth=0.06,
        frequencies=(1e3, 1e4, 1e5, 1e6),
        conductor=Conductor.named("aluminium", 100),
        boundary_radius=0.1,
        window=Window(0.01, 0.02),
        core=Core(
            centre_leg=5e-3,
            outer_leg=4e-3,
            yoke=3e-3,
            mu_r=2000,
            loss_angle=1.5,
            gaps=(Gap("centre", 1e-3, 2e-3), Gap("outer", 5e-4)),
        ),
        windings=(
            Winding(
                name="primary",
                wire=Wire(1e-4, 105, 1.5e-3, 30e-6, (3, 35)),
                turns=15,
                layers=2,
                pitch=(1.6e-3, 1.7e-3),
                packing="hex",
                x=1e-3,
                y=-5e-4,
                length_factor=1.04,
                current=sine,
            ),
            Winding(
                name="secondary",
                wire=Wire(8e-4),
                centres=((0.011, 1e-3), (0.011, -1e-3)),
                reverse=True,
                current=triangle,
            ),
            Winding(name="primary", wire=Wire(5e-4), turns=10, pitch=6e-4, x=8e-3),
        ),
    )
    assert problem.currents == (sine, triangle)


def test_a_geometry_file():
    current = Trapezoid(frequency=1e5, high=5, low=-1, rise=1e-7, fall=2e-7, duty=0.4, ripple=1)
    assert Problem.load(FROZEN / "geometry.toml") == Problem(
        symmetry="axisymmetric",
        conductor=Conductor(5e7),
        frequencies=(0, 1e3, 1e4, 1e5, 1e6, 2e6, 3e6, 4e6),
        geometry=Geometry(
            file=FROZEN / "shapes" / "pad.geo",
            unit=1e-3,
            air=("air", "7"),
            boundary=("far",),
            cores=(CoreRegion(group="3", mu_r=2000, loss_angle=1),),
        ),
        windings=(Winding(name="coil", wire=Wire(5e-4), turns=10, group="copper", current=current),),
    )


def test_catalogues_and_samples():
    problem = Problem.load(FROZEN / "catalogue.toml")
    assert problem.symmetry == "3d"
    assert (problem.window.width, problem.window.height) == pytest.approx((0.006, 0.012))
    assert (problem.core.centre_leg, problem.core.outer_leg, problem.core.yoke) == pytest.approx(
        (6.5e-3, 2.5e-3, 3e-3)
    )
    assert problem.windings[0].wire == Wire(5e-4, 1, 5.5e-4)
    assert problem.currents == (
        Sine(frequency=2.5e5, rms=2),
        Samples([4e-6, 6e-6, 8e-6], [1, 3, 1], frequency=2.5e5, phase=90),
    )
