"""The losses under sine currents. F counts the frequencies, W the windings and T the turns."""

from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Integers, Reals


@dataclass(frozen=True, eq=False)
class Losses:
    """Mean losses in watts.

    Attributes:
        dc: (F, T), what the current would lose at 0 Hz.
        skin: (F, T), what each strand's own current adds.
        proximity: (F, T), what the field of all other strands adds.
        core: (F,).
        turn_windings: (T,), the index of each turn's winding. Turns are in the order of the sections.
        turn_centres: (T, 2), in metres.
    """

    dc: Reals
    skin: Reals
    proximity: Reals
    core: Reals
    turn_windings: Integers
    turn_centres: Reals

    @property
    def by_turn(self) -> Reals:
        """(F, T), the copper loss."""
        return self.dc + self.skin + self.proximity

    @property
    def by_winding(self) -> Reals:
        """(F, W), the copper loss."""
        return self.by_turn @ np.eye(self.turn_windings.max() + 1)[self.turn_windings]

    @property
    def total(self) -> Reals:
        """(F,), copper and core."""
        total: Reals = self.by_turn.sum(axis=1) + self.core
        return total
