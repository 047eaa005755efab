"""The wires of a design, and their metal."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cmplxmu._errors import DependencyError, InputError
from cmplxmu._formats.mas import CoilWinding, Node, Pair, Record, find_in_either, matching, name_key
from cmplxmu._limits import CONDUCTIVITY_S_PER_M
from cmplxmu.problem._read.mas.names import WIRES, by_name, is_only_named, records_beside, spelled_out
from cmplxmu.wire import Conductor, WireCatalogue
from cmplxmu.wire._internal import AnyWire, find_any_wire, index_wires

_TYPES = ("round", "litz", "rectangular", "foil", "planar")
# The axis along which a catalogue leaves a foil or a track to be cut, and the key of that side.
_UNCUT = {"foil": (1, "conductingheight"), "planar": (0, "conductingwidth")}
# OpenMagnetics' copper conducts 3% better than the standard's. A larger difference is meant.
_SAME_METAL = 0.05


class DesignWire(NamedTuple):
    """A winding's wire, as the `node` gives it. `records` are its own and that of any strand.

    A wire that is no record but a notation, such as `Round 0.35 - Grade 1`, has none.
    """

    node: Node
    kind: str
    records: list[Record]

    @property
    def uncut_axis(self) -> int | None:
        """Along which a foil or a track has no size yet."""
        if self.kind not in _UNCUT or self.records[0].fields.get(_UNCUT[self.kind][1]):
            return None
        return _UNCUT[self.kind][0]

    def made(self, room: Pair) -> AnyWire:
        """The wire. If it lacks a side, that fills the `room`."""
        if not self.records:
            return by_name(self.node, WIRES, lambda name: find_any_wire(WireCatalogue.load(), name))
        record, *strands = self.records
        if self.uncut_axis is not None:
            record = replace(record, fields={**record.fields, _UNCUT[self.kind][1]: room[self.uncut_axis]})
        # The design sets the conductor, so there is no need for the catalogue's remark on other metals.
        record, *strands = (_of_any_metal(each) for each in (record, *strands))
        index = index_wires([record, *strands], [])
        return spelled_out(self.node, record, index)


def _of_any_metal(record: Record) -> Record:
    fields = {**record.fields, "material": None}
    if isinstance(strand := fields.get("strand"), dict):
        fields["strand"] = {**strand, "material": None}
    return replace(record, fields=fields)


def _named(name: object, own: dict[str, Record]) -> list[Record]:
    """The user's record of this name or else the built-in one, if there is any."""
    if not isinstance(name, str):
        return []
    if name_key(name) in own:
        return [own[name_key(name)]]
    with contextlib.suppress(DependencyError):
        return matching("wires", name)[:1]
    return []


def _wire(node: Node, own: dict[str, Record]) -> DesignWire:
    if is_only_named(node, "type"):
        name = node.text() if node.is_text else node["name"].text()
        found = _named(name, own)
        if not found and name.lower().startswith(_TYPES[2:]) and " x " not in name:
            by_name(node, WIRES, _refuse_flat_name)
        kind = str(found[0].fields.get("type")) if found else "round"
    else:
        record = node.record("the design's wire")
        kind = node["type"].choice(_TYPES)
        found = [replace(record, fields={**record.fields, "type": kind})]
    strands = _named(found[0].fields.get("strand"), own) if found else []
    return DesignWire(node, kind, found + strands)


def _refuse_flat_name(name: str) -> AnyWire:
    return find_in_either(index_wires([], []), "wires", name, lambda records: index_wires(records, []))


def read_wires(windings: Sequence[CoilWinding], folder: Path) -> list[DesignWire]:
    """Of each winding."""
    nodes = [winding.node["wire"] for winding in windings]
    records = records_beside(folder, WIRES)[0]
    own = {name_key(record.name): record for record in reversed(records)}
    return [_wire(node, own) for node in nodes]


def _metal(wire: DesignWire) -> Node:
    """Its `material`, or that of its strand."""
    given = [Node(record.fields, wire.node.place) for record in wire.records]
    given += [each["strand"] for each in given if not each["strand"].is_text]
    return next((each["material"] for each in given if each["material"]), Node("copper", wire.node.place))


def _conductor(metal: Node, celsius: float) -> Conductor:
    if is_only_named(metal, "resistivity"):
        with metal.blamed():
            return Conductor.named(metal.text() if metal.is_text else metal["name"].text(), celsius)
    law = metal["resistivity"]
    reference = law["referenceValue"].number(
        (1 / CONDUCTIVITY_S_PER_M[1], 1 / CONDUCTIVITY_S_PER_M[0]), "ohm m"
    )
    rise = celsius - law["referenceTemperature"].number((-273, 1000), "degrees Celsius", 20.0)
    resistivity = reference * max(1 + rise * law["temperatureCoefficient"].number((-1, 1), "1/K", 0.0), 1e-9)
    with contextlib.suppress(InputError):
        named = Conductor.named(metal["name"].text(), celsius)
        if abs(named.conductivity * resistivity - 1) < _SAME_METAL:
            return named
    with law.blamed():
        return Conductor(1 / resistivity)


def read_conductor(wires: Sequence[DesignWire], celsius: float) -> Conductor:
    """The one metal of all windings, at this temperature."""
    first, *others = (_conductor(_metal(wire), celsius) for wire in wires)
    for wire, conductor in zip(wires[1:], others, strict=True):
        if conductor != first:
            text = "windings of two metals cannot be solved; give it the metal of the first winding"
            raise wire.node.fault(text, "unsupported")
    return first
