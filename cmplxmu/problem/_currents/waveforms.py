"""Periodic currents. Values are in amperes, times in seconds and angles in degrees."""

import abc
import math
import zlib
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import si
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._limits import FREQUENCY_HZ, MAX_SAMPLES
from cmplxmu._validation import range_faults
from cmplxmu.problem._currents.period import find_frequency, join_repeated_stamps, mean_cycle
from cmplxmu.problem._currents.polyline import Polyline

_CURRENT_A = (-1e9, 1e9)
_AMPLITUDE_A = (0.0, _CURRENT_A[1])
_FUNDAMENTAL_HZ = (1e-3, FREQUENCY_HZ[1])
_TIME_S = (-1e10, 1e10)
# Frequencies that differ by less than this share are the same.
SAME_FREQUENCY = 1e-9


@dataclass(frozen=True, kw_only=True)
class Current(abc.ABC):
    """A periodic current: a `Sine`, a `Triangle`, a `Trapezoid` or `Samples`.

    Attributes:
        frequency: the fundamental, in hertz.
        phase: how far the waveform leads, in degrees of the fundamental.
        delay: how far it lags, in seconds. It adds to `phase`.
    """

    frequency: float
    phase: float = 0.0
    delay: float = 0.0

    @property
    @abc.abstractmethod
    def mean(self) -> float:
        """The dc part."""

    @property
    @abc.abstractmethod
    def ac_rms(self) -> float:
        """The rms value without the dc part."""

    @property
    def total_rms(self) -> float:
        """The rms value with the dc part."""
        return math.hypot(self.mean, self.ac_rms)

    @property
    def effective_frequency(self) -> float:
        """The frequency of the sine with the same rms value and rms slope; infinite if the current jumps.

        This is equation (21) of Sullivan and Zhang 2014.
        """
        slope = math.sqrt(mean_slope_product(self, self))
        return slope / (2 * math.pi * self.total_rms) if slope else 0.0

    @abc.abstractmethod
    def at(self, times: ArrayLike) -> Reals:
        """The current at `times`."""

    @abc.abstractmethod
    def harmonics(self, count: int) -> Complexes:
        """Rms phasors I of harmonics n = 1 to `count`: i = mean + sum of sqrt(2) Re[I exp(j n w t)]."""

    @property
    def _lag(self) -> float:
        """In periods."""
        return self.delay * self.frequency - self.phase / 360

    def _timing_faults(self) -> list[Diagnostic]:
        return (
            range_faults("frequency", self.frequency, _FUNDAMENTAL_HZ, "Hz")
            + range_faults("phase", self.phase, (-360.0, 360.0), "degrees")
            + range_faults("delay", self.delay, _TIME_S, "s")
        )


@dataclass(frozen=True, kw_only=True)
class Sine(Current):
    """dc + peak sin(w t + phase). Give the sine's amplitude as either `rms` or `peak`.

    >>> Sine(frequency=1e5, rms=3.0, dc=4.0).total_rms
    5.0
    """

    rms: float | None = None
    peak: float | None = None
    dc: float = 0.0

    def __post_init__(self) -> None:
        faults = self._timing_faults() + range_faults("dc", self.dc, _CURRENT_A, "A")
        if (self.rms is None) == (self.peak is None):
            text = "a sine needs its amplitude as either rms or peak; give one of the two"
            faults.append(Diagnostic("conflict", text))
        for name, value in (("rms", self.rms), ("peak", self.peak)):
            faults += [] if value is None else range_faults(name, value, _AMPLITUDE_A, "A")
        raise_faults(faults)

    @property
    def mean(self) -> float:
        return self.dc

    @property
    def ac_rms(self) -> float:
        return (self.peak or 0.0) / math.sqrt(2) if self.rms is None else self.rms

    def at(self, times: ArrayLike) -> Reals:
        angles = 2 * np.pi * (np.asarray(times, float) * self.frequency - self._lag)
        return np.asarray(self.dc + math.sqrt(2) * self.ac_rms * np.sin(angles))

    def harmonics(self, count: int) -> Complexes:
        phasors = np.zeros(count, complex)
        phasors[:1] = -1j * self.ac_rms * np.exp(-2j * np.pi * self._lag)
        return phasors


class _Piecewise(Current):
    """A current made of straight lines."""

    @abc.abstractmethod
    def _shape(self) -> Polyline:
        """One cycle, before phase and delay."""

    @cached_property
    def _cycle(self) -> Polyline:
        return self._shape().shifted(self._lag)

    @property
    def mean(self) -> float:
        return self._shape().mean

    @property
    def ac_rms(self) -> float:
        return math.sqrt(self._shape().variance)

    def at(self, times: ArrayLike) -> Reals:
        phases = np.asarray(times, float) * self.frequency % 1.0
        return self._cycle.at(phases.ravel()).reshape(phases.shape)

    def harmonics(self, count: int) -> Complexes:
        return math.sqrt(2) * self._cycle.fourier(count)


@dataclass(frozen=True, kw_only=True)
class Triangle(_Piecewise):
    """A `ripple`, peak to peak, about `dc`. It rises from time 0 for the share `duty` of the period.

    >>> round(Triangle(frequency=1e5, ripple=2.0, duty=0.3).effective_frequency)
    120310
    """

    ripple: float
    dc: float = 0.0
    duty: float = 0.5

    def __post_init__(self) -> None:
        raise_faults(
            self._timing_faults()
            + range_faults("ripple", self.ripple, _AMPLITUDE_A, "A")
            + range_faults("dc", self.dc, _CURRENT_A, "A")
            + range_faults("duty", self.duty, (0.0, 1.0))
        )

    def _shape(self) -> Polyline:
        return Polyline(np.array([0.0, self.duty, 1.0]), self.dc + self.ripple * np.array([-0.5, 0.5, -0.5]))


