"""A whole problem for FEMM, as a .fem file or as a script that builds and sweeps it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cmplxmu._diagnostics import warn
from cmplxmu._display import si
from cmplxmu._errors import InputError
from cmplxmu.export._calibration import Calibration, calibrate
from cmplxmu.export._document import Document
from cmplxmu.export._femm import lua
from cmplxmu.export._femm.drawing import FIRST_SECTION, Polygons, Shapes, draw
from cmplxmu.export._femm.material import CRLF, Entry, entry_at
from cmplxmu.export._femm.model import FemmModel, Label, Segment, fem_lines
from cmplxmu.export._literals import distinct
from cmplxmu.export._material_table import MADE_BY, bound, span
from cmplxmu.problem import Problem
from cmplxmu.problem._internal import core_permeability, turn_centres
from cmplxmu.window import Result

# Blocks are used if they keep within these, in R, L and leakage. FEMM's mesh gets the rest of 2% in R.
_BLOCK_ERRORS = (0.0075, 0.02, 0.10)
_WARN_RESISTANCE = 0.0125
_WARN_INDUCTANCE = 0.02
# FEMM takes minutes to solve this many discs, and the air between more of them is meshed more coarsely.
_MOST_DISCS = 400
# The sides of all discs together, and the fewest and most for each, in multiples of 12.
_SIDES = 2400
_FEWEST_DOZENS = 3
_MOST_DOZENS = 6
# A resistor has next to no inductance.
_RESISTOR_MU = 1e-6


def _miss(calibration: Calibration) -> float:
    errors = (calibration.resistance_error, calibration.inductance_error, calibration.leakage_error)
    return max(error / most for error, most in zip(errors, _BLOCK_ERRORS, strict=True))


def _calibration(reference: Result, name: str, discs: bool) -> Calibration:
    """Of blocks, unless they miss and discs do better."""
    few = sum(section.turns for section in reference.problem.windings) <= _MOST_DISCS
    chosen = calibrate(reference, "turns" if discs else "block", name)
    if few and not discs and _miss(chosen) > 1:
        chosen = min(chosen, calibrate(reference, "turns", name), key=_miss)
    count = sum(reference.problem.windings[index].turns for index in chosen.radii)
    if count > _MOST_DISCS:
        warn(
            "slow-export",
            f"the model has a disc for each of {count:,} turns, so FEMM will be slow, "
            "and its mesh may add 2% to R",
        )
    return chosen


def _shapes(problem: Problem, calibration: Calibration) -> Shapes:
    blocks = {}
    discs = {}
    count = sum(problem.windings[index].turns for index in calibration.radii)
    sides = 12 * min(max(_SIDES // (12 * count or 1), _FEWEST_DOZENS), _MOST_DOZENS)
    for section, table in zip(calibration.sections, calibration.tables, strict=True):
        if section.index in calibration.radii:
            contrast = float(abs((table.mu_y - 1) / (table.mu_y + 1)).max())
            discs[section.index] = Polygons(
                section.centres, calibration.radii[section.index], sides, contrast
            )
        else:
            blocks[section.index] = section.cell_boxes()
    return Shapes(blocks, discs)


def air_and_core(problem: Problem, point: int = 0) -> list[Entry]:
    """The materials that come before the sections', at the frequency with this index."""
    mu = (
        complex(core_permeability(problem, np.array([problem.frequencies[point]]))[0])
        if problem.core
        else 1.0
    )
    return [Entry("Air"), Entry("Core", mu, mu)]


@dataclass(frozen=True)
class _Resistor:
    """A square of two turns, outside the model, with the series resistance of `sections` of a winding.

    FEMM takes a region of one turn for solid metal unless its Sigma is 0, and then it has no ohmic loss.
    `lengths` has the length of wire in each section, and R = `shape`/Sigma.
    """

    name: str
    lengths: dict[int, float]
    shape: float


def _add_resistors(model: FemmModel, problem: Problem) -> list[_Resistor]:
    """Draw a resistor for each winding that has a region of one turn, beyond the boundary."""
    single = {
        label.material - FIRST_SECTION
        for label in model.labels
        if label.circuit is not None and abs(label.turns) == 1
    }
    far = max(y for _, y in model.nodes())
    side = far / 40
    resistors = list[_Resistor]()
    for circuit, name in enumerate(problem.winding_names):
        sections = {
            index: problem.windings[index] for index in sorted(single) if problem.windings[index].name == name
        }
        if not sections:
            continue
        x = far + side
        y = far - 2 * side * len(resistors)
        corners = [(x, y), (x, y - side), (x + side, y - side), (x + side, y)]
        model.segments.extend(Segment(corners[i - 1], corners[i], fixed=True) for i in range(4))
        material = FIRST_SECTION + len(problem.windings) + len(resistors)
        model.labels.append(Label((x + side / 2, y - side / 2), material, side / 2, circuit, turns=2))
        lengths = {
            index: sum(problem.depth or 2 * math.pi * r for r in turn_centres(section, problem.core)[:, 0])
            for index, section in sections.items()
        }
        shape = 2**2 * (problem.depth or 2 * math.pi * (x + side / 2)) / side**2
        resistors.append(_Resistor(f"{model.circuits[circuit]} series resistance", lengths, shape))
    return resistors


