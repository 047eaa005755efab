"""The catalogue files of MAS, the format of OpenMagnetics."""

from cmplxmu._formats.mas.records import (
    Catalogue,
    Fields,
    Index,
    Record,
    dimension,
    read_records,
    required_dimension,
)

__all__ = ["Catalogue", "Fields", "Index", "Record", "dimension", "read_records", "required_dimension"]
