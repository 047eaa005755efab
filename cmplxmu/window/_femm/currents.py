"""How each circuit's current is spread at 0 Hz, and which solid metal shares one voltage.

In a series circuit each region carries its turns times the current. The regions of a parallel circuit share
the current. Solid metal in no circuit has no voltage applied: it is a shorted turn.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from cmplxmu._arrays import Integers, Reals
from cmplxmu._errors import InputError
from cmplxmu._formats.femm import NONE
from cmplxmu._text import quoted
from cmplxmu.problem._internal import FemmGeometry
from cmplxmu.window._femm.points import Points
from cmplxmu.window._femm.regions import Region

_BALANCED = 1e-9  # of a circuit's turns


class Currents(NamedTuple):
    """At each of Q points.

    Attributes:
        drives: (Q, W), the amperes in its area for one ampere in each winding.
        conductances: (Q,), sigma area/r in solid metal, and otherwise 0.
        conductors: (Q,), the number of the solid metal within which eddy currents add up to 0; or -1.
    """

    drives: sparse.csr_array
    conductances: Reals
    conductors: Integers


def _paths(geometry: FemmGeometry, regions: Mapping[int, Region]) -> list[tuple[list[int], int, int]]:
    """The labels that share a current, their winding and their turns."""
    model = geometry.model
    paths = []
    parallel = defaultdict(list)
    for index, region in regions.items():
        circuit = region.label.circuit
        if circuit != NONE and model.circuits[circuit].is_series:
            paths.append(([index], geometry.circuits.index(circuit), region.label.turns))
        elif circuit != NONE:
            parallel[circuit].append(index)
    return paths + [(labels, geometry.circuits.index(circuit), 1) for circuit, labels in parallel.items()]


def _no_return(geometry: FemmGeometry, winding: int) -> InputError:
    return InputError(
        f"the current of the circuit {quoted(geometry.winding_names[winding])} has no way back, and no "
        "boundary lets flux go round it, so its inductance is infinite; set A = 0 or an open boundary on the "
        "outer edge, or draw its return with negative turns",
        code="missing-key",
        place="BdryProps",
    )


def spread_currents(
    geometry: FemmGeometry, regions: Mapping[int, Region], points: Points, floating: Integers
) -> Currents:
    """`floating` (Q,) numbers the parts of the mesh whose edges hold H along them at 0; others have -1."""
    conductivities = np.zeros(len(geometry.model.labels))
    for index, region in regions.items():
        conductivities[index] = 1 / region.resistivity if region.is_solid else 0.0
    conductances = conductivities[points.labels] * points.areas / points.radii

    paths = _paths(geometry, regions)
    of_labels = np.full(len(conductivities), -1)
    for number, (labels, _, _) in enumerate(paths):
        of_labels[labels] = number
    turns = np.zeros((len(paths), len(geometry.circuits)))
    for number, (_, winding, count) in enumerate(paths):
        turns[number, winding] = count
    owners = of_labels[points.labels]

    def shares() -> sparse.csr_array:
        """(Q, paths): by conductance in a path that has solid metal, and otherwise by area."""
        inside = np.flatnonzero(owners >= 0)
        own = owners[inside]
        is_solid = np.bincount(own, conductances[inside]) > 0
        weights = np.where(is_solid[own], conductances[inside], points.areas[inside])
        entries = (weights / np.bincount(own, weights)[own], (inside, own))
        return sparse.csr_array(entries, (len(owners), len(turns)))

    for part in np.unique(floating[floating >= 0]):
        # Ampere's law leaves such a part no net current, so its shorted turns together carry the rest back.
        net = ((floating == part) @ shares()) @ turns
        is_return = (floating == part) & (owners < 0) & (conductances > 0)
        is_open = abs(net) > _BALANCED * abs(turns).sum(axis=0)
        if is_return.any():
            owners[is_return] = len(turns)
            turns = np.vstack([turns, -net * is_open])
        elif is_open.any():
            raise _no_return(geometry, int(is_open.argmax()))
    drives = sparse.csr_array(shares() @ sparse.csr_array(turns))
    return Currents(drives, conductances, np.where(conductances > 0, owners, -1))
