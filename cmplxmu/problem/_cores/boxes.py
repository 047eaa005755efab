"""The rectangles that the built-in core is made of, in metres."""

from cmplxmu.problem._cores.core import Core, Window

Box = tuple[float, float, float, float]
"""x0, x1, y0, y1."""


def window_box(core: Core, window: Window) -> Box:
    """The opening in the core."""
    return (core.centre_leg, core.centre_leg + window.width, -window.height / 2, window.height / 2)


def core_box(core: Core, window: Window) -> Box:
    """Round all of it."""
    top = window.height / 2 + core.yoke
    return (0.0, core.centre_leg + window.width + core.outer_leg, -top, top)


def gap_boxes(core: Core, window: Window) -> list[Box]:
    """The air in each gap."""
    legs = {
        "centre": (0.0, core.centre_leg),
        "outer": (window_box(core, window)[1], core_box(core, window)[1]),
    }
    return [(*legs[gap.leg], gap.y - gap.length / 2, gap.y + gap.length / 2) for gap in core.gaps]
