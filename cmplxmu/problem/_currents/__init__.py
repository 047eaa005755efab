"""Periodic currents, and the files that hold them."""

from cmplxmu.problem._currents.sample_file import load_samples
from cmplxmu.problem._currents.waveforms import (
    SAME_FREQUENCY,
    Current,
    Samples,
    Sine,
    Trapezoid,
    Triangle,
    mean_slope_product,
)

__all__ = [
    "SAME_FREQUENCY",
    "Current",
    "Samples",
    "Sine",
    "Trapezoid",
    "Triangle",
    "load_samples",
    "mean_slope_product",
]
