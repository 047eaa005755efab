"""The skin and proximity factors of one foil and of one round wire, on which every 1-D model rests."""

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._errors import InputError
from cmplxmu.material._internal import bessel_ratios

# The thickest wire at the highest frequency and conductivity that the package takes is 6e6 skin depths.
DEPTHS = (0.0, 1e7)


def bounded(name: str, values: ArrayLike, bounds: tuple[float, float]) -> Reals:
    """`values` as an array, refused unless all are real and within the closed bounds."""
    remedy = f"give real numbers from {bounds[0]:g} to {bounds[1]:g}"
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} is not a number or an array of numbers; {remedy}")
    outside = ~((array >= bounds[0]) & (array <= bounds[1]))
    if outside.any():
        raise InputError(f"{name} is {array[outside].flat[0]:g}; {remedy}")
    return array.astype(np.float64)


def _coth_excess(penetration: Reals) -> Complexes:
    """(z coth z - 1)/z^2 for z = (1 + j) `penetration`. It is 1/3 at 0."""
    # Lambert's continued fraction keeps the digits that the closed form cancels in a thin foil.
    squared = 2j * np.minimum(penetration, 1.0) ** 2
    fraction = np.zeros_like(squared)
    for odd in range(25, 1, -2):
        fraction = 1 / (odd + squared * fraction)
    z = (1 + 1j) * np.maximum(penetration, 1.0)
    return np.where(penetration < 1, fraction, (z / np.tanh(z) - 1) / z**2)


def foil_impedance(penetration: Reals) -> Complexes:
    """z coth z: Z/R_dc of a foil with no field on one side. Its real part is Dowell's first term."""
    return 1 + 2j * penetration**2 * _coth_excess(penetration)


def foil_permeability(penetration: Reals) -> Complexes:
    """tanh(z/2)/(z/2): the mean flux density in a foil over that of the field along it."""
    return 1 / foil_impedance(penetration / 2)


def foil_skin(penetration: Reals) -> Reals:
    """R/R_dc of a foil in its own field alone."""
    return foil_impedance(penetration / 2).real


def foil_proximity(penetration: Reals) -> Reals:
    """Re[z tanh(z/2)], Dowell's second term. It tends to a sixth of the penetration's fourth power."""
    return -(penetration**2) * foil_permeability(penetration).imag


def foil_energy(penetration: Reals) -> Reals:
    """The energy in a foil with no field on one side, over its value at 0 Hz."""
    return 3 * _coth_excess(penetration).real


def _bessel_ratio(x: Reals) -> Complexes:
    """I1(w)/(w I0(w)) for w = (1 + j) x/2."""
    return bessel_ratios(x.ravel(), 0).reshape(x.shape)


def skin_S(x: ArrayLike) -> Reals:
    """R_ac/R_dc of a round wire alone, at `x` = d/delta: (14) of Arruti et al. 2024.

    >>> print(cm.analytic.skin_S([0, 3]).round(4))
    [1.     1.0973]
    """
    return (0.5 / _bessel_ratio(bounded("x", x, DEPTHS))).real


def proximity_G(x: ArrayLike) -> Reals:
    """The proximity factor of a round wire at `x` = d/delta: (15) of Arruti et al. 2024, over pi.

    A wire with current I in a transverse field H has R_ac/R_dc = S + (pi d H/I)^2 G. G tends to x^4/64.

    >>> print(cm.analytic.proximity_G(3).round(4))
    0.808
    """
    depths = bounded("x", x, DEPTHS)
    return 0.0 - depths**2 / 2 * _bessel_ratio(depths).imag
