"""The currents of a design's operating point.

MAS does not say which way a current runs. OpenMagnetics counts it into the dot on the primary's side of the
isolation, and out of the dot on the other sides. A problem counts every current into the dot.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._display import si
from cmplxmu._formats.mas import CoilWinding, Corners, Node, Signal, Sines, is_by_harmonics, read_signal
from cmplxmu._limits import FREQUENCY_HZ, MAX_WINDINGS
from cmplxmu.problem._currents import Current, Points, Sine, Sum, Triangle

# A jump takes this share of the period. It is one step of the 128 at which OpenMagnetics samples a current.
_EDGE = 1 / 128
# Two windings conduct in turn if the product of their currents is below this share of what it could be.
_IN_TURN = 0.05
_INSTANTS = 4096


class Excitation(NamedTuple):
    """What an operating point gives one winding, which may be nothing."""

    node: Node
    frequency: float | None = None
    current: Signal | None = None


def _excitation(node: Node, notes: list[str]) -> Excitation:
    if not node.value:
        return Excitation(node)
    frequency = node["frequency"].number((1e-3, FREQUENCY_HZ[1]), "hertz")
    if not node["current"].value:
        return Excitation(node, frequency)
    current = read_signal(node["current"], frequency)
    if is_by_harmonics(node["current"]):
        notes.append("harmonics, which have no phases, all peak at time 0")
    if isinstance(current, Corners) and current.frequency != frequency:
        notes.append(f"a waveform that spans {si(1 / current.frequency, 's')} has that period")
    return Excitation(node, frequency, current)


def _scaled(signal: Signal, factor: float) -> Signal:
    if isinstance(signal, Corners):
        return signal._replace(values=factor * signal.values + 0.0)
    return signal._replace(dc=factor * signal.dc + 0.0, peaks=[factor * peak for peak in signal.peaks])


def read_excitations(point: Node, windings: Sequence[CoilWinding], notes: list[str]) -> list[Excitation]:
    """Of each winding. MAS lets a secondary's be left out, and reflects the primary's current into it."""
    listed = point["excitationsPerWinding"]
    found = [_excitation(node, notes) for node in listed.items(MAX_WINDINGS)]
    if len(found) > len(windings):
        text = f"it has {len(found)} excitations, which is more than there are windings; give one for each"
        raise listed.fault(text, "conflict")
    if (len(found), len(windings)) == (1, 2) and found[0].current is not None:
        notes.append(f"{windings[1].name}, which has no excitation, balances the ampere-turns of the first")
        direction = -1 if windings[0].side == windings[1].side else 1
        reflected = _scaled(found[0].current, direction * windings[0].turns / windings[1].turns)
        return [found[0], Excitation(Node(None, listed.place), found[0].frequency, reflected)]
    found += [Excitation(Node(None, listed.place))] * (len(windings) - len(found))
    if point and (idle := [w.name for w, each in zip(windings, found, strict=True) if each.current is None]):
        notes.append(f"no current in {' and '.join(idle)}, since none is given")
    return found


def _with_edges(corners: Corners) -> Corners:
    """With each jump drawn out into a ramp, which keeps the mean."""
    rises = np.diff(corners.values)
    is_instant = np.diff(corners.shares) <= 1e-9
    is_jump = is_instant & (abs(rises) > 1e-9 * abs(corners.values).max())
    if not is_jump.any():
        return corners
    # The signal is a continuous part and a staircase. The mean of that over an edge is made of ramps.
    stairs = np.append(0.0, np.cumsum(rises * is_instant))
    ends = (corners.shares[1:][is_jump, None] + [-_EDGE / 2, _EDGE / 2]).ravel() % 1
    shares = np.unique(np.concatenate([corners.shares, ends]).round(12))
    areas = np.append(0.0, np.cumsum(stairs[:-1] * np.diff(corners.shares)))

    def area_up_to(share: Reals) -> Reals:
        periods, rest = np.divmod(share, 1.0)
        own = np.interp(rest, corners.shares, areas) + periods * stairs[-1] * rest
        return np.asarray(own + periods * areas[-1] + periods * (periods - 1) / 2 * stairs[-1])

    ramps = (area_up_to(shares + _EDGE / 2) - area_up_to(shares - _EDGE / 2)) / _EDGE
    return corners._replace(
        shares=shares, values=np.interp(shares, corners.shares, corners.values - stairs) + ramps
    )


def _tidy(number: float, scale: float) -> float:
    """Without the rounding errors that would clutter a problem file."""
    return 0.0 if abs(number) < 1e-11 * scale else float(f"{number:.11g}")


def _of_corners(corners: Corners) -> Current:
    frequency, shares, values, phase = corners
    scale = float(abs(values).max())
    if len(shares) == 3:
        is_rising = values[1] >= values[0]
        return Triangle(
            frequency=frequency,
            ripple=_tidy(abs(values[1] - values[0]), scale),
            dc=_tidy(values[:2].mean(), scale),
            duty=_tidy(shares[1] if is_rising else 1 - shares[1], 1.0),
            phase=phase,
            delay=0.0 if is_rising else _tidy(shares[1] / frequency, 0.0),
        )
    points = [
        (_tidy(share / frequency, 0.0), _tidy(value, scale))
        for share, value in zip(shares, values, strict=True)
    ]
    return Points(frequency=frequency, points=tuple(points[:-1]), phase=phase)


def _of_sines(sines: Sines) -> Current:
    parts = [
        Sine(
            frequency=frequency,
            peak=abs(peak),
            dc=0.0 if index else sines.dc,
            phase=(sines.phase + 180) % 360 if peak < 0 else sines.phase,
        )
        for index, (frequency, peak) in enumerate(zip(sines.frequencies, sines.peaks, strict=True))
    ]
    return parts[0] if len(parts) == 1 else Sum(tuple(parts))


def as_current(signal: Signal) -> Current:
    """The plainest kind of current that has this shape, once its jumps have edges."""
    return _of_sines(signal) if isinstance(signal, Sines) else _of_corners(_with_edges(signal))


def over_a_period(currents: Sequence[Current | None]) -> Reals:
    """(windings, instants), over the longest period of any."""
    slowest = min(current.frequency for current in currents if current)
    times = (np.arange(_INSTANTS) + 0.5) / (_INSTANTS * slowest)
    return np.array([current.at(times) if current else 0 * times for current in currents])


def _takes_over(current: Reals, of_primaries: Reals) -> bool:
    """Whether it flows only while the primary's does not, and with the same sign, as in older flybacks."""
    primary = abs(of_primaries).sum(axis=0)
    is_in_turn = abs(current) @ primary < _IN_TURN * np.linalg.norm(current) * np.linalg.norm(primary)
    return bool(is_in_turn and current.sum() * of_primaries.sum() > 0)


