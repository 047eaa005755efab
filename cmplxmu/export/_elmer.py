"""Elmer: the keywords of a stranded Component with a homogenization model.

MagnetoDynamics2D takes H = (nu + j nu im) B, and CircuitsAndDynamics E = J / (sigma + j sigma im).
"""

from collections.abc import Sequence

from cmplxmu._arrays import MU0, Reals
from cmplxmu.export._document import Document, rows
from cmplxmu.export._literals import distinct, identifier, number
from cmplxmu.export._material_table import MaterialTable, interpolation_notes

# Elmer has no variable for the frequency, so a scan lets the time stand for it.
_SCAN = "Set Simulation Type = Scanning and Frequency = Equals Time, with each time a frequency in Hz."
_AXES_IN_SHORT = "Axis 1 is across the layers, 2 along them and 3 along the wire."
_AXES = (
    f"{_AXES_IN_SHORT} In 2-D, 1 is x or the radius and 2 is y. In 3-D they are alpha, beta and gamma of "
    "RotMSolver: run it after CoilSolver, with the coil's axis as the Beta Reference. Leave Calculate "
    "Complex Power off, since Elmer stops at it for a homogenized coil."
)


def _keyword(name: str, frequencies: Reals, values: Reals) -> list[str]:
    if len(values) == 1:
        return [f"{name} = Real {number(values[0])}"]
    lines = [f"    {row}" for row in rows([frequencies, values])]
    return [f"{name} = Variable Time", "  Real", *lines, "  End"]


def _setting(table: MaterialTable) -> str:
    return _SCAN if len(table.frequencies) > 1 else f"Set Frequency = {number(table.frequencies[0])}."


def _component(table: MaterialTable) -> list[str]:
    heading = (table.record, table.area_rule, "Include this file inside a stranded Component.")
    lines = [f"! {line.replace(';', ',')}" for line in (*heading, _setting(table), _AXES_IN_SHORT)]
    lines.append("Homogenization Model = Logical True")
    tensors = {
        "nu 11": 1 / (MU0 * table.mu_x),
        "nu 22": 1 / (MU0 * table.mu_y),
        "nu 33": 1 / (MU0 * table.mu_z),
        "sigma 33": 1 / table.resistivity,
    }
    for name, values in tensors.items():
        lines += _keyword(name, table.frequencies, values.real)
        lines += _keyword(f"{name} im", table.frequencies, values.imag)
    return lines


def components(tables: Sequence[MaterialTable]) -> Document:
    """A file for each material, since each goes into a Component of its own."""
    notes = [f"In Elmer, include the file inside a stranded Component. {_setting(tables[0])}", _AXES]
    if len(tables) > 1:
        notes.append(f"The first file holds {tables[0].name}, and the others what their names end in.")
    names = distinct(identifier(table.name) for table in tables)
    return Document(
        _component(tables[0]),
        [*notes, *(table.area_rule for table in tables), *interpolation_notes(tables)],
        {name: _component(table) for name, table in zip(names[1:], tables[1:], strict=True)},
    )
