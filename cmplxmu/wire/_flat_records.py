"""Rectangular, foil and planar wire from records of MAS. Width is along x, and height along y."""

import math

from cmplxmu._errors import InputError
from cmplxmu._formats.mas import Fields, Record, dimension, required_dimension
from cmplxmu._text import quoted
from cmplxmu.wire._flat import FlatWire

FLAT_TYPES = ("rectangular", "foil", "planar")
# Of a foil or a track, catalogues give only the thickness: the side that they leave out, and a notation.
_CUT_TO_SIZE = {
    "foil": ("conductingHeight", "foil 0.15 x 20 mm"),
    "planar": ("conductingWidth", "track 1.7 mm x 2 oz"),
}


def lacking_side(record: Record) -> str:
    """Why a foil or a track that is yet to be cut cannot be used by its name; empty for any other record."""
    kind = str(record.fields.get("type"))
    if kind not in _CUT_TO_SIZE or record.fields.get(_CUT_TO_SIZE[kind][0].lower()):
        return ""
    key, example = _CUT_TO_SIZE[kind]
    return f'{quoted(record.name)} is a {kind} wire with no {key}; give both of its sizes, as in "{example}"'


def _insulation(fields: Fields, width: float, height: float) -> float | None:
    """On each side; the thinner one if the sides differ. Bare metal needs something that the record lacks."""
    outer = {"outerWidth": width, "outerHeight": height}
    coats = [(size - bare) / 2 for key, bare in outer.items() if (size := dimension(fields, key))]
    if min(coats, default=0.0) < -1e-3 * min(width, height):
        raise InputError("its outer size is less than that of its copper")
    coating = fields.get("coating")
    if not coats and isinstance(coating, dict):
        coats = [dimension(coating, "thickness") or 0.0]
    return min((coat for coat in coats if coat > 1e-9), default=None)


def _lost_to_corners(fields: Fields, width: float, height: float) -> float:
    """How much to take off both sides, so that square corners leave the area that the round ones do."""
    radius = min(dimension(fields, "edgeRadius") or 0.0, width / 2, height / 2)
    area = width * height - (4 - math.pi) * radius**2
    # An area that was not updated with the sides is no rounding: even round ends leave pi/4.
    stated = dimension(fields, "conductingArea") if fields["type"] == "rectangular" else None
    if stated and math.pi / 4 * width * height <= stated <= width * height:
        area = stated
    if area >= width * height * (1 - 1e-6):
        return 0.0
    return (width + height - math.sqrt((width - height) ** 2 + 4 * area)) / 2


def flat_wire(fields: Fields) -> FlatWire:
    """It keeps the record's area of copper, and so its dc resistance, and its outer size."""
    if fields.get("numberconductors", 1) != 1:
        raise InputError("it has several conductors, where flat wire has one")
    width = required_dimension(fields, "conductingWidth")
    height = required_dimension(fields, "conductingHeight")
    insulation = _insulation(fields, width, height)
    lost = _lost_to_corners(fields, width, height)
    if insulation is not None:
        insulation = round(insulation + lost / 2, 12)
    return FlatWire(round(width - lost, 12), round(height - lost, 12), insulation, fields["type"] == "foil")
