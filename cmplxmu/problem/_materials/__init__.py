"""What a core is made of: its permeability, saturation and loss, from a record of MAS."""

from cmplxmu.problem._materials.loss_laws import LossLaw
from cmplxmu.problem._materials.material import (
    CoreMaterial,
    Materials,
    as_material,
    find_material,
    index_materials,
    material_record,
    material_tables,
)
from cmplxmu.problem._materials.tables import ROOM_CELSIUS, MaterialTables

__all__ = [
    "ROOM_CELSIUS",
    "CoreMaterial",
    "LossLaw",
    "MaterialTables",
    "Materials",
    "as_material",
    "find_material",
    "index_materials",
    "material_record",
    "material_tables",
]
