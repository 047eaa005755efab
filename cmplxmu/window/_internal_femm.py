"""What this folder offers to the rest of the package that needs the FEMM back end, which is slow to load."""

from cmplxmu.window._femm import Region, Strands, femm_medium, regions_of

__all__ = ["Region", "Strands", "femm_medium", "regions_of"]
