"""The turns of a design on a toroid, as sections that are evenly spread over an arc."""

import math
from collections.abc import Iterator, Sequence

from cmplxmu._formats.mas import CoilWinding, Turn
from cmplxmu.problem._windings import Winding
from cmplxmu.wire import Wire
from cmplxmu.wire._internal import AnyWire, outer_size

# Within these, turns lie in one layer and are evenly spaced: metres, and a share of the step.
_SAME_LAYER = 1e-6
_SAME_STEP = 1e-3


def _step(before: Turn, turn: Turn) -> float:
    """In degrees, the shorter way round."""
    return (turn.centre[1] - before.centre[1] + 180) % 360 - 180


def _goes_on(row: Sequence[Turn], turn: Turn) -> bool:
    first = row[0]
    if abs(turn.centre[0] - first.centre[0]) > _SAME_LAYER or turn.is_clockwise != first.is_clockwise:
        return False
    step = _step(row[-1], turn)
    is_even = len(row) == 1 or math.isclose(step, _step(first, row[1]), rel_tol=_SAME_STEP)
    return is_even and 0 < abs(step) * (len(row) + 1) <= 360 * (1 + _SAME_STEP)


def _rows(turns: Sequence[Turn]) -> list[list[Turn]]:
    rows: list[list[Turn]] = []
    for turn in turns:
        if rows and _goes_on(rows[-1], turn):
            rows[-1].append(turn)
        else:
            rows.append([turn])
    return rows


def _clearance(wire: AnyWire, distance: float, hole: float) -> float:
    """Under a wire whose middle is this far from the core. Flat wire rests on its corners."""
    width, height = outer_size(wire)
    face = hole - distance + width / 2
    return round(max(hole - (face if isinstance(wire, Wire) else math.hypot(face, height / 2)), 0.0), 9)


def ring_sections(
    winding: CoilWinding, wire: AnyWire, turns: Sequence[Turn], hole: float
) -> Iterator[Winding]:
    """Each parallel is a branch, and each even row of its turns is a section, in a hole of this radius."""
    for number in range(winding.parallels):
        for row in _rows([turn for turn in turns if turn.path.number == number]):
            if row[0].centre[0] < 0:
                raise winding.node.fault(
                    "one of its turns lies in the core; check its coordinates", "does-not-fit"
                )
            sweep = sum(map(_step, row, row[1:]))
            span = abs(sweep) * len(row) / (len(row) - 1) if len(row) > 1 else 360.0
            yield Winding(
                name=winding.name,
                wire=wire,
                turns=len(row),
                clearance=_clearance(wire, row[0].centre[0], hole),
                angle=round((row[0].centre[1] + sweep / 2) % 360, 7),
                span=min(round(span, 7), 360.0),
                branch=f"parallel {number}" if winding.parallels > 1 else None,
                reverse=row[0].is_clockwise != turns[0].is_clockwise,
            )
