"""Where the cuts cannot be trusted to correct a real core's windings.

On a core with legs the true correction lies between those of the two cuts, so their spread measures what is
not known. On a toroid the cuts miss how the leakage field of a short section meets single turns at the ring's
corners, which goes as the correction itself. fem/core_accuracy.py sets these estimates beside measured
errors, and gives the factors.
"""

from collections.abc import Iterator

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import si
from cmplxmu.problem import Problem
from cmplxmu.problem._internal import toroid_of
from cmplxmu.window._results import own_and_shorted, shorted_change

# The bounds on R and on L that docs/cores.md states.
LEG_BOUNDS = (0.015, 0.01)
RING_BOUNDS = (0.03, 0.02)
LEG_FACTOR = 0.19
RING_FACTOR = 0.35
_LEAST_MARGIN = 0.05


def error_indicator(problem: Problem, impedance: Complexes, corrections: Complexes) -> Reals:
    """(F,), for an `impedance` (F, W, W) and the `corrections` (cuts, F, W, W) that each cut alone makes."""
    shares = shorted_change(impedance, corrections).real / own_and_shorted(impedance).real
    if not toroid_of(problem):
        return np.asarray(np.ptp(shares, axis=0).max(axis=(1, 2)))
    names = problem.winding_names
    spans = [sum(section.span for section in problem.windings if section.name == name) for name in names]
    return np.asarray(abs(shares.mean(axis=0)).max(axis=(1, 2)) * max(1 - min(spans) / 360, 0.0))


def correction_doubts(problem: Problem, indicator: Reals) -> Iterator[Diagnostic]:
    """From the `error_indicator` at each frequency."""
    is_toroid = toroid_of(problem) is not None
    errors = indicator * (RING_FACTOR if is_toroid else LEG_FACTOR)
    bound = (RING_BOUNDS if is_toroid else LEG_BOUNDS)[0]
    if errors.max() > bound:
        frequency = float(np.array(problem.frequencies)[errors > bound].min())
        cause = (
            "a few thick turns cover only part of the ring"
            if is_toroid
            else "turns lie close to an outer leg's gap or to a yoke"
        )
        text = (
            f"from {si(frequency, 'Hz', 3)}, R may be more than {100 * bound:g}% off, since {cause}; "
            f"allow a margin of {max(errors.max(), _LEAST_MARGIN):.0%}"
        )
        yield Diagnostic("coarse-space", text, "winding", frequency)
