"""What a problem's capacitance depends on, beside the places of its turns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import raise_faults
from cmplxmu._inputs import set_fields, take_quantities, tuple_of
from cmplxmu._text import quoted
from cmplxmu._validation import choice_faults, flag_faults, kind_faults, range_faults

PERMITTIVITIES = ("enamel", "serving", "tape", "bobbin", "fill")
# The first of each is the default.
BY_WINDING = {"order": ("back_and_forth", "same_end"), "start": ("bottom", "top")}
CORE = "core"

_PERMITTIVITY = (1.0, 100.0)
_MEASURED = {"measured": ((1e-15, 1e-4), "F"), "resonance": ((1.0, 1e10), "Hz")}

ByWinding = str | tuple[tuple[str, str], ...]


@dataclass(frozen=True, kw_only=True)
class Capacitance:
    """The insulation, the order of the layers and the grounding; or else a measurement, in SI units or text.

    Attributes:
        enamel: the relative permittivity of a wire's coat; and so are the next four.
        serving: of the wrap round litz wire.
        tape: of tapes and margins.
        bobbin: of the bobbin, a board's laminate or a toroid's coating.
        fill: of all other space among the turns: air, varnish or potting.
        taped: whether spaces that only `x`, `clearance` or `pitch` leave hold tape between layers, and a
            bobbin under the first.
        order: `back_and_forth`, or `same_end` if each layer starts where the first did. A map from the
            windings' names gives each its own.
        start: `bottom` or `top`, where the first layer starts; or such a map.
        grounded: `"core"`, or the end of a winding, such as `"secondary start"` or `"primary finish"`.
        floating: the names of shields that are not grounded.
        measured: the capacitance across a winding, with the others open, in place of the field's.
        resonance: that winding's first resonance, in place of `measured`.
        winding: the one that was measured. The default is the first.

    >>> cm.Capacitance(order="same_end", grounded="core").grounded
    ('core',)
    """

    enamel: float = 3.5
    serving: float = 2.5
    tape: float = 3.3
    bobbin: float = 4.0
    fill: float = 1.0
    taped: bool = False
    order: ByWinding = "back_and_forth"
    start: ByWinding = "bottom"
    grounded: tuple[str, ...] = ()
    floating: tuple[str, ...] = ()
    measured: float | None = None
    resonance: float | None = None
    winding: str | None = None

    def __post_init__(self) -> None:
        take_quantities(self, **dict.fromkeys(PERMITTIVITIES, ""), measured="F", resonance="Hz")
        for key in ("grounded", "floating"):
            set_fields(self, **{key: tuple_of(key, getattr(self, key), str)})
        for key in BY_WINDING:
            if isinstance(getattr(self, key), Mapping):
                set_fields(self, **{key: tuple(getattr(self, key).items())})
        raise_faults(self._faults())

    def _faults(self) -> Iterator[Diagnostic]:
        for key in PERMITTIVITIES:
            yield from range_faults(key, getattr(self, key), _PERMITTIVITY)
        yield from flag_faults("taped", self.taped)
        for key, choices in BY_WINDING.items():
            given = getattr(self, key)
            for word in dict(given).values() if _is_pairs(given) else [given]:
                yield from choice_faults(key, word, choices)
        for key, (bounds, unit) in _MEASURED.items():
            if getattr(self, key) is not None:
                yield from range_faults(key, getattr(self, key), bounds, unit)
        if self.measured is not None and self.resonance is not None:
            yield Diagnostic("conflict", "resonance takes the place of measured; give one", "resonance")
        if self.winding is not None and not is_measured(self):
            text = "winding says which one was measured; give measured or resonance too, or leave it out"
            yield Diagnostic("conflict", text, "winding")


def _is_pairs(given: object) -> bool:
    return isinstance(given, tuple) and all(
        isinstance(pair, tuple) and len(pair) == 2 and isinstance(pair[0], str) for pair in given
    )


def is_measured(capacitance: Capacitance) -> bool:
    """Whether a measurement takes the place of the field."""
    return capacitance.measured is not None or capacitance.resonance is not None


def choice_for(capacitance: Capacitance, key: str, winding: str) -> str:
    """The `order` or the `start` of one winding."""
    given: ByWinding = getattr(capacitance, key)
    return given if isinstance(given, str) else dict(given).get(winding, BY_WINDING[key][0])


class End(NamedTuple):
    """The start or the finish of the `winding` with this index."""

    winding: int
    is_finish: bool


def winding_ends(windings: Sequence[str]) -> dict[str, End]:
    """By each name that `grounded` may use. A winding's bare name stands for its start."""
    return {
        f"{name}{ending}": End(index, ending == " finish")
        for ending in (" start", " finish", "")
        for index, name in enumerate(windings)
    }


def capacitance_faults(
    capacitance: object, windings: Sequence[str], shields: Sequence[str], *, has_core: bool
) -> Iterator[Diagnostic]:
    """Of names that the problem does not have."""
    if not isinstance(capacitance, Capacitance):
        yield from () if capacitance is None else kind_faults("capacitance", capacitance, Capacitance)
        return
    cores = [CORE] * has_core
    ends = winding_ends(windings)
    wanted = {
        "grounded": (capacitance.grounded, [*cores, *shields, *ends]),
        "floating": (capacitance.floating, [*cores, *shields]),
        "winding": (() if capacitance.winding is None else (capacitance.winding,), windings),
    }
    for key in BY_WINDING:
        given = getattr(capacitance, key)
        wanted[key] = (() if isinstance(given, str) else tuple(dict(given)), windings)
    for key, (names, known) in wanted.items():
        for name in names:
            if name not in known:
                advice = (
                    f"choose from {', '.join(known)}" if known else "it has no core or shield, so omit it"
                )
                text = f"{key} names {quoted(name)}, which the problem does not have; {advice}"
                yield Diagnostic("unknown-choice", text, f"capacitance.{key}")
    yield from _grounding_faults(
        capacitance, ends, is_core_ambiguous=has_core and CORE in (*windings, *shields)
    )


def _grounding_faults(
    capacitance: Capacitance, ends: Mapping[str, End], *, is_core_ambiguous: bool
) -> Iterator[Diagnostic]:
    grounded = capacitance.grounded
    texts = [
        f"{quoted(name)} is both grounded and floating; give one"
        for name in grounded
        if name in capacitance.floating
    ]
    tied = {ends[name] for name in grounded if name in ends}
    if len({end.winding for end in tied}) < len(tied):
        texts.append("both ends of a winding are grounded, which shorts it; ground one")
    if is_core_ambiguous and CORE in (*grounded, *capacitance.floating):
        texts.append("a winding or a shield is called core too; give it another name")
    for text in texts:
        yield Diagnostic("conflict", text, "capacitance.grounded")
