"""From a record of samples to one mean period."""

import math

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._display import si
from cmplxmu._errors import InputError
from cmplxmu.problem._currents.polyline import Polyline

# A step below this share of the swing is noise, drift or a rounded time stamp, and not a jump.
_SMALL_STEP = 0.02
# A record counts as repeating if it differs from its shifted self by less than this share of the usual.
_REPEATS = 0.1
# The longest period that is looked for, as a share of the record; the rest is the overlap that proves it.
_LONGEST_PERIOD = 0.7
# That overlap must have this share of the swing. The flattest 0.43 periods of a sine have 0.39.
_LEAST_SWING = 0.3


def join_repeated_stamps(times: Reals, values: Reals) -> Polyline:
    """The record, in which samples that share a time are one jump if they differ much, or else one point."""
    first = np.flatnonzero(np.diff(times, prepend=-np.inf))
    last = np.append(first[1:], len(times)) - 1
    jumps = np.abs(values[last] - values[first]) > _SMALL_STEP * np.ptp(values)
    middle = (values[first] + values[last]) / 2
    pairs = np.column_stack([np.where(jumps, values[first], middle), values[last]])
    keep = np.column_stack([np.ones(len(first), bool), jumps]).ravel()
    return Polyline(np.repeat(times[first], 2)[keep], pairs.ravel()[keep])


def _mismatches(record: Polyline) -> Reals:
    """The mean square difference between the record and itself, at each of a row of equal lags."""
    size = 2 ** min(max(math.ceil(math.log2(2 * len(record.times))), 16), 21)
    signal = record.at(np.linspace(record.times[0], record.times[-1], size, endpoint=False))
    signal -= signal.mean()
    products = np.fft.irfft(np.abs(np.fft.rfft(signal, 2 * size)) ** 2)[:size]
    squares = np.cumsum(signal**2)[::-1] + np.cumsum(signal[::-1] ** 2)[::-1]
    mismatches: Reals = np.maximum(squares - 2 * products, 0.0) / np.arange(size, 0, -1)
    return mismatches


def _lowest(mismatches: Reals, near: float, reach: float) -> float:
    """The lag of least mismatch within `reach` of a lag, to a fraction of a step."""
    first = max(int(near - reach), 1)
    best = first + int(np.argmin(mismatches[first : min(int(near + reach) + 2, len(mismatches) - 1)]))
    before, here, after = mismatches[best - 1 : best + 2]
    bend = before - 2 * here + after
    return best + (float(np.clip((before - after) / (2 * bend), -0.5, 0.5)) if bend > 0 else 0.0)


def _overlap_tells(record: Polyline, period: float) -> bool:
    """Whether the part that comes again holds the waveform, and is not just the calm round one pulse."""
    overlap = record.cut(record.times[0], record.times[-1] - period)
    return bool(np.ptp(overlap.values) >= _LEAST_SWING * np.ptp(record.values))


def find_frequency(record: Polyline) -> float:
    """The frequency at which a record repeats, by YIN (de Cheveigne and Kawahara 2002)."""
    span = float(record.times[-1] - record.times[0])
    if np.ptp(record.values) == 0:
        return 1 / span
    mismatches = _mismatches(record)
    longest = int(_LONGEST_PERIOD * len(mismatches))
    usual = np.cumsum(mismatches[:longest]) / np.arange(1, longest + 1)
    relative = np.divide(mismatches[:longest], usual, out=np.ones(longest), where=usual > 1e-9 * usual[-1])
    near = int(np.argmax(relative <= min(2 * relative.min() + 0.005, _REPEATS)))
    period = _lowest(mismatches, 1.1 * near, 0.1 * near) if near else math.inf
    if period >= longest or not _overlap_tells(record, span * period / len(mismatches)):
        raise InputError(
            f"the samples do not repeat within their {si(span, 's')}, so their frequency cannot be found; "
            f"cut off any start-up, or give frequency, which is {si(1 / span, 'Hz', 7)} if they are exactly "
            "one period"
        )
    multiple = 2
    while multiple * period < longest:
        period = _lowest(mismatches, multiple * period, period / 8) / multiple
        multiple *= 2
    return float(f"{len(mismatches) / (period * span):.7g}")


def _whole_periods(record: Polyline, frequency: float) -> tuple[Polyline, int, float]:
    """As many whole periods as a record holds, timed in periods; their count; and when they start."""
    origin = float(record.times[0]) * frequency
    times = (record.times - record.times[0]) * frequency
    values = record.values
    span = float(times[-1])
    # Time stamps and frequencies are rounded, so a record may fall just short of its last period.
    count = math.floor(span + 1e-4)
    if count == 0:
        # A record of one period often leaves out the last sample, which is the first again.
        if 1 - span > 1.01 * np.diff(times).max():
            raise InputError(
                f"the samples span {si(span / frequency, 's')}, less than one period of "
                f"{si(frequency, 'Hz')}; give a whole period, or check the frequency and the unit of time"
            )
        return Polyline(np.append(times, 1.0), np.append(values, values[0])), 1, origin
    if count > len(times) / 2:
        raise InputError(
            f"{len(times):,} samples cannot describe {count:.6g} periods of {si(frequency, 'Hz')}; "
            "check the frequency and the unit of time"
        )
    if span <= count:
        return Polyline(times / span * count, values).cut(0, count), count, origin
    # Start where the ends meet best, which keeps the seam off a steep edge.
    line = Polyline(times, values)
    starts = np.linspace(span - count, 0.0, 33)
    start = float(starts[np.argmin(np.abs(line.at(starts + count, "left") - line.at(starts, "left")))])
    part = line.cut(start, start + count)
    return Polyline(part.times / part.times[-1] * count, part.values), count, origin + start


def mean_cycle(record: Polyline, frequency: float) -> tuple[Polyline, float]:
    """The mean of a record's whole periods, and the share of its ac mean square that does not repeat."""
    periods, count, start = _whole_periods(record, frequency)
    mean = periods.folded(count)
    variance = periods.variance
    lost = 1 - mean.variance / variance if variance > 1e-24 * periods.mean**2 else 0.0
    times = mean.times
    values = mean.values
    drift = values[-1] - values[0]
    if abs(drift) <= _SMALL_STEP * np.ptp(values):
        values = values - drift * (times - 0.5)
    else:
        times = np.append(times, 1.0)
        values = np.append(values, values[0])
    return Polyline(times, values).shifted(start), max(lost, 0.0)
