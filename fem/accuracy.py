"""The errors of the fast levels against `strands` on seeded random designs.

python -m fem.accuracy [DESIGNS [FIRST_SEED]]
"""

import sys
import warnings
from collections import defaultdict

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
# The promised bounds on R and on L.
BOUNDS = {"turns, litz to d/delta = 2": (0.005, 0.003), "turns": (0.01, 0.003), "block": (0.025, 0.006)}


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
    """The worst relative error in R and in L at each frequency, with shape (2, F)."""
    pairs = zip(observables(result), observables(reference), strict=True)
    return np.array([abs(ours / theirs - 1).max(axis=1) for ours, theirs in pairs])


def measure(seed, runs=RUNS, most_strands=1500):
    """For each row of the table that this design belongs to, its worst errors in R and in L."""
    problem = random_design(seed, most_strands)
    reference, rows = quiet_solve(problem, level="strands"), {}
    for name, options in runs.items():
        try:
            result = quiet_solve(problem, **options)
        except cm.InputError:  # the published fit has no meaning at this spacing
            continue
        found = errors(result, reference)
        rows[name + (", with a warning" if result.warnings and name != "block, uncorrected" else "")] = (
            found.max(axis=1)
        )
        if name == "turns" and all(section.wire.is_litz for section in problem.windings):
            rows["turns, litz to d/delta = 2"] = found[:, np.array(D_OVER_DELTA) <= 2].max(axis=1)
    return rows


def main(designs=60, first_seed=0):
    table = defaultdict(list)
    for seed in range(first_seed, first_seed + designs):
        rows = measure(seed)
        print(
            f"seed {seed}:",
            *(f"{name} {100 * r:.2f}% {100 * i:.2f}%;" for name, (r, i) in list(rows.items())[:3]),
            file=sys.stderr,
        )
        for name, found in rows.items():
            table[name].append(found)
    print("| Level | Designs | Worst R | Median R | Worst L or leakage |\n|---|---|---|---|---|")
    for name, found in sorted(table.items()):
        worst, median = 100 * np.max(found, axis=0), 100 * np.median(found, axis=0)
        print(f"| {name} | {len(found)} | {worst[0]:.2f}% | {median[0]:.2f}% | {worst[1]:.2f}% |")
    return int(any((np.array(table[name]) > bounds).any() for name, bounds in BOUNDS.items() if table[name]))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
