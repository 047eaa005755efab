"""What this folder offers to the rest of the package, beside its public names."""

from cmplxmu.export._export import Format

__all__ = ["Format"]
