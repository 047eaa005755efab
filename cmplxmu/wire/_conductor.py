"""The metal of a wire."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import MU0, Reals, as_frequencies
from cmplxmu._errors import raise_faults
from cmplxmu._inputs import from_text, set_fields, take_quantities
from cmplxmu._limits import CONDUCTIVITY_S_PER_M
from cmplxmu._validation import choice_faults, kind_faults, range_faults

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
    """A non-magnetic metal of `conductivity` in S/m. The default is copper at 20 C.

    >>> cm.Conductor("35 MS/m").conductivity
    35000000.0
    """

    conductivity: float = _METALS["copper"][0]

    # Set by `named`, and no field: equal conductivities are equal conductors.
    _made_of: ClassVar[tuple[str, float] | None] = None

    def __post_init__(self) -> None:
        take_quantities(self, conductivity="S/m")
        raise_faults(range_faults("conductivity", self.conductivity, CONDUCTIVITY_S_PER_M, "S/m"))

    @classmethod
    def named(cls, name: str = "copper", temperature: float | str = 20.0) -> Self:
        """Copper, aluminium or silver at `temperature` in degrees Celsius.

        >>> round(cm.Conductor.named("copper", 100).conductivity / 1e6, 1)
        44.1
        """
        key = str(name).strip().lower()
        key = _ALIASES.get(key, key)
        celsius = from_text("temperature", temperature, "C")
        too_extreme = range_faults("temperature", celsius, _LINEAR_RANGE_C, "C")
        raise_faults(
            choice_faults("conductor", key, _METALS)
            + [replace(fault, text=f"{fault}, or give the conductivity itself") for fault in too_extreme]
        )
        conductivity, coefficient = _METALS[key]
        conductor = cls(conductivity / (1 + coefficient * (celsius - 20.0)))
        set_fields(conductor, _made_of=(key, float(celsius)))
        return conductor

    def skin_depth(self, frequencies: ArrayLike) -> Reals:
        """The skin depth in metres at `frequencies` in hertz; infinite at 0 Hz.

        >>> print(cm.Conductor().skin_depth(1e5).round(6))
        0.000209
        """
        with np.errstate(divide="ignore"):
            return 1 / np.sqrt(np.pi * MU0 * self.conductivity * as_frequencies(frequencies))


def metal_and_temperature(conductor: Conductor) -> tuple[str, float] | None:
    """What a conductor was named as; None if only its conductivity is known."""
    return conductor._made_of or (("copper", 20.0) if conductor == Conductor() else None)


def as_conductor(conductor: object) -> Conductor:
    """A conductor, from itself or from the name of its metal."""
    if isinstance(conductor, str):
        return Conductor.named(conductor)
    raise_faults(kind_faults("conductor", conductor, Conductor))
    return cast(Conductor, conductor)
