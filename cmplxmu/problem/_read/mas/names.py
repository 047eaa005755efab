"""The shapes, materials and wires of a design, which spells each of them out or gives its name."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from cmplxmu._errors import InputError
from cmplxmu._formats.mas import Index, Node, Record, keyword, read_records
from cmplxmu._text import quoted
from cmplxmu.problem._cores import CoreCatalogue, CoreShape, find_shape, index_shapes
from cmplxmu.problem._materials import CoreMaterial, find_material, index_materials

T = TypeVar("T")

# As MAS's repository calls them. Beside a design, they come before the built-in names.
SHAPES = "core_shapes.ndjson"
MATERIALS = "core_materials.ndjson"
WIRES = "wires.ndjson"


def records_beside(folder: Path, file: str) -> tuple[list[Record], list[str]]:
    """Those of one of MAS's files, if it lies in the design's folder, and the faults of its other lines."""
    return read_records([folder / file] if (folder / file).is_file() else [])


def unknown_without_the_package(node: Node, name: str, remedy: str) -> InputError:
    """The refusal of a name where there are no built-in ones."""
    text = (
        f"{quoted(name)} is only a name, and the built-in names need the package PyOpenMagnetics, "
        f"which cannot be loaded here; install it, or {remedy}"
    )
    return node.fault(text, "missing-program")


def by_name(node: Node, file: str, find: Callable[[str], T]) -> T:
    """What `find` gives for a name, or for an object that has nothing but a name."""
    name = node.text() if node.is_text else node["name"].text()
    with node.blamed():
        try:
            return find(name)
        except InputError as error:
            if error.diagnostics[0].code != "missing-program":
                raise
    raise unknown_without_the_package(node, name, f"put MAS's file {file} beside the design")


def spelled_out(node: Node, record: Record, index: Index[T]) -> T:
    """The entry that an index has made of a design's own record."""
    if index.faults:
        raise node.fault(f"{index.faults[0].removeprefix(f'{record.place}: ')}; mend it")
    with node.blamed():
        return index.find(record.name)


def is_only_named(node: Node, key: str) -> bool:
    """Whether it is a name, or an object with a name that lacks the `key` of a whole record."""
    return node.is_text or (bool(node["name"]) and not node[key])


def read_shape(node: Node, folder: Path) -> CoreShape:
    """The core's `shape`."""
    if is_only_named(node, "dimensions"):
        own = CoreCatalogue(index_shapes(*records_beside(folder, SHAPES)))
        return by_name(node, SHAPES, lambda name: find_shape(own, name))
    record = node.record("the design's core")
    fields = {key: record.fields.get(key) for key in ("dimensions", "familysubtype")}
    record = Record(record.name, record.place, fields | {"family": keyword(node["family"].text())})
    return spelled_out(node, record, index_shapes([record], []))


def read_material(node: Node, folder: Path) -> CoreMaterial:
    """The core's `material`."""
    if is_only_named(node, "permeability"):
        own = index_materials(*records_beside(folder, MATERIALS))
        return by_name(node, MATERIALS, lambda name: find_material(own, name))
    record = node.record("the design's material")
    if not node["permeability"]:
        raise node["permeability"].fault('it is missing; give it, or a name such as "N87"', "missing-key")
    return spelled_out(node, record, index_materials([record], []))
