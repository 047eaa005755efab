"""Strands that have multipoles in place of a mesh, joined to a mesh of everything else."""

from cmplxmu.window._plane.free.join import Joint
from cmplxmu.window._plane.free.system import FREE_TOLERANCE

__all__ = ["FREE_TOLERANCE", "Joint"]
