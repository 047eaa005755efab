"""The mean of several solutions of one problem, which are slices of its turns and so are in series."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu.window._results.field import Field
from cmplxmu.window._results.losses import Losses
from cmplxmu.window._results.solution import CoreField, Matrices, Solution


@dataclass(frozen=True)
class Averaged:
    """A `Solution`. Its pictures, and the field in the core, are those of the first slice."""

    slices: Sequence[Solution]

    @property
    def unknowns(self) -> int:
        return self.slices[0].unknowns

    def turn_resistances(self) -> Reals:
        return np.asarray(np.mean([each.turn_resistances() for each in self.slices], axis=0))

    def matrices(self) -> Matrices:
        return Matrices(*np.mean([each.matrices() for each in self.slices], axis=0))

    def losses(self, currents: Complexes, points: Integers) -> Losses:
        found = [each.losses(currents, points) for each in self.slices]
        means = {
            cause: np.mean([getattr(losses, cause) for losses in found], axis=0)
            for cause in ("dc", "skin", "proximity", "core")
        }
        return replace(found[0], **means)

    def field(self, point: int, currents: Complexes) -> Field:
        return self.slices[0].field(point, currents)

    def field_products(self, point: int) -> Reals:
        return np.asarray(np.mean([each.field_products(point) for each in self.slices], axis=0))

    def core_field(self) -> CoreField:
        return self.slices[0].core_field()

    def doubts(self) -> Iterator[Diagnostic]:
        by_code = {(doubt.code, doubt.place): doubt for each in self.slices for doubt in each.doubts()}
        yield from by_code.values()
