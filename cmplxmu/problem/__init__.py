"""What is to be solved: the core, the windings and where their turns lie."""

from cmplxmu.problem._catalogue import CoreCatalogue
from cmplxmu.problem._core import Core, Gap, Window
from cmplxmu.problem._current import Current, Samples, Sine, Trapezoid, Triangle
from cmplxmu.problem._geometry import CoreRegion, Geometry
from cmplxmu.problem._problem import Problem
from cmplxmu.problem._samples import load_samples
from cmplxmu.problem._shape import CoreShape
from cmplxmu.problem._winding import Winding

__all__ = [
    "Core",
    "CoreCatalogue",
    "CoreRegion",
    "CoreShape",
    "Current",
    "Gap",
    "Geometry",
    "Problem",
    "Samples",
    "Sine",
    "Trapezoid",
    "Triangle",
    "Winding",
    "Window",
    "load_samples",
]
