"""The measured errors of the fast levels on seeded designs, to which fem/fit_estimates.py fits.

Measuring takes a second or more for each design, so its errors are kept in a folder, and used again.
"""

from pathlib import Path

import numpy as np

from cmplxmu.window._options import Options
from cmplxmu.window._solve import solve_unchecked
from fem.accuracy import observables
from fem.designs import few_turn_design, random_design

DISCS = (Options(from_strands=False), Options(from_strands=True))
# A family's design number n, and the options that are measured and those of their reference.
# fem/accuracy.py uses other seeds.
FAMILIES = {
    "litz": (lambda n: random_design(20_001 + 2 * n, 600), *DISCS),
    "few-turns": (few_turn_design, *DISCS),
    "many-strands": (lambda n: few_turn_design(10_000 + n, counts=(60, 500)), *DISCS),
    "bent": (lambda n: few_turn_design(20_000 + 4 * n + n % 2, counts=(40, 250), legs=(0.2, 2)), *DISCS),
    "blocks": (lambda n: random_design(30_000 + n, 20_000), Options("block"), Options("turns")),
}
DESIGNS = {"litz": 150, "few-turns": 150, "many-strands": 50, "bent": 50, "blocks": 450}


def design(family, number):
    return FAMILIES[family][0](number)


def unchecked(problem, level="turns"):
    """A result without its warnings, since those need the constants that are to be fitted."""
    return solve_unchecked(problem, Options(level))


def level_errors(family, number, folder: Path):
    """(2, F, cases), the worst relative error in R and in L up to each frequency, in the `observables`."""
    path = folder / f"{family}-{number}.npy"
    if not path.exists():
        problem = design(family, number)
        ours, theirs = (
            np.array(observables(solve_unchecked(problem, each))) for each in FAMILIES[family][1:]
        )
        folder.mkdir(parents=True, exist_ok=True)
        np.save(path, abs(ours / theirs - 1))
    return np.maximum.accumulate(np.load(path), axis=1)
