"""A wire and its spacing as one material."""

import math
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import MU0, Complexes, Integers, Reals, as_frequencies
from cmplxmu._errors import InputError, choice_faults, raise_faults, range_faults, warn
from cmplxmu._format import mm
from cmplxmu._limits import LENGTH_M
from cmplxmu.material._cylinder import internal_inductance, wire_reflections
from cmplxmu.material._lattice import Lattice, array_permeability
from cmplxmu.material._nan_sullivan import Fit, mix_bundles
from cmplxmu.wire import Conductor, Wire
from cmplxmu.wire._wire import estimate_notes, least_pitch

Packing = Literal["rect", "hex"]
Model = Literal["exact", "nan-sullivan"]
PACKINGS = ("rect", "hex")
MODELS = ("exact", "nan-sullivan")

_HIGHEST_X = 1e7
# Below this d/delta, or with a gap of this many diameters, the most orders that are tried give 1e-6.
_SERIES_HIGHEST_X, _SERIES_LEAST_GAP = 5e3, 5e-4
_FIT_HIGHEST_X = 60.0
_LARGEST_ASPECT = 1e4


@dataclass(frozen=True, eq=False)
class Permeability:
    """The relative permeability mu' - j mu'' for a field along `x` and `y`, shaped as the frequencies."""

    x: Complexes
    y: Complexes


