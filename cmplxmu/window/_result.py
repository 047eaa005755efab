"""What a solve returns. F counts the frequencies, W the windings and T the turns."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu._errors import InputError, choice_faults, raise_faults
from cmplxmu._limits import MAX_TURN_LOSSES
from cmplxmu.material._material import Model
from cmplxmu.problem import Problem
from cmplxmu.window._options import Level
from cmplxmu.window._pairs import to_impedance

if TYPE_CHECKING:
    from cmplxmu.window._solved import Solved

Currents = Mapping[str, ArrayLike] | Sequence[complex] | Reals | Complexes
Amplitude = Literal["rms", "peak"]


@dataclass(frozen=True, eq=False)
class Losses:
    """Mean losses in watts.

    Attributes:
        dc: (F, T), what the current would lose at 0 Hz.
        skin: (F, T), what each strand's own current adds.
        proximity: (F, T), what the field of all other strands adds.
        core: (F,).
        turn_windings: (T,), the index of each turn's winding. Turns are in the order of the sections.
        turn_centres: (T, 2), in metres.
    """

    dc: Reals
    skin: Reals
    proximity: Reals
    core: Reals
    turn_windings: Integers
    turn_centres: Reals

    @property
    def by_turn(self) -> Reals:
        """(F, T), the copper loss."""
        return self.dc + self.skin + self.proximity

    @property
    def by_winding(self) -> Reals:
        """(F, W), the copper loss."""
        return self.by_turn @ np.eye(self.turn_windings.max() + 1)[self.turn_windings]

    @property
    def total(self) -> Reals:
        """(F,), copper and core."""
        total: Reals = self.by_turn.sum(axis=1) + self.core
        return total


@dataclass(frozen=True, eq=False)
class Field:
    """The field at one frequency on straight triangles, for drawing. Phasors are peak values.

    Attributes:
        frequency: in hertz.
        points: (P, 2), in metres.
        triangles: (E, 3), indices of points.
        potential: (P,), A in Wb/m.
        flux_function: (P,), A in a plane and r A about an axis. Its contours are flux lines.
        flux_density: (E, 2), B in tesla.
        current_density: (E,), J in A/m^2; the mean over copper and air where those are homogenized.
        loss_density: (E,), the mean loss in W/m^3.
        region: (E,), 0 for air, 1 for core and 2 + i for winding i.
        extent: (x0, x1, y0, y1) of the component. The triangles reach far into the air round it.
    """

    frequency: float
    points: Reals
    triangles: Integers
    potential: Complexes
    flux_function: Complexes
    flux_density: Complexes
    current_density: Complexes
    loss_density: Reals
    region: Integers
    extent: tuple[float, float, float, float]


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
    _solved: "Solved" = dataclasses.field(repr=False)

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
        (i, j), z = self._pair(first, second), self.impedance
        return z[:, i, i] - z[:, i, j] ** 2 / z[:, j, j]

    def leakage(self, first: str, second: str) -> Reals:
        """(F,), the leakage inductance L_11 - L_12^2/L_22 of two windings, referred to `first`."""
        (i, j), inductance = self._pair(first, second), self.inductance
        return inductance[:, i, i] - inductance[:, i, j] ** 2 / inductance[:, j, j]

    def _rms(self, currents: Currents, amplitude: Amplitude) -> Complexes:
        """(F, W) rms phasors."""
        raise_faults(choice_faults("amplitude", amplitude, ("rms", "peak")))
        values = np.zeros(self.resistance.shape[:2], dtype=np.complex128)
        remedy = f"give finite amperes by name, or one for each of {', '.join(self.windings)}"
        columns = (
            {self._index(name): value for name, value in currents.items()}
            if isinstance(currents, Mapping)
            else None
        )
        try:
            for index, value in (columns or {}).items():
                values[:, index] = np.asarray(value, dtype=np.complex128)
            if columns is None:
                given = np.atleast_1d(np.asarray(currents, dtype=np.complex128))
                values[:] = given if given.shape[-1] == len(self.windings) else np.nan
        except (TypeError, ValueError) as error:
            raise InputError(f"the currents cannot be read ({error}); {remedy}") from None
        if not np.isfinite(values).all():
            raise InputError(f"the currents do not fit the windings; {remedy}")
        return values / np.sqrt(2) if amplitude == "peak" else values

    def losses(self, currents: Currents, *, amplitude: Amplitude = "rms") -> Losses:
        """The losses at each frequency, by turn and by cause.

        Args:
            currents: in amperes, complex for a phase: a map from names, in which a winding that is left
                out is open and a value may be an array (F,), or one for each winding in order.
            amplitude: whether they are rms or peak values of a sine. Give a steady current as rms.
        """
        turns = sum(section.turns for section in self.problem.windings)
        if len(self.frequencies) * turns > MAX_TURN_LOSSES:
            raise InputError(
                f"there are {len(self.frequencies):,} frequencies, and the limit for the losses of {turns:,} "
                f"turns is {MAX_TURN_LOSSES // turns:,}; solve fewer"
            )
        return self._solved.losses(self._rms(currents, amplitude))

    def field(self, index: int, currents: Currents, *, amplitude: Amplitude = "rms") -> Field:
        """The field at `frequencies[index]`, for currents as in `losses`."""
        from cmplxmu.window._drawing import draw_field

        count = len(self.frequencies)
        if not (isinstance(index, int | np.integer) and -count <= index < count):
            raise InputError(f"the frequency's index is {index!r}; give a whole number from 0 to {count - 1}")
        return draw_field(self._solved, index % count, self._rms(currents, amplitude)[index])
