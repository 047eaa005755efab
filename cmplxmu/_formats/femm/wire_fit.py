"""FEMM's own model of a region of wire, with which we say what FEMM would give.

It is D. Meeker's fit to a hexagonal array (J. Comput. Appl. Math. 236, 2012), with the coefficients that
FEMM 4.2 uses; square wire is an equivalent foil. Each function gives the relative permeability and the
resistivity E/J, at frequencies above 0 Hz.
"""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval

from cmplxmu._arrays import MU0, Array, Complexes, Reals

_PROXIMITY = (0.7756067409818643, 0.6873854335408803, 0.06841584481674128, -0.07143732702512284)
_SKIN = (0.8824642871525136, -0.008605512994838827, 0.7223208744682307, -0.2157183942377177)
# At a fill of 1, in radii: the circle with a cell's inductance, and the distance between layers.
_CELL_RADIUS = 1.5299240194394943
_LAYER_SPACING = 1.6494541661869013


def _tanh_ratio(squares: Array) -> Complexes:
    roots = np.sqrt(squares)
    return np.asarray(np.tanh(roots) / roots)


def round_wire_fit(
    diameter: float, conductivity: float, fill: float, frequencies: Reals
) -> tuple[Complexes, Complexes]:
    """Of round strands that take up the share `fill` of their region."""
    reactance = 2j * np.pi * frequencies * MU0
    reduced = reactance * conductivity * diameter**2 / 8
    proximity = polyval(fill, _PROXIMITY)
    mu = 1 + 1.5 * fill / proximity * (_tanh_ratio(proximity * reduced) - 1)
    skin = polyval(fill, _SKIN)
    outside = math.log(_CELL_RADIUS / math.sqrt(fill)) - skin / 3
    of_cell = (outside * reduced + 1 / _tanh_ratio(skin * reduced)) / (conductivity * fill)
    return mu, of_cell - reactance * mu * (_LAYER_SPACING * diameter / 2) ** 2 / (12 * fill)


def square_wire_fit(
    side: float, conductivity: float, fill: float, frequencies: Reals
) -> tuple[Complexes, Complexes]:
    """Of square wire that takes up the share `fill` of its region."""
    reactance = 2j * np.pi * frequencies * MU0
    share = math.sqrt(fill)
    of_foil = _tanh_ratio(reactance * conductivity * share * side**2 / 4)
    mu = 1 + share * (of_foil - 1)
    between = reactance * side**2 / fill * ((1 - share) / 4 - mu / 12)
    return mu, 1 / (conductivity * fill * of_foil) + between
