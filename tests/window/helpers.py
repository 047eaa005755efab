"""Problems that several tests of the solver start from."""

import functools
import warnings
from pathlib import Path

import numpy as np

import cmplxmu as cm

ROOT = Path(__file__).parents[2]
CASES = ROOT / "fem" / "cases"
MU0 = 4e-7 * np.pi
SIGMA = 5.8e7
LEVELS = ("turns", "block", "strands")
SOLID = cm.Wire(0.8e-3, outer_diameter=0.86e-3)
LITZ = cm.Wire(0.2e-3, 10, 0.9e-3)


@functools.lru_cache(maxsize=16)
def solve(problem, level="turns", **options):
    """`cm.solve`, for tests that are not about its warnings. Tests that ask alike share a result."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cm.CmplxmuWarning)
        return cm.solve(problem, level, **options)


def hertz(wire, d_over_delta):
    return (np.asarray(d_over_delta) / wire.diameter) ** 2 / (np.pi * MU0 * SIGMA)


def transformer(symmetry="axisymmetric", loss_angle=0.0, scale=1.0, **keys):
    """A solid primary and a litz secondary on a gapped core, with all lengths times `scale`."""
    mm = scale * 1e-3
    solid, litz = (cm.Wire(w.diameter * scale, w.strands, w.outer_diameter * scale) for w in (SOLID, LITZ))
    gaps = [cm.Gap("centre", 0.3 * mm, 0.5 * mm)]
    defaults = {
        "depth": 40 * mm if symmetry == "planar" else None,
        "frequencies": np.array([0.0, 2e4, 5e5]) / scale**2,
        "window": cm.Window(5 * mm, 7 * mm),
        "core": cm.Core(
            centre_leg=4 * mm, outer_leg=2 * mm, yoke=2 * mm, mu_r=2000, loss_angle=loss_angle, gaps=gaps
        ),
        "windings": [
            cm.Winding(name="primary", wire=solid, turns=12, layers=2, pitch=0.95 * mm, x=1.2 * mm),
            cm.Winding(name="secondary", wire=litz, turns=5, pitch=1.05 * mm, x=3.5 * mm, y=0.2 * mm),
        ],
    }
    return cm.Problem(symmetry=symmetry, **defaults | keys)


def areas(field):
    """Of each triangle of a field, and its centroid (E, 2)."""
    corners = field.points[field.triangles]
    (ux, uy), (vx, vy) = ((corners[:, k] - corners[:, 0]).T for k in (1, 2))
    return abs(ux * vy - uy * vx) / 2, corners.mean(axis=1)
