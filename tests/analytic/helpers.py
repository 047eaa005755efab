"""Check values, a winding with a 1-D field, and a 1-D solver that shares no formula with the package."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

from cmplxmu import Core, Problem, Winding, Window, Wire

FEM = Path(__file__).parents[2] / "fem"
MU0 = 4e-7 * np.pi
FREQUENCIES = np.array([1e3, 2e4, 2e5])
SOLID, LITZ = Wire(0.9e-3, outer_diameter=0.95e-3), Wire(0.1e-3, 60, 1e-3)
CORE = Core(centre_leg=5e-3, outer_leg=5e-3, yoke=5e-3, mu_r=1e5)


def wound(order, wire=SOLID, frequencies=FREQUENCIES):
    """A planar window filled by layers of ten turns; each letter of `order` names one's winding."""
    return Problem(
        symmetry="planar",
        depth=0.05,
        frequencies=frequencies,
        core=CORE,
        window=Window((len(order) + 1) * 1e-3, 10e-3),
        windings=[
            Winding(name=name, wire=wire, turns=10, pitch=1e-3, x=(place + 0.5) * 1e-3)
            for place, name in enumerate(order)
        ],
    )


def check_values(section):
    with (FEM / "reference" / "analytic_models.csv").open(newline="", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["model"].startswith(f"{section}.")]
    return [
        pytest.param(
            row["model"][2:], json.loads(row["inputs"]), float(row["value"]), id=f"{row['model']}-{i}"
        )
        for i, row in enumerate(rows)
    ]


def filament_impedance(foils, breadth, frequency, cuts=150):
    """The impedance matrix of foils (centre, thickness, resistivity) of unit length, cut into filaments.

    The energy counts from the first foil's inner face to the last one's outer face, and half of any net
    current returns on each side.
    """
    centres, thickness, resistivity = (np.repeat(column, cuts) for column in np.transpose(foils))
    width = thickness / cuts
    place = centres + np.tile(np.arange(cuts) + 0.5 - cuts / 2, len(foils)) * width
    span = np.ptp(place) + (width[0] + width[-1]) / 2
    overlap = span / 4 - abs(place[:, None] - place) / 2 - np.diag(width) / 6
    filaments = np.diag(resistivity / (breadth * width)) + 2j * np.pi * frequency * MU0 / breadth * overlap
    joined = np.repeat(np.eye(len(foils)), cuts, axis=0)
    return np.linalg.inv(joined.T @ np.linalg.solve(filaments, joined))
