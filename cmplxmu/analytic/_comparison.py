"""What `compare` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu.problem import Problem

TOLERANCE = 0.05


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelResult:
    """One model's answer at the problem's frequencies, and its error against the reference.

    Attributes:
        resistance: of the copper in ohms: the winding's, or the first one's with the second shorted.
        resistance_error: a fraction of the reference's; positive if the model is too high.
        inductance: in henries, seen at the same terminals; None if the model gives none.
        inductance_error: as for the resistance.
        limit: the lowest frequency in hertz at which the resistance is more than 5% off. It is None if
            that is above all of the problem's frequencies, and 0 if the model is off from the start.
        notes: why the model may fail on this design, each as a tag, a colon and the reason.
        unknowns: of a field solution; None for a formula.
        seconds: that a field solution took.
        tags: those of the notes alone.
    """

    resistance: Reals
    resistance_error: Reals
    inductance: Reals | None
    inductance_error: Reals | None
    limit: float | None
    notes: tuple[str, ...]
    unknowns: int | None
    seconds: float | None
    tags: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Comparison:
    """Field solutions and formulas for one problem, side by side.

    Attributes:
        problem: what was solved.
        reference: the name of the model that the others are measured against.
        models: by name; the field solutions come first.
        refused: for each model that gives no number for this design, the reason.
    """

    problem: Problem
    reference: str
    models: Mapping[str, ModelResult]
    refused: Mapping[str, str]

    @property
    def frequencies(self) -> Reals:
        """The problem's, in hertz."""
        return np.array(self.problem.frequencies)


def first_excess(frequencies: Reals, errors: Reals) -> float | None:
    """Where `errors` first pass the tolerance, between the rising `frequencies`; see `ModelResult.limit`."""
    if frequencies[-1] > 0:
        frequencies, errors = frequencies[frequencies > 0], errors[frequencies > 0]
    over = np.flatnonzero(abs(errors) > TOLERANCE)
    if len(over) == 0 or over[0] == 0:
        return 0.0 if len(over) else None
    last, first = over[0] - 1, over[0]
    share = (np.copysign(TOLERANCE, errors[first]) - errors[last]) / (errors[first] - errors[last])
    return float(frequencies[last] * (frequencies[first] / frequencies[last]) ** share)
