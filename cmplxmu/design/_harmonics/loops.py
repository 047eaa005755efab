"""A periodic flux as closed loops, each with what the iGSE needs of it (Venkatachalam and others 2002).

A loop of swing dB that takes the time t loses as much as a sine of that swing and of the frequency 1/t, times

    mean of |dB/dt|^alpha  over  the same mean for that sine

A minor loop, such as one ripple on a line current, is taken out of the loop that it rides on.
"""

import math
from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Reals

# The exponents alpha for which the integral of |dB/dt|^alpha is kept. The first gives a loop's duration.
_EXPONENTS = np.arange(0.0, 3.51, 0.25)
_NOISE = 1e-9  # of the whole swing


class Loop(NamedTuple):
    """Its `swing` from peak to peak, and the integral over time of |slope|^alpha for each exponent."""

    swing: float
    integrals: Reals

    @property
    def duration(self) -> float:
        """In the units of the steps."""
        return float(self.integrals[0])

    def over_sine(self, alpha: float) -> float:
        """Its loss, over that of a sine of its swing and duration."""
        of_cosine = np.array(
            [math.gamma((a + 1) / 2) / math.gamma(a / 2 + 1) for a in _EXPONENTS]
        ) / math.sqrt(math.pi)
        of_sine = (math.pi * self.swing / self.duration) ** _EXPONENTS * of_cosine * self.duration
        return math.exp(np.interp(alpha, _EXPONENTS, np.log(self.integrals / of_sine)))


def _runs(flux: Reals) -> list[Loop]:
    """The stretches in which it only rises or only falls, beginning at its highest value."""
    steps = np.diff(np.roll(flux, -int(flux.argmax())), append=flux.max())
    moving = np.flatnonzero(abs(steps) > _NOISE * np.ptp(flux))
    turns = moving[1:][np.diff(np.sign(steps[moving])) != 0]
    starts = np.append(0, turns)
    sizes = abs(steps)
    integrals = np.column_stack([np.add.reduceat(sizes**exponent, starts) for exponent in _EXPONENTS])
    return [
        Loop(float(swing), row) for swing, row in zip(np.add.reduceat(sizes, starts), integrals, strict=True)
    ]


def closed_loops(flux: Reals) -> list[Loop]:
    """Of one period in even steps, by rainflow counting. Time is counted in those steps."""
    if not np.ptp(flux):
        return []
    loops = []
    open_runs: list[Loop] = []
    for run in _runs(flux):
        open_runs.append(run)
        while len(open_runs) > 1 and open_runs[-1].swing >= open_runs[-2].swing * (1 - 1e-6):
            back, last = open_runs[-2:]
            del open_runs[-2:]
            share = min(back.swing / last.swing, 1.0)
            loops.append(Loop(back.swing, back.integrals + share * last.integrals))
            # The rest of the last run goes on from where the loop began.
            if open_runs:
                earlier = open_runs.pop()
                rest = (1 - share) * last.integrals
                open_runs.append(Loop(earlier.swing + (1 - share) * last.swing, earlier.integrals + rest))
    return loops
