"""A region of wire as a material, from the wire's size and the region's shape.

A .fem file does not say where the turns lie. Solid wire is taken to lie in layers along the region's longer
side where the shape shows that: there is room for only one or two, or the turns make full layers that are too
far apart to nest. Otherwise it lies in a hexagonal array, which favours no direction. The strands of litz are
spread so over the whole region. With J the mean current density, the region has

    E = (1/(sigma fill) + j w mu0 local) J

beside the permeability. `local` holds each strand's own field, and the cell correction of the level `block`
for a field along the layers.
"""

import math
from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import MU0, Complexes, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._formats.femm import Build, round_wire_fit, square_wire_fit
from cmplxmu.material._internal import (
    FlatArray,
    Lattice,
    WireArray,
    internal_inductance,
    layered_medium,
    turn_response,
    wire_reflections,
)
from cmplxmu.window._femm.mesh import Shape
from cmplxmu.window._options import Options
from cmplxmu.wire import FlatWire, Wire

DENSEST = {False: math.pi / math.sqrt(12), True: 1.0}
"""The largest fill, by whether the wire is square."""
_APART = 0.99  # of the densest fill, so that the wires never touch
_FEW_LAYERS = 2
_NESTED = 1.15  # the pitch over the layers' spacing in a hexagonal array; tape between layers only lowers it
_BOXY = 0.85  # a region that fills this much of its bounding box has layers along an axis
_LONGEST_CELL = 50.0  # in diameters; further apart, square wires do not feel each other
_NEARLY_STEADY = 1e-3  # d/delta at which FEMM's fit stands for its value at 0 Hz


class Strands(NamedTuple):
    """A `number` of conductors of one `size`, a diameter or a side, in a region `thickness` by `length`."""

    build: Build
    size: float
    conductivity: float
    number: int
    is_litz: bool
    thickness: float
    length: float

    @property
    def is_square(self) -> bool:
        """Whether the wire is."""
        return self.build == Build.SQUARE_WIRE

    @property
    def fill(self) -> float:
        """The metal's share of the region."""
        metal = self.size**2 * (1 if self.is_square else math.pi / 4)
        return self.number * metal / (self.thickness * self.length)

    def d_over_delta(self, frequencies: Reals) -> Reals:
        """The size in skin depths."""
        return np.asarray(self.size * np.sqrt(np.pi * frequencies * MU0 * self.conductivity))


class WireMedium(NamedTuple):
    """(F,) each: mu for a field `across` the layers and `along` them, and `local` in square metres."""

    across: Complexes
    along: Complexes
    local: Complexes
    doubts: tuple[Diagnostic, ...] = ()


def as_rectangle(shape: Shape) -> tuple[float, float, int | None]:
    """A thickness and a length with the region's area, and the axis of the length, if it lies along one."""
    box = shape.high - shape.low
    if shape.area >= _BOXY * box.real * box.imag:
        length = max(box.real, box.imag)
        return shape.area / length, length, int(box.imag >= box.real * (1 - 1e-9))
    quarter = max(shape.perimeter / 4, math.sqrt(shape.area))
    length = quarter + math.sqrt(max(quarter**2 - shape.area, 0.0))
    return shape.area / length, length, None


def _lattice(strands: Strands, cell: float) -> Lattice:
    """With the area `cell` for each conductor."""
    across = strands.thickness / math.sqrt(cell)
    # The number of layers whose cells are nearest to square.
    layers = math.ceil(math.sqrt(across**2 + 0.25) - 0.5)
    lattice = Lattice(strands.thickness / layers, cell * layers / strands.thickness)
    least = min(lattice.spacing, lattice.pitch)
    are_full = strands.number % layers == 0 and lattice.pitch <= _NESTED * lattice.spacing
    is_evident = layers <= _FEW_LAYERS or are_full
    if is_evident and not strands.is_litz and least * math.sqrt(_APART) >= strands.size:
        return lattice
    return Lattice.regular(cell, "rect" if strands.is_square else "hex")


def _lone_wire(strands: Strands, x: Reals) -> WireMedium:
    """One round wire, in the middle of a disc."""
    dipole = strands.fill * wire_reflections(x, 1)[:, 0]
    mu = (1 + dipole) / (1 - dipole)
    inductance = internal_inductance(x) - math.log(strands.fill) / (4 * np.pi) - mu / (8 * np.pi)
    return WireMedium(mu, mu, inductance * strands.thickness * strands.length)


def _plain(array: WireArray | FlatArray, lattice: Lattice, x: Reals, options: Options) -> WireMedium:
    """An endless array. A block lets the field vary across each layer, whose turns see only its mean."""
    across, along = array.permeability(x)
    correction = (1 - along) * lattice.spacing**2 / 12 * options.cell_correction
    return WireMedium(across, along, array.local_inductance(x) * lattice.area + correction)


def _array(strands: Strands, cell: float, frequencies: Reals, options: Options) -> WireMedium:
    x = strands.d_over_delta(frequencies)
    lattice = _lattice(strands, cell)
    if strands.is_square:
        pitches = (lattice.spacing, lattice.pitch)
        return _plain(FlatArray(FlatWire(strands.size, strands.size), pitches), lattice, x, options)
    array = WireArray(
        wire=Wire(strands.size, outer_diameter=strands.size),
        pitches=(lattice.pitch if lattice.staggered else lattice.spacing, lattice.pitch),
        is_bundle=False,
        packing="hex" if lattice.staggered else "rect",
        strand_packing="hex",
        model=options.model,
    )
    doubts = tuple(array.doubts(x, frequencies))
    if options.model != "exact" or not options.cell_correction:
        return _plain(array, lattice, x, options)._replace(doubts=doubts)
    turn = turn_response(array, x, 2)
    medium = layered_medium(array, turn, lattice, max(strands.thickness / lattice.spacing, 1.0), x)
    current, mixed, across_squared, _ = medium.gradient_terms().T
    own = (turn.internal + turn.own_field + medium.cell_inductance) * lattice.area
    return WireMedium(medium.mu_x, medium.mu_y, own + current - mixed + across_squared, doubts)


def our_medium(strands: Strands, frequencies: Reals, options: Options) -> WireMedium:
    """Wire that does not fit is packed as densely as can be, and then squeezed into the region."""
    if strands.number == 1 and not strands.is_square and strands.fill < 1:
        return _lone_wire(strands, strands.d_over_delta(frequencies))
    cell = strands.thickness * strands.length / strands.number
    squeeze = max(strands.fill / (_APART * DENSEST[strands.is_square]), 1.0)
    if strands.is_square:
        squeeze = min(squeeze, (_LONGEST_CELL * strands.size) ** 2 / cell)
    medium = _array(strands, cell * squeeze, frequencies, options)
    across, along = (1 / (1 + squeeze * (1 / mu - 1)) for mu in medium[:2])
    return WireMedium(across, along, medium.local / squeeze, medium.doubts)


def femm_medium(strands: Strands, frequencies: Reals) -> WireMedium:
    """The same by FEMM's own model."""
    lowest = (_NEARLY_STEADY / strands.d_over_delta(np.ones(1))[0]) ** 2
    taken = np.maximum(frequencies, lowest)
    fit = square_wire_fit if strands.is_square else round_wire_fit
    mu, resistivity = fit(strands.size, strands.conductivity, strands.fill, taken)
    local = (resistivity - 1 / (strands.conductivity * strands.fill)) / (2j * np.pi * taken * MU0)
    mu, local = (np.where(frequencies < lowest, each.real, each) for each in (mu, local))
    return WireMedium(mu, mu, local)
