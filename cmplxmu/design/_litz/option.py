"""One litz wire for a winding, and what the method and the solver say of it."""

import math
from dataclasses import dataclass, field

from cmplxmu._diagnostics import Diagnostic
from cmplxmu.design._litz import sullivan_zhang as method
from cmplxmu.design._litz.spec import LitzSpec
from cmplxmu.wire import Wire
from cmplxmu.wire._internal import awg_diameter

GAUGES = range(32, 49)
"""Those of the paper's table."""
# The paper's rough rule is that copper can take 25 to 30% of a window.
_MOST_FILL = 0.30
_MISFITS = ("does-not-fit", "overlap")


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
        check: the result of the field solver, if there was a problem to solve.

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
        return best_strands(self.spec, self.diameter)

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
        thickest = awg_diameter(GAUGES[0])
        reference = method.cost(max(best_strands(self.spec, thickest), 1.0), thickest)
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


def _area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def best_strands(spec: LitzSpec, diameter: float) -> float:
    """The economical number of strands of this diameter."""
    constant = method.strand_constant(diameter)
    return method.economical_strands(
        constant, spec.skin_depth, spec.breadth, spec.section_turns or spec.turns
    )
