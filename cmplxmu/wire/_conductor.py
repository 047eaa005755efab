"""The metal of a wire."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import MU0, Reals, as_frequencies
from cmplxmu._errors import raise_faults
from cmplxmu._limits import CONDUCTIVITY_S_PER_M
from cmplxmu._validation import choice_faults, range_faults

# Conductivity at 20 C in S/m, and the temperature coefficient of resistivity there in 1/K.
_METALS = {
    "copper": (5.8e7, 0.00393),
    "aluminium": (3.538e7, 0.00403),
    "silver": (6.3e7, 0.0038),
}
_ALIASES = {"cu": "copper", "al": "aluminium", "aluminum": "aluminium", "ag": "silver"}
# Resistivity is close to linear in temperature here. In a cryostat it is not.
_LINEAR_RANGE_C = (-100.0, 300.0)


@dataclass(frozen=True)
class Conductor:
    """A non-magnetic metal of `conductivity` in S/m. The default is copper at 20 C."""

    conductivity: float = _METALS["copper"][0]

    def __post_init__(self) -> None:
        raise_faults(range_faults("conductivity", self.conductivity, CONDUCTIVITY_S_PER_M, "S/m"))

    @classmethod
    def named(cls, name: str = "copper", temperature: float = 20.0) -> Self:
        """Copper, aluminium or silver at `temperature` in degrees Celsius.

        >>> round(Conductor.named("copper", 100).conductivity / 1e6, 1)
        44.1
        """
        key = str(name).strip().lower()
        key = _ALIASES.get(key, key)
        too_extreme = range_faults("temperature", temperature, _LINEAR_RANGE_C, "C")
        raise_faults(
            choice_faults("conductor", key, _METALS)
            + [replace(fault, text=f"{fault}, or give the conductivity itself") for fault in too_extreme]
        )
        conductivity, coefficient = _METALS[key]
        return cls(conductivity / (1 + coefficient * (temperature - 20.0)))

    def skin_depth(self, frequencies: ArrayLike) -> Reals:
        """The skin depth in metres at `frequencies` in hertz; infinite at 0 Hz."""
        with np.errstate(divide="ignore"):
            return 1 / np.sqrt(np.pi * MU0 * self.conductivity * as_frequencies(frequencies))
