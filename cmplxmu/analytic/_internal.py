"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.analytic._comparison import TOLERANCE

__all__ = ["TOLERANCE"]
