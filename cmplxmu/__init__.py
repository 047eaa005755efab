"""Ac resistance and leakage inductance of round-wire and litz windings, by homogenization.

Everything is in SI units. Time goes as exp(+jwt), so mu = mu' - j mu'' with mu'' >= 0.
"""

from cmplxmu._errors import CmplxmuError, CmplxmuWarning, DependencyError, InputError
from cmplxmu._version import __version__
from cmplxmu.material import Material, Permeability
from cmplxmu.problem import Core, CoreRegion, Gap, Geometry, Problem, Winding, Window
from cmplxmu.window import Result, solve
from cmplxmu.wire import Conductor, Wire

__all__ = [
    "CmplxmuError",
    "CmplxmuWarning",
    "Conductor",
    "Core",
    "CoreRegion",
    "DependencyError",
    "Gap",
    "Geometry",
    "InputError",
    "Material",
    "Permeability",
    "Problem",
    "Result",
    "Winding",
    "Window",
    "Wire",
    "__version__",
    "solve",
]
