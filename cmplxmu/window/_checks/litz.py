"""Whether a disc of material can stand for a litz turn. If not, its strands are solved, or the user told."""

from collections.abc import Callable, Iterator

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import si
from cmplxmu.window._checks.bounds import DISC_RESISTANCE, TURNS_INDUCTANCE, TURNS_RESISTANCE
from cmplxmu.window._checks.estimates import ErrorTerms, homogenized_litz, weighed
from cmplxmu.window._outline import Placement
from cmplxmu.window._results import Result

# Strands times circuits. So many take about ten seconds, where the discs take a few tenths.
_MOST_WORK = 12_000


def _excess(placement: Placement, terms: ErrorTerms, in_resistance: float) -> Reals:
    """(sections, cases, 2): each section's estimated errors in R and in L, over their bounds."""
    errors = np.array([weighed(terms.of_strand_layout(section)) for section in homogenized_litz(placement)])
    return np.asarray(errors / (in_resistance, TURNS_INDUCTANCE))


def needs_strands(result: Result, placement: Placement) -> bool:
    """Whether the discs of a result are in doubt, and its strands are few enough to solve unasked."""
    options = placement.options
    strands = sum(len(section.turns) * section.array.wire.strands for section in homogenized_litz(placement))
    is_default = options.level == "turns" and options.model == "exact" and not options.resolve
    if not (is_default and 0 < strands * placement.circuit.size <= _MOST_WORK):
        return False
    terms = ErrorTerms(result, placement, int(placement.frequencies.argmax()))
    return bool(_excess(placement, terms, DISC_RESISTANCE).sum(axis=0).max() > 1)


def layout_doubts(placement: Placement, estimates: Callable[[int], ErrorTerms]) -> Iterator[Diagnostic]:
    """A warning if discs or blocks of litz may miss the bound of `turns`."""
    sections = homogenized_litz(placement)
    if not sections:
        return
    point = int(placement.frequencies.argmax())
    excess = _excess(placement, estimates(point), TURNS_RESISTANCE)
    in_resistance, in_inductance = excess.sum(axis=0).max(axis=0) > 1
    if in_resistance or in_inductance:
        quantity, most = ("R", TURNS_RESISTANCE) if in_resistance else ("L", TURNS_INDUCTANCE)
        worst = sections[int(excess.max(axis=(1, 2)).argmax())]
        frequency = float(placement.frequencies[point])
        text = (
            f"at {si(frequency, 'Hz', 3)}, {quantity} may be more than {100 * most:g}% off, "
            "since the strands "
            f"of {worst.label} are too few, thick, crowded, bent or near a gap to be one material; use the "
            "level strands, averaged over rotations"
        )
        yield Diagnostic("strand-layout", text, worst.place, frequency)
