"""A core's material, by its name."""

import functools
import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self, cast

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Complexes, as_frequencies
from cmplxmu._errors import raise_faults
from cmplxmu._formats.mas import Index, Record, find_in_either, is_material, read_records
from cmplxmu._inputs import from_text
from cmplxmu._validation import kind_faults
from cmplxmu.problem._materials.tables import ROOM_CELSIUS, MaterialTables, read_tables

Materials = Index["CoreMaterial"]


@dataclass(frozen=True)
class CoreMaterial:
    """A ferrite, powder or ribbon, with its maker's data. `named` finds one.

    Attributes:
        name: as its catalogue writes it.
        source: where its record comes from.

    >>> round(cm.CoreMaterial.named("n87").mu_r, -2)
    2300.0
    """

    name: str
    source: str = field(compare=False)
    _record: str = field(repr=False)

    @classmethod
    def named(cls, name: str, *catalogues: str | os.PathLike[str]) -> Self:
        """From these MAS files or, if they lack the name, from the built-in ones. Its data are in SI units.

        >>> cm.CoreMaterial.named("Kool Mu 60").mu_r
        60.0
        """
        return cast(Self, find_material(index_materials(*read_records(catalogues)), name))

    @property
    def mu_r(self) -> float:
        """The initial permeability at 25 degrees Celsius."""
        return round(material_tables(self).initial_at(ROOM_CELSIUS), 6)

    def permeability(self, frequencies: ArrayLike, temperature: float | str = ROOM_CELSIUS) -> Complexes:
        """The relative mu' - j mu'' for small signals, at frequencies in hertz and in degrees Celsius.

        >>> mu = cm.CoreMaterial.named("N87").permeability(["10 kHz", "5 MHz"])
        >>> bool(abs(mu[1]) < abs(mu[0]) / 2)
        True
        """
        celsius = float(from_text("temperature", temperature, "C"))
        return material_tables(self).permeability(np.asarray(as_frequencies(frequencies)), celsius)


@functools.lru_cache(maxsize=64)
def material_tables(material: CoreMaterial, family: str = "") -> MaterialTables:
    """Its curves, as they hold for a core of this family."""
    return read_tables(json.loads(material._record), family)


def material_record(material: CoreMaterial) -> str:
    """One line of a catalogue, from which it is read back equal."""
    return material._record


def _material(record: Record) -> CoreMaterial:
    material = CoreMaterial(record.name, record.place, json.dumps(record.fields, sort_keys=True))
    material_tables(material)  # so that a faulty record is found now
    return material


def index_materials(records: Iterable[Record], faults: list[str]) -> Materials:
    """Those among some records. `faults` are of the lines that were no record."""
    index: Materials = Index("core material", faults)
    for record in filter(is_material, records):
        index.add(record, _material)
    return index


def find_material(own: Materials, name: str) -> CoreMaterial:
    """The user's record of this name or, if there is none, the built-in one."""
    return find_in_either(own, "materials", name, lambda records: index_materials(records, []))


def as_material(material: object) -> CoreMaterial:
    """A material, from itself or from its built-in name."""
    if isinstance(material, str):
        return CoreMaterial.named(material)
    raise_faults(kind_faults("material", material, CoreMaterial, "'N87'"))
    return cast(CoreMaterial, material)
