"""One turn's cell as a material, and what that material misses where the field varies from cell to cell.

A plain block has the linkage density H . B. Real turns add a form of second order in the cell's size:

    g' C(f) g,   g = (dP/dx, dP/dy, dQ/dx, dQ/dy, J, P/r),   P = B_y/mu0,   Q = -B_x/mu0

where J is the mean current density, and the last entry is zero in a plane. The (6, 6) matrix C comes from the
response of a layer of turns (`LayeredMedium`). docs/theory.md derives it.
"""

from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu.material._internal import LayeredMedium, layered_medium, turn_response
from cmplxmu.window._outline import Section, with_take_up

_PX, _PY, _QX, _QY, _J, _P_OVER_R = np.eye(6)


@dataclass(frozen=True)
class Cell:
    """A turn's cell at F frequencies.

    It has the winding's mu, the turn's two series inductances with the twist's take-up, and the `correction`
    (F, 6, 6), whose bilinear form is the linkage that a unit of volume adds.
    """

    mu_x: Complexes
    mu_y: Complexes
    internal: Complexes
    own_field: Complexes
    correction: Complexes | None


def _outer(first: Complexes, second: Complexes) -> Complexes:
    return first[..., :, None] * second[..., None, :]


def _correction(medium: LayeredMedium, is_turned: bool) -> Complexes:
    mu_x, mu_y = (mu[:, None] for mu in (medium.mu_x, medium.mu_y)[:: -1 if is_turned else 1])
    # Ampere's law fixes the curl of H, so only two of its gradients come from the mesh.
    strain = (_PX / mu_y - _QY / mu_x) / 2
    across = (strain if is_turned else -strain) - _J / 2
    along = _QX / mu_x if is_turned else _PY / mu_y
    lattice = medium.lattice.turned() if is_turned else medium.lattice
    ring = lattice.bend_area(medium.turn.radius)
    current, mixed, across_squared, along_squared = medium.gradient_terms().T[..., None]
    with_current = current * _J + mixed * across + ring * (1 - 1 / mu_y) * _P_OVER_R
    return (
        _outer(_J.astype(np.complex128), with_current)
        + _outer(across_squared * across, across)
        + _outer(along_squared * along, along)
    )


def make_cell(section: Section, x: Reals, corrected: bool) -> Cell:
    """The cell of a section at X = d/delta; without the correction, the plain material."""
    array = section.array
    factor = section.length_factor
    turn = turn_response(array, x, 2)
    lattice = array.turn_lattice
    columns, rows = np.ptp(section.centres, axis=0) / (lattice.spacing, lattice.pitch) + 1
    # The correction treats the turns as long layers, so it takes them in the direction that is longer.
    is_turned = not lattice.staggered and columns * lattice.spacing > rows * lattice.pitch
    layering = (lattice.turned(), rows) if is_turned else (lattice, columns)
    if corrected and array.model == "exact":
        medium = layered_medium(array, turn, *layering, x)
        own_field = turn.own_field + medium.cell_inductance
    else:
        medium = LayeredMedium(*layering, turn, *array.permeability(x)[:: -1 if is_turned else 1])
        own_field = array.local_inductance(x) - turn.internal
    mu_x, mu_y = (medium.mu_x, medium.mu_y)[:: -1 if is_turned else 1]
    correction = _correction(medium, is_turned) if corrected else None
    return Cell(mu_x, mu_y, with_take_up(turn.internal, factor), with_take_up(own_field, factor), correction)
