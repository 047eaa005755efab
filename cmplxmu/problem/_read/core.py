"""The `window`, `core` and `geometry` of a problem file."""

from pathlib import Path

from cmplxmu._errors import InputError
from cmplxmu._limits import MAX_GAPS
from cmplxmu._quantity import parse_length
from cmplxmu.problem._cores import (
    FAMILIES,
    LEGS,
    Core,
    CoreCatalogue,
    CoreRegion,
    CoreShape,
    Gap,
    Geometry,
    Window,
    cross_section,
)
from cmplxmu.problem._read import values
from cmplxmu.problem._read.table import Converter, TomlTable

_MATERIAL: dict[str, Converter] = {
    "mu_r": values.quantity("", (1, 1e9)),
    "loss_angle": values.quantity("deg", (0, 80)),
}
_NOT_OF_A_CORE = dict.fromkeys(
    ("conductivity", "resistivity", "sigma"),
    "a core carries no eddy currents here, so leave it out; loss_angle gives the core's loss",
)
_LEGS = dict.fromkeys(("centre_leg", "outer_leg", "yoke"), values.size)
_GAP: dict[str, Converter] = {"leg": values.choice(LEGS), "length": parse_length, "y": values.position}


def read_window(table: TomlTable) -> Window | None:
    """The table `window`."""
    table.allow(("width", "height"))
    table.require(width='"7.5 mm"', height='"24 mm"')
    return table.build(Window, **table.values({"width": values.size, "height": values.size}))


def _gap(table: TomlTable) -> Gap | None:
    table.allow(_GAP)
    table.require(leg='"centre"', length='"1 mm"')
    return table.build(Gap, **table.values(_GAP))


def _material_and_gaps(table: TomlTable) -> dict[str, object]:
    table.allow((*_LEGS, *_MATERIAL, "gaps", "shape"), _NOT_OF_A_CORE)
    table.require(mu_r="2000")
    gaps = table.tables("gaps", MAX_GAPS, '{ leg = "centre", length = "1 mm" }')
    return {"gaps": [_gap(gap) for gap in gaps], **table.values(_MATERIAL)}


def read_core(table: TomlTable) -> Core | None:
    """The table `core`, with its own dimensions."""
    material = _material_and_gaps(table)
    if "shape" not in table:
        table.require(centre_leg='"5 mm"', outer_leg='"2 mm"', yoke='"4 mm"')
    return table.build(Core, **material, **table.values(_LEGS))


def read_shape(table: TomlTable, catalogue: CoreCatalogue) -> CoreShape | None:
    """The record that `core.shape` names, or the shape that it spells out."""

    def find(name: object) -> CoreShape:
        if not catalogue.shapes and name not in catalogue:
            raise InputError(
                'no file of core shapes is given; add a line such as catalogues = ["cores.ndjson"] at the '
                "top, or give the shape's dimensions"
            )
        return catalogue[values.text(name)]

    for key in _LEGS.keys() & table.raw.keys():
        table.fault("conflict", "shape gives this dimension; leave out one of the two", key)
    if isinstance(table.raw["shape"], dict):
        return _spelled_shape(TomlTable(table.raw["shape"], (*table.path, "shape"), table.faults, table))
    return table.get("shape", find)


def _spelled_shape(table: TomlTable) -> CoreShape | None:
    table.require(family='"etd"')
    family = table.get("family", values.choice(FAMILIES, guess=False))  # EFD is no misspelt ETD
    if family is None:
        return None
    required, optional, _ = FAMILIES[family]
    letters = (required + optional).lower()  # as all keys are, once they are read
    table.allow(("name", "family", *letters))
    table.require(**dict.fromkeys(required.lower(), '"10 mm"'))
    sizes = {
        letter.upper(): size for letter, size in table.values(dict.fromkeys(letters, values.size)).items()
    }
    return table.build(
        CoreShape, table.get("name", values.name) or f"the {family.upper()} core", family, sizes
    )


def read_shaped_core(
    table: TomlTable, shape: CoreShape | None, planar: bool, depth: float | None
) -> Core | None:
    """The table `core`, with the dimensions of a shape."""
    material = _material_and_gaps(table)
    if shape is None:
        return None
    if not planar:
        return table.build(shape.core, **material)
    legs = table.attempt(lambda _: cross_section(shape, depth), None, "shape")
    return table.build(Core, **material, **legs or {})


def _region(table: TomlTable) -> CoreRegion | None:
    table.allow(("group", *_MATERIAL), _NOT_OF_A_CORE)
    table.require(group='"core"', mu_r="2000")
    return table.build(CoreRegion, **table.values({"group": values.name, **_MATERIAL}))


def read_geometry(table: TomlTable, folder: Path) -> Geometry | None:
    """The table `geometry`."""
    keys: dict[str, Converter] = {
        "file": values.path(folder),
        "unit": values.length_unit,
        "air": values.names,
        "boundary": values.names,
    }
    table.allow((*keys, "core"))
    table.require(file='"slot.geo"', unit='"mm"')
    cores = [_region(region) for region in table.tables("core", MAX_GAPS)]
    return table.build(Geometry, cores=cores, **table.values(keys))
