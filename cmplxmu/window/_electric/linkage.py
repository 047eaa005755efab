"""How a winding's voltage is shared among its turns: as the flux that each one links.

On a core that is nearly the same for all. In air the turns at a coil's edge link far less, and that raises
its capacitance by up to a fifth.
"""

import math

import numpy as np
from scipy.special import ellipe, ellipkm1

from cmplxmu._arrays import Reals
from cmplxmu.problem import Problem
from cmplxmu.problem._internal import turn_centres
from cmplxmu.wire._internal import outer_size

# A rectangle's geometric mean distance from itself, over the sum of its sides. A disc's is nearly the same.
_MEAN_DISTANCE = 0.2235
_PAIRS_AT_ONCE = 1e6


def _linkages(rings: Reals, sources: Reals, currents: Reals) -> Reals:
    """Over mu_0, by Maxwell's formula. Each of `rings` and `sources` is x, y and its own mean distance."""
    x, y, size = rings.T[..., None]
    near = (x - sources[:, 0]) ** 2 + (y - sources[:, 1]) ** 2
    near = np.maximum(near, size * sources[:, 2])
    far = near + 4 * x * sources[:, 0]
    mutual = np.sqrt(far) * ((1 + near / far) / 2 * ellipkm1(near / far) - ellipe(1 - near / far))
    return np.asarray(mutual @ currents)


def even_linkages(problem: Problem) -> list[Reals]:
    """(turns,) for each section."""
    return [np.ones(section.turns) for section in problem.windings]


def turn_linkages(problem: Problem) -> list[Reals]:
    """(turns,) for each section, in any unit, under its own winding's current."""
    found = even_linkages(problem)
    if problem.core is not None or problem.symmetry != "axisymmetric":
        return found
    for name in problem.winding_names:
        own = {index: section for index, section in enumerate(problem.windings) if section.name == name}
        rings = {
            index: np.insert(
                turn_centres(section, None), 2, _MEAN_DISTANCE * sum(outer_size(section.wire)), axis=1
            )
            for index, section in own.items()
        }
        sources = np.concatenate(list(rings.values()))
        currents = np.concatenate([np.full(len(rings[index]), 1 / own[index].parallel) for index in own])
        for index, section in own.items():
            batches = np.array_split(
                rings[index], math.ceil(len(rings[index]) * len(sources) / _PAIRS_AT_ONCE)
            )
            of_wires = np.concatenate([_linkages(batch, sources, currents) for batch in batches])
            found[index] = of_wires.reshape(-1, section.parallel).mean(axis=1)
    return found
