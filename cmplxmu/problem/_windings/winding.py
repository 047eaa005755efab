"""One section of a winding, and how its turns are laid."""

from collections.abc import Iterator
from dataclasses import InitVar, dataclass, fields

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._inputs import ITSELF, set_fields, take_quantities
from cmplxmu._limits import MAX_TURNS, POSITION_M
from cmplxmu._validation import choice_faults, count_faults, is_real, range_faults
from cmplxmu.material._internal import PACKINGS, Lattice, Packing, spacing_faults
from cmplxmu.problem._currents import Current, as_current
from cmplxmu.wire import Wire
from cmplxmu.wire._internal import as_wire

_LAYERING = ("turns", "layers", "pitch", "packing", "x", "clearance", "y")


class _DefaultName(str):
    """Tells a name that was left out from the same word given on purpose."""


@dataclass(frozen=True, kw_only=True)
class Winding:
    """Turns of one wire. Sections with the same `name` are in series. Lengths are in metres, or text.

    Attributes:
        name: of the winding that the section belongs to.
        wire: the wire, or its text.
        turns: how many. With `centres` it may be left out.
        layers: stacked along x. The last may be short; it starts at the bottom.
        pitch: one distance between neighbouring turns, or (between layers, within a layer). The default
            is the wire's outer diameter.
        packing: `hex` moves every other layer up by half a pitch.
        x: from the centre leg to the first layer's cell, which starts half a pitch before its turns.
        clearance: from the centre leg to the outside of the first layer's wire, in place of `x`.
        y: the middle of the section.
        centres: (x, y) of each turn from the origin, in place of the seven above.
        group: the physical group that the turns fill, in a problem with its own geometry.
        reverse: whether the current runs the other way, as in the return side of a coil.
        length_factor: twist take-up; every copper loss grows by it.
        angle: on a toroid, the middle of the section in degrees.
        span: on a toroid, the degrees that it is spread over.
        current: what the winding carries. One of its sections gives it for all. A list is a sum.

    >>> winding = cm.Winding(wire="0.8 mm", turns=20, layers=2, pitch="0.9 mm", clearance="1 mm")
    >>> winding.pitch
    0.0009
    """

    name: str = _DefaultName("winding")
    wire: Wire
    turns: int = 0
    layers: int = 1
    pitch: float | tuple[float, float] | None = None
    packing: Packing = "rect"
    x: float = 0.0
    y: float = 0.0
    centres: tuple[tuple[float, float], ...] | None = None
    group: str | None = None
    reverse: bool = False
    length_factor: float = 1.0
    current: Current | None = None
    clearance: float | None = None
    angle: float = 0.0
    span: float = 360.0
    _replaced: InitVar["Winding | None"] = ITSELF

    def __post_init__(self, _replaced: "Winding | None") -> None:
        set_fields(
            self, wire=as_wire(self.wire), current=None if self.current is None else as_current(self.current)
        )
        take_quantities(self, pitch="m", x="m", y="m", clearance="m", centres="m", length_factor="")
        take_quantities(self, angle="deg", span="deg")
        if _replaced is not None:
            self._forget_what_is_replaced(_replaced)
        faults = [] if self.centres is None else self._take_centres()
        faults += self._kind_faults()
        faults += count_faults("turns", self.turns, MAX_TURNS)
        faults += count_faults("layers", self.layers, MAX_TURNS)
        if not faults and self.layers > self.turns:
            text = f"{self.turns} turns cannot make {self.layers} layers; give fewer layers"
            faults.append(Diagnostic("conflict", text, "layers"))
        if self.group is not None and (self.layers, self.x, self.clearance, self.y) != (1, 0.0, None, 0.0):
            text = "the turns fill their group, so layers, x, clearance and y have no effect; leave them out"
            faults.append(Diagnostic("conflict", text))
        if self.clearance is not None:
            faults += range_faults("clearance", self.clearance, (0.0, POSITION_M[1]), "m")
        if self.clearance is not None and self.x != 0:
            faults.append(Diagnostic("conflict", "clearance takes the place of x; give one of the two", "x"))
        faults += range_faults("x", self.x, POSITION_M, "m") + range_faults("y", self.y, POSITION_M, "m")
        faults += range_faults("angle", self.angle, (-360, 360), "degrees")
        faults += range_faults("span", self.span, (0.1, 360), "degrees")
        faults += range_faults("length_factor", self.length_factor, (1.0, 2.0))
        faults += choice_faults("packing", self.packing, PACKINGS) + self._take_pitch()
        raise_faults(faults)

    def _forget_what_is_replaced(self, old: "Winding") -> None:
        """In a changed copy, a new way of placing the turns takes over from the old one."""
        if old.clearance is None and self.clearance is not None and self.x == old.x:
            set_fields(self, x=0.0)
        elif self.clearance == old.clearance and self.x != old.x:
            set_fields(self, clearance=None)
        if self.centres is not None and self.centres is not old.centres:
            defaults = {each.name: each.default for each in fields(self) if each.name in _LAYERING}
            set_fields(self, **{k: v for k, v in defaults.items() if getattr(self, k) == getattr(old, k)})

    def _kind_faults(self) -> Iterator[Diagnostic]:
        if not (isinstance(self.name, str) and self.name.strip()):
            yield Diagnostic("bad-value", f"name is {self.name!r}; give some text", "name")
        if not isinstance(self.reverse, bool | np.bool_):
            yield Diagnostic("bad-value", f"reverse is {self.reverse!r}; give True or False", "reverse")

    def _take_centres(self) -> list[Diagnostic]:
        try:
            centres = np.array(self.centres, dtype=float)
        except (TypeError, ValueError):
            centres = np.empty(0)
        if centres.ndim != 2 or centres.shape[1] != 2 or not (abs(centres) <= POSITION_M[1]).all():
            text = "centres must be a list of [x, y] pairs in metres, one for each turn"
            raise InputError(text, code="bad-value", place="centres")
        faults = []
        if self.turns not in (0, len(centres)):
            text = f"turns is {self.turns} but there are {len(centres)} centres; leave turns out"
            faults.append(Diagnostic("conflict", text, "turns"))
        if (self.layers, self.pitch, self.packing, self.x, self.y) != (
            1,
            None,
            "rect",
            0.0,
            0.0,
        ) or self.clearance is not None:
            text = "centres place every turn; leave out layers, pitch, packing, x, clearance and y"
            faults.append(Diagnostic("conflict", text, "centres"))
        set_fields(self, centres=tuple(map(tuple, centres.tolist())), turns=len(centres))
        return faults

    def _take_pitch(self) -> list[Diagnostic]:
        if isinstance(self.pitch, np.ndarray):
            set_fields(self, pitch=tuple(self.pitch))
        given = self.pitch if isinstance(self.pitch, tuple) else (self.pitch, self.pitch)
        if self.pitch is not None and not (len(given) == 2 and all(map(is_real, given))):
            text = f"pitch is {self.pitch!r}; give one length, or a pair [x, y]"
            return [Diagnostic("bad-value", text, "pitch")]
        return spacing_faults(self.wire, *pitches(self), self.packing)


