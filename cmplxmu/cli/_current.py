"""Reading `--current`."""

from collections.abc import Sequence
from typing import Literal

from cmplxmu._errors import InputError, raise_faults
from cmplxmu.report._internal import SineCurrents, current_faults
from cmplxmu.window._internal import parse_phasor


def parse_currents(texts: Sequence[str], names: tuple[str, ...]) -> SineCurrents:
    """Rms phasors by winding, from `NAME=2 A rms`, `NAME=3 A peak @ 180 deg` or `NAME=short`."""
    currents: dict[str, complex | Literal["short"]] = {}
    for text in texts:
        name, equals, value = text.rpartition("=")
        if not equals and len(names) > 1:
            raise InputError(f'{text!r} names no winding; write it as "{names[0]}={text}"')
        name = names[0] if not equals else name if name in names else name.strip()
        if name in currents:
            raise InputError(f"winding {name!r} is given twice; give it one current")
        currents[name] = parse_phasor(value)
    raise_faults(current_faults(currents, names))
    return currents
