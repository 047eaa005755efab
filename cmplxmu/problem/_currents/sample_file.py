"""A current from a CSV or text file, as an oscilloscope, LTspice or PLECS saves it."""

import math
import os

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._display import si
from cmplxmu._errors import InputError, raise_faults, reworded
from cmplxmu._formats.instruments import (
    Channel,
    Sheet,
    choose,
    columns_of,
    is_not_time,
    lone_channel,
    read_sheet,
    sequence_timing,
    stated_interval,
)
from cmplxmu._inputs import from_text
from cmplxmu._limits import MAX_DATA_BYTES
from cmplxmu._text import quoted, read_text
from cmplxmu._validation import range_faults
from cmplxmu.problem._currents.samples import Samples
from cmplxmu.problem._currents.waveforms import FUNDAMENTAL_HZ


def _timing(sheet: Sheet, clock: Channel, time_unit: float | None) -> tuple[float, float]:
    """The time of a zero in the time column, and the seconds that a one stands for."""
    if timing := sequence_timing(sheet):
        return timing
    if clock.unit == "s":
        if time_unit is not None and not math.isclose(time_unit, clock.scale):
            raise InputError(f"column {clock} is in units of {si(clock.scale, 's')}; leave time_unit out")
        return 0.0, clock.scale
    if time_unit is None and (clock.unit or is_not_time(clock)):
        raise InputError(
            f"column {clock} is not in seconds; give time_unit, the time that 1 stands for, or time_column"
        )
    return 0.0, 1.0 if time_unit is None else time_unit


def _amperes_per_unit(signal: Channel, scale: float | None) -> float:
    if signal.unit == "V" and scale is None:
        raise InputError(
            f"column {signal} is in volts; give scale, the amperes for each volt "
            "(1 if the oscilloscope has allowed for the probe)"
        )
    if signal.unit not in ("A", "") and scale is None:
        raise InputError(f"column {signal} is not in amperes; choose another column, or give scale")
    return 1.0 if scale is None else scale


def _read(
    sheet: Sheet, clock: Channel, signal: Channel, time_unit: float | None, scale: float | None
) -> tuple[Reals, Reals]:
    amperes = _amperes_per_unit(signal, scale)
    origin, step = _timing(sheet, clock, time_unit)
    lines, clock_cells, signal_cells = sheet.cells(clock.place, signal.place)
    if len(lines) < 2:
        raise InputError("it has fewer than two samples; save at least one period")
    with np.errstate(all="ignore"):  # Samples refuses what overflows.
        times = origin + sheet.numbers(clock_cells, lines, "s", step)
        values = sheet.numbers(signal_cells, lines, "A", signal.scale) * amperes
    for index in np.flatnonzero(times[1:] < times[:-1])[:1] + 1:
        raise InputError(
            f"line {lines[index]}: time runs backwards, from {quoted(clock_cells[index - 1])} to "
            f"{quoted(clock_cells[index])}; save one run, in order of time"
        )
    return times, values


def _read_untimed(
    sheet: Sheet, signal: Channel, step: float | None, scale: float | None, frequency: float | None
) -> tuple[Reals, Reals]:
    """Evenly spaced values: a `step` apart or, without one, over one period."""
    amperes = _amperes_per_unit(signal, scale)
    lines, cells = sheet.untimed_cells(signal.place)
    with np.errstate(all="ignore"):
        values = sheet.numbers(cells, lines, "A", signal.scale) * amperes
    if step is not None:
        return step * np.arange(len(values), dtype=float), values
    if frequency is None:
        raise InputError(
            "it has no column of time; give frequency, if its values are one period, or time_unit, the time "
            "from each to the next",
            code="missing-key",
        )
    raise_faults(range_faults("frequency", frequency, FUNDAMENTAL_HZ, "Hz"))
    # A last value that is the first again ends the period. Any other lies one step before its end.
    if not abs(values[-1] - values[0]) <= 1e-6 * np.ptp(values):
        values = np.append(values, values[0])
    return np.linspace(0, 1 / frequency, len(values)), values


def _between(times: Reals, values: Reals, start: float, stop: float) -> tuple[Reals, Reals]:
    """The record from `start` to `stop`, with a sample made at each end that falls within it."""
    if not max(start, times[0]) < min(stop, times[-1]):
        raise InputError(
            f"its samples run from {si(times[0], 's')} to {si(times[-1], 's')}; "
            "give start and stop within that"
        )
    kept = (times >= start) & (times <= stop)
    before, after = (
        [end] if times[0] < end < times[-1] and end not in times else [] for end in (start, stop)
    )
    return (
        np.concatenate([before, times[kept], after]),
        np.concatenate([np.interp(before, times, values), values[kept], np.interp(after, times, values)]),
    )


def load_samples(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    time_column: str | int | None = None,
    time_unit: float | None = None,
    scale: float | None = None,
    start: float = -math.inf,
    stop: float = math.inf,
    frequency: float | None = None,
) -> Samples:
    """Read a current from a table of numbers, whatever its delimiter, decimal mark and title rows.

    Args:
        path: the file.
        column: the current's heading, or its number from 1. It is needed if several might be meant.
        time_column: the same for the time. The default is the one headed as time, or else the first.
        time_unit: the seconds that 1 stands for, if the heading does not say. The default is 1.
        scale: multiplies the current. A column in volts needs it, in amperes for each volt.
        start: the time in seconds before which samples are left out, such as a simulation's start-up.
        stop: the time after which they are left out.
        frequency: the fundamental in hertz; see `Samples`. A file with no time, in one column or one row,
            holds one period of it in even steps, unless its title or `time_unit` gives the step.

    >>> from pathlib import Path
    >>> _ = Path("ripple.csv").write_text("time (us),I (A)\\n0,1\\n4,3\\n10,1\\n")
    >>> cm.load_samples("ripple.csv", frequency="100 kHz").mean
    2.0
    """
    time_unit, start, stop = (from_text("a time", time, "s") for time in (time_unit, start, stop))
    frequency = from_text("frequency", frequency, "Hz")
    raise_faults(
        range_faults("time_unit", 1.0 if time_unit is None else time_unit, (1e-15, 3600), "s")
        + range_faults("scale", 1.0 if scale is None else scale, (-1e9, 1e9))
    )
    text = read_text(path, MAX_DATA_BYTES)
    try:
        sheet = read_sheet(text)
        columns = columns_of(sheet)
        if len(columns) == 1 and time_column is None:
            step = time_unit or stated_interval(sheet)
            times, values = _read_untimed(sheet, lone_channel(columns, column), step, scale, frequency)
        else:
            clock, signal = choose(columns, column, time_column)
            times, values = _read(sheet, clock, signal, time_unit, scale)
        if (start, stop) != (-math.inf, math.inf):
            times, values = _between(times, values, start, stop)
        return Samples(times, values, frequency=frequency)
    except InputError as error:
        raise reworded(error, f"cannot read {os.fspath(path)}: ") from None
