"""The built-in core and window, standard shapes, and a user's own geometry."""

from cmplxmu.problem._cores.boxes import Box, core_box, gap_boxes, window_box
from cmplxmu.problem._cores.catalogue import CoreCatalogue
from cmplxmu.problem._cores.core import (
    LEGS,
    SYMMETRIES,
    TOUCH,
    Core,
    Gap,
    Window,
    complex_permeability,
    real_gaps,
)
from cmplxmu.problem._cores.geometry import CoreRegion, Geometry
from cmplxmu.problem._cores.shape import FAMILIES, CoreShape, cross_section, real_core

__all__ = [
    "FAMILIES",
    "LEGS",
    "SYMMETRIES",
    "TOUCH",
    "Box",
    "Core",
    "CoreCatalogue",
    "CoreRegion",
    "CoreShape",
    "Gap",
    "Geometry",
    "Window",
    "complex_permeability",
    "core_box",
    "cross_section",
    "gap_boxes",
    "real_core",
    "real_gaps",
    "window_box",
]
