"""Small problems for the tests of design."""

import csv
import dataclasses

from cmplxmu import Problem
from tests.cli.helpers import CASES

SMALL = """
symmetry = "axisymmetric"
frequencies = ["50 kHz", "200 kHz"]
window = { width = "4 mm", height = "6 mm" }

[core]
mu_r = 2000
centre_leg = "3 mm"
outer_leg = "2 mm"
yoke = "2 mm"
gaps = [{ leg = "centre", length = "0.5 mm" }]

[[winding]]
name = "coil"
wire = "30x0.1 mm"
outer_diameter = "0.8 mm"
turns = 4
x = "1 mm"
"""


def small_file(folder, extra=""):
    path = folder / "small.toml"
    path.write_text(SMALL + extra)
    return path


def case(name):
    return Problem.load(CASES / f"{name}.toml")


def carrying(problem, *currents):
    sections = zip(problem.windings, currents, strict=True)
    return dataclasses.replace(problem, windings=[dataclasses.replace(s, current=c) for s, c in sections])


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
