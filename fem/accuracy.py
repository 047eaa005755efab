"""The errors of the levels on the stored cases, and against `strands` on seeded random designs.

python -m fem.accuracy [DESIGNS [FIRST_SEED [multipoles | meshed]]]
"""

import json
import sys
import warnings
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import cmplxmu as cm
from cmplxmu.window._options import Options
from cmplxmu.window._results import options_of
from cmplxmu.window._solve import solve_quietly, solve_unchecked
from fem.designs import random_design

RUNS = {
    "turns": {"level": "turns"},
    "block": {"level": "block"},
    "block, uncorrected": {"level": "block", "cell_correction": False},
    "turns, Nan-Sullivan": {"level": "turns", "model": "nan-sullivan"},
    "block, Nan-Sullivan": {"level": "block", "model": "nan-sullivan"},
}
LITZ, SOLID, DISCS = "turns, litz", "turns, solid wire", "turns, litz as discs alone"
FROM_STRANDS = "turns, litz that took its strands"
# The bounds on R and on L that hold wherever there is no warning.
BOUNDS = {SOLID: (0.01, 0.003), LITZ: (0.01, 0.003), "turns": (0.01, 0.003), "block": (0.025, 0.006)}
AIM = 0.005
# Both references turn the bundles through other angles than `turns` does. Meshed, it is 20 times as slow.
REFERENCES = {
    "multipoles": Options("strands", average_rotations=True, rotations=37, refinement=1.3),
    "meshed": Options("strands", average_rotations=True, rotations=37, free_strands=False),
}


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


def measure(seed, runs=RUNS, most_strands=600, reference="multipoles"):
    """For each row of the table that this design is in: its worst errors in R and L, and if it warned."""
    problem = random_design(seed, most_strands)
    truth = solve_unchecked(problem, REFERENCES[reference])
    has_litz = any(section.wire.is_litz for section in problem.windings)
    rows = {}
    for name, options in runs.items():
        try:
            result = solve_quietly(problem, Options(**options))
        except cm.InputError:  # the published fit has no meaning at this spacing
            continue
        rows[name] = (*errors(result, truth).max(axis=1), bool(result.warnings))
        if name == "turns" and options_of(result).from_strands:
            rows[FROM_STRANDS] = rows[name]
    rows[LITZ if has_litz else SOLID] = rows["turns"]
    if has_litz:
        rows[DISCS] = (*errors(solve_unchecked(problem, Options()), truth).max(axis=1), False)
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


def main(designs=300, first_seed=50_000, reference="multipoles"):
    designs, first_seed = int(designs), int(first_seed)
    print_cases()
    table, broken = defaultdict(list), []
    for seed in range(first_seed, first_seed + designs):
        print(f"design {seed - first_seed + 1} of {designs}", file=sys.stderr)
        for name, (*found, warned) in measure(seed, reference=reference).items():
            table[name].append((*found, warned))
            if name in BOUNDS and not warned and (np.array(found) > BOUNDS[name]).any():
                broken.append(f"seed {seed}, {name}: R {found[0]:.2%}, L {found[1]:.2%}, with no warning")
    print("| Level | No warning | Worst R | Worst L | All designs | Worst R | Worst L | Median R |")
    print("|---" * 8 + "|")
    for name in filter(table.get, dict.fromkeys([*BOUNDS, FROM_STRANDS, DISCS, *RUNS])):
        rows, cells = np.array(table[name]), [name]
        for chosen in (rows[rows[:, 2] == 0], rows):
            cells += [len(chosen), *(f"{worst:.2%}" for worst in chosen[:, :2].max(axis=0, initial=0.0))]
        print("|", " | ".join(map(str, [*cells, f"{np.median(rows[:, 0]):.2%}"])), "|")
    turns = np.array(table["turns"])
    is_quiet = turns[:, 2] == 0
    print(
        f"turns: {(is_quiet & (turns[:, 0] <= AIM)).sum()} within {AIM:.1%} with no warning; "
        f"{(~is_quiet).sum()} warn"
    )
    print("\n".join(broken), end="\n" * bool(broken))
    return int(bool(broken))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
