"""One section of a winding, and how its turns are laid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._limits import MAX_TURNS, POSITION_M
from cmplxmu._validation import choice_faults, count_faults, is_real, kind_faults, range_faults
from cmplxmu.material._internal import PACKINGS, Lattice, Packing, spacing_faults
from cmplxmu.problem._currents import Current
from cmplxmu.wire import Wire


@dataclass(frozen=True, kw_only=True)
class Winding:
    """Turns of one wire. Sections with the same `name` are in series. Lengths are in metres.

    Attributes:
        name: of the winding that the section belongs to.
        wire: the wire.
        turns: how many. With `centres` it may be left out.
        layers: stacked along x. The last may be short; it starts at the bottom.
        pitch: one distance between neighbouring turns, or (between layers, within a layer). The default
            is the wire's outer diameter.
        packing: `hex` moves every other layer up by half a pitch.
        x: from the centre leg to the first layer's cell, which starts half a pitch before its turns.
        y: the middle of the section.
        centres: (x, y) of each turn from the origin, in place of the six above.
        group: the physical group that the turns fill, in a problem with its own geometry.
        reverse: whether the current runs the other way, as in the return side of a coil.
        length_factor: twist take-up; every copper loss grows by it.
        current: what the winding carries. One of its sections gives it for all.
    """

    name: str = "winding"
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

    def __post_init__(self) -> None:
        raise_faults(kind_faults("wire", self.wire, Wire, "Wire.parse('0.5 mm')"))
        faults = [] if self.centres is None else self._take_centres()
        faults += self._kind_faults()
        faults += count_faults("turns", self.turns, MAX_TURNS)
        faults += count_faults("layers", self.layers, MAX_TURNS)
        if not faults and self.layers > self.turns:
            text = f"{self.turns} turns cannot make {self.layers} layers; give fewer layers"
            faults.append(Diagnostic("conflict", text, "layers"))
        if self.group is not None and (self.layers, self.x, self.y) != (1, 0.0, 0.0):
            text = "the turns fill their group, so layers, x and y have no effect; leave them out"
            faults.append(Diagnostic("conflict", text))
        faults += range_faults("x", self.x, POSITION_M, "m") + range_faults("y", self.y, POSITION_M, "m")
        faults += range_faults("length_factor", self.length_factor, (1.0, 2.0))
        faults += choice_faults("packing", self.packing, PACKINGS) + self._take_pitch()
        raise_faults(faults)

    def _kind_faults(self) -> Iterator[Diagnostic]:
        if not (isinstance(self.name, str) and self.name.strip()):
            yield Diagnostic("bad-value", f"name is {self.name!r}; give some text", "name")
        if not isinstance(self.reverse, bool | np.bool_):
            yield Diagnostic("bad-value", f"reverse is {self.reverse!r}; give True or False", "reverse")
        if not isinstance(self.current, Current | None):
            text = f"current is {self.current!r}; give one such as Sine(frequency=1e5, rms=2.0)"
            yield Diagnostic("bad-value", text, "current")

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
        if (self.layers, self.pitch, self.packing, self.x, self.y) != (1, None, "rect", 0.0, 0.0):
            text = "centres place every turn; leave out layers, pitch, packing, x and y"
            faults.append(Diagnostic("conflict", text, "centres"))
        object.__setattr__(self, "centres", tuple(map(tuple, centres.tolist())))
        object.__setattr__(self, "turns", len(centres))
        return faults

    def _take_pitch(self) -> list[Diagnostic]:
        if isinstance(self.pitch, list | np.ndarray):
            object.__setattr__(self, "pitch", tuple(self.pitch))
        given = self.pitch if isinstance(self.pitch, tuple) else (self.pitch, self.pitch)
        if self.pitch is not None and not (len(given) == 2 and all(map(is_real, given))):
            text = f"pitch is {self.pitch!r}; give one length, or a pair [x, y]"
            return [Diagnostic("bad-value", text, "pitch")]
        return spacing_faults(self.wire, *pitches(self), self.packing)


def pitches(section: Winding) -> tuple[float, float]:
    """The distance between neighbours in adjacent layers, and within a layer."""
    pitch = section.wire.outer_diameter if section.pitch is None else section.pitch
    return pitch if isinstance(pitch, tuple) else (pitch, pitch)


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
    counts, sites = layer_counts(section), lattice(section)
    layer = np.repeat(np.arange(section.layers), counts)
    row = np.concatenate([np.arange(count) for count in counts]) + 0.5 * sites.staggered * (layer % 2)
    x = origin + section.x + pitches(section)[0] / 2 + layer * sites.spacing
    return np.column_stack([x, section.y + (row - row.max() / 2) * sites.pitch])
