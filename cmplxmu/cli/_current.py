"""Reading `--current`."""

import cmath
import math
import re
from collections.abc import Sequence
from typing import Literal

from cmplxmu._errors import InputError, raise_faults
from cmplxmu._quantity import parse_quantity
from cmplxmu.report._drive import Currents, current_faults

_AMPLITUDE = re.compile(r"rms|peak|pk", re.IGNORECASE)


def parse_currents(texts: Sequence[str], names: tuple[str, ...]) -> Currents:
    """Rms phasors by winding, from `NAME=2 A rms`, `NAME=3 A peak @ 180 deg` or `NAME=short`."""
    currents: dict[str, complex | Literal["short"]] = {}
    for text in texts:
        name, equals, value = text.rpartition("=")
        if not equals and len(names) > 1:
            raise InputError(f'{text!r} names no winding; write it as "{names[0]}={text}"')
        name = names[0] if not equals else name if name in names else name.strip()
        if name in currents:
            raise InputError(f"winding {name!r} is given twice; give it one current")
        currents[name] = "short" if value.strip().lower() in ("short", "shorted") else _phasor(value)
    raise_faults(current_faults(currents, names))
    return currents


def _phasor(text: str) -> complex:
    amplitude = _AMPLITUDE.search(text)
    if amplitude is None:
        raise InputError(f'{text.strip()!r} does not say rms or peak; write "1 A rms" or "1.414 A peak"')
    amperes = parse_quantity(text[: amplitude.start()].rstrip(" _"), "A")
    rms = amperes if amplitude[0].lower() == "rms" else amperes / math.sqrt(2)
    phase = text[amplitude.end() :].strip().lower().removeprefix("@").removeprefix("at")
    return cmath.rect(rms, math.radians(parse_quantity(phase, "deg"))) if phase else complex(rms)
