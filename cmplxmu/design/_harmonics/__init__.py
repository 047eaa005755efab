"""The loss under periodic currents."""

from cmplxmu.design._harmonics.losses import (
    WaveformLosses,
    given_currents,
    losses_under,
    slope_products,
    waveform_losses,
)
from cmplxmu.design._harmonics.spectrum import effective_frequencies, in_step

__all__ = [
    "WaveformLosses",
    "effective_frequencies",
    "given_currents",
    "in_step",
    "losses_under",
    "slope_products",
    "waveform_losses",
]
