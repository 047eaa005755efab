"""What a back end finds out, in terms that need no mesh.

F counts the frequencies, W the windings and T the turns. Currents are rms phasors. Units are SI.
"""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu.window._results.field import Field
from cmplxmu.window._results.losses import Losses


class Matrices(NamedTuple):
    """Each (F, W, W): what eddy currents add to the copper's resistance, the core's resistance, and L."""

    eddy_resistance: Reals
    core_resistance: Reals
    inductance: Reals


class Solution(Protocol):
    """The field of one ampere in each winding, at each frequency."""

    @property
    def unknowns(self) -> int:
        """Of the linear system."""

    def turn_resistances(self) -> Reals:
        """(T,), at 0 Hz."""

    def matrices(self) -> Matrices:
        """All of the impedance but the dc resistance."""

    def losses(self, currents: Complexes, points: Integers) -> Losses:
        """For `currents` (points, W), at the frequencies with these indices."""

    def field(self, point: int, currents: Complexes) -> Field:
        """For `currents` (W,), at the frequency with this index."""

    def field_products(self, point: int) -> Reals:
        """(T, W, W), the mean of B_i . B_j over each turn, per A^2, at a frequency with no eddy currents.

        A bundle's field on itself counts. A solid wire's does not, since its loss in that is the skin effect.
        """

    def core_fields(self, point: int) -> tuple[Complexes, Reals]:
        """B (places, components, W) per ampere at places throughout the core, and the volume round each."""

    def doubts(self) -> Iterator[Diagnostic]:
        """Where the numerical method itself may have fallen short."""
