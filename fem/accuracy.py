"""The errors of the levels on the stored cases, and against `strands` on seeded random designs.

python -m fem.accuracy [DESIGNS [FIRST_SEED]]
"""

import json
import sys
import warnings
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import cmplxmu as cm
from fem.designs import D_OVER_DELTA, random_design

RUNS = {
    "turns": {"level": "turns"},
    "block": {"level": "block"},
    "block, uncorrected": {"level": "block", "cell_correction": False},
    "turns, Nan-Sullivan": {"level": "turns", "model": "nan-sullivan"},
    "block, Nan-Sullivan": {"level": "block", "model": "nan-sullivan"},
}
THIN_LITZ, SOLID = "turns, litz to d/delta = 2", "turns, solid wire"
# The bounds on R and on L that hold wherever there is no warning.
BOUNDS = {THIN_LITZ: (0.005, 0.003), SOLID: (0.01, 0.003), "turns": (0.01, 0.003), "block": (0.025, 0.006)}


def quiet_solve(problem, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cm.CmplxmuWarning)
        return cm.solve(problem, **options)


def observables(result):
    """R and L (F, cases): of each winding alone, and of each with another shorted."""
    pairs = [(a, b) for a in result.windings for b in result.windings if a != b]
    resistance = [
        *result.resistance.diagonal(axis1=1, axis2=2).T,
        *(result.short_circuit(*p).real for p in pairs),
    ]
    inductance = [*result.inductance.diagonal(axis1=1, axis2=2).T, *(result.leakage(*p) for p in pairs)]
    return np.array(resistance).T, np.array(inductance).T


def errors(result, reference):
    """The worst relative error in R and in L (2, F), at the frequencies that the reference begins with."""
    pairs = zip(observables(result), observables(reference), strict=True)
    return np.array([abs(ours / theirs[: len(ours)] - 1).max(axis=1) for ours, theirs in pairs])


def measure(seed, runs=RUNS, most_strands=600):
    """For each row of the table that this design is in: its worst errors in R and L, and if it warned."""
    problem = random_design(seed, most_strands)
    reference, rows = quiet_solve(problem, level="strands"), {}
    for name, options in runs.items():
        try:
            result = quiet_solve(problem, **options)
        except cm.InputError:  # the published fit has no meaning at this spacing
            continue
        rows[name] = (*errors(result, reference).max(axis=1), bool(result.warnings))
    if all(section.wire.is_litz for section in problem.windings):
        thin = sum(x <= 2 for x in D_OVER_DELTA)
        result = quiet_solve(replace(problem, frequencies=problem.frequencies[:thin]))
        rows[THIN_LITZ] = (*errors(result, reference).max(axis=1), bool(result.warnings))
    if not any(section.wire.is_litz for section in problem.windings):
        rows[SOLID] = rows["turns"]
    return rows


def print_cases():
    """Each level against the stored results in cases/."""
    print("| Case | `strands` R, L | `turns` R, L | `block` R, L |\n" + "|---" * 4 + "|")
    for path in sorted((Path(__file__).parent / "cases").glob("*.toml")):
        stored, cells = json.loads(path.with_suffix(".expected.json").read_text()), []
        for level in ("strands", "turns", "block"):
            result = quiet_solve(cm.Problem.load(path), level=level)
            resistance, inductance = np.array(stored["resistance_ohm"]), np.array(stored["inductance_h"])
            found = errors(result, replace(result, resistance=resistance, inductance=inductance))
            cells.append(", ".join(f"{worst:.2%}" for worst in found.max(axis=1)))
        print("|", " | ".join([path.stem, *cells]), "|")
    print()


def main(designs=120, first_seed=1000):
    print_cases()
    table, broken = defaultdict(list), []
    for seed in range(first_seed, first_seed + designs):
        print(f"design {seed - first_seed + 1} of {designs}", file=sys.stderr)
        for name, (*found, warned) in measure(seed).items():
            table[name].append((*found, warned))
            if name in BOUNDS and not warned and (np.array(found) > BOUNDS[name]).any():
                broken.append(f"seed {seed}, {name}: R {found[0]:.2%}, L {found[1]:.2%}, with no warning")
    print("| Level | No warning | Worst R | Worst L | All designs | Worst R | Worst L | Median R |")
    print("|---" * 8 + "|")
    for name in filter(table.get, dict.fromkeys([*BOUNDS, *RUNS])):
        rows, cells = np.array(table[name]), [name]
        for chosen in (rows[rows[:, 2] == 0], rows):
            cells += [len(chosen), *(f"{worst:.2%}" for worst in chosen[:, :2].max(axis=0, initial=0.0))]
        print("|", " | ".join(map(str, [*cells, f"{np.median(rows[:, 0]):.2%}"])), "|")
    print("\n".join(broken), end="\n" * bool(broken))
    return int(bool(broken))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
