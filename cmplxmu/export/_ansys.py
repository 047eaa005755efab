"""Ansys Maxwell: datasets. A .tab file holds one heading and two columns, so each property has its own."""

from collections.abc import Sequence

from cmplxmu._arrays import Reals
from cmplxmu.export._document import Document, rows
from cmplxmu.export._literals import distinct, identifier
from cmplxmu.export._material_table import MADE_BY, MaterialTable, interpolation_notes

_AXES = {"_x": " across the layers", "_y": " along the layers", "_z": " along the wire"}


def _properties(table: MaterialTable) -> dict[str, Reals]:
    return {
        "mu_y": table.mu_y.real,
        "loss_tangent_y": -table.mu_y.imag / table.mu_y.real,
        "mu_x": table.mu_x.real,
        "loss_tangent_x": -table.mu_x.imag / table.mu_x.real,
        "conductivity": 1 / table.resistivity.real,
        "mu_z": table.mu_z.real,
        "loss_tangent_z": -table.mu_z.imag / table.mu_z.real,
    }


def datasets(tables: Sequence[MaterialTable]) -> Document:
    """mu' along y of the first material, with the other properties as its companions."""
    prefixes = [f"{name}_" for name in distinct(identifier(table.name) for table in tables)]
    files: dict[str, Sequence[str]] = {
        prefix + name: [
            f'"Freq [Hz]"\t"{prefix}{name}{_AXES.get(name[-2:], "")} - {table.origin} - {MADE_BY}"',
            *rows([table.frequencies, values], "\t"),
        ]
        for prefix, table in zip(prefixes if len(tables) > 1 else [""], tables, strict=True)
        for name, values in _properties(table).items()
    }
    first = next(iter(files))
    notes = [
        f"The first file holds {first}, and the others what their names end in. In Maxwell, import each as "
        "a project dataset and use pwl($dataset, Freq) in the material of a stranded winding.",
        "x is across the layers, y along them and z along the wire. The entries T(1,1), T(2,2) and T(3,3) "
        "follow the object's Orientation. For a round coil, in RZ or in cylindrical axes, they are R, "
        "Phi and Z, so enter x, z, y. That order was not confirmed: check one result against cmplxmu solve.",
        *(note for table in tables for note in (table.area_rule, table.inductance_note)),
        *interpolation_notes(tables),
    ]
    return Document(files.pop(first), notes, files, line_end="\r\n")
