"""What a field solver must do to serve `solve`."""

from typing import Protocol

from cmplxmu.window._options import Progress
from cmplxmu.window._outline import Placement
from cmplxmu.window._results import Solution


class BackEnd(Protocol):
    """A field solver. It alone knows its mesh; all that the rest asks of it is in `Solution`."""

    def __call__(self, placement: Placement, progress: Progress) -> Solution:
        """The field of one ampere in each winding, at each of the problem's frequencies."""
