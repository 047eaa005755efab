"""The capacitors of a SPICE model, which lie between its pins."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from cmplxmu._display import si
from cmplxmu.export._literals import number
from cmplxmu.window import Result, solve_capacitance
from cmplxmu.window._internal import capacitance_at_pins

_GROUND = "grounded"
_NEGLIGIBLE = 1e-9  # of the largest
# Some are negative, and their sum can be small.
_DIGITS = 12


class Capacitors(NamedTuple):
    """Their `lines`, any `pins` that they add, and `notes` on them."""

    lines: Sequence[str] = ()
    pins: Sequence[str] = ()
    notes: Sequence[str] = ("There is no capacitance.",)


def capacitors(result: Result, pins: Sequence[str]) -> Capacitors:
    """For a model with these `pins`: each winding's start, and its finish."""
    found = solve_capacitance(result)
    matrix = capacitance_at_pins(found)
    least = _NEGLIGIBLE * matrix.max()
    nodes = [*pins, _GROUND]
    pairs = [pair for pair in itertools.combinations(range(len(nodes)), 2) if abs(matrix[pair]) > least]
    lines = [f"C{i + 1}_{j + 1} {nodes[i]} {nodes[j]} {number(-matrix[i, j], _DIGITS)}" for i, j in pairs]
    notes = [
        f"Capacitance is included, and holds up to the first resonance; across {result.windings[0]} it is "
        f"{si(found.effective[0], 'F', 3)}. Each _p pin is the start of its winding.",
        *found.notes[: None if found.is_measured else -1],  # The circuit decides what is grounded.
    ]
    if any(matrix[pair] > 0 for pair in pairs):
        notes.append(
            "A negative capacitor stands for capacitance that is spread along a winding; "
            "the whole is passive."
        )
    has_ground = any(j == len(pins) for _, j in pairs)
    if has_ground:
        notes.append(
            f"The pin {_GROUND} is the grounded core and shields; join it to the node that they are tied to."
        )
    return Capacitors(lines, [_GROUND] * has_ground, notes)
