"""All frequencies for the price of about one solve. It knows matrices, and no geometry."""

from cmplxmu.window._sweep.sweep import TOLERANCE, solve_sweep
from cmplxmu.window._sweep.system import Sweep, System, Term
from cmplxmu.window._sweep.threads import one_thread

__all__ = ["TOLERANCE", "Sweep", "System", "Term", "one_thread", "solve_sweep"]
