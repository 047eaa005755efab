"""Whether a result can be trusted, and what its user must be told."""

from cmplxmu.window._checks.checks import check
from cmplxmu.window._checks.estimates import estimates_of
from cmplxmu.window._checks.litz import needs_strands

__all__ = ["check", "estimates_of", "needs_strands"]
