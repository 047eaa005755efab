"""From analysis to design: choosing a litz wire, losses under real currents, and scans."""

from cmplxmu.design._gap import GapChoice, find_gap
from cmplxmu.design._harmonics import WaveformLosses, waveform_losses
from cmplxmu.design._litz import (
    LitzDesign,
    LitzOption,
    LitzSpec,
    Soundness,
    WindowCheck,
    check_construction,
    choose_litz,
    design_winding,
    gap_breadth,
)
from cmplxmu.design._scan import ScanSummary, scan

__all__ = [
    "GapChoice",
    "LitzDesign",
    "LitzOption",
    "LitzSpec",
    "ScanSummary",
    "Soundness",
    "WaveformLosses",
    "WindowCheck",
    "check_construction",
    "choose_litz",
    "design_winding",
    "find_gap",
    "gap_breadth",
    "scan",
    "waveform_losses",
]