def _directed(windings: Sequence[CoilWinding], given: Sequence[Current | None]) -> list[int]:
    """1 for each winding whose current is counted into its dot, and -1 for the others."""
    side = "primary" if any(winding.side == "primary" for winding in windings) else windings[0].side
    is_primary = np.array([winding.side == side for winding in windings])
    values = over_a_period(given)
    return [
        1 if own_side or _takes_over(own, values[is_primary]) else -1
        for own, own_side in zip(values, is_primary, strict=True)
    ]


def winding_currents(
    excitations: Sequence[Excitation], windings: Sequence[CoilWinding], notes: list[str]
) -> list[Current | None]:
    """Of each winding, into its dot."""

    def currents(directions: Sequence[int]) -> list[Current | None]:
        found = []
        for each, direction in zip(excitations, directions, strict=True):
            with each.node["current"].blamed():
                found.append(None if each.current is None else as_current(_scaled(each.current, direction)))
        return found

    given = currents([1] * len(windings))
    if not any(given):
        return given
    shapes = [each.current for each in excitations if isinstance(each.current, Corners)]
    if any(_with_edges(shape) is not shape for shape in shapes):
        notes.append(f"a jump in a current takes 1/{1 / _EDGE:g} of the period")
    directions = _directed(windings, given)
    if sum(map(bool, given)) > 1:
        opposed = [w.name for w, sign, i in zip(windings, directions, given, strict=True) if sign < 0 and i]
        notes.append(
            f"positive current in {' and '.join(opposed)} opposes the primary's"
            if opposed
            else "positive current magnetizes the core the same way in all windings"
        )
    return currents(directions)
