"""Choosing a litz wire, by the method of Sullivan and Zhang 2014."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from cmplxmu._diagnostics import Diagnostic, warn
from cmplxmu._display import mm, si
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._inputs import set_fields, take_quantities
from cmplxmu._limits import FREQUENCY_HZ, LENGTH_M, MAX_TURNS
from cmplxmu._notebook import Columns, Shown, counted, figure_of
from cmplxmu._validation import count_faults, range_faults
from cmplxmu.design._litz import sullivan_zhang as method
from cmplxmu.design._litz.construction import choose_steps
from cmplxmu.wire import Conductor, Wire
from cmplxmu.wire._internal import as_conductor, awg_diameter

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_GAUGES = range(32, 49)
_METRIC_MICRONS = (200, 180, 160, 140, 120, 100, 80, 71, 63, 50, 40, 30)
# The paper's rough rule is that copper can take 25 to 30% of a window.
_MOST_FILL = 0.30
_MISFITS = ("does-not-fit", "overlap")


@dataclass(frozen=True, kw_only=True)
class LitzSpec:
    """The winding that a litz wire is wanted for, in SI units.

    Attributes:
        frequency: of a sine, or a current's `effective_frequency`.
        turns: of the whole winding.
        breadth: of the winding along the field; beside an air gap, the effective breadth.
        section_turns: with interleaving, the turns from a surface of no field to the peak field.
        turn_length: the mean length of wire in one turn. Without it, resistances are known only per metre.
        window_area: the part of the window that this winding may take. Without it, the fit is not judged.
        conductor: the metal. The model of cost is for copper.
        ac_frequency: for a current that is no sine, the effective frequency of its ac part. It serves only
            to tell whether strands are thin enough for the method.

    >>> spec = cm.design.LitzSpec(frequency="100 kHz", turns=30, breadth="20 mm")
    >>> round(spec.skin_depth, 6)
    0.000209
    """

    frequency: float
    turns: int
    breadth: float
    section_turns: float | None = None
    turn_length: float | None = None
    window_area: float | None = None
    conductor: Conductor = field(default_factory=Conductor)
    ac_frequency: float | None = None

    def __post_init__(self) -> None:
        take_quantities(self, frequency="Hz", ac_frequency="Hz", breadth="m", turn_length="m")
        set_fields(self, conductor=as_conductor(self.conductor))
        faults = range_faults("frequency", self.frequency, (1.0, FREQUENCY_HZ[1]), "Hz")
        faults += count_faults("turns", self.turns, MAX_TURNS)
        faults += range_faults("breadth", self.breadth, LENGTH_M, "m")
        optional = {
            "section_turns": ((0.5, MAX_TURNS if faults else self.turns), ""),
            "turn_length": (LENGTH_M, "m"),
            "window_area": ((LENGTH_M[0] ** 2, LENGTH_M[1] ** 2), "m^2"),
            "ac_frequency": (FREQUENCY_HZ, "Hz"),
        }
        for name, (bounds, unit) in optional.items():
            if getattr(self, name) is not None:
                faults += range_faults(name, getattr(self, name), bounds, unit)
        raise_faults(faults)

    @property
    def skin_depth(self) -> float:
        """At `frequency`."""
        return float(self.conductor.skin_depth(self.frequency))


@dataclass(frozen=True, kw_only=True)
class WindowCheck:
    """A wire laid in the problem's window and solved in two dimensions.

    Attributes:
        reason: why it could not be laid or solved; then the numbers are NaN.
        layers: of each section of the winding.
        outer_diameter: of the wire, in metres.
        dc_resistance: of the winding, in ohms.
        resistance: the winding's copper loss over the mean square of its current, in ohms.
        loss: the winding's copper loss, in watts.
        total_loss: the copper loss of all windings, in watts.
        warnings: from the solver.
        diagnostics: the same as data; or the faults for which it could not be laid.

    >>> cm.design.WindowCheck(reason="it leaves the window").loss
    nan
    """

    reason: str = ""
    layers: tuple[int, ...] = ()
    outer_diameter: float = math.nan
    dc_resistance: float = math.nan
    resistance: float = math.nan
    loss: float = math.nan
    total_loss: float = math.nan
    warnings: tuple[str, ...] = ()
    diagnostics: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, kw_only=True)
class LitzOption:
    """One wire for a `spec`, and what the method says of it.

    Attributes:
        spec: the winding.
        name: the wire in a notation that `Wire.parse` reads, or its name in a catalogue.
        diameter: of a strand, in metres.
        steps: the counts of the twisting steps, outermost first.
        awg: the strand's gauge, if it was chosen by one.
        wire: the wire itself, if it is a given one.
        check: the result of the 2-D solver, if there was a problem to solve.

    >>> spec = cm.design.LitzSpec(frequency="100 kHz", turns=30, breadth="20 mm")
    >>> option = cm.design.choose_litz(spec).options[8]
    >>> option.name, option.strands
    ('5x25/40', 125)
    """

    spec: LitzSpec = field(repr=False)
    name: str
    diameter: float
    steps: tuple[int, ...]
    awg: int | None = None
    wire: Wire | None = None
    check: WindowCheck | None = None

    @property
    def strands(self) -> int:
        """The number of strands."""
        return math.prod(self.steps)

    @property
    def economical_strands(self) -> float:
        """The best number of strands of this diameter; 25% more or fewer is still good."""
        return _economical_strands(self.spec, self.diameter)

    @property
    def economical_ratio(self) -> float:
        """F_R with that number of strands."""
        return method.economical_ratio(self.diameter)

    @property
    def first_step_limit(self) -> float:
        """The most strands that may be twisted together in the first step."""
        return method.first_step_limit(self.diameter, self.spec.skin_depth)

    @property
    def d_over_delta(self) -> float:
        """The strand's diameter in skin depths. Above 1, the method puts the eddy loss too high."""
        return self.diameter / float(
            self.spec.conductor.skin_depth(self.spec.ac_frequency or self.spec.frequency)
        )

    @property
    def resistance_ratio(self) -> float:
        """F_R = R_ac/R_dc."""
        spec = self.spec
        turns = spec.section_turns or spec.turns
        return method.resistance_ratio(self.strands, turns, self.diameter, spec.skin_depth, spec.breadth)

    @property
    def dc_resistance_per_metre(self) -> float:
        """In ohms per metre of wire."""
        return 1 / (self.spec.conductor.conductivity * self.strands * _area(self.diameter))

    @property
    def dc_resistance(self) -> float:
        """Of the winding, in ohms; NaN without a turn length."""
        return self.dc_resistance_per_metre * self.spec.turns * (self.spec.turn_length or math.nan)

    @property
    def ac_resistance(self) -> float:
        """Of the winding, in ohms; NaN without a turn length."""
        return self.resistance_ratio * self.dc_resistance

    @property
    def cost(self) -> float:
        """Relative to the economical wire of AWG 32 strands for the same winding."""
        thickest = awg_diameter(_GAUGES[0])
        reference = method.cost(max(_economical_strands(self.spec, thickest), 1.0), thickest)
        return method.cost(self.strands, self.diameter) / reference

    @property
    def fill(self) -> float:
        """The copper's share of the window; NaN without a window."""
        return self.spec.turns * self.strands * _area(self.diameter) / (self.spec.window_area or math.nan)

    @property
    def fits(self) -> bool | None:
        """Whether the `check` could lay it or, without one, if that share is at most 30%; None if unknown."""
        if self.spec.window_area is None:
            return None
        if self.check is not None and not self.check.reason:
            return True
        if self.check is not None and any(f.code in _MISFITS for f in self.check.diagnostics):
            return False
        return self.fill <= _MOST_FILL

    @property
    def most_strands(self) -> int | None:
        """The most strands of this diameter that fill at most 30%; None without a window."""
        return None if self.spec.window_area is None else math.floor(self.strands * _MOST_FILL / self.fill)


