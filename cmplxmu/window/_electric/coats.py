"""The insulation of a round wire, as a condition on its outer surface.

In the coordinates ln r and angle a coat is a flat strip, of thickness t = ln(outer/inner). To a potential
cos(m angle) it has the admittance eps m coth(m t) = eps/t + m^2 eps t/3 - ..., whose first two terms are
kept: a capacitance through the coat, and one along it.
"""

import math
from typing import NamedTuple

from cmplxmu.problem import Capacitance
from cmplxmu.wire import Wire
from cmplxmu.wire._internal import DENSEST_FILL, estimate_bare_diameter


class Coat(NamedTuple):
    """The admittance is 1/`elastance` + m^2 `along`. Its outermost layer has this `permittivity`."""

    elastance: float
    along: float
    permittivity: float


def _layered(layers: list[tuple[float, float]]) -> Coat:
    """Of layers from the inside out, each a thickness t and a permittivity."""
    layers = [layer for layer in layers if layer[0] > 0]
    if not layers:
        return Coat(0.0, 0.0, 1.0)
    elastance = sum(thickness / permittivity for thickness, permittivity in layers)
    along = 0.0
    inner = 0.0  # the share of the coat's voltage that lies within a layer
    for thickness, permittivity in layers:
        outer = inner + thickness / permittivity / elastance
        along += permittivity * thickness * (inner**2 + inner * outer + outer**2) / 3
        inner = outer
    return Coat(elastance, along, layers[-1][1])


def row_depth(diameter: float, pitch: float) -> float:
    """How far behind the tops of a row of wires lies the plane with the same far field (Zuhrt 1934)."""
    return 0.13 * pitch - 0.075 * diameter


def _strand_layers(wire: Wire, given: Capacitance) -> list[tuple[float, float]]:
    """A bundle's outer strands touch its circle, so they act as smooth metal that lies a little within it."""
    strand = wire.diameter
    pitch = max(strand * math.sqrt(DENSEST_FILL / wire.fill), strand)
    coated = min(estimate_bare_diameter(strand, 1), pitch)
    # An enamelled strand has the field of a bare one of this diameter.
    bare = coated * (strand / coated) ** (given.fill / given.enamel)
    depth = (coated - bare) / 2 + row_depth(bare, pitch)
    radius = wire.bundle_diameter / 2
    return [(-math.log1p(-min(depth / radius, 0.5)), given.fill)]


def coat_of(wire: Wire, given: Capacitance) -> Coat:
    """Enamel, or a bundle's rough surface and its serving."""
    outside = math.log(wire.outer_diameter / wire.bundle_diameter)
    if not wire.is_litz:
        return _layered([(outside, given.enamel)])
    return _layered([*_strand_layers(wire, given), (outside, given.serving)])
