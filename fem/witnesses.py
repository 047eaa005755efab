"""Finds, for each term of the error estimates, a design that is doubted because of it and a quiet neighbour.

python -m fem.witnesses FOLDER [litz | blocks]

The arguments are those of fem/fit_estimates.py. The pairs are saved in tests/window/witnesses.
A neighbour is the same design with the term's cause taken away, and is measured to be within its bounds.
"""

import contextlib
import itertools
import math
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import cmplxmu as cm
from cmplxmu.window._checks import bounds, checks, estimates_of, needs_strands
from cmplxmu.window._fitted import FACTORS
from cmplxmu.window._options import Options
from cmplxmu.window._outline import place
from cmplxmu.window._solve import solve_unchecked
from fem.accuracy import errors, quiet_solve
from fem.fit_estimates import block_verdicts, estimate, litz_verdicts
from fem.level_errors import DESIGNS, FAMILIES, design, unchecked

FOLDER = Path(__file__).parents[1] / "tests" / "window" / "witnesses"
FULL_SHELLS = (7, 19, 37, 61, 91, 127, 169)


def _rewound(problem, change):
    return replace(problem, windings=[replace(each, **change(each)) for each in problem.windings])


def _restranded(problem, count):
    """The same copper in the same bundle, as `count(strands)` strands."""

    def change(section):
        wire = section.wire
        strands = count(wire.strands)
        diameter = wire.diameter * math.sqrt(wire.strands / strands)
        return {"wire": cm.Wire(diameter, strands, wire.outer_diameter)}

    return _rewound(problem, change)


def more_strands(problem):
    return _restranded(problem, lambda strands: 4 * strands)


def round_bundles(problem):
    return _restranded(problem, lambda strands: next(n for n in FULL_SHELLS if n >= strands))


def thinner_bundles(problem):
    def change(section):
        wire = section.wire
        return {"wire": cm.Wire(0.85 * wire.diameter, wire.strands, 0.85 * wire.outer_diameter)}

    return _rewound(problem, change)


def lower_frequency(problem):
    return replace(problem, frequencies=np.array(problem.frequencies) / 16)


def no_gap(problem):
    return replace(problem, core=replace(problem.core, gaps=()))


def close_wound(problem):
    return _rewound(problem, lambda section: {"pitch": 1.02 * section.wire.outer_diameter})


def straight(problem):
    return replace(problem, symmetry="planar", depth=0.05)


CURES = {
    "surface": more_strands,
    "crowding": thinner_bundles,
    "oval_on_others": round_bundles,
    "surface_at_gap": no_gap,
    "few_strands_energy": more_strands,
    "oval_energy": round_bundles,
    "bend": straight,
    "bend_energy": straight,
    "layer_ends": lower_frequency,
    "staggered_ends": lower_frequency,
    "few_layers": lower_frequency,
    "stretched_cells": close_wound,
    "cells_at_gap": no_gap,
    "sparse_cells": close_wound,
    "bent_cells": straight,
}


def is_doubted(problem, level):
    """Whether the estimate makes `turns` solve the strands, or makes `block` warn."""
    if level == "turns":
        placement = place(problem, Options())
        return needs_strands(placement, estimates_of(unchecked(problem), placement))
    return "coarse-block" in [doubt.code for doubt in quiet_solve(problem, level=level).diagnostics]


def candidates(folder, families):
    """For each term: (error over its bound, family, problem) wherever that term alone tips the estimate."""
    found = defaultdict(list)
    for family in families:
        for number in range(DESIGNS[family]):
            is_block = family == "blocks"
            verdicts = list(
                block_verdicts(number, folder) if is_block else litz_verdicts(family, number, folder)
            )
            problem = design(family, number)
            for point, pair in enumerate(zip(verdicts[::2], verdicts[1::2], strict=True)):
                if max(estimate(verdict, FACTORS) for verdict in pair) <= 1.02:
                    continue
                error = max(verdict.errors.max() for verdict in pair)
                cut = replace(problem, frequencies=problem.frequencies[0 if is_block else point : point + 1])
                for name in FACTORS:
                    if max(estimate(verdict, FACTORS | {name: 0.0}) for verdict in pair) < 0.98:
                        found[name].append((error, family, cut))
    return found


def _is_quiet_and_right(problem, family):
    _, options, reference = FAMILIES[family]
    if is_doubted(problem, options.level):
        return False
    limits = (bounds.DISC_RESISTANCE, bounds.TURNS_INDUCTANCE)
    if options.level == "block":
        limits = (bounds.BLOCK_RESISTANCE, bounds.BLOCK_INDUCTANCE)
    found = errors(solve_unchecked(problem, options), solve_unchecked(problem, reference))
    return (found.max(axis=1) < limits).all()


def save_pair(name, found):
    """Of the designs with a sound neighbour, the one that most deserves its doubt."""
    ranked = sorted(found, key=lambda each: -each[0])
    for cure, (error, family, problem) in itertools.product((CURES[name], lower_frequency), ranked):
        level = FAMILIES[family][1].level
        with contextlib.suppress(cm.InputError):  # a cure may not fit the window
            if is_doubted(problem, level) and _is_quiet_and_right(cure(problem), family):
                problem.save(FOLDER / f"{name}.{level}.toml")
                cure(problem).save(FOLDER / f"{name}.{level}.quiet.toml")
                return f"{name}: {error:.2f} times its bound, cured by {cure.__name__}"
    return f"{name}: NO PAIR among {len(found)} designs"


def main(folder, kind="all"):
    checks._MOST_CHECKED_TURNS = 0  # so that the estimate alone decides, as it does for many turns
    families = [family for family in FAMILIES if kind == "all" or (family == "blocks") == (kind == "blocks")]
    for level in {FAMILIES[family][1].level for family in families}:
        for stale in FOLDER.glob(f"*.{level}.*"):
            stale.unlink()
    for name, found in candidates(Path(folder), families).items():
        print(save_pair(name, found), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
