"""What a column's heading says: its quantity and its unit."""

import math
import re
import unicodedata
from typing import NamedTuple

from cmplxmu._text import plain

SIGNS = (
    "\N{OHM SIGN}\N{GREEK CAPITAL LETTER OMEGA}\N{DEGREE SIGN}\N{MICRO SIGN}\N{GREEK SMALL LETTER MU}"
    "\N{GREEK SMALL LETTER THETA}\N{GREEK SMALL LETTER PHI}"
)
_SPELT = str.maketrans(
    {
        "\N{GREEK SMALL LETTER OMEGA}": "ohm",
        "\N{GREEK SMALL LETTER THETA}": "theta",
        "\N{GREEK SMALL LETTER PHI}": "phi",
        "\N{GREEK SMALL LETTER DELTA}": "delta",
        "\N{ANGLE}": "angle",
    }
)
# Wayne Kerr's program writes O for the ohm, and others write ? where their code page lacks its sign.
_BASE_UNITS = {
    "Hz": "hz|hertz",
    "ohm": r"ohms?|o|\?",
    "H": "h|henry|henries|henrys",
    "F": "f|farads?",
    "S": "s|siemens|mhos?",
}
_PREFIXES = {
    **{"": 1.0, "f": 1e-15, "p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "k": 1e3, "g": 1e9},
    **{"pico": 1e-12, "nano": 1e-9, "micro": 1e-6, "milli": 1e-3, "kilo": 1e3, "meg": 1e6, "mega": 1e6},
}
_OTHER_UNITS = {
    **dict.fromkeys(("deg", "degs", "degree", "degrees", "grad"), ("deg", 1.0)),
    **dict.fromkeys(("rad", "radian", "radians"), ("deg", math.degrees(1))),
    "rad/s": ("Hz", 1 / (2 * math.pi)),
    "%": ("", 0.01),
}
_ANGLE = "phase(angle|shift)?|angle|theta[dr]?|th|phi|ph|phz|arg|winkel|phasenwinkel|fase"
_SIZE = "abs|mag|magnitude|mod|module|modulus"
_Z = "z|impedance|impedanz"

# Each quantity's unit, and its names without spaces and marks. L and R do not say which circuit they are of.
QUANTITIES = {
    "f": ("Hz", "f|(test|meas|measurement)?(freq|frequency|frequencies)|frequenz|frequence|frecuencia"),
    "Z": ("ohm", f"({_Z})({_SIZE})?|({_SIZE})({_Z})"),
    "phase": ("deg", f"({_Z})?({_ANGLE})|({_ANGLE})({_Z})|tz"),
    "Rs": (
        "ohm",
        f"rs|esr|rser|rseries|seriesr(esistance)?|resistanceseries|(re|real)({_Z})|({_Z})(re|real|')",
    ),
    "X": ("ohm", f"xs?|(series)?reactance|(im|imag|imaginary)({_Z})|({_Z})(im|imag|imaginary|''|\")"),
    "Ls": ("H", "ls|lser|lseries|seriesl|seriesinductance|inductanceseries"),
    "Cs": ("F", "cs|seriescapacitance"),
    "Rp": ("ohm", "rp|rpar|rparallel|parallelr(esistance)?|resistanceparallel"),
    "Xp": ("ohm", "xp|parallelreactance"),
    "Lp": ("H", "lp|lpar|lparallel|parallell|parallelinductance|inductanceparallel"),
    "Cp": ("F", "cp|parallelcapacitance"),
    "Y": ("S", f"(y|admittance)({_SIZE})?|({_SIZE})y"),
    "theta-y": ("deg", f"(y|admittance)({_ANGLE})|({_ANGLE})y|ty"),
    "G": ("S", "gp?|conductance|admittancereal|rey"),
    "B": ("S", "bp?|susceptance|admittanceimaginary|imy"),
    "Q": ("", "q|qfactor|quality(factor)?"),
    "D": ("", "d|df|tand(elta)?|dissipation(factor)?"),
    "R": ("ohm", "r|rac|acr|(ac)?resistance|widerstand"),
    "L": ("H", "l|inductance|induktivitat"),
}
# These might be of a gain or a reflection, unless they are in ohms.
_IF_IN_OHMS = {"Z": f"{_SIZE}|betrag", "Rs": "re|real|realpart", "X": "im|imag|imaginary|imaginarypart"}
_OUR_OWN = {"resistance_ohm": "Rs", "inductance_h": "Ls"}  # as `solve --csv` writes them
# Keysight ends a heading with -data, and OMICRON and Digilent start it with the trace.
_TRIMMINGS = re.compile(r"^[#%!\s]+|-data$|\btrace ?[0-9]*:? ", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?)\s*[(\[{<](?:in )?([^(\[]*)[)\]}>]")
_SUFFIXED = re.compile(r"(.*?)(?: in |[\s_/,-]+)(rad/s|[^\s_/,-]+)")


class Unit(NamedTuple):
    """A `scale` times Hz, ohm, H, F, S or deg, or times a pure number if the `base` is empty."""

    base: str
    scale: float


class Heading(NamedTuple):
    """A key of `QUANTITIES`, or None; and the unit as it is written, which may be empty or unknown."""

    quantity: str | None
    unit: str


def _spelt(text: str) -> str:
    unaccented = (c for c in unicodedata.normalize("NFKD", plain(text)) if not unicodedata.combining(c))
    return "".join(unaccented).translate(_SPELT)


def _prefix_scale(prefix: str, base: str, written: str) -> float | None:
    """None where the letter m might be milli or mega."""
    if prefix != "m" or base not in ("Hz", "ohm"):
        return _PREFIXES.get(prefix)
    if base == "Hz":
        return None if written in ("mHz", "m") else 1e6
    if written.startswith("M"):
        # A heading in capitals, or with a capital to each word, may have had milliohms.
        return None if written.startswith(("MOHM", "Mohm")) else 1e6
    return 1e-3


def unit_of(text: str, implied: str = "") -> Unit | None:
    """The unit that a text names, if there is no doubt. A lone prefix is one of the `implied` unit."""
    written = text.strip("()[] ")
    name = _spelt(written).replace(" ", "")
    if name in _OTHER_UNITS:
        return Unit(*_OTHER_UNITS[name])
    for base, spellings in _BASE_UNITS.items():
        match = re.fullmatch(f"([a-z]*?)(?:{spellings})", name)
        if match and (scale := _prefix_scale(match[1], base, written)):
            return Unit(base, scale)
    scale = _prefix_scale(name, implied, written) if implied and name else None
    return Unit(implied, scale) if scale else None


def is_decibels(unit: str) -> bool:
    """Whether it is dB over one ohm, for a column of |Z|."""
    return _spelt(unit).replace(" ", "") in ("db", "dbohm")


def _quantity(name: str, unit: str = "") -> str | None:
    # A minus in front, as in -Im(Z), is kept, so that the name is not known.
    word = re.sub(r"(?<=.)-|[\s_|.:(){}\[\]]", "", _spelt(name))
    known = unit_of(unit)
    names = {quantity: pattern for quantity, (_, pattern) in QUANTITIES.items()}
    for table in (names, _IF_IN_OHMS if known and known.base == "ohm" else {}):
        for quantity, pattern in table.items():
            if re.fullmatch(pattern, word):
                return quantity
    # The Bode 100 writes "Impedance: Ls".
    trace, colon, rest = name.partition(":")
    if colon and plain(trace) == "impedance":
        return _quantity(rest)
    # A name and then its symbol, as in "Inductance Ls".
    words, _, symbol = name.strip().rpartition(" ")
    named, marked = (_quantity(words), _quantity(symbol)) if words else (None, None)
    return marked if marked and named in (marked, marked.rstrip("sp")) else None


def read_heading(heading: str) -> Heading:
    """The meaning of a heading such as `Ls (uH)`, `f/kHz` or `theta-z(deg)-data`."""
    text = _TRIMMINGS.sub("", heading.strip()[:200]).strip()
    if quantity := _quantity(text):
        return Heading(quantity, "")
    bracketed = _BRACKETED.fullmatch(text)
    suffixed = _SUFFIXED.fullmatch(text)
    if bracketed:
        name, unit = bracketed.groups()
    elif suffixed and unit_of(suffixed[2]):
        name, unit = suffixed.groups()
    else:
        name, unit = "", text if unit_of(text) else ""
    known = unit_of(unit)
    if not name and known:
        return Heading({"Hz": "f", "deg": "phase"}.get(known.base), unit)
    return Heading(_OUR_OWN.get(text) or _quantity(name, unit), unit.strip())