@dataclass(frozen=True, kw_only=True)
class Trapezoid(_Piecewise):
    """A pulse from `low` to `high`, which starts to rise at time 0.

    Attributes:
        high: the current during the pulse.
        low: the current between pulses.
        rise: the duration of the leading edge, in seconds; 0 is a jump.
        fall: that of the trailing edge. The default is `rise`.
        duty: the share of the period between the middles of the two edges.
        ripple: how far the top climbs from its start to its end, as in a flyback winding. `high` is its
            middle, and a top that droops has a negative ripple.
    """

    high: float
    rise: float
    low: float = 0.0
    fall: float | None = None
    duty: float = 0.5
    ripple: float = 0.0

    def __post_init__(self) -> None:
        faults = self._timing_faults() + range_faults("duty", self.duty, (0.0, 1.0))
        for name in ("high", "low", "ripple"):
            faults += range_faults(name, getattr(self, name), _CURRENT_A, "A")
        for name, value in (("rise", self.rise), ("fall", self.fall)):
            faults += [] if value is None else range_faults(name, value, (0.0, _TIME_S[1]), "s")
        raise_faults(faults)
        edges, room = sum(self._edges), 2 * min(self.duty, 1 - self.duty)
        if edges > room * (1 + 1e-9):
            raise InputError(
                f"rise and fall take {si(edges / self.frequency, 's')} together, and a duty of {self.duty:g} "
                f"at {si(self.frequency, 'Hz')} leaves them {si(room / self.frequency, 's')}; shorten them",
                code="conflict",
                place="rise",
            )

    @property
    def _edges(self) -> tuple[float, float]:
        """In periods."""
        return self.rise * self.frequency, (self.rise if self.fall is None else self.fall) * self.frequency

    def _shape(self) -> Polyline:
        rise, fall = self._edges
        middle = rise / 2 + self.duty
        times = np.maximum.accumulate([0.0, rise, middle - fall / 2, middle + fall / 2, 1.0])
        top = (self.high - self.ripple / 2, self.high + self.ripple / 2)
        return Polyline(np.minimum(times, 1.0), np.array([self.low, *top, self.low, self.low], float))


@dataclass(frozen=True, init=False, eq=False)
class Samples(_Piecewise):
    """A recorded or simulated current: straight lines through `values` at `times`.

    Steps may be uneven, and a time that repeats is a jump. The whole periods are averaged into one, and a
    part period is left out. Times keep their origin, so that columns of one record keep their phases.

    Attributes:
        frequency: if it is left out, it is found from the samples, which takes one and a half periods.
        estimated: whether it was found in that way.
        aperiodic: the share of the ac mean square that differs between periods, and that averaging removed.
    """

    times: Reals = field(repr=False)
    values: Reals = field(repr=False)
    estimated: bool = field(init=False)
    aperiodic: float = field(init=False)
    _mean_cycle: Polyline = field(init=False, repr=False)

    def __init__(
        self,
        times: ArrayLike,
        values: ArrayLike,
        *,
        frequency: float | None = None,
        phase: float = 0.0,
        delay: float = 0.0,
    ) -> None:
        times, values = _column("times", times, _TIME_S), _column("values", values, _CURRENT_A)
        _check_order(times, values)
        record = join_repeated_stamps(times, values)
        vars(self).update(times=times, values=values, phase=phase, delay=delay, estimated=frequency is None)
        vars(self).update(frequency=find_frequency(record) if frequency is None else frequency)
        raise_faults(self._timing_faults())
        cycle, aperiodic = mean_cycle(record, self.frequency)
        vars(self).update(_mean_cycle=cycle, aperiodic=aperiodic)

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


def _shared_harmonics(first: float, second: float) -> tuple[int, int] | None:
    """The lowest orders at which harmonics of two fundamentals coincide; None if both are above 1,000."""
    ratio = max(first, second) / min(first, second)
    fraction = Fraction(ratio).limit_denominator(1000)
    if abs(fraction / ratio - 1) > SAME_FREQUENCY:
        return None
    orders = (fraction.numerator, fraction.denominator)
    return orders if first <= second else (orders[1], orders[0])


def mean_slope_product(first: Current, second: Current) -> float:
    """The mean of di1/dt di2/dt, in (A/s)^2. Only the harmonics that the two share count.

    It is infinite, whatever the true sign, if both currents jump.
    """
    orders = _shared_harmonics(first.frequency, second.frequency)
    if orders is None:
        return 0.0
    common = orders[0] * first.frequency
    if isinstance(first, _Piecewise) and isinstance(second, _Piecewise):
        if first._cycle.largest_jump and second._cycle.largest_jump:
            return math.inf
        one, other = (
            Polyline(current._cycle.times * order, current._cycle.values).folded(order)
            for current, order in zip((first, second), orders, strict=True)
        )
        return common**2 * one.slope_product(other)
    one_phasor, other_phasor = _harmonic(first, orders[0]), _harmonic(second, orders[1])
    return (2 * math.pi * common) ** 2 * (one_phasor * other_phasor.conjugate()).real


def _harmonic(current: Current, order: int) -> complex:
    """One rms phasor, at a cost that does not grow with its order."""
    if not isinstance(current, _Piecewise):
        return complex(current.harmonics(1)[0]) if order == 1 else 0j
    times, rises = current._cycle.times, np.diff(current._cycle.values)
    terms = rises * np.sinc(order * np.diff(times)) * np.exp(-1j * np.pi * order * (times[:-1] + times[1:]))
    return complex(math.sqrt(2) * terms.sum() / (2j * math.pi * order))
