"""What is to be solved: the core, the windings and where their turns lie."""

from cmplxmu.problem._core import Core, Gap, Window
from cmplxmu.problem._geometry import CoreRegion, Geometry
from cmplxmu.problem._problem import Problem
from cmplxmu.problem._winding import Winding

__all__ = ["Core", "CoreRegion", "Gap", "Geometry", "Problem", "Winding", "Window"]