@dataclass(frozen=True, kw_only=True, repr=False)
class LitzDesign(Shown):
    """The wires to choose from, thickest strands first.

    Attributes:
        spec: the winding.
        options: the economical wire for each gauge from AWG 32 to 48.
        metric: the same for the usual metric strands.
        catalogue: the best of a catalogue's wires.
        existing: the wire that is in use, if any.
        winding: the winding's name, if the design is for a problem.
        drive: then also the currents that it is for, in words.

    >>> spec = cm.design.LitzSpec(frequency="100 kHz", turns=30, breadth="20 mm")
    >>> len(cm.design.choose_litz(spec).options)
    17
    """

    spec: LitzSpec
    options: tuple[LitzOption, ...]
    metric: tuple[LitzOption, ...]
    catalogue: tuple[LitzOption, ...] = ()
    existing: LitzOption | None = None
    winding: str | None = None
    drive: str | None = None

    def to_dict(self) -> Columns:
        """A tidy table in SI units, with a row for each wire. The loss is NaN where there was no check.

        >>> design = cm.design.choose_litz(cm.design.LitzSpec(frequency="100 kHz", turns=30, breadth="20 mm"))
        >>> design.to_dict()["wire"][8]
        '5x25/40'
        """
        existing = (self.existing,) if self.existing else ()
        groups = {
            "awg": self.options,
            "metric": self.metric,
            "catalogue": self.catalogue,
            "existing": existing,
        }
        options = [option for group in groups.values() for option in group]
        return {
            "group": [name for name, group in groups.items() for _ in group],
            "wire": [option.name for option in options],
            "strands": [option.strands for option in options],
            "strand_diameter_m": [option.diameter for option in options],
            "resistance_ratio": [option.resistance_ratio for option in options],
            "dc_resistance_ohm_per_m": [option.dc_resistance_per_metre for option in options],
            "cost": [option.cost for option in options],
            "fits": [option.fits for option in options],
            "loss_w": [option.check.loss if option.check else math.nan for option in options],
        }

    def plot(self) -> "Figure":
        """Each wire's loss against its cost, as a matplotlib figure.

        >>> design = cm.design.choose_litz(cm.design.LitzSpec(frequency="100 kHz", turns=30, breadth="20 mm"))
        >>> design.plot().savefig("wires.png")
        """
        return figure_of("design_figure", self)

    def _title(self) -> str:
        return f"Litz wires for {counted(self.spec.turns, 'turn')} at {si(self.spec.frequency, 'Hz')}"

    def _brief(self) -> Columns:
        columns = self.to_dict()
        return {
            name: columns[name] for name in ("wire", "strands", "resistance_ratio", "cost", "fits", "loss_w")
        }


