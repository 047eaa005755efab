"""Whether a result can be trusted, and what its user must be told."""

from cmplxmu.window._checks.checks import check

__all__ = ["check"]
