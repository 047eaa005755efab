"""Finds, for each term of the error estimates, a design that warns because of it and a quiet neighbour.

python -m fem.witnesses FOLDER [DESIGNS]

The arguments are those of fem/fit_estimates.py. The pairs are saved in tests/window/witnesses.
A neighbour is the same design with the term's cause taken away, and is measured to be within its bounds.
"""

import contextlib
import itertools
import math
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import cmplxmu as cm
from cmplxmu.window._checks import bounds, checks
from cmplxmu.window._fitted import FACTORS
from fem.accuracy import errors, quiet_solve
from fem.fit_estimates import block_verdicts, estimate, litz_verdicts
from fem.level_errors import FAMILIES, design

FOLDER = Path(__file__).parents[1] / "tests" / "window" / "witnesses"
CODES = {"turns": "strand-layout", "block": "coarse-block"}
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
    "own_field": more_strands,
    "oval_on_others": round_bundles,
    "oval_at_gap": round_bundles,
    "few_strands_at_gap": no_gap,
    "surface_at_gap": no_gap,
    "few_strands_energy": more_strands,
    "oval_energy": round_bundles,
    "layer_ends": lower_frequency,
    "staggered_ends": lower_frequency,
    "few_layers": lower_frequency,
    "stretched_cells": close_wound,
    "cells_at_gap": no_gap,
    "sparse_cells": close_wound,
    "bent_cells": straight,
}


def candidates(folder, designs):
    """For each term: (error over its bound, family, problem) wherever that term alone tips the estimate."""
    found = {name: [] for name in FACTORS}
    for family in FAMILIES:
        for number in range(designs):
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
    _, level, reference = FAMILIES[family]
    result = quiet_solve(problem, level=level)
    if result.warnings:
        return False
    limits = (bounds.TURNS_RESISTANCE, bounds.TURNS_INDUCTANCE)
    if level == "block":
        limits = (bounds.BLOCK_RESISTANCE, bounds.BLOCK_INDUCTANCE)
    return (errors(result, quiet_solve(problem, level=reference)).max(axis=1) < limits).all()


def save_pair(name, found):
    """Of the designs with a sound neighbour, the one that most deserves its warning."""
    ranked = sorted(found, key=lambda each: -each[0])
    for cure, (error, family, problem) in itertools.product((CURES[name], lower_frequency), ranked):
        level = FAMILIES[family][1]
        if [doubt.code for doubt in quiet_solve(problem, level=level).diagnostics] != [CODES[level]]:
            continue
        with contextlib.suppress(cm.InputError):  # a cure may not fit the window
            if _is_quiet_and_right(cure(problem), family):
                problem.save(FOLDER / f"{name}.{level}.toml")
                cure(problem).save(FOLDER / f"{name}.{level}.quiet.toml")
                return f"{name}: {error:.2f} times its bound, cured by {cure.__name__}"
    return f"{name}: NO PAIR among {len(found)} designs"


def main(folder, designs=450):
    checks._MOST_CHECKED_TURNS = 0  # so that the estimate alone decides, as it does for many turns
    found = candidates(Path(folder), int(designs))
    FOLDER.mkdir(exist_ok=True)
    for stale in FOLDER.iterdir():
        stale.unlink()
    for name in FACTORS:
        print(save_pair(name, found[name]), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
