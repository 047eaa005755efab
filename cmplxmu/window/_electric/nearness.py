"""Whether a band comes near the first resonance. It needs no field, so that a solve stays quick.

Across L and R, a capacitance makes a meter read R/(1 - (f/f0)^2)^2.
"""

from collections.abc import Iterator

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import si
from cmplxmu.problem import Capacitance
from cmplxmu.problem._internal import is_measured
from cmplxmu.window._electric.estimate import estimate_network
from cmplxmu.window._electric.network import measured_winding, one_capacitor
from cmplxmu.window._electric.scope import unknown_because
from cmplxmu.window._results import Result

_NOTICED = 0.1  # the rise of R that is warned of
_REACHED = 0.5  # of (f/f0)^2, beyond which that rise is no useful figure


def _nearness(result: Result, given: Capacitance) -> Reals:
    """(F, W): (f/f0)^2 of each winding with the others open, or 0 where that is not known."""
    problem = result.problem
    frequencies = result.frequencies[:, None]
    if given.resonance is not None:
        is_known = np.arange(len(result.windings)) == measured_winding(problem, given)
        return np.asarray(is_known * (frequencies / given.resonance) ** 2)
    if given.measured is not None:
        network = one_capacitor(problem, given, given.measured)
    elif unknown_because(problem):
        return np.zeros((len(frequencies), len(result.windings)))
    else:
        network = estimate_network(problem, given)
    effective = network.effective(result.inductance[frequencies.argmax()])
    return np.asarray(
        (2 * np.pi * frequencies) ** 2 * result.inductance.diagonal(axis1=1, axis2=2) * effective
    )


def resonance_doubts(result: Result) -> Iterator[Diagnostic]:
    """For the winding that comes nearest."""
    given = result.problem.capacitance or Capacitance()
    of_all = _nearness(result, given)
    # Coupled windings share a resonance, and then the first is named.
    winding = int((of_all.max(axis=0) >= 0.9 * of_all.max()).argmax())
    nearness = of_all[:, winding]
    is_near = nearness > 1 - (1 + _NOTICED) ** -0.5
    if not is_near.any():
        return
    frequencies = result.frequencies[is_near]
    nearness = nearness[is_near]
    closest = abs(np.log(nearness)).argmin()
    resonance = frequencies[closest] / np.sqrt(nearness[closest])
    where = f"at {si(resonance, 'Hz', 3)}" if is_measured(given) else f"at roughly {si(resonance, 'Hz', 2)}"
    others = ", with the others open," if len(result.windings) > 1 else ""
    top = nearness.argmax()
    if nearness[top] < _REACHED:
        rise = (1 - nearness[top]) ** -2 - 1
        effect = (
            f"at {si(frequencies[top], 'Hz', 3)} a meter would read an R about {rise:.0%} higher than is "
            "shown"
        )
    else:
        effect = f"from {si(frequencies.min(), 'Hz', 3)} on a meter would not read the R and L that are shown"
    text = (
        f"winding {result.windings[winding]!r}{others} resonates with the part's capacitance {where}, "
        f"so {effect}; "
        "solve --capacitance gives the impedance at the terminals"
    )
    yield Diagnostic("near-resonance", text, "frequencies", float(frequencies.min()))
