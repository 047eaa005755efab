"""Currents as people write them."""

import re
from typing import Any, cast

from cmplxmu._errors import InputError, raise_faults
from cmplxmu._text import plain, quoted
from cmplxmu._validation import kind_faults
from cmplxmu.problem._currents.sums import Sum
from cmplxmu.problem._currents.waveforms import Current, Sine

_SHORT_FORM = re.compile(r"(.+?)[ _]?(rms|peak|pk)(?: ?(?:at|@|,) ?(.+))?")
_PHASE = re.compile(r"(.+?) ?(?:at|@|,) ?([^ @,]+ ?(?:deg|degrees|rad|\N{DEGREE SIGN}))")


def sine_keys(text: object) -> dict[str, Any]:
    """The arguments of the `Sine` that a text such as `2 A rms at 100 kHz` stands for, still as text."""
    typed = plain(text)[:200] if isinstance(text, str) else ""
    phased = _PHASE.fullmatch(typed)
    match = _SHORT_FORM.fullmatch(phased[1] if phased else typed)
    if match is None:
        is_amount = re.match(r"[-+.0-9]", str(text)) and "dc" not in typed
        cause = "does not say whether it is rms or peak" if is_amount else "is no sine current"
        raise InputError(
            f'{quoted(text)} {cause}; write "2 A rms at 100 kHz", or a table such as '
            '{ file = "scope.csv" } or '
            '{ waveform = "triangle", dc = "5 A", ripple = "2 A", frequency = "100 kHz" }',
            code="bad-value",
        )
    amplitude, kind, frequency = match.groups()
    keys = {
        "rms" if kind == "rms" else "peak": amplitude,
        "frequency": frequency,
        "phase": phased and phased[2],
    }
    return {key: value for key, value in keys.items() if value}


def as_current(given: object) -> Current:
    """A current from itself, from the text of a sine, or from a list of those, which is their sum."""
    if isinstance(given, list | tuple):
        return Sum(tuple(map(as_current, given)))
    if not isinstance(given, str):
        raise_faults(kind_faults("current", given, Current, "Sine(frequency=1e5, rms=2.0)"))
        return cast(Current, given)
    keys = sine_keys(given)
    if "frequency" not in keys:
        text = f'the current {quoted(given)} has no frequency; write it as "{given} at 100 kHz"'
        raise InputError(text, code="missing-key", place="current")
    return Sine(**keys)
