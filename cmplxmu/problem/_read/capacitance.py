"""The table `capacitance` of a problem file."""

from collections.abc import Collection

from cmplxmu._errors import InputError
from cmplxmu._text import quoted
from cmplxmu.problem._capacitance import BY_WINDING, PERMITTIVITIES, Capacitance
from cmplxmu.problem._read import values
from cmplxmu.problem._read.table import Converter, TomlTable
from cmplxmu.problem._read.toml import standard_key


def _by_winding(choices: Collection[str], windings: Collection[str]) -> Converter:
    """A converter of one choice, or of a table of them. Its keys were read in standard spelling."""
    convert = values.choice(choices)

    def as_typed(key: str) -> str:
        alike = [name for name in windings if standard_key(name) == standard_key(key)]
        if len(alike) > 1:
            raise InputError(f"a key cannot tell {' from '.join(map(quoted, alike))}; rename one of them")
        return alike[0] if alike else key

    def by_winding(value: object) -> object:
        if not isinstance(value, dict):
            return convert(value)
        return {as_typed(name): convert(each) for name, each in value.items()}

    return by_winding


_HINTS = {
    **dict.fromkeys(("core", "ground"), 'write grounded = ["core"]; a core floats unless it is listed there'),
    **dict.fromkeys(("shield", "shields"), "a shield is grounded, unless floating lists its name"),
    "permittivity": f"give each its own: {', '.join(PERMITTIVITIES)}",
    **dict.fromkeys(("capacitance", "value"), 'write measured = "100 pF"'),
    **dict.fromkeys(("srf", "frequency"), 'write resonance = "650 kHz"'),
}


def read_capacitance(top: TomlTable, windings: Collection[str]) -> Capacitance | None:
    """For a problem with these `windings`. None if the table is absent or faulty."""
    table = top.table("capacitance")
    if table is None:
        return None
    converters: dict[str, Converter] = {
        **dict.fromkeys(PERMITTIVITIES, values.quantity("")),
        "taped": values.flag,
        **{key: _by_winding(choices, windings) for key, choices in BY_WINDING.items()},
        "grounded": values.names,
        "floating": values.names,
        "measured": values.quantity("F"),
        "resonance": values.quantity("Hz"),
        "winding": values.name,
    }
    table.allow(converters, _HINTS)
    return table.build(Capacitance, **table.values(converters))
