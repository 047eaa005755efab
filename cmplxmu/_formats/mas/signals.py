"""A current or a voltage of MAS, which gives it as a `waveform`, as `processed` values or as `harmonics`.

The schema names the shapes and does not draw them. They are those of OpenMagnetics' `create_waveform`.
"""

from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._formats.mas.node import Node
from cmplxmu._limits import FREQUENCY_HZ, MAX_HARMONICS, MAX_POINTS

_VALUES = (-1e9, 1e9)
_AMPLITUDES = (0.0, _VALUES[1])
# Times that are rounded, or values that drift, by less than this share still make whole periods.
_ROUNDING = 0.01
# Below this share of the largest, a harmonic is the rounding error of a Fourier transform.
_NOISE = 1e-9


class Corners(NamedTuple):
    """Straight lines through `values` at `shares` of the period, from 0 to 1. A share that repeats is a jump.

    It ends at the value that it starts from, and leads by `phase` degrees.
    """

    frequency: float
    shares: Reals
    values: Reals
    phase: float = 0.0


class Sines(NamedTuple):
    """`dc`, and the sum of peak sin(2 pi frequency t + phase), with the phase in degrees."""

    dc: float
    frequencies: list[float]
    peaks: list[float]
    phase: float = 0.0


Signal = Corners | Sines
# The share of the period, and the height over the offset in units of peakToPeak; None where the signal is 0.
_Outline = list[tuple[float, float | None]]


def _outlines(duty: float, end: float) -> dict[str, _Outline]:
    """Each shape by its label. A dead time begins at the share `end` of the period."""
    high = 1 - duty
    low = -duty
    first = (0.25 - duty / 2, 0.25 + duty / 2)
    second = (0.75 - duty / 2, 0.75 + duty / 2)
    dead: _Outline = [(end, None), (1, None)]
    return {
        "sinusoidal": [(0.25, 0.5), (0.75, -0.5)],
        "triangular": [(0, -0.5), (duty, 0.5), (1, -0.5)],
        "triangularWithDeadtime": [(0, -0.5), (duty, 0.5), (end, -0.5), (1, None)],
        "unipolarTriangular": [(0, 0), (duty, 1), (duty, 0), (1, 0)],
        "bipolarTriangular": [
            (0, -0.5),
            (first[0], -0.5),
            (first[1], 0.5),
            (second[0], 0.5),
            (second[1], -0.5),
            (1, -0.5),
        ],
        "rectangular": [(0, high), (duty, high), (duty, low), (1, low)],
        "rectangularWithDeadtime": [(0, high), (duty, high), (duty, low), (end, low), *dead],
        "secondaryRectangular": [(0, -high), (duty, -high), (duty, -low), (1, -low)],
        "secondaryRectangularWithDeadtime": [(0, -high), (duty, -high), (duty, -low), (end, -low), *dead],
        "unipolarRectangular": [(0, 1), (duty, 1), (duty, 0), (1, 0)],
        "bipolarRectangular": [(0, 0), *_pulse(*first, 0.5), *_pulse(*second, -0.5), (1, 0)],
        "flybackPrimary": [(0, 0), (duty, 1), (duty, None), (1, None)],
        "flybackSecondary": [(0, None), (duty, None), (duty, 1), (1, 0)],
        "flybackSecondaryWithDeadtime": [(0, None), (duty, None), (duty, 1), (end, 0), *dead],
    }


def _pulse(start: float, stop: float, height: float) -> _Outline:
    return [(start, 0), (start, height), (stop, height), (stop, 0)]


_SHAPED = tuple(_outlines(0.5, 1.0))
_LABELS = (*_SHAPED, "custom", "rectangularDCM")


def _swing(processed: Node, outline: _Outline, offset: float) -> float:
    """From peak to peak. In its place MAS allows `peak`, the greatest magnitude."""
    if processed["peakToPeak"] or not processed["peak"]:
        return processed["peakToPeak"].number(_AMPLITUDES)
    peak = processed["peak"].number(_AMPLITUDES)
    if peak < abs(offset):
        raise processed["peak"].fault("it is less than the offset; give peakToPeak instead", "conflict")
    return min(((peak if height > 0 else -peak) - offset) / height for _, height in outline if height)


def _from_processed(processed: Node, frequency: float) -> Signal:
    label = processed["label"].choice(_SHAPED)
    duty = processed["dutyCycle"].number((0, 1), default=0.5)
    end = 1 - frequency * processed["deadTime"].number((0, 1 / frequency), "seconds", 0.0)
    outline = _outlines(min(duty, 0.5) if label == "bipolarTriangular" else duty, end)[label]
    shares = np.array([share for share, _ in outline], float)
    if (np.diff(shares) < -1e-9).any():
        text = f"a {label} signal with this dutyCycle and deadTime lasts longer than its period; shorten them"
        raise processed.fault(text, "conflict")
    offset = processed["offset"].number(_VALUES, default=0.0)
    swing = _swing(processed, outline, offset)
    phase = processed["phase"].number((-360, 360), "degrees", 0.0)
    if label == "sinusoidal":
        return Sines(offset, [frequency], [swing / 2], phase)
    values = np.array([0.0 if height is None else offset + swing * height for _, height in outline])
    return _closed(frequency, np.maximum.accumulate(shares.clip(0, 1)), values)._replace(phase=phase)