class WholeProblem:
    """The FEMM model of a solved problem, and its materials at each of the problem's frequencies."""

    def __init__(self, reference: Result, name: str, *, discs: bool) -> None:
        self._reference = reference
        self._calibration = _calibration(reference, name, discs)
        self.model, areas = draw(reference.problem, _shapes(reference.problem, self._calibration))
        self._tables = [replace(m, area=areas[index]) for index, m in enumerate(self._calibration.tables)]
        self.lost_inductance = self._calibration.lost_inductance
        self._resistors = _add_resistors(self.model, reference.problem)

    def materials(self, point: int) -> list[Entry]:
        """At the frequency with this index."""
        entries = [entry_at(table, point, table.name) for table in self._tables]
        for resistor in self._resistors:
            ohms = sum(self._tables[i].resistance[point] * length for i, length in resistor.lengths.items())
            entries.append(Entry(resistor.name, _RESISTOR_MU, _RESISTOR_MU, resistor.shape / ohms))
            for index in resistor.lengths:
                entries[index] = replace(entries[index], conductivity=0.0)
        entries = air_and_core(self._reference.problem, point) + entries
        names = distinct(entry.name for entry in entries)
        return [replace(entry, name=name) for entry, name in zip(entries, names, strict=True)]

    def records(self) -> list[str]:
        """What made the model."""
        return [f"Made by {MADE_BY}.", *(f"{table.name}: {table.origin}." for table in self._tables)]

    def notes(self, *, adds_lost: bool) -> list[str]:
        """What the model holds and what it leaves out. Errors that matter are also issued as warnings."""
        calibration = self._calibration
        inductance_error = max(calibration.inductance_error, calibration.leakage_error)
        lost = ", ".join(
            f"{span(values, 'H')} for {name}"
            for name, values in zip(self.model.circuits, self.lost_inductance.T, strict=True)
        )
        if adds_lost:
            inductance_error = calibration.remaining_error
            added = "The script adds it to the L that it prints."
        else:
            added = f"Adding it to FEMM's L leaves an error of {bound(calibration.remaining_error)}."
        notes = [
            f"FEMM cannot carry the wire-scale inductance, which is in series: {lost}. {added}",
            f"Apart from FEMM's mesh, R is within {bound(calibration.resistance_error)} of the field "
            f"solution and L within {bound(inductance_error)}, for each winding alone and with any other "
            "shorted.",
        ]
        if self._resistors:
            notes.append(
                "FEMM takes one turn for solid metal, so regions of one turn have Sigma = 0. Their ohmic "
                "loss is in the squares outside the boundary, which are part of the circuits: keep them."
            )
        remedy = "" if len(calibration.radii) == len(self._tables) else "; --discs draws every turn"
        if calibration.resistance_error > _WARN_RESISTANCE:
            warn(
                "export-accuracy",
                f"FEMM's R will be up to {calibration.resistance_error:.1%} off with this model{remedy}",
            )
        if inductance_error > _WARN_INDUCTANCE:
            what = "L or leakage" if len(self.model.circuits) > 1 else "L"
            cause = "with this model" if adds_lost else "until the wire-scale inductance is added"
            warn("export-accuracy", f"FEMM's {what} will be up to {inductance_error:.1%} off {cause}{remedy}")
        return notes


def refuse_drawn(problem: Problem) -> None:
    """FEMM is given rectangles and circles only."""
    if problem.geometry is not None:
        raise InputError(
            "a problem with its own gmsh geometry cannot be drawn for FEMM; draw it there, and export its "
            "materials with --format femm"
        )


def model_file(reference: Result, name: str, remarks: list[str], *, discs: bool) -> Document:
    """A .fem file at the problem's one frequency."""
    whole = WholeProblem(reference, name, discs=discs)
    frequency = reference.frequencies[0]
    notes = [
        f"Open it in FEMM and solve. The series circuit {whole.model.circuits[0]} carries 1 A peak: "
        f"R = Re(V/I) and L = Im(V/I)/w. The materials hold at {si(frequency, 'Hz')} only.",
        *whole.notes(adds_lost=False),
        *remarks,
    ]
    lines = fem_lines(
        whole.model, whole.materials(0), frequency, " ".join(whole.records() + notes[1:2] + remarks)
    )
    return Document(lines, notes, line_end=CRLF)


def sweep_script(reference: Result, name: str, remarks: list[str], *, discs: bool) -> Document:
    """A Lua script that builds the model and solves it at each frequency."""
    whole = WholeProblem(reference, name, discs=discs)
    notes = [
        "Run it in FEMM with File > Open Lua Script. It saves the model as "
        f"{lua.SCRATCH_FILE} in the current folder, and prints R and L in the Lua console.",
        *whole.notes(adds_lost=True),
        *remarks,
    ]
    materials = [whole.materials(point) for point in range(len(reference.frequencies))]
    lines = lua.sweep(
        whole.model, reference.frequencies, materials, whole.lost_inductance, whole.records() + notes
    )
    return Document(lines, notes, line_end=CRLF)
