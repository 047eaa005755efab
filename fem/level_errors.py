"""The measured errors of the fast levels on seeded designs, to which fem/fit_estimates.py fits.

Measuring takes about an hour on one core, so each design's errors are kept in a folder, and used again.
"""

from pathlib import Path

import numpy as np

from cmplxmu.window._options import Options
from cmplxmu.window._solve import solve_unchecked
from fem.accuracy import observables
from fem.designs import few_turn_design, random_design

# A family's design number n, the level that is measured, and its reference. fem/accuracy.py uses other seeds.
FAMILIES = {
    "litz": (lambda n: random_design(20_001 + 2 * n, 600), "turns", "strands"),
    "few-turns": (few_turn_design, "turns", "strands"),
    "blocks": (lambda n: random_design(30_000 + n, 20_000), "block", "turns"),
}


def design(family, number):
    return FAMILIES[family][0](number)


def unchecked(problem, level="turns"):
    """A result without its warnings, since those need the constants that are to be fitted."""
    return solve_unchecked(problem, Options(level))


def level_errors(family, number, folder: Path):
    """(2, F, cases), the size of the relative error in R and in L. The cases are those of `observables`."""
    path = folder / f"{family}-{number}.npy"
    if not path.exists():
        _, level, reference = FAMILIES[family]
        problem = design(family, number)
        ours = np.array(observables(unchecked(problem, level)))
        theirs = np.array(observables(unchecked(problem, reference)))
        folder.mkdir(parents=True, exist_ok=True)
        np.save(path, abs(ours / theirs - 1))
    return np.load(path)