def choose_litz(
    spec: LitzSpec, *, catalogue: Mapping[str, Wire] | None = None, existing: Wire | None = None
) -> LitzDesign:
    """List the economical litz wires for a winding, each with a construction that is sound.

    Args:
        spec: the winding.
        catalogue: wires by name, such as `WireCatalogue.wires`. For each strand diameter, the one that fits
            and is nearest the economical count is listed, unless another has both less cost and less loss.
        existing: a wire to set beside the others.

    >>> design = cm.design.choose_litz(cm.design.LitzSpec(frequency=1e5, turns=30, breadth=0.02))
    >>> design.options[8].name, round(design.options[8].resistance_ratio, 2)
    ('5x25/40', 1.25)
    """
    options = tuple(_economical(spec, awg_diameter(gauge), gauge) for gauge in _GAUGES)
    metric = tuple(_economical(spec, microns / 1e6, None) for microns in _METRIC_MICRONS)
    if all(option.fits is False for option in options + metric):
        warn(
            "no-wire-fits",
            "no economical wire fits the window, so space limits this winding more than eddy loss does; "
            "take the thickest strands that are listed, and as many as fit",
        )
    return LitzDesign(
        spec=spec,
        options=options,
        metric=metric,
        catalogue=() if catalogue is None else _from_catalogue(spec, catalogue),
        existing=None if existing is None else _given(spec, notation(existing), existing),
    )


def notation(wire: Wire) -> str:
    """A wire with its twisting steps."""
    gauges = [gauge for gauge in range(_GAUGES[-1] + 9) if math.isclose(awg_diameter(gauge), wire.diameter)]
    return _name(wire.construction, wire.diameter, gauges[0] if gauges else None)


def _name(steps: tuple[int, ...], diameter: float, awg: int | None) -> str:
    if steps == (1,):
        return mm(diameter) if awg is None else f"AWG {awg}"
    return "x".join(map(str, steps)) + (f"x{mm(diameter)}" if awg is None else f"/{awg}")


def _area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def _economical_strands(spec: LitzSpec, diameter: float) -> float:
    constant = method.strand_constant(diameter)
    return method.economical_strands(
        constant, spec.skin_depth, spec.breadth, spec.section_turns or spec.turns
    )


def _economical(spec: LitzSpec, diameter: float, awg: int | None) -> LitzOption:
    steps = choose_steps(
        _economical_strands(spec, diameter), method.first_step_limit(diameter, spec.skin_depth)
    )
    return LitzOption(spec=spec, name=_name(steps, diameter, awg), diameter=diameter, steps=steps, awg=awg)


def _given(spec: LitzSpec, name: str, wire: Wire) -> LitzOption:
    return LitzOption(spec=spec, name=name, diameter=wire.diameter, steps=wire.construction, wire=wire)


def _from_catalogue(spec: LitzSpec, catalogue: Mapping[str, Wire]) -> tuple[LitzOption, ...]:
    litz = [(_given(spec, name, wire), wire) for name, wire in catalogue.items() if wire.is_litz]
    if not litz:
        raise InputError(
            "the catalogue holds no litz wire; give a file of litz wires, and one of their strands"
        )
    litz.sort(
        key=lambda pair: (abs(math.log(pair[0].strands / pair[0].economical_strands)), pair[1].outer_diameter)
    )
    nearest: dict[float, LitzOption] = {}
    for option, _ in litz:
        if option.fits is not False:
            nearest.setdefault(round(option.diameter, 9), option)
    if not nearest:
        warn(
            "no-wire-fits",
            f"none of the catalogue's {len(litz):,} litz wires fits the window; use one with less copper",
        )
    return tuple(sorted(_unbeaten(nearest.values()), key=lambda option: -option.diameter))


def _unbeaten(options: Iterable[LitzOption]) -> list[LitzOption]:
    """Those that have less loss than every cheaper one."""
    kept = []
    least = math.inf
    for option in sorted(options, key=lambda option: option.cost):
        loss = option.resistance_ratio * option.dc_resistance_per_metre
        if loss < least:
            kept.append(option)
            least = loss
    return kept
