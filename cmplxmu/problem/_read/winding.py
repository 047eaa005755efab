"""A `winding` of a problem file."""

from dataclasses import replace

from cmplxmu._limits import LENGTH_M, MAX_TURNS
from cmplxmu.material._internal import PACKINGS
from cmplxmu.problem._currents import Current
from cmplxmu.problem._read import values
from cmplxmu.problem._read.table import Converter, TomlTable
from cmplxmu.problem._windings import Winding
from cmplxmu.wire import WireCatalogue
from cmplxmu.wire._internal import find_wire

_WIRE = {"outer_diameter": values.size, "serving": values.quantity("m", (0, LENGTH_M[1]))}
_WINDING: dict[str, Converter] = {
    "name": values.name,
    "turns": values.count(MAX_TURNS),
    "layers": values.count(MAX_TURNS),
    "pitch": values.pitch,
    "packing": values.choice(PACKINGS),
    "x": values.position,
    "clearance": values.quantity("m", (0, LENGTH_M[1])),
    "y": values.position,
    "angle": values.quantity("deg", (-360, 360)),
    "span": values.quantity("deg", (0.1, 360)),
    "group": values.name,
    "reverse": values.flag,
    "length_factor": values.quantity("", (1, 2)),
}


def _centres(table: TomlTable) -> list[tuple[float, float] | None] | None:
    if "centres" not in table.raw:
        return None
    centres = values.listed(table.raw["centres"])
    if not 1 <= len(centres) <= MAX_TURNS:
        table.fault("out-of-range", f"there are {len(centres):,}; give from 1 to {MAX_TURNS:,}", "centres")
        return None
    return [table.attempt(values.point, centre, "centres", index) for index, centre in enumerate(centres)]


def read_winding(table: TomlTable, catalogue: WireCatalogue, current: Current | None) -> Winding | None:
    """One section, which carries `current`."""
    table.allow(("wire", *_WIRE, *_WINDING, "estimated", "centres", "current"))
    table.require(wire='"105x0.1 mm"', **({} if "centres" in table else {"turns": "20"}))
    if table.parent and len(values.listed(table.parent.raw["winding"])) > 1:
        # Sections left with the default name would be joined in series without a word.
        table.require(name='"primary"')
    sizes = table.values(_WIRE)
    wire = table.get("wire", lambda text: find_wire(catalogue, text, **sizes))
    if table.get("estimated", values.flag) and wire is not None:
        wire = replace(wire, estimated=True)
    if "x" in table.raw and "clearance" in table.raw:
        table.fault("conflict", "clearance takes the place of x; give one of the two", "x")
    return table.build(Winding, wire=wire, centres=_centres(table), current=current, **table.values(_WINDING))
