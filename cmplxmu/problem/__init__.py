"""What is to be solved: the core, the windings and where their turns lie."""

from cmplxmu.problem._cores import (
    Core,
    CoreCatalogue,
    CoreRegion,
    CoreShape,
    Gap,
    Geometry,
    ShapedCore,
    Window,
)
from cmplxmu.problem._currents import Current, Samples, Sine, Sum, Trapezoid, Triangle, load_samples
from cmplxmu.problem._materials import CoreMaterial
from cmplxmu.problem._problem import Problem
from cmplxmu.problem._windings import Winding

__all__ = [
    "Core",
    "CoreCatalogue",
    "CoreMaterial",
    "CoreRegion",
    "CoreShape",
    "Current",
    "Gap",
    "Geometry",
    "Problem",
    "Samples",
    "ShapedCore",
    "Sine",
    "Sum",
    "Trapezoid",
    "Triangle",
    "Winding",
    "Window",
    "load_samples",
]
