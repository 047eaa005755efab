"""A wire and its spacing as one material."""

import math
from dataclasses import KW_ONLY, dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import MU0, Complexes, Reals, as_frequencies
from cmplxmu._diagnostics import issue
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._inputs import set_fields, take_quantities
from cmplxmu._validation import choice_faults
from cmplxmu.material._array import MODELS, PACKINGS, Model, Packing, WireArray, spacing_faults
from cmplxmu.material._cylinder import lengthwise_permeability
from cmplxmu.material._turn import turn_response
from cmplxmu.wire import Conductor, Wire
from cmplxmu.wire._internal import as_conductor, as_wire, estimate_doubts

_HIGHEST_X = 1e7


@dataclass(frozen=True, eq=False)
class Permeability:
    """The relative permeability mu' - j mu'' for a field along `x` and `y`, shaped as the frequencies.

    >>> mu = cm.Material("0.5 mm", pitch="0.8 mm", pitch_y="0.6 mm").permeability("1 MHz")
    >>> print(mu.x.round(2), mu.y.round(2))
    (0.49-0.14j) (0.57-0.09j)
    """

    x: Complexes
    y: Complexes


@dataclass(frozen=True)
class Material:
    """A winding, or the inside of a litz bundle, as a material with a complex permeability.

    Layers are stacked along x and run along y. Time goes as exp(+jwt). Lengths are in metres.

    Attributes:
        wire: the wire.
        pitch: the distance between neighbouring turns. Without it, a litz wire gives the material of
            its bundle, and a solid wire lies at its outer diameter.
        pitch_y: the distance within a layer, if that differs. `pitch` is then the distance between
            neighbours in adjacent layers.
        packing: of the turns.
        strand_packing: of the strands in a bundle, at the bundle's copper fill.
        model: `exact` (Rayleigh's multipole method) or `nan-sullivan` (the fit published in 2005).
        conductor: the metal.

    >>> wire = cm.Wire(0.1e-3, strands=400, outer_diameter=2.7e-3)
    >>> print(cm.Material(wire, pitch=2.8e-3).permeability(1e6).y.round(3))
    (0.973-0.108j)
    """

    wire: Wire
    pitch: float | None = None
    _: KW_ONLY
    pitch_y: float | None = None
    packing: Packing = "rect"
    strand_packing: Packing = "hex"
    model: Model = "exact"
    conductor: Conductor = field(default_factory=Conductor)

    def __post_init__(self) -> None:
        set_fields(self, wire=as_wire(self.wire), conductor=as_conductor(self.conductor))
        take_quantities(self, pitch="m", pitch_y="m")
        raise_faults(
            choice_faults("packing", self.packing, PACKINGS)
            + choice_faults("strand_packing", self.strand_packing, PACKINGS)
            + choice_faults("model", self.model, MODELS)
        )
        if self.pitch is None and self.pitch_y is not None:
            raise InputError("a pitch along y was given alone; give the pitch between layers too")
        raise_faults(spacing_faults(self.wire, *wire_array(self).pitches, self.packing))
        if self.wire.is_litz and self.strand_packing == "rect" and self.wire.fill > math.pi / 4:
            raise InputError(
                f"a copper fill of {self.wire.fill:.3f} is more than strands in rect packing reach "
                "(0.785); use hex strand packing or a larger outer diameter"
            )

    @property
    def area_per_turn(self) -> float:
        """The cross-section that one turn takes up, in square metres."""
        array = wire_array(self)
        return math.pi * array.turn_radius**2 if array.is_bundle else array.turn_lattice.area

    @property
    def dc_resistance(self) -> float:
        """The wire's resistance at 0 Hz, in ohms per metre."""
        return 1 / (self.conductor.conductivity * self.wire.copper_area)

    def d_over_delta(self, frequencies: ArrayLike) -> Reals:
        """The strand's diameter in skin depths, at `frequencies` in hertz.

        >>> print(cm.Material("0.5 mm").d_over_delta("100 kHz").round(2))
        2.39
        """
        return self.wire.diameter / self.conductor.skin_depth(frequencies)

    def permeability(self, frequencies: ArrayLike) -> Permeability:
        """The relative permeability at `frequencies` in hertz. It holds the proximity effect.

        >>> material = cm.Material("0.5 mm", pitch="0.6 mm")
        >>> print(material.permeability([1e4, 1e6]).y.round(3))
        [0.997-0.039j 0.416-0.129j]
        """
        x = self._checked(frequencies)
        along_x, along_y = wire_array(self).permeability(x.ravel())
        return Permeability(along_x.reshape(x.shape), along_y.reshape(x.shape))

    def impedance(self, frequencies: ArrayLike) -> Complexes:
        """The series impedance that the permeability leaves out, in ohms per metre of wire.

        It holds the dc and skin loss, the loss of a bundle in its own field, and the local inductance.

        >>> material = cm.Material("0.5 mm", pitch="0.6 mm")
        >>> print(material.impedance([0, 1e6]).real.round(3))
        [0.088 0.19 ]
        """
        values = as_frequencies(frequencies)
        local = wire_array(self).local_inductance(self._checked(values).ravel()).reshape(values.shape)
        return self.dc_resistance + 2j * np.pi * values * MU0 * local

    def inductance(self, frequencies: ArrayLike) -> Reals:
        """Im(impedance)/w in henries per metre of wire, which is finite at 0 Hz.

        >>> material = cm.Material("0.5 mm", pitch="0.6 mm")
        >>> print((material.inductance([0, 1e6]) * 1e9).round(1))
        [17.5 -6.5]
        """
        x = self._checked(frequencies)
        return MU0 * wire_array(self).local_inductance(x.ravel()).real.reshape(x.shape)

    def _checked(self, frequencies: ArrayLike) -> Reals:
        x = np.asarray(self.d_over_delta(frequencies))
        if x.max(initial=0.0) > _HIGHEST_X:
            raise InputError(
                f"the wire is {x.max():.3g} skin depths across and the limit is {_HIGHEST_X:g}; "
                "check the units of the frequency and the diameter",
                code="out-of-range",
            )
        issue(estimate_doubts(self.wire, sets_pitch=self.pitch is None))
        issue(wire_array(self).doubts(x.ravel(), as_frequencies(frequencies)))
        return x


def wire_array(material: Material) -> WireArray:
    """The array that a material stands for."""
    x = material.wire.outer_diameter if material.pitch is None else material.pitch
    return WireArray(
        wire=material.wire,
        pitches=(x, x if material.pitch_y is None else material.pitch_y),
        is_bundle=material.wire.is_litz and material.pitch is None,
        packing=material.packing,
        strand_packing=material.strand_packing,
        model=material.model,
    )


def lone_resistance(material: Material, frequencies: Reals) -> Reals:
    """Ohms per metre of one straight wire by itself, with a bundle's loss in its own field."""
    turn = turn_response(wire_array(material), material.d_over_delta(frequencies), 2)
    added = -2 * np.pi * frequencies * MU0 * (turn.internal + turn.own_field).imag
    return np.asarray(material.dc_resistance + added)


def along_the_wire(material: Material, frequencies: Reals, area: float) -> Complexes:
    """The relative permeability for a field along the wire, where each turn has this `area`."""
    return lengthwise_permeability(material.d_over_delta(frequencies), material.wire.copper_area / area)
