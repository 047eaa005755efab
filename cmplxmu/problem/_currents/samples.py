"""A current that is known by its samples."""

import zlib
from dataclasses import InitVar, dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Reals
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._inputs import ITSELF, set_fields
from cmplxmu._limits import MAX_SAMPLES
from cmplxmu._validation import range_faults
from cmplxmu.problem._currents.period import find_frequency, join_repeated_stamps, mean_cycle
from cmplxmu.problem._currents.polyline import Polyline
from cmplxmu.problem._currents.waveforms import CURRENT_A, TIME_S, Piecewise


@dataclass(frozen=True, init=False, eq=False)
class Samples(Piecewise):
    """A recorded or simulated current: straight lines through `values` in amperes at `times`.

    Steps may be uneven, and a time that repeats is a jump. The whole periods are averaged into one, and a
    part period is left out. Times keep their origin, so that columns of one record keep their phases.

    Attributes:
        frequency: if it is left out, it is found from the samples, which takes one and a half periods.
        estimated: whether it was found in that way.
        aperiodic: the share of the ac mean square that differs between periods, and that averaging removed.

    >>> times = np.linspace(0, 30e-6, 601)  # seconds
    >>> round(cm.Samples(times, np.sin(2 * np.pi * 1e5 * times)).frequency, -1)
    100000.0
    """

    times: Reals = field(repr=False)
    values: Reals = field(repr=False)
    estimated: bool = field(init=False)
    aperiodic: float = field(init=False)
    _mean_cycle: Polyline = field(init=False, repr=False)
    _replaced: InitVar["Samples | None"] = ITSELF

    def __init__(
        self,
        times: ArrayLike,
        values: ArrayLike,
        *,
        frequency: float | None = None,
        phase: float = 0.0,
        delay: float = 0.0,
        _replaced: "Samples | None" = None,
    ) -> None:
        if _replaced is not None and _replaced.estimated and frequency == _replaced.frequency:
            frequency = None
        times = _column("times", times, TIME_S)
        values = _column("values", values, CURRENT_A)
        _check_order(times, values)
        record = join_repeated_stamps(times, values)
        set_fields(self, times=times, values=values, phase=phase, delay=delay, estimated=frequency is None)
        set_fields(self, frequency=find_frequency(record) if frequency is None else frequency)
        raise_faults(self._take_timing())
        cycle, aperiodic = mean_cycle(record, self.frequency)
        set_fields(self, _mean_cycle=cycle, aperiodic=aperiodic)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Samples) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash((self.frequency, self.phase, self.delay, zlib.crc32(self.values.tobytes())))

    def _identity(self) -> tuple[object, ...]:
        return self.frequency, self.phase, self.delay, self.times.tobytes(), self.values.tobytes()

    def _shape(self) -> Polyline:
        return self._mean_cycle


def _column(name: str, given: ArrayLike, bounds: tuple[float, float]) -> Reals:
    """A read-only copy of one column of samples."""
    try:
        column = np.asarray(given)
    except ValueError:
        column = np.asarray(None)
    if column.ndim != 1 or column.dtype.kind not in "iuf":
        raise InputError(f"the samples' {name} must be one list of real numbers")
    if not 2 <= len(column) <= MAX_SAMPLES:
        raise InputError(f"there are {len(column):,} samples; give from 2 to {MAX_SAMPLES:,}")
    column = column.astype(np.float64)
    for index in np.flatnonzero(~((column >= bounds[0]) & (column <= bounds[1])))[:1]:
        raise_faults(range_faults(f"sample {index + 1:,} of the {name}", float(column[index]), bounds))
    column.flags.writeable = False
    return column


def _check_order(times: Reals, values: Reals) -> None:
    if len(times) != len(values):
        raise InputError(f"there are {len(times):,} times and {len(values):,} values; give as many of each")
    for index in np.flatnonzero(np.diff(times) < 0)[:1]:
        raise InputError(
            f"time runs backwards at sample {index + 2:,}, from {times[index]:.9g} s to "
            f"{times[index + 1]:.9g} s; give one run, in order of time"
        )
    if times[-1] - times[0] < 1e-15:
        raise InputError("all samples have the same time; give times in seconds over at least one period")