def spacing_faults(wire: Wire, x: float, y: float, packing: str) -> list[str]:
    """What is wrong with laying `wire` at these pitches."""
    faults = range_faults("pitch", x, LENGTH_M, "m") + range_faults("pitch", y, LENGTH_M, "m")
    if faults:
        return faults
    if max(x, y) > _LARGEST_ASPECT * min(x, y):
        return [
            f"the pitches {mm(x)} and {mm(y)} differ by more than {_LARGEST_ASPECT:g} times; check the units"
        ]
    least = least_pitch(wire)
    if min(x, y) < least * (1 - 1e-9):
        estimate = (
            " (estimated; give outer_diameter if it is less)" if wire.estimated and wire.is_litz else ""
        )
        return [
            f"turns overlap by {mm(least - min(x, y))}: the pitch is {mm(min(x, y))} and the wire is "
            f"{mm(least)} across{estimate}; give a pitch of at least {mm(least)}"
        ]
    if packing == "hex" and 4 * x**2 - y**2 < least**2 * (1 - 1e-9):
        return [
            f"hex layers with a pitch of {mm(y)} along y sink into each other; "
            f"give a pitch in x of at least {mm(math.hypot(y, least) / 2)}"
        ]
    return []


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

    >>> wire = Wire(0.1e-3, strands=400, outer_diameter=2.7e-3)
    >>> print(Material(wire, pitch=2.8e-3).permeability(1e6).y.round(3))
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
        if not isinstance(self.wire, Wire):
            raise InputError(f"the wire is {self.wire!r}; give a Wire, such as Wire.parse('0.5 mm')")
        raise_faults(
            choice_faults("packing", self.packing, PACKINGS)
            + choice_faults("strand_packing", self.strand_packing, PACKINGS)
            + choice_faults("model", self.model, MODELS)
        )
        if self.pitch is None and self.pitch_y is not None:
            raise InputError("a pitch along y was given alone; give the pitch between layers too")
        raise_faults(spacing_faults(self.wire, *self._pitches, self.packing))
        if self.wire.is_litz and self.strand_packing == "rect" and self.wire.fill > math.pi / 4:
            raise InputError(
                f"a copper fill of {self.wire.fill:.3f} is more than strands in rect packing reach "
                "(0.785); use hex strand packing or a larger outer diameter"
            )

    @property
    def area_per_turn(self) -> float:
        """The cross-section that one turn takes up, in square metres."""
        return math.pi * self._turn_radius**2 if self._is_bundle else self._turn_lattice.area

    @property
    def dc_resistance(self) -> float:
        """The wire's resistance at 0 Hz, in ohms per metre."""
        return 1 / (self.conductor.conductivity * self.wire.copper_area)

    def d_over_delta(self, frequencies: ArrayLike) -> Reals:
        """The strand's diameter in skin depths, at `frequencies` in hertz."""
        return self.wire.diameter / self.conductor.skin_depth(frequencies)

    def permeability(self, frequencies: ArrayLike) -> Permeability:
        """The relative permeability at `frequencies` in hertz. It holds the proximity effect."""
        x = self._checked(frequencies)
        along_x, along_y = self._permeability(x.ravel())
        return Permeability(along_x.reshape(x.shape), along_y.reshape(x.shape))

    def impedance(self, frequencies: ArrayLike) -> Complexes:
        """The series impedance that the permeability leaves out, in ohms per metre of wire.

        It holds the dc and skin loss, the loss of a bundle in its own field, and the local inductance.
        """
        values = as_frequencies(frequencies)
        local = self._local_inductance(self._checked(values).ravel()).reshape(values.shape)
        return self.dc_resistance + 2j * np.pi * values * MU0 * local

    def inductance(self, frequencies: ArrayLike) -> Reals:
        """Im(impedance)/w in henries per metre of wire, which is finite at 0 Hz."""
        x = self._checked(frequencies)
        return MU0 * self._local_inductance(x.ravel()).real.reshape(x.shape)

    # What follows serves the rest of the package. It takes X = d/delta as a flat array, and never warns.

    @property
    def _is_bundle(self) -> bool:
        return self.wire.is_litz and self.pitch is None

    @property
    def _pitches(self) -> tuple[float, float]:
        x = self.wire.outer_diameter if self.pitch is None else self.pitch
        return x, x if self.pitch_y is None else self.pitch_y

    @property
    def _turn_radius(self) -> float:
        return self.wire.bundle_diameter / 2

    @property
    def _turn_lattice(self) -> Lattice:
        return Lattice.from_pitches(*self._pitches, self.packing)

    @property
    def _strand_lattice(self) -> Lattice:
        if not self.wire.is_litz:
            return self._turn_lattice
        return Lattice.regular(math.pi * self._turn_radius**2 / self.wire.strands, self.strand_packing)

    def _checked(self, frequencies: ArrayLike) -> Reals:
        x = np.asarray(self.d_over_delta(frequencies))
        if x.max(initial=0.0) > _HIGHEST_X:
            raise InputError(
                f"the wire is {x.max():.3g} skin depths across and the limit is {_HIGHEST_X:g}; "
                "check the units of the frequency and the diameter"
            )
        for note in estimate_notes(self.wire, sets_pitch=self.pitch is None) + self._model_notes(x.ravel()):
            warn(note)
        return x

    def _fits(self) -> tuple[Fit, Fit]:
        """The published fit for the strands, in a field along x and along y."""
        lattice, diameter = self._strand_lattice, self.wire.diameter
        gap_x, gap_y = (max(step / diameter - 1, 0.0) for step in (lattice.spacing, lattice.pitch))
        if not lattice.staggered:
            return Fit.rectangular(gap_x, gap_y), Fit.rectangular(gap_y, gap_x)
        if not lattice.is_isotropic:
            raise InputError(
                "the Nan-Sullivan fit knows hex packing with one pitch only; use the exact model"
            )
        return Fit.hexagonal(gap_y), Fit.hexagonal(gap_y)

    @property
    def _mixing_ratio(self) -> float:
        """r_s of the published mixing rule: the bundle's share of the largest regular cell."""
        regular_area = min(self._pitches) ** 2 * (math.sqrt(0.75) if self.packing == "hex" else 1.0)
        return math.pi * self._turn_radius**2 / regular_area

    def _series_notes(self, x: Reals) -> list[str]:
        lattice = self._strand_lattice
        across = math.hypot(lattice.spacing, lattice.pitch / 2 * lattice.staggered)
        gap = min(across, lattice.pitch, 2 * lattice.spacing) / self.wire.diameter - 1
        if x.max(initial=0.0) <= _SERIES_HIGHEST_X or gap >= _SERIES_LEAST_GAP:
            return []
        return [
            f"the multipole series does not converge above d/delta = {_SERIES_HIGHEST_X:g} for conductors "
            "that touch; allow for the enamel in the pitch"
        ]

    def _model_notes(self, x: Reals) -> list[str]:
        if self.model == "exact":
            return self._series_notes(x)
        notes = [fit.notes[0] for fit in self._fits()[::-1] if fit.notes][:1]
        if x.max(initial=0.0) > _FIT_HIGHEST_X * (1 + 1e-6):
            notes.append(
                f"the Nan-Sullivan fit is outside its range at d/delta = {x.max():.4g} "
                f"(it holds to {_FIT_HIGHEST_X:g}); use the exact model"
            )
        mixes = self.wire.is_litz and not self._is_bundle
        if mixes and self._mixing_ratio > 0.55 and self._strand_permeability(x)[1].real.min(initial=1) < 0.5:
            notes.append(
                "the Nan-Sullivan rule for mixing bundles can be off by 12% where they fill "
                f"{self._mixing_ratio:.2f} of their cells and their mu' is under 0.5; use the exact model"
            )
        return notes

    def _strand_permeability(self, x: Reals) -> tuple[Complexes, Complexes]:
        """Of the array of strands: the bundle of a litz wire, or the winding of a solid one."""
        if self.model == "nan-sullivan":
            along_x, along_y = self._fits()
            return along_x.permeability(x), along_y.permeability(x)

        def reflections(points: Integers, count: int) -> Complexes:
            return wire_reflections(x[points], 2 * count - 1)[:, ::2]

        return array_permeability(self._strand_lattice, self.wire.diameter / 2, reflections, x)

    def _permeability(self, x: Reals) -> tuple[Complexes, Complexes]:
        strands = self._strand_permeability(x)
        return self._mix_bundles(strands[1]) if self.wire.is_litz and not self._is_bundle else strands

    def _mix_bundles(self, mu: Complexes) -> tuple[Complexes, Complexes]:
        """Of the winding, from the permeability of its bundles."""
        lattice = self._turn_lattice
        if self.model == "nan-sullivan":
            stretch = lattice.area * self._mixing_ratio / (math.pi * self._turn_radius**2)
            x, y = self._pitches
            return mix_bundles(mu, self._mixing_ratio, stretch if x >= y else 1 / stretch)

        def reflections(points: Integers, count: int) -> Complexes:
            return np.repeat(((mu - 1) / (mu + 1))[points, None], count, axis=1)

        return array_permeability(lattice, self._turn_radius, reflections, np.abs(mu - 1))

    def _local_inductance(self, x: Reals) -> Complexes:
        """l such that the series impedance is R_dc + j w mu0 l."""
        strand = internal_inductance(x) + self._strand_lattice.cell_inductance(self.wire.diameter / 2)
        local = strand / self.wire.strands
        if self.wire.is_litz and not self._is_bundle:
            own_field = self._strand_permeability(x)[1] / (8 * np.pi)
            return local + own_field + self._turn_lattice.cell_inductance(self._turn_radius)
        return local
