"""All frequencies for the price of about one solve. It knows matrices, and no geometry."""

from cmplxmu.window._sweep.eddy import EDDY_TOLERANCE, log_probes, solve_eddy_sweep
from cmplxmu.window._sweep.factors import Alike, Factors, Inverse
from cmplxmu.window._sweep.sweep import TOLERANCE, solve_sweep
from cmplxmu.window._sweep.system import Sweep, System, Term, widened
from cmplxmu.window._sweep.threads import one_thread

__all__ = [
    "EDDY_TOLERANCE",
    "TOLERANCE",
    "Alike",
    "Factors",
    "Inverse",
    "Sweep",
    "System",
    "Term",
    "log_probes",
    "one_thread",
    "solve_eddy_sweep",
    "solve_sweep",
    "widened",
]
