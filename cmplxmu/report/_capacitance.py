"""A problem's capacitances and its impedance at the terminals, as JSON fields and as tables."""

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._display import si
from cmplxmu.problem._internal import core_data, shield_names
from cmplxmu.report._result import frequency_column
from cmplxmu.report._tables import Column, Table, numbers, quantities

if TYPE_CHECKING:
    from cmplxmu.window import CapacitanceResult


def _inductance(found: "CapacitanceResult", impedance: Complexes) -> Reals:
    """The series one, with the frequency along the first axis. It is NaN at 0 Hz."""
    angular = 2 * np.pi * np.where(found.result.frequencies > 0, found.result.frequencies, np.nan)
    return np.asarray((impedance.imag.T / angular).T)


def _notes(found: "CapacitanceResult") -> Iterator[str]:
    yield from found.notes
    data = core_data(found.result.problem)
    if data and (found.resonance > data.tables.highest_frequency).any():
        known = si(data.tables.highest_frequency, "Hz", 3)
        yield (
            f"The permeability of {data.name} is known up to {known}, "
            "so a resonance above that rests on a guess."
        )


def capacitance_fields(found: "CapacitanceResult") -> dict[str, object]:
    """What `cmplxmu solve --capacitance` adds to its JSON."""
    from cmplxmu.window._internal import terminal_pairs

    pairs = terminal_pairs(found)
    alone = pairs.diagonal(axis1=1, axis2=2)
    shorted = pairs * (1 - np.eye(pairs.shape[1]))
    return {
        "is_measured": found.is_measured,
        "own_f": found.own,
        "effective_f": found.effective,
        "between_f": found.between,
        "to_core_f": found.to_core,
        "shields": shield_names(found.result.problem.shields),
        "to_shields_f": found.to_shields,
        "resonance_hz": found.resonance,
        "terminal_resistance_ohm": alone.real,
        "terminal_reactance_ohm": alone.imag,
        "short_circuit_resistance_ohm": shorted.real,
        "short_circuit_reactance_ohm": shorted.imag,
        "notes": list(_notes(found)),
    }


def _summary(found: "CapacitanceResult") -> Table:
    problem = found.result.problem
    has_others = len(found.result.windings) > 1
    columns = [Column("Winding", found.result.windings, left=True)]
    meanings = []
    if has_others and not found.is_measured:
        columns.append(Column("Own", quantities(found.own, "F", 3)))
        meanings.append("Own is across a winding while the others have no voltage.")
    columns += [
        Column("With the\nothers open" if has_others else "Across it", quantities(found.effective, "F", 3)),
        Column("First\nresonance", quantities(found.resonance, "Hz", 3)),
    ]
    if not found.is_measured:
        names = (*shield_names(problem.shields), *["core"] * bool(problem.core))
        values = [*found.to_shields.T, found.to_core]
        columns += [
            Column(f"To {name}", quantities(each, "F", 3)) for name, each in zip(names, values, strict=False)
        ]
    return Table("Capacitance", columns, [*meanings, *_notes(found)])


def _between(found: "CapacitanceResult") -> Table:
    names = found.result.windings
    pairs = list(itertools.combinations(range(len(names)), 2))
    return Table(
        "Capacitance between windings",
        [
            Column("Windings", [f"{names[i]} and {names[j]}" for i, j in pairs], left=True),
            Column("Capacitance", quantities((found.between[pair] for pair in pairs), "F", 3)),
        ],
        ["Each has its two ends joined."],
    )


def _at_terminals(found: "CapacitanceResult", name: str) -> Table:
    others = [each for each in found.result.windings if each != name]
    impedance = found.terminal_impedance(name)
    columns = [
        frequency_column(found.result),
        Column("R", quantities(impedance.real, "ohm")),
        Column("L", quantities(_inductance(found, impedance), "H")),
        Column("|Z|", quantities(abs(impedance), "ohm")),
        Column("Phase", numbers(np.angle(impedance, deg=True), ".1f")),
    ]
    notes = ["L is X/w, and is negative past the resonance."] * bool((impedance.imag < 0).any())
    if not others:
        return Table(f"At the terminals of {name}, with capacitance", columns, notes)
    shorted = found.terminal_impedance(name, others)
    columns += [
        Column("R shorted", quantities(shorted.real, "ohm")),
        Column("L shorted", quantities(_inductance(found, shorted), "H")),
    ]
    rest = others[0] if len(others) == 1 else "the rest"
    return Table(f"At the terminals of {name}, with capacitance, and {rest} open or shorted", columns, notes)


def capacitance_tables(found: "CapacitanceResult") -> list[Table]:
    """The capacitances, and for each winding what a meter would read."""
    names = found.result.windings
    between = [_between(found)] if len(names) > 1 and not found.is_measured else []
    return [_summary(found), *between, *(_at_terminals(found, name) for name in names)]
