"""Ac resistance and leakage inductance of round-wire and litz windings, by homogenization.

Everything is in SI units. Time goes as exp(+jwt), so mu = mu' - j mu'' with mu'' >= 0.
"""

from cmplxmu._errors import CmplxmuError, CmplxmuWarning, DependencyError, InputError
from cmplxmu._version import __version__
from cmplxmu.material import Material, Permeability
from cmplxmu.problem import (
    Core,
    CoreCatalogue,
    CoreRegion,
    Gap,
    Geometry,
    Problem,
    Samples,
    Sine,
    Trapezoid,
    Triangle,
    Winding,
    Window,
    load_samples,
)
from cmplxmu.window import Result, solve
from cmplxmu.wire import Conductor, Wire, WireCatalogue

__all__ = [
    "CmplxmuError",
    "CmplxmuWarning",
    "Conductor",
    "Core",
    "CoreCatalogue",
    "CoreRegion",
    "DependencyError",
    "Gap",
    "Geometry",
    "InputError",
    "Material",
    "Permeability",
    "Problem",
    "Result",
    "Samples",
    "Sine",
    "Trapezoid",
    "Triangle",
    "Winding",
    "Window",
    "Wire",
    "WireCatalogue",
    "__version__",
    "load_samples",
    "solve",
]
