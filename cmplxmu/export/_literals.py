"""Names and numbers as another program may safely read them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from cmplxmu._errors import InputError

_LONGEST_NAME = 120
# Quotes and backslashes end or escape a string in Lua and pyfemm; Elmer runs what follows $ and #.
_STAND_INS = str.maketrans({'"': "'", "\\": "/", "$": "_", "#": "_", ";": ","})


def number(value: float, digits: int = 10) -> str:
    """A finite number, with a decimal point in any locale."""
    if not math.isfinite(value):
        raise InputError(f"a value to export is {value}; check the wire, the spacing and the frequencies")
    return f"{value + 0.0:.{digits}g}"


def _ascii(text: str) -> str:
    """Accents are dropped, and other letters become their code points, so that names stay apart."""
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return "".join(
        letter if " " <= letter <= "~" else f"u{ord(letter):04x}" if letter.isalnum() else " "
        for letter in letters
    )


def plain_name(text: str) -> str:
    r"""One line of ASCII that is only a name in every format. It starts with no sign that a spreadsheet runs.

    >>> plain_name('=Prim\u00e4r "A"\n1')
    "_=Primar 'A' 1"
    """
    name = " ".join(_ascii(text).translate(_STAND_INS).split())[:_LONGEST_NAME].rstrip()
    return name if re.match(r"\w", name) else f"_{name}"


def identifier(text: str) -> str:
    """Letters, digits and underscores, with a letter first.

    >>> identifier("400x0.1 mm")
    'w_400x0_1_mm'
    """
    name = "_".join(re.findall("[A-Za-z0-9]+", _ascii(text)))[:40]
    return name if name[:1].isalpha() else f"w_{name}"


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after any that repeats an earlier one in any letter case."""
    taken: dict[str, str] = {}
    counts: dict[str, int] = {}
    for name in names:
        candidate = name
        while candidate.lower() in taken:
            counts[name.lower()] = counts.get(name.lower(), 1) + 1
            candidate = f"{name}_{counts[name.lower()]}"
        taken[candidate.lower()] = candidate
    return list(taken.values())
