"""Periodic currents, and the files that hold them."""

from cmplxmu.problem._currents.notation import as_current, sine_keys
from cmplxmu.problem._currents.sample_file import load_samples
from cmplxmu.problem._currents.samples import Samples
from cmplxmu.problem._currents.sums import Sum, mean_slope_product, plain_parts
from cmplxmu.problem._currents.waveforms import SAME_FREQUENCY, Current, Sine, Trapezoid, Triangle

__all__ = [
    "SAME_FREQUENCY",
    "Current",
    "Samples",
    "Sine",
    "Sum",
    "Trapezoid",
    "Triangle",
    "as_current",
    "load_samples",
    "mean_slope_product",
    "plain_parts",
    "sine_keys",
]
