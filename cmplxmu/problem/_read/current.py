"""The `current` of a winding in a problem file."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cmplxmu._errors import InputError
from cmplxmu._quantity import parse_frequency, parse_quantity, unit_scale
from cmplxmu._text import plain, quoted, remembering
from cmplxmu.problem._currents import Current, Samples, Sine, Trapezoid, Triangle, load_samples
from cmplxmu.problem._read import values
from cmplxmu.problem._read.table import Converter, TomlTable

_SHORT_FORM = re.compile(r"(.+?)[ _]?(rms|peak|pk)(?: ?(?:at|@|,) ?(.+))?")
_AMPERES, _SECONDS, _SHARE = values.quantity("A"), values.quantity("s"), values.quantity("", (0, 1))


def _column(value: object) -> str | int:
    return value if type(value) is int else values.text(value)


def _time_unit(value: object) -> float:
    return (isinstance(value, str) and value.strip() and unit_scale(value, "s")) or parse_quantity(value, "s")


_TIMING: dict[str, Converter] = {
    "frequency": parse_frequency,
    "phase": values.quantity("deg"),
    "delay": _SECONDS,
}
_KEYS: dict[str, dict[str, Converter]] = {
    "sine": dict.fromkeys(("rms", "peak", "dc"), _AMPERES),
    "triangle": {"ripple": _AMPERES, "dc": _AMPERES, "duty": _SHARE},
    "trapezoid": {
        "high": _AMPERES,
        "low": _AMPERES,
        "rise": _SECONDS,
        "fall": _SECONDS,
        "duty": _SHARE,
        "ripple": _AMPERES,
    },
    "samples": {
        "file": values.text,
        "column": _column,
        "time_column": _column,
        "time_unit": _time_unit,
        "scale": values.quantity(""),
        "start": _SECONDS,
        "stop": _SECONDS,
    },
}
_REQUIRED = {
    "sine": {},
    "triangle": {"ripple": '"2 A"'},
    "trapezoid": {"high": '"5 A"', "rise": '"50 ns"'},
    "samples": {"file": '"current.csv"'},
}
_CLASSES: dict[str, Callable[..., Current]] = {"sine": Sine, "triangle": Triangle, "trapezoid": Trapezoid}
# The key that gives away each waveform, in the order in which they are tried.
_TELLTALES = {"file": "samples", "high": "trapezoid", "rise": "trapezoid", "ripple": "triangle"}
_UNSAID = ("amplitude", "magnitude", "value", "current")


@remembering
def _samples(paths: tuple[Path, ...], phase: float = 0.0, delay: float = 0.0, **options: Any) -> Samples:
    samples = load_samples(paths[0], **options)
    if not (phase or delay):
        return samples
    frequency = options.get("frequency")
    return Samples(samples.times, samples.values, frequency=frequency, phase=phase, delay=delay)


def _spelled_out(value: object) -> dict[str, Any]:
    """The table that a text such as `2 A rms at 100 kHz` stands for."""
    if isinstance(value, dict):
        return value
    match = _SHORT_FORM.fullmatch(plain(value)[:200]) if isinstance(value, str) else None
    if match is None:
        raise InputError(
            f'{quoted(value)} does not say whether it is rms or peak; write "2 A rms at 100 kHz", or a table '
            'such as { waveform = "triangle", dc = "5 A", ripple = "2 A", frequency = "100 kHz" }'
        )
    return {"rms" if match[2] == "rms" else "peak": match[1]} | ({"frequency": match[3]} if match[3] else {})


def read_current(winding: TomlTable, folder: Path, frequencies: list[float]) -> Current | None:
    """A winding's current. With no frequency of its own it takes the problem's, if that has only one."""
    raw = winding.get("current", _spelled_out)
    if raw is None:
        return None
    table = TomlTable(raw, (*winding.path, "current"), winding.faults, winding)
    waveform: str | None = next((_TELLTALES[key] for key in _TELLTALES if key in raw), "sine")
    if "waveform" in raw:
        waveform = table.get("waveform", values.choice(_KEYS))
    if waveform is None:
        return None
    keys = _TIMING | _KEYS[waveform]
    advice = f"say which amplitude this is, with {' or '.join(list(_KEYS[waveform])[:2])}"
    table.allow(("waveform", *keys), dict.fromkeys(_UNSAID if waveform != "samples" else (), advice))
    table.require(**_REQUIRED[waveform])
    options = table.values(keys)
    if waveform == "samples":
        path = values.path(folder)(options.pop("file", "?"))
        return table.build(_samples, (path,), **options)
    alternating = {frequency for frequency in frequencies if frequency > 0}
    if len(alternating) == 1:
        options.setdefault("frequency", *alternating)
    else:
        table.require(frequency='"100 kHz"')
    return table.build(_CLASSES[waveform], **options)