def _closed(frequency: float, shares: Reals, values: Reals) -> Corners:
    if shares[-1] == 1 and values[-1] == values[0]:
        return Corners(frequency, shares, values)
    return Corners(frequency, np.append(shares, 1.0), np.append(values, values[0]))


def _cycles(waveform: Node, values: Reals, frequency: float) -> tuple[Reals, float]:
    """The time of each value in periods of `frequency`, and how many such periods pass before it repeats."""
    if not waveform["time"].value:
        periods = waveform["numberPeriods"].count(MAX_POINTS, 1)
        # OpenMagnetics' programs repeat the first value at the end, and MAS's own sample does not.
        is_closed = abs(values[-1] - values[0]) <= _NOISE * np.ptp(values)
        return np.linspace(0.0, periods, len(values), endpoint=is_closed), periods
    times = np.array(waveform["time"].numbers((-1e6, 1e6), "seconds", 2, MAX_POINTS))
    if len(times) != len(values):
        text = f"it has {len(times):,} times and {len(values):,} values; give as many of each"
        raise waveform.fault(text, "conflict")
    cycles = (times - times[0]) * frequency
    steps = np.diff(cycles)
    if steps.min() < -_NOISE or cycles[-1] < _NOISE:
        raise waveform["time"].fault("the times do not rise; give them in order, in seconds", "conflict")
    cycles = np.maximum.accumulate(cycles)
    whole = max(round(cycles[-1]), 1)
    # Even samples often leave out the last one, which is the first again.
    if abs(whole - cycles[-1] - steps[-1]) < steps[-1] / 2 and np.ptp(steps) < steps[-1] / 2:
        return cycles, whole
    if abs(whole - cycles[-1]) <= _ROUNDING:
        return cycles * whole / cycles[-1], whole
    return cycles, float(cycles[-1])


def _from_waveform(waveform: Node, frequency: float) -> Corners:
    values = np.array(waveform["data"].numbers(_VALUES, "", 2, MAX_POINTS // 4))
    cycles, periods = _cycles(waveform, values, frequency)
    whole = _closed(frequency / periods, np.minimum(cycles / periods, 1.0), values)
    if periods == 1 or periods != int(periods):
        return whole
    middles = ((whole.shares[:-1] + whole.shares[1:]) / 2)[np.diff(whole.shares) > _NOISE]
    here, a_period_on = (
        np.interp((middles + lag) % 1, whole.shares, whole.values) for lag in (0, 1 / periods)
    )
    first = cycles <= 1 + _NOISE
    if abs(here - a_period_on).max() > _NOISE**0.5 * np.ptp(values) or cycles[first][-1] < 1 - _NOISE:
        return whole
    return _closed(frequency, np.minimum(cycles[first], 1.0), values[first])


def _from_harmonics(harmonics: Node, frequency: float) -> Sines:
    peaks = harmonics["amplitudes"].numbers(_VALUES, "", 1, MAX_HARMONICS)
    frequencies = harmonics["frequencies"].numbers(FREQUENCY_HZ, "hertz", 1, MAX_HARMONICS)
    if len(peaks) != len(frequencies) or len(set(frequencies)) < len(frequencies):
        raise harmonics.fault("give one amplitude for each frequency, and each frequency once", "conflict")
    lines = dict(zip(frequencies, peaks, strict=True))
    dc = lines.pop(0.0, 0.0)
    floor = _NOISE * max(map(abs, peaks))
    lines = {each: peak for each, peak in lines.items() if abs(peak) > floor} or {frequency: 0.0}
    return Sines(dc, list(lines), list(lines.values()), 90.0)


def is_by_harmonics(signal: Node) -> bool:
    """Whether nothing else describes it, so that the phases are unknown."""
    if signal["waveform"]["data"].value or not signal["harmonics"]:
        return False
    return signal["processed"]["label"].choice(_LABELS, "custom") not in _SHAPED


def read_signal(signal: Node, frequency: float) -> Signal:
    """From the fullest description that it has, for an excitation of this frequency."""
    if signal["waveform"]["data"].value:
        return _from_waveform(signal["waveform"], frequency)
    if is_by_harmonics(signal):
        return _from_harmonics(signal["harmonics"], frequency)
    if signal["processed"]["label"].choice(_LABELS, "custom") not in _SHAPED:
        text = "nothing gives its shape; give a waveform, or processed values with a label such as triangular"
        raise signal.fault(text, "missing-key")
    return _from_processed(signal["processed"], frequency)
