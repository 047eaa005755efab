"""Core shapes from MAS catalogue files."""

import os
from collections.abc import Mapping
from types import MappingProxyType
from typing import Self

from cmplxmu._errors import InputError
from cmplxmu._formats.mas import Catalogue, Index, Record, dimension, read_records, required_dimension
from cmplxmu._text import quoted
from cmplxmu.problem._cores.shape import FAMILIES, CoreShape

# The greatest ratio of a main dimension's limits that is a tolerance rather than a slip of the pen.
_WIDEST = 1.5


def _shape(record: Record) -> CoreShape:
    family = record.fields["family"]
    given = record.fields.get("dimensions")
    if not isinstance(given, dict):
        raise InputError("it has no dimensions")
    required, optional, _ = FAMILIES[family]
    if family == "p" and str(record.fields.get("familysubtype")) in ("3", "4"):
        optional = "H"  # The walls of these subtypes have no slots.
    letters = {letter: required_dimension(given, letter, _WIDEST) for letter in required}
    letters |= {letter: size for letter in optional if (size := dimension(given, letter))}
    return CoreShape(record.name, family, letters)


class CoreCatalogue(Catalogue[CoreShape]):
    """The E, ETD, PQ, RM and P shapes of MAS files. `catalogue[name]` is a `CoreShape`; an alias will do.

    Dimensions are in metres.

    >>> "ETD 34" in cm.CoreCatalogue.load()  # of no file
    False
    """

    @classmethod
    def load(cls, *paths: str | os.PathLike[str]) -> Self:
        """Read files with one JSON record a line. A faulty record is left out, and listed in `faults`.

        >>> import json, pathlib
        >>> sizes = dict(A=0.0342, B=0.0173, C=0.0108, D=0.0121, E=0.0263, F=0.0108)  # metres
        >>> record = {"name": "ETD 34", "family": "etd", "dimensions": sizes}
        >>> _ = pathlib.Path("cores.ndjson").write_text(json.dumps(record))
        >>> cm.CoreCatalogue.load("cores.ndjson")["etd34"].window.height
        0.0242
        """
        records, faults = read_records(paths)
        index: Index[CoreShape] = Index("core shape", faults)
        for record in (record for record in records if "family" in record.fields):
            if str(record.fields["family"]) in FAMILIES:
                index.add(record, _shape)
            else:
                index.refuse(
                    record,
                    f"{quoted(record.name)} is of the family {quoted(record.fields['family'])}; choose an E, "
                    "ETD, PQ, RM or P core, or give the window and the core's dimensions",
                )
        return cls(index)

    @property
    def shapes(self) -> Mapping[str, CoreShape]:
        """Every sound shape by its name, in the order of the files."""
        return MappingProxyType(self._index.entries)
