"""The 3-D back end: the real core, with a homogenized winding that cuts in two dimensions correct."""

from cmplxmu.window._space.back_end import solve_in_space

__all__ = ["solve_in_space"]
