"""FEMM's linear material, as an entry of matlib.dat or of a .fem file."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cmplxmu._display import si
from cmplxmu.export._document import Document
from cmplxmu.export._literals import distinct, number
from cmplxmu.export._material_table import MADE_BY, MaterialTable

CRLF = "\r\n"
# FEMM reads a line of at most 1,023 bytes.
LONGEST_TEXT = 900


@dataclass(frozen=True)
class Entry:
    """A material at one frequency, with its `conductivity` in S/m.

    The last three fields are for FEMM's own wire model, which replaces mu; the diameter is in metres.
    """

    name: str
    mu_x: complex = 1.0
    mu_y: complex = 1.0
    conductivity: float = 0.0
    wire_type: int = 0
    strands: int = 0
    wire_diameter: float = 0.0

    def values(self) -> dict[str, float]:
        """The numbers under FEMM's keys, in the order of its files."""
        return {
            "Mu_x": abs(self.mu_x),
            "Mu_y": abs(self.mu_y),
            "H_c": 0,
            "H_cAngle": 0,
            "J_re": 0,
            "J_im": 0,
            "Sigma": self.conductivity / 1e6,
            "d_lam": 0,
            "Phi_h": 0,
            "Phi_hx": -math.degrees(cmath.phase(self.mu_x)),
            "Phi_hy": -math.degrees(cmath.phase(self.mu_y)),
            "LamType": self.wire_type,
            "LamFill": 1,
            "NStrands": self.strands,
            "WireD": self.wire_diameter * 1e3,
            "BHPoints": 0,
        }

    def lines(self) -> list[str]:
        """The entry as FEMM's files hold it."""
        keys = [f"<{key}> = {number(value)}" for key, value in self.values().items()]
        return ["<BeginBlock>", f'<BlockName> = "{self.name}"', *keys, "<EndBlock>"]


def entry_at(table: MaterialTable, index: int, name: str) -> Entry:
    """The material at one of its frequencies. Sigma is real, so the series inductance is lost."""
    conductivity = 1 / (table.resistance[index] * table.area)
    return Entry(name, complex(table.mu_x[index]), complex(table.mu_y[index]), float(conductivity))


def entries(tables: Sequence[MaterialTable]) -> list[Entry]:
    """An entry for each material and frequency, named after both."""
    rows = [(table, index) for table in tables for index in range(len(table.frequencies))]
    names = distinct(f"{table.name} at {si(table.frequencies[index], 'Hz', 7)}" for table, index in rows)
    return [entry_at(*row, name) for row, name in zip(rows, names, strict=True)]


def folder(tables: Sequence[MaterialTable], members: Sequence[Entry]) -> list[str]:
    """A folder of the library. A library allows no comments, so its name says what made it."""
    name = f"{MADE_BY}: {'; '.join(dict.fromkeys(table.origin for table in tables))}"[:LONGEST_TEXT]
    body = [line for entry in members for line in (*entry.lines(), "")]
    return ["<BeginFolder>", f'<FolderName> = "{name}"', *body, "<EndFolder>"]


def usage(tables: Sequence[MaterialTable], names: Sequence[str] = ()) -> list[str]:
    """How to use the materials, and what they leave out. `names` are the entries', if not the usual ones."""
    names = names or [entry.name for entry in entries(tables)]
    if len(names) == len(tables):
        tables = [replace(table, name=name) for table, name in zip(tables, names, strict=True)]
    else:
        tables = [replace(table, name=f"{table.name} at ...") for table in tables]
    notes = [
        "In FEMM, use each material at its own frequency, on a block in a series circuit with two or more "
        "turns. (For one turn, give 2 turns half the current and divide V/I by 4.) R = Re(V/I)."
    ]
    return notes + [note for table in tables for note in (table.area_rule, table.inductance_note)]


def library(tables: Sequence[MaterialTable]) -> Document:
    """A library in the form of matlib.dat."""
    return Document(folder(tables, entries(tables)), usage(tables), line_end=CRLF)
