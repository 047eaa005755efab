"""The sine currents, and the frequency, for which losses are reported and a field is drawn."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Self

import numpy as np

from cmplxmu._arrays import Complexes
from cmplxmu._errors import InputError, choice_faults, raise_faults
from cmplxmu._format import si

if TYPE_CHECKING:
    from cmplxmu.window import Field, Losses, Result

Currents = Mapping[str, complex | Literal["short"]]
_SAME_FREQUENCY = 1e-6
_MOST_NAMED = 6


@dataclass(frozen=True, eq=False)
class Drive:
    """A `result` under `currents`: an rms phasor or "short" for each winding that is not open.

    `index` is the place among the result's frequencies of the one that a picture or a table by turn shows.
    """

    result: "Result"
    currents: Currents
    index: int

    @classmethod
    def of(cls, result: "Result", currents: Currents | None = None, frequency: float | None = None) -> Self:
        """By default 1 A rms in the first winding with the second shorted, at the middle frequency."""
        if currents is None:
            first, *others = result.windings
            currents = {first: 1.0, others[0]: "short"} if others else {first: 1.0}
        raise_faults(current_faults(currents, result.windings))
        frequencies = np.asarray(result.frequencies)
        if frequency is None:
            return cls(result, currents, int(np.argsort(frequencies)[len(frequencies) // 2]))
        index = find_frequency(tuple(frequencies), frequency)
        if index is None:
            nearest = frequencies[np.argmin(abs(frequencies - frequency))]
            raise InputError(
                f"the result was not solved at {frequency:g} Hz; the nearest is {nearest:.9g} Hz"
            )
        return cls(result, currents, index)

    @property
    def frequency(self) -> float:
        """The chosen frequency in hertz."""
        return float(self.result.frequencies[self.index])

    @property
    def phasors(self) -> Complexes:
        """The rms current of each winding at each frequency, with shape (F, W)."""
        given = [self.currents.get(name, 0.0) for name in self.result.windings]
        impedance = self.result.impedance
        driven = np.array([0.0 if isinstance(value, str) else value for value in given], dtype=complex)
        phasors = np.tile(driven, (len(impedance), 1))
        shorted = np.flatnonzero([isinstance(value, str) for value in given])
        if len(shorted):
            induced = (impedance @ driven)[:, shorted, None]
            phasors[:, shorted] = -np.linalg.solve(impedance[:, shorted][:, :, shorted], induced)[..., 0]
        return phasors

    @property
    def power(self) -> float:
        """The whole loss in watts at the chosen frequency."""
        phasors = self.phasors[self.index]
        return float((phasors.conj() @ self.result.resistance[self.index] @ phasors).real)

    def losses(self) -> "Losses":
        """The losses at every frequency."""
        return self.result.losses(dict(zip(self.result.windings, self.phasors.T, strict=True)))

    def field(self) -> "Field":
        """The field at the chosen frequency."""
        return self.result.field(self.index, self.phasors[self.index].tolist())

    def __str__(self) -> str:
        """What each winding carries, such as `1 A rms in primary, secondary shorted`."""
        names = self.result.windings
        phrases = [_phrase(name, self.currents[name]) for name in names if name in self.currents]
        idle = [f"{name} open" for name in names if name not in self.currents]
        return ", ".join(phrases + (idle if len(idle) <= _MOST_NAMED else ["the rest open"]))


def current_faults(currents: Currents, names: tuple[str, ...]) -> list[str]:
    """What is wrong with these currents for windings of these names."""
    faults = [fault for name in currents for fault in choice_faults("the winding", name, names)]
    for name, value in currents.items():
        if value != "short" and not (
            isinstance(value, complex | float | int | np.number) and abs(value) <= 1e9
        ):
            faults.append(f"the current in {name!r} is {value!r}; give at most 1e9 A rms, or 'short'")
    if not faults and all(value in ("short", 0) for value in currents.values()):
        faults.append("no winding carries a current; give one a current that is not zero")
    return faults


def find_frequency(frequencies: tuple[float, ...], wanted: float) -> int | None:
    """The place of a frequency in a list, allowing for the rounding of a log range."""
    matches = np.flatnonzero(np.isclose(frequencies, wanted, rtol=_SAME_FREQUENCY, atol=0))
    return int(matches[0]) if len(matches) else None


def _phrase(name: str, current: complex | Literal["short"]) -> str:
    if isinstance(current, str):
        return f"{name} shorted"
    degrees = round(math.degrees(cmath.phase(current)), 2)
    return f"{si(abs(current), 'A')} rms{f' at {degrees:g} deg' if degrees else ''} in {name}"
