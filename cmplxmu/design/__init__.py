"""From analysis to design: choosing a litz wire, losses under real currents, and scans."""

from cmplxmu.design._construction import Soundness, check_construction
from cmplxmu.design._for_problem import design_winding
from cmplxmu.design._harmonics import WaveformLosses, waveform_losses
from cmplxmu.design._litz import LitzDesign, LitzOption, LitzSpec, WindowCheck, choose_litz
from cmplxmu.design._scan import ScanSummary, scan
from cmplxmu.design._sullivan_zhang import gap_breadth

__all__ = [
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
    "gap_breadth",
    "scan",
    "waveform_losses",
]
