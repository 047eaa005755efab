"""The winding that a litz wire is chosen for."""

from dataclasses import dataclass, field

from cmplxmu._errors import raise_faults
from cmplxmu._inputs import set_fields, take_quantities
from cmplxmu._limits import FREQUENCY_HZ, LENGTH_M, MAX_TURNS
from cmplxmu._validation import count_faults, range_faults
from cmplxmu.wire import Conductor
from cmplxmu.wire._internal import as_conductor


@dataclass(frozen=True, kw_only=True)
class LitzSpec:
    """The winding that a litz wire is wanted for, in SI units.

    Attributes:
        frequency: of a sine, or a current's `effective_frequency`.
        turns: of the whole winding.
        breadth: of the winding along the field; beside an air gap, the effective breadth.
        section_turns: with interleaving, the turns from a surface of no field to the peak field.
        turn_length: the mean length of wire in one turn. Without it, resistances are known only per metre.
        window_area: the part of the window that this winding may take. Without it, the fit is not judged.
        conductor: the metal. The model of cost is for copper.
        ac_frequency: for a current that is no sine, the effective frequency of its ac part. It serves only
            to tell whether strands are thin enough for the method.

    >>> spec = cm.design.LitzSpec(frequency="100 kHz", turns=30, breadth="20 mm")
    >>> round(spec.skin_depth, 6)
    0.000209
    """

    frequency: float
    turns: int
    breadth: float
    section_turns: float | None = None
    turn_length: float | None = None
    window_area: float | None = None
    conductor: Conductor = field(default_factory=Conductor)
    ac_frequency: float | None = None

    def __post_init__(self) -> None:
        take_quantities(self, frequency="Hz", ac_frequency="Hz", breadth="m", turn_length="m")
        set_fields(self, conductor=as_conductor(self.conductor))
        faults = range_faults("frequency", self.frequency, (1.0, FREQUENCY_HZ[1]), "Hz")
        faults += count_faults("turns", self.turns, MAX_TURNS)
        faults += range_faults("breadth", self.breadth, LENGTH_M, "m")
        optional = {
            "section_turns": ((0.5, MAX_TURNS if faults else self.turns), ""),
            "turn_length": (LENGTH_M, "m"),
            "window_area": ((LENGTH_M[0] ** 2, LENGTH_M[1] ** 2), "m^2"),
            "ac_frequency": (FREQUENCY_HZ, "Hz"),
        }
        for name, (bounds, unit) in optional.items():
            if getattr(self, name) is not None:
                faults += range_faults(name, getattr(self, name), bounds, unit)
        raise_faults(faults)

    @property
    def skin_depth(self) -> float:
        """At `frequency`."""
        return float(self.conductor.skin_depth(self.frequency))
