"""The 1-D models of foil and solid wire. Equation numbers are those of Arruti et al. 2024.

The field runs along the layers and is zero on one side of the winding. Arguments broadcast. Counts need
not be whole: half a layer lies between equal and opposite fields, as the middle of an interleaved winding.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Reals
from cmplxmu.analytic._factors import (
    DEPTHS,
    bounded,
    foil_energy,
    foil_impedance,
    foil_permeability,
    foil_proximity,
    foil_skin,
    proximity_G,
    skin_S,
)

SQUARE_SIDE = math.sqrt(math.pi / 4)  # of the square with a round wire's area, in diameters
LAYERS = (0.5, 1e9)
POROSITY = (0.0, 1.0)


def dowell(penetration: ArrayLike, layers: ArrayLike) -> Reals:
    """Dowell's R_ac/R_dc of a whole winding, (2).

    Args:
        penetration: the conductor's thickness in skin depths, times the root of the porosity. Round wire
            counts as a square of side sqrt(pi/4) d.
        layers: from zero field to the peak.

    >>> print(cm.analytic.dowell([0, 1, 3], layers=3).round(2))
    [ 1.    1.94 20.42]
    """
    depths = bounded("penetration", penetration, DEPTHS)
    count = bounded("layers", layers, LAYERS)
    return foil_impedance(depths).real + 2 / 3 * (count**2 - 1) * foil_proximity(depths)


def dowell_layer(penetration: ArrayLike, layer: ArrayLike) -> Reals:
    """Dowell's R_ac/R_dc of one `layer`, counted from 1 at zero field, (8). `penetration` is as in `dowell`.

    >>> print(cm.analytic.dowell_layer(1, layer=[1, 2, 3]).round(2))
    [1.09 1.73 3.01]
    """
    return ferreira_square_layer(penetration, layer, 1.0)


def dowell_leakage_ratio(penetration: ArrayLike, layers: ArrayLike) -> Reals:
    """Dowell's leakage inductance within the copper of a winding, over its value at 0 Hz.

    That value is mu0 N^2 l m h/(3 b), for N turns of length l in m layers of thickness h and breadth b.
    The spaces between layers add a part that does not change with frequency; `dowell_leakage` sums both.

    >>> print(cm.analytic.dowell_leakage_ratio([0, 1, 3], layers=3).round(3))
    [1.    0.969 0.387]
    """
    depths = bounded("penetration", penetration, DEPTHS)
    count = bounded("layers", layers, LAYERS)
    return (foil_energy(depths) + (count**2 - 1) * foil_permeability(depths).real) / count**2


def _field_squared(layer: ArrayLike, porosity: ArrayLike) -> Reals:
    return (bounded("porosity", porosity, POROSITY) * (2 * bounded("layer", layer, LAYERS) - 1)) ** 2


def ferreira_square_layer(penetration: ArrayLike, layer: ArrayLike, porosity: ArrayLike) -> Reals:
    """Ferreira's R_ac/R_dc of one layer of square wire, (16).

    Args:
        penetration: the wire's side in skin depths, with no porosity in it.
        layer: counted from 1 at zero field.
        porosity: the copper's share of the breadth.

    >>> print(cm.analytic.ferreira_square_layer(2, layer=[1, 2, 3], porosity=0.8).round(2))
    [ 1.61  5.76 14.08]
    """
    depths = bounded("penetration", penetration, DEPTHS)
    return foil_skin(depths) + _field_squared(layer, porosity) / 2 * foil_proximity(depths)


def ferreira_round_layer(x: ArrayLike, layer: ArrayLike, porosity: ArrayLike) -> Reals:
    """Ferreira's R_ac/R_dc of one layer of round wire, (17). A porosity of 1 gives (9).

    Args:
        x: d/delta.
        layer: counted from 1 at zero field.
        porosity: as `layer_porosity` gives it.

    >>> print(cm.analytic.ferreira_round_layer(2, layer=[1, 2, 3], porosity=0.8).round(2))
    [ 1.47  5.08 12.3 ]
    """
    return skin_S(x) + np.pi * _field_squared(layer, porosity) * proximity_G(x)


def layer_porosity(
    diameter: ArrayLike, turns_per_layer: ArrayLike, breadth: ArrayLike, strands: ArrayLike = 1
) -> Reals:
    """The copper's share of a layer's `breadth`, which is the window's height: (6) and (18).

    Each strand counts as a square of the same area, and a bundle as a square of them. So litz bundles that
    touch have a porosity of sqrt(pi/4 fill), not pi/4. `diameter` is the strand's, in the unit of `breadth`.

    >>> print(cm.analytic.layer_porosity(0.1e-3, turns_per_layer=10, breadth=18e-3, strands=200).round(4))
    0.6963
    """
    lengths = (1e-9, 1e9)
    counts = (1.0, 1e9)
    side = SQUARE_SIDE * bounded("diameter", diameter, lengths) * np.sqrt(bounded("strands", strands, counts))
    return side * bounded("turns_per_layer", turns_per_layer, counts) / bounded("breadth", breadth, lengths)
