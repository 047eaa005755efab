"""What a solve returns. F counts the frequencies, W the windings and T the turns."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._limits import MAX_TURN_LOSSES
from cmplxmu._validation import choice_faults
from cmplxmu.material import Material
from cmplxmu.material._internal import Model
from cmplxmu.problem import Problem
from cmplxmu.window._options import Level, Options
from cmplxmu.window._results.currents import Amplitude, Currents, rms_phasors
from cmplxmu.window._results.field import Field
from cmplxmu.window._results.losses import Losses
from cmplxmu.window._results.pairs import to_impedance
from cmplxmu.window._results.solution import Solution


@dataclass(frozen=True, eq=False)
class Result:
    """The impedance matrix of a problem over frequency, in SI units.

    Attributes:
        problem: what was solved.
        level: the level of detail.
        model: the material model.
        resolve: the windings that were solved strand by strand at another level.
        random_packing: the seed of the strands' layout, or None for the lattice.
        frequencies: (F,).
        windings: their names, in the order of every index.
        resistance: (F, W, W), all of Re Z.
        winding_resistance: (F, W, W), the copper's part of it.
        inductance: (F, W, W), Im Z/w.
        dc_resistance: (W,).
        unknowns: of the finite-element system.
        seconds: from the loaded problem to the result.
        warnings: what was issued as `CmplxmuWarning`.
        diagnostics: the same as data, each with its code, place and frequency.
    """

    problem: Problem = dataclasses.field(repr=False)
    level: Level
    model: Model
    resolve: tuple[str, ...]
    random_packing: int | None
    frequencies: Reals
    windings: tuple[str, ...]
    resistance: Reals
    winding_resistance: Reals
    inductance: Reals
    dc_resistance: Reals
    unknowns: int
    seconds: float
    warnings: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    _options: Options = dataclasses.field(repr=False)
    _materials: tuple[Material, ...] = dataclasses.field(repr=False)
    _solution: Solution = dataclasses.field(repr=False)

    @property
    def impedance(self) -> Complexes:
        """(F, W, W), in ohms."""
        return to_impedance(self.frequencies, self.resistance, self.inductance)

    @property
    def resistance_ratio(self) -> Reals:
        """(F, W), R_ac/R_dc of the copper, for each winding with the others open."""
        ratio: Reals = self.winding_resistance.diagonal(axis1=1, axis2=2) / self.dc_resistance
        return ratio

    @property
    def coupling(self) -> Reals:
        """(F, W, W), L_ij/sqrt(L_ii L_jj)."""
        own = np.sqrt(self.inductance.diagonal(axis1=1, axis2=2))
        coupling: Reals = self.inductance / (own[:, :, None] * own[:, None, :])
        return coupling

    def _index(self, name: str) -> int:
        raise_faults(choice_faults("the winding", name, self.windings))
        return self.windings.index(name)

    def _pair(self, first: str, second: str) -> tuple[int, int]:
        if self._index(first) == self._index(second):
            raise InputError(f"both windings are {first!r}; name the one that is driven and another to short")
        return self._index(first), self._index(second)

    def short_circuit(self, first: str, second: str) -> Complexes:
        """(F,), the impedance of `first` with `second` shorted and any others open."""
        i, j = self._pair(first, second)
        z = self.impedance
        return z[:, i, i] - z[:, i, j] ** 2 / z[:, j, j]

    def leakage(self, first: str, second: str) -> Reals:
        """(F,), the leakage inductance L_11 - L_12^2/L_22 of two windings, referred to `first`."""
        (i, j), inductance = self._pair(first, second), self.inductance
        return inductance[:, i, i] - inductance[:, i, j] ** 2 / inductance[:, j, j]

    def losses(self, currents: Currents, *, amplitude: Amplitude = "rms") -> Losses:
        """The losses at each frequency, by turn and by cause.

        Args:
            currents: in amperes, complex for a phase: a map from names, in which a winding that is left
                out is open and a value may be an array (F,), or one for each winding in order. A
                value may also be `"short"`, or a text such as `"3 A peak @ 180 deg"`.
            amplitude: whether numbers are rms or peak values of a sine. Give a steady current as rms.
        """
        turns = sum(section.turns for section in self.problem.windings)
        if len(self.frequencies) * turns > MAX_TURN_LOSSES:
            raise InputError(
                f"there are {len(self.frequencies):,} frequencies, and the limit for the losses of {turns:,} "
                f"turns is {MAX_TURN_LOSSES // turns:,}; solve fewer"
            )
        phasors = rms_phasors(currents, self.windings, self.impedance, amplitude)
        return self._solution.losses(phasors, np.arange(len(phasors)))

    def field(self, index: int, currents: Currents, *, amplitude: Amplitude = "rms") -> Field:
        """The field at `frequencies[index]`, for currents as in `losses`."""
        count = len(self.frequencies)
        if not (isinstance(index, int | np.integer) and -count <= index < count):
            raise InputError(
                f"the frequency's index is {index!r}; give a whole number from 0 to {count - 1}",
                code="out-of-range",
            )
        phasors = rms_phasors(currents, self.windings, self.impedance, amplitude)
        return self._solution.field(index % count, phasors[index])


def solution_of(result: Result) -> Solution:
    """What the back end found."""
    return result._solution


def options_of(result: Result) -> Options:
    """How it was solved."""
    return result._options


def section_materials(result: Result) -> tuple[Material, ...]:
    """The wire of each section at its spacing, which in a drawn geometry only the solve finds out."""
    return result._materials
