"""Check values, and a brute-force 1-D solver that shares no formula with the package."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

FEM = Path(__file__).parents[2] / "fem"
MU0 = 4e-7 * np.pi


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
