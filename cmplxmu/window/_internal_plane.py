"""What this folder offers to the rest of the package that needs the 2-D solver, which is slow to load."""

from cmplxmu.window._outline import Section, place
from cmplxmu.window._plane import Answer, UniformWindow

__all__ = ["Answer", "Section", "UniformWindow", "place"]
