"""The catalogue files of MAS, the format of OpenMagnetics, and the records that are built in."""

from cmplxmu._formats.mas.built_in import (
    Kind,
    built_in_names,
    built_in_records,
    built_in_source,
    find_in_either,
    matching,
    nearest_names,
)
from cmplxmu._formats.mas.records import (
    Catalogue,
    Fields,
    Index,
    Record,
    dimension,
    is_material,
    is_shape,
    name_key,
    read_records,
    required_dimension,
    signed_dimension,
)

__all__ = [
    "Catalogue",
    "Fields",
    "Index",
    "Kind",
    "Record",
    "built_in_names",
    "built_in_records",
    "built_in_source",
    "dimension",
    "find_in_either",
    "is_material",
    "is_shape",
    "matching",
    "name_key",
    "nearest_names",
    "read_records",
    "required_dimension",
    "signed_dimension",
]
