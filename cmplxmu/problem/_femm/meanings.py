"""What FEMM's solver makes of a label and its material. docs/femm-models.md lists the rules."""

import math
import re

import numpy as np

from cmplxmu._arrays import MU0, Complexes, Reals
from cmplxmu._formats.femm import NONE, BlockMaterial, Build, FemmModel, Label

# The names that FEMM's Open Boundary Builder gives its shells.
_SHELL = re.compile(r"u[0-9]{1,2}")
_MAGNETIC = 1.5  # copper, magnets and stainless steel have less
_QUARTER_PERIOD = (np.arange(64) + 0.5) * np.pi / 128


def is_wound(model: FemmModel, label: Label) -> bool:
    """Whether its current is even, and it has no eddy currents but those within its wires."""
    return abs(label.turns) > 1 or model.materials[label.material].is_wire


def is_solid(model: FemmModel, label: Label) -> bool:
    """Whether it is one piece of metal, with eddy currents. Those of laminations are in their mu."""
    material = model.materials[label.material]
    return material.conductivity > 0 and not material.sheet and not is_wound(model, label)


def is_open_space(model: FemmModel, label: Label) -> bool:
    """Whether it stands for the space beyond the drawing."""
    material = model.materials[label.material]
    is_shell = bool(_SHELL.fullmatch(material.name)) and not (material.conductivity or any(material.lags))
    return label.circuit == NONE and (is_shell or (label.is_external and model.is_axisymmetric))


def is_core(model: FemmModel, label: Label) -> bool:
    """Whether its loss is the core's: it is magnetic, and no part of a circuit."""
    material = model.materials[label.material]
    if label.circuit != NONE or material.is_wire or is_open_space(model, label):
        return False
    return bool(material.curve) or max(material.mu) > _MAGNETIC


def strands_of(material: BlockMaterial) -> tuple[int, float]:
    """The insulated conductors in one turn of a wire, and the diameter or the side of each."""
    count = max(material.strands, 1)
    if material.build == Build.STRANDED_WIRE:  # Bare strands act as one wire with all of their copper.
        return 1, material.diameter * math.sqrt(count)
    return 1 if material.build == Build.SQUARE_WIRE else count, material.diameter


def _rising(material: BlockMaterial) -> tuple[Reals, Reals]:
    """B and H of a curve's points beyond the origin."""
    b, h = np.array([point for point in material.curve if point != (0, 0)]).T
    return b, h


def curve_permeability(material: BlockMaterial, tesla: float = 0.0) -> float:
    """B/(mu0 H) on a B-H curve. At 0 T it is the initial slope. Past the last point the slope is air's."""
    b, h = _rising(material)
    tesla = max(tesla, b[0])
    return float(tesla / (MU0 * np.interp(tesla, b, h) + max(tesla - b[-1], 0.0)))


def _initial_lag(material: BlockMaterial) -> float:
    """FEMM scales a curve's loss angle by mu over its largest value, for B's fundamental under a sine."""
    b, h = _rising(material)
    sines = np.sin(_QUARTER_PERIOD)
    fundamentals = 2 * (np.interp(np.outer(h, sines), [0, *h], [0, *b]) * sines).mean(axis=1)
    return float(material.curve_lag * (b[0] / h[0]) / (fundamentals / h).max())


def block_permeability(material: BlockMaterial, frequencies: Reals) -> Complexes:
    """(F, 2), relative, along x and y, of a material that is no wire."""
    steady = np.full(2, curve_permeability(material)) if material.curve else np.array(material.mu)
    stacking = material.stacking
    if material.build != Build.PLAIN:
        axis = int(material.build == Build.LAMINATED_ALONG_Y)
        on_edge = np.full((len(frequencies), 2), 1 / (stacking / steady[axis] + 1 - stacking) + 0j)
        on_edge[:, axis] = stacking * steady[axis] + 1 - stacking
        return on_edge
    is_alternating = frequencies[:, None] > 0
    lags = np.radians(_initial_lag(material) if material.curve else material.lags)
    mu = steady * np.exp(-1j * lags * is_alternating)
    # Half a sheet's thickness over its complex skin depth.
    depths = (
        np.sqrt(2j * np.pi * frequencies[:, None] * MU0 * material.conductivity * mu) * material.sheet / 2
    )
    mu = mu * np.divide(np.tanh(depths), depths, out=np.ones_like(mu), where=abs(depths) > 1e-100)
    if material.sheet or material.curve:
        return np.asarray(stacking * mu + 1 - stacking)
    # Above 0 Hz, FEMM passes over the fill factor of a linear material whose sheets have no thickness.
    return np.asarray(np.where(is_alternating, mu, stacking * mu + 1 - stacking))
