"""The two-dimensional solver. scipy, scikit-fem and gmsh are loaded by the first solve."""

from cmplxmu.window._options import LEVELS
from cmplxmu.window._results import Field, Losses, Result
from cmplxmu.window._solve import solve

__all__ = ["LEVELS", "Field", "Losses", "Result", "solve"]
