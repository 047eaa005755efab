"""Solves every shape of a MAS file, ungapped, and sets its L beside mu0 mu_r N^2 Ae/le.

python -m fem.shape_check FILE

Ae and le are those that PyOpenMagnetics works out for the same record, after IEC 60205. It prints each shape
that is refused or is more than 12% off, and then each family's range.
"""

import json
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import PyOpenMagnetics

import cmplxmu as cm
from cmplxmu._arrays import MU0
from cmplxmu.window._internal import Options, solve_unchecked

MU_R = 20_000  # so that next to no flux leaves the core
TURNS = 2
FAR_OFF = 0.12


def inductance(shape):
    """At 0 Hz, of two thin turns."""
    window = shape.window
    diameter = min(window.width, window.height) / 5
    wire = cm.Wire(diameter, outer_diameter=diameter)
    coil = cm.Winding(wire=wire, turns=TURNS, clearance=diameter)
    problem = cm.Problem(frequencies=0.0, core=cm.ShapedCore(shape=shape, mu_r=MU_R), windings=coil)
    return solve_unchecked(problem, Options()).inductance.item()


def nominal_inductance(record):
    kind = (
        "toroidal"
        if record["family"] == "t"
        else "pieceAndPlate"
        if "B2" in record["dimensions"]
        else "twoPieceSet"
    )
    description = {"type": kind, "material": "N87", "shape": record, "gapping": [], "numberStacks": 1}
    core = PyOpenMagnetics.calculate_core_data({"functionalDescription": description}, False)
    effective = core["processedDescription"]["effectiveParameters"]
    return MU0 * MU_R * TURNS**2 * effective["effectiveArea"] / effective["effectiveLength"]


def main(path):
    catalogue = cm.CoreCatalogue.load(path)
    records = [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]
    ratios = defaultdict(list)
    solved = 0
    seen = set()
    for record in records:
        name = record["name"]
        try:
            with cm.ignoring_warnings("catalogue-record"):
                ours = inductance(catalogue[name])
        except cm.CmplxmuError as error:
            print(f"refused: {error}", flush=True)
            continue
        solved += 1
        if name not in seen:  # A later record of the same name is not the one that was solved.
            seen.add(name)
            ratios[record["family"]].append(ours / nominal_inductance(record) - 1)
            if abs(ratios[record["family"]][-1]) > FAR_OFF:
                print(f"{name}: {ratios[record['family']][-1]:+.0%}", flush=True)
    print(f"{solved} of {len(records)} solved")
    print("| Family | Shapes | Lowest | Median | Highest |\n|---|---|---|---|---|")
    for family, values in sorted(ratios.items()):
        print(
            f"| {family} | {len(values)} |", *(f"{each:+.1%} |" for each in np.quantile(values, (0, 0.5, 1)))
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
