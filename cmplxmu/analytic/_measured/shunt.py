"""The capacitance across the measured terminals, and where it comes from."""

from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Complexes
from cmplxmu._display import si
from cmplxmu._errors import InputError
from cmplxmu.analytic._measured.resonance import Readings, shown_capacitance
from cmplxmu.analytic._measured.result import CapacitanceSource
from cmplxmu.window import Result, solve_capacitance

WELL_BELOW = 0.25  # |YZ|, which is (f/f0)^2; beyond it a winding is poorly described by one capacitance
_NOTICEABLE = 0.01  # a change in L, which changes R by twice as much
_LEAST_SPAN = 2.0  # of two frequencies that are to show a rise


class Shunt(NamedTuple):
    """The `admittance` (F,) that capacitance adds across the terminals, at a result's frequencies."""

    admittance: Complexes
    source: CapacitanceSource
    capacitance: float | None
    notes: tuple[str, ...]


def _origin(shunt: Shunt) -> str:
    giver = "The electric field of the turns" if shunt.source == "field" else "The problem's measured value"
    return f"{giver} gives {si(shunt.capacitance or 0.0, 'F', 3)}"


def of_problem(result: Result, winding: str, shorted: tuple[str, ...], own: Complexes) -> Shunt:
    """From the problem's electric field, or from the value that it gives. `own` has no capacitance."""
    try:
        found = solve_capacitance(result)
    except InputError as error:
        if error.diagnostics[0].code != "unsupported":
            raise
        note = f"No capacitance is known, so the resonance's part counts as copper: {error}."
        return Shunt(np.zeros_like(own), "none", None, (note,))
    admittance = 1 / found.terminal_impedance(winding, shorted) - 1 / own
    # With several windings it changes with frequency, and matters most at the highest before the resonance.
    last = max(int(np.logical_and.accumulate(abs(admittance * own) <= WELL_BELOW).sum()) - 1, 0)
    farads = admittance[last].imag / (2 * np.pi * result.frequencies[last])
    shunt = Shunt(admittance, "given" if found.is_measured else "field", round(float(farads), 17) + 0.0, ())
    assumed = "" if found.is_measured else ", with the insulation and the order of layers in [capacitance]"
    return shunt._replace(notes=(f"{_origin(shunt)} across the terminals{assumed}.",))


def _at(readings: Readings, result: Result, values: Complexes) -> Complexes:
    return values[np.searchsorted(result.frequencies, readings.frequencies)]


def of_resonance(resonance: Readings, result: Result, own: Complexes, known: Shunt) -> Shunt:
    """A resonance in the sweep goes before what is `known`: it is of these terminals, with their fixture."""
    capacitance = shown_capacitance(resonance, _at(resonance, result, own))
    if capacitance is None:
        return known
    note = (
        f"The measurement resonates at {si(resonance.frequencies[1], 'Hz')}, which shows "
        f"{si(capacitance, 'F', 3)} across the terminals; the computed curve has that capacitance too."
    )
    if known.source != "none":
        note += f" {_origin(known)}."
    return Shunt(2j * np.pi * result.frequencies * capacitance, "sweep", capacitance, (note,))


def with_rise_of_l(top: Readings, result: Result, own: Complexes, known: Shunt) -> Shunt:
    """With a note, if the `top` of a sweep that stops short of its resonance points to another capacitance.

    That value is not used: an error in the computed L(f), or in the core's mu(f), looks the same.
    """
    lower, upper = top.frequencies
    own_there = _at(top, result, own)
    capacitance = shown_capacitance(top, own_there) if upper >= _LEAST_SPAN * lower else None
    if capacitance is None:
        return known
    difference = 2j * np.pi * upper * capacitance - _at(top, result, known.admittance)[1]
    if abs(difference * own_there[1]) < _NOTICEABLE:
        return known
    note = (
        f"The rise of the measured L towards {si(upper, 'Hz', 3)} suggests {si(capacitance, 'F', 3)}, which "
        "would change the parts of R there; to settle it, measure through the resonance."
    )
    return known._replace(notes=(*known.notes, note))