def pitches(section: Winding) -> tuple[float, float]:
    """The distance between neighbours in adjacent layers, and within a layer."""
    pitch = section.wire.outer_diameter if section.pitch is None else section.pitch
    return pitch if isinstance(pitch, tuple) else (pitch, pitch)


def cell_start(section: Winding) -> float:
    """The `x` of a section in layers, whether it is given that or its clearance."""
    if section.clearance is None:
        return section.x
    return section.clearance - (pitches(section)[0] - section.wire.outer_diameter) / 2


def is_layered(section: Winding) -> bool:
    """Whether its turns are laid in layers, and not one by one or by a drawn region."""
    return section.centres is None and section.group is None


def is_unnamed(section: Winding) -> bool:
    """Whether its name was left out."""
    return isinstance(section.name, _DefaultName)


def lattice(section: Winding) -> Lattice:
    """The lattice that the turns of a section laid in layers belong to."""
    return Lattice.from_pitches(*pitches(section), section.packing)


def layer_counts(section: Winding) -> list[int]:
    """The turns in each layer: full ones and a short last one, or an even spread if that leaves one empty."""
    full = -(-section.turns // section.layers)
    last = section.turns - full * (section.layers - 1)
    if last > 0:
        return [full] * (section.layers - 1) + [last]
    fewest, extra = divmod(section.turns, section.layers)
    return [fewest + (layer < extra) for layer in range(section.layers)]


def layered_centres(section: Winding, origin: float) -> Reals:
    """The centres, with shape (turns, 2), of a section in layers whose `x` counts from `origin`."""
    counts = layer_counts(section)
    sites = lattice(section)
    layer = np.repeat(np.arange(section.layers), counts)
    row = np.concatenate([np.arange(count) for count in counts]) + 0.5 * sites.staggered * (layer % 2)
    x = origin + cell_start(section) + pitches(section)[0] / 2 + layer * sites.spacing
    return np.column_stack([x, section.y + (row - row.max() / 2) * sites.pitch])
