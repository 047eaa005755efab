"""A .fem file as data, in SI units. A place is x + jy, and a property is given by its index from 0."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from cmplxmu._text import quoted

NONE = -1
"""The index of no property."""


class Build(IntEnum):
    """What a material is made of: FEMM's LamType."""

    PLAIN = 0
    LAMINATED_ALONG_X = 1
    LAMINATED_ALONG_Y = 2
    MAGNET_WIRE = 3
    STRANDED_WIRE = 4
    LITZ_WIRE = 5
    SQUARE_WIRE = 6
    CLAD_WIRE_10 = 7
    CLAD_WIRE_15 = 8


class Condition(IntEnum):
    """What holds on a boundary: FEMM's BdryType."""

    PRESCRIBED = 0
    SMALL_SKIN_DEPTH = 1
    MIXED = 2
    DUAL_IMAGE = 3
    PERIODIC = 4
    ANTIPERIODIC = 5
    PERIODIC_AIR_GAP = 6
    ANTIPERIODIC_AIR_GAP = 7


class BlockMaterial(NamedTuple):
    """A material, and the `lines` of its entry.

    Attributes:
        mu, lags: along x and y, the relative permeability and its loss angle in degrees.
        curve: the (B, H) of a nonlinear material, and `curve_lag` its largest loss angle.
        sheet: a lamination's thickness, and `stacking` the share of the stack that is metal.
    """

    name: str
    mu: tuple[float, float]
    lags: tuple[float, float]
    curve: tuple[tuple[float, float], ...]
    curve_lag: float
    coercivity: float
    source: complex
    conductivity: float
    build: Build
    sheet: float
    stacking: float
    strands: int
    diameter: float
    lines: range

    @property
    def is_wire(self) -> bool:
        """Whether a region of it holds many conductors, which are not drawn."""
        return self.build >= Build.MAGNET_WIRE


class Boundary(NamedTuple):
    """`c0` is that of a mixed condition. A wall with a small skin depth has `mu` and `conductivity`."""

    name: str
    condition: Condition
    has_source: bool
    c0: complex
    mu: float
    conductivity: float


class PointProperty(NamedTuple):
    """A node's potential, unless it has a current."""

    name: str
    potential: complex
    current: complex


class Circuit(NamedTuple):
    """Its `current` is a peak value."""

    name: str
    current: complex
    is_series: bool


class Node(NamedTuple):
    """An end of curves."""

    place: complex
    condition: int


class Curve(NamedTuple):
    """A segment, or an arc that turns anticlockwise by `degrees`, which FEMM draws in chords of `step`."""

    first: int
    last: int
    degrees: float
    step: float
    boundary: int
    line: int


class Label(NamedTuple):
    """What fills the region round a place. A default one fills every region that has no label, too."""

    place: complex
    material: int
    circuit: int
    turns: int
    is_external: bool
    is_default: bool
    line: int


class Exterior(NamedTuple):
    """The sphere onto which open space is mapped: its centre's z and its radius; and the model's radius."""

    centre: float
    radius: float
    interior_radius: float


@dataclass(frozen=True)
class FemmModel:
    """A magnetics model. It keeps the file's `lines`, which count from 0, so that a copy can be written."""

    frequency: float
    is_axisymmetric: bool
    depth: float
    unit: float
    unit_name: str
    exterior: Exterior
    previous_solution: str
    point_properties: tuple[PointProperty, ...]
    boundaries: tuple[Boundary, ...]
    materials: tuple[BlockMaterial, ...]
    circuits: tuple[Circuit, ...]
    nodes: tuple[Node, ...]
    curves: tuple[Curve, ...]
    holes: tuple[complex, ...]
    labels: tuple[Label, ...]
    lines: tuple[str, ...] = field(compare=False)
    encoding: str = field(compare=False)

    def where(self, place: complex) -> str:
        """A place as FEMM shows it, such as `(12.5, 3) mm`."""
        x, y = (round(part / self.unit, 9) + 0.0 for part in (place.real, place.imag))
        return f"({x:.6g}, {y:.6g}) {self.unit_name}"

    def label_text(self, label: Label) -> str:
        """Such as `'Copper' at (12.5, 3) mm`."""
        return f"{quoted(self.materials[label.material].name)} at {self.where(label.place)}"

    def curve_text(self, curve: Curve) -> str:
        """Such as `the arc from (0, -5) mm to (0, 5) mm`."""
        first, last = (self.where(self.nodes[end].place) for end in (curve.first, curve.last))
        return f"the {'arc' if curve.degrees else 'segment'} from {first} to {last}"


def line_place(line: int) -> str:
    """The `place` of a diagnostic about the line with this index."""
    return f"line {line + 1}"
