"""Choosing a litz wire, and checking the choice in the window."""

from cmplxmu.design._litz.choice import LitzDesign, choose_litz, notation
from cmplxmu.design._litz.construction import Soundness, check_construction
from cmplxmu.design._litz.for_problem import design_winding
from cmplxmu.design._litz.option import LitzOption, WindowCheck
from cmplxmu.design._litz.spec import LitzSpec
from cmplxmu.design._litz.sullivan_zhang import gap_breadth

__all__ = [
    "LitzDesign",
    "LitzOption",
    "LitzSpec",
    "Soundness",
    "WindowCheck",
    "check_construction",
    "choose_litz",
    "design_winding",
    "gap_breadth",
    "notation",
]
