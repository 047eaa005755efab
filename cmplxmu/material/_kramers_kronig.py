"""The real part of a permeability from its imaginary part."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Reals, as_frequencies

# The step and half-width of the rule in ln(frequency). A loss that falls as 1/sqrt(f) leaves 1e-12.
_STEP = 0.04
_REACH = 56.0


def kramers_kronig(loss: Callable[[Reals], ArrayLike], frequencies: ArrayLike, static: float = 1.0) -> Reals:
    """mu' at `frequencies` from any smooth mu''(f), by (6) of Nan and Sullivan 2005.

    Args:
        loss: mu'' for a 1-D array of frequencies in hertz, which reach 24 decades either side of those
            asked for. It must vanish at zero and at infinity.
        frequencies: in hertz, of any shape.
        static: mu' at 0 Hz.

    >>> float(cm.material.kramers_kronig(lambda f: f / (1 + f**2), 1.0).round(9))
    0.5
    """
    values = as_frequencies(frequencies)
    # Midpoints that straddle the pole take the principal value, and converge exponentially.
    offsets = np.arange(-_REACH + _STEP / 2, _REACH, _STEP)
    weights = 2 / np.pi * _STEP / np.expm1(2 * offsets)
    ratios = np.exp(offsets)
    changes = [weights @ np.asarray(loss(f * ratios), dtype=float) if f else 0.0 for f in values.flat]
    real_part: Reals = static + np.reshape(changes, values.shape)
    return real_part
