"""Array types, and the check that every list of frequencies passes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmplxmu._errors import InputError
from cmplxmu._format import si
from cmplxmu._limits import MATERIAL_FREQUENCY_HZ

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]

MU0 = 4e-7 * np.pi  # H/m


def as_frequencies(frequencies: ArrayLike, highest: float = MATERIAL_FREQUENCY_HZ[1]) -> Reals:
    """Frequencies in hertz as an array of the same shape, refused unless all are within the limits."""
    try:
        values = np.asarray(frequencies)
    except ValueError:
        values = np.asarray(None)
    if values.dtype.kind not in "iuf":
        raise InputError("frequencies must be real numbers in hertz, such as [1e4, 1e5]")
    values = values.astype(np.float64)
    outside = ~((values >= 0) & (values <= highest))
    if outside.any():
        raise InputError(
            f"a frequency is {values[outside].flat[0]:g} Hz; give one from 0 Hz to {si(highest, 'Hz')}"
        )
    return values
