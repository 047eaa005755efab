"""The constants that stand in for sizes which a user or a record leaves out, from the MAS catalogue.

python -m fem.fit_catalogue FOLDER

FOLDER holds wires.ndjson and core_shapes.ndjson of OpenMagnetics' MAS. The constants are those in
cmplxmu/wire/_estimates.py and cmplxmu/problem/_cores/plans.py, where those of a PQ core are rounded.
"""

import json
import math
import sys
from pathlib import Path

import numpy as np

IEC, NEMA = "IEC 60317", "NEMA MW 1000 C"
ENAMELS = {
    "grade 1": (IEC, 1),
    "grade 2": (IEC, 2),
    "grade 3": (IEC, 3),
    "single build": (NEMA, 1),
    "heavy build": (NEMA, 2),
    "triple build": (NEMA, 3),
}


def read(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]


def millimetres(size):
    """The nominal value, or else the middle of the limits."""
    limits = [size[key] for key in ("minimum", "maximum") if size.get(key)]
    return 1e3 * (size.get("nominal") or np.mean(limits))


def print_enamels(wires):
    for name, (standard, grade) in ENAMELS.items():
        sizes = np.array(
            [
                (millimetres(wire["conductingDiameter"]), millimetres(wire["outerDiameter"]))
                for wire in wires
                if (wire["type"], wire.get("standard")) == ("round", standard)
                and (wire["coating"]["type"], wire["coating"].get("grade")) == ("enamelled", grade)
                and "FIW" not in wire["name"]  # fully insulated wire numbers its grades otherwise
            ]
        )
        copper, outer = sizes[(sizes[:, 0] >= 0.02 - 1e-9) & (sizes[:, 0] <= 0.5 + 1e-9)].T
        power, log_factor = np.polyfit(np.log(copper), np.log(outer), 1)
        worst = abs(math.exp(log_factor) * copper**power / outer - 1).max()
        print(
            f"{name}: k = {math.exp(log_factor):.4f}, b = {power:.4f}; {len(copper)} wires within {worst:.1%}"
        )


def print_bundles(wires):
    by_name = {wire["name"]: wire for wire in wires}
    litz = [wire for wire in wires if wire["type"] == "litz" and wire.get("strand") in by_name]
    bare = [wire for wire in litz if wire["coating"]["type"] == "bare"]

    def packing(wire, wrap=0.0):
        strand = millimetres(by_name[wire["strand"]]["outerDiameter"])
        return (millimetres(wire["outerDiameter"]) - wrap) / (strand * math.sqrt(wire["numberConductors"]))

    for fewest, most in ((3, 12), (25, math.inf)):
        found = [packing(wire) for wire in bare if fewest <= wire["numberConductors"] <= most]
        print(f"IEC bundles of {fewest} to {most} strands: p = {np.median(found):.3f}")
    served = [by_name.get(wire["name"].replace("Unserved", "Single Served")) for wire in bare]
    wraps = [
        1e3 * (outer["outerDiameter"]["maximum"] - inner["outerDiameter"]["maximum"])
        for inner, outer in zip(bare, served, strict=True)
        if outer is not None
    ]
    print(f"a layer of serving adds {np.median(wraps):.3f} mm to the largest diameter")
    found = [
        packing(wire, 2e3 * wire["coating"]["numberLayers"] * wire["coating"]["thicknessLayers"])
        for wire in litz
        if wire["standard"] == NEMA and wire["coating"].get("thicknessLayers")
    ]
    print(f"NEMA bundles: p = {np.median(found):.3f}, where the makers' rule is 1.155")


def print_pq(shapes):
    cores = [
        {letter: millimetres(size) for letter, size in shape["dimensions"].items()}
        for shape in shapes
        if shape["family"] == "pq"
    ]
    neck = np.median([math.atan2(core["L"], core["J"]) for core in cores if "J" in core])
    opening = np.median([core["G"] / core["E"] for core in cores if "G" in core])
    print(f"PQ: neck = {neck:.3f} rad, G/E = {opening:.3f}")


def main(folder):
    wires = read(Path(folder, "wires.ndjson"))
    print_enamels(wires)
    print_bundles(wires)
    print_pq(read(Path(folder, "core_shapes.ndjson")))


if __name__ == "__main__":
    main(*sys.argv[1:])
