"""The back end for FEMM models, whose regions, circuits and boundaries are any that a user drew."""

from cmplxmu.window._femm.regions import Region
from cmplxmu.window._femm.solve import regions_of, solve_model
from cmplxmu.window._femm.wires import Strands, femm_medium

__all__ = ["Region", "Strands", "femm_medium", "regions_of", "solve_model"]
