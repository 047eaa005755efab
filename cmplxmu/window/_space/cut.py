"""A cut through a core: a problem in two dimensions, by which the homogenized windings are corrected."""

from typing import NamedTuple

from cmplxmu.window._outline import Placement
from cmplxmu.window._space.response import Response


class Cut(NamedTuple):
    """Its `weight` in the correction, its turns as they are, and its field when they are `homogenized`."""

    weight: float
    placement: Placement
    homogenized: Response
