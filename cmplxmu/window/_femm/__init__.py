"""The back end for FEMM models, whose regions, circuits and boundaries are any that a user drew."""

from cmplxmu.window._femm.solve import solve_model

__all__ = ["solve_model"]
