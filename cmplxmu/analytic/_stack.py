"""A window as the 1-D models see it: a stack of layers, with the field along them.

By Ampere's law, the field beyond layer m is

    H_m = (sum over k <= m of N_k I_k - s * sum over all k of N_k I_k) / b

with b the breadth, and s the share of the net ampere-turns that drops inside the first layer.
"""

from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu.analytic._solid import layer_porosity
from cmplxmu.wire import Conductor, Wire


@dataclass(frozen=True, kw_only=True)
class Layer:
    """Turns of one wire, side by side along the field. Lengths are in metres.

    Attributes:
        winding: its index.
        wire: the wire.
        turns: how many; negative if they run the other way.
        centre: its place across the stack.
        width: the room that its bundles take across the stack.
        length: of its mean turn.
        take_up: the wire's length over the turn's.
        paths: the wires in parallel that each turn is made of, by their number within the winding.
    """

    winding: int
    wire: Wire
    turns: int
    centre: float
    width: float
    length: float
    take_up: float = 1.0
    paths: tuple[int, ...] = (0,)


@dataclass(frozen=True, kw_only=True)
class Stack:
    """Layers in order, from the inside out.

    Attributes:
        layers: of all windings.
        breadth: the length of the field's path along a layer, in metres.
        length_slope: how a turn's length grows across the stack: 2 pi on a round leg.
        inner_share: of any net ampere-turns, the part that drops before the first layer.
        conductor: the metal.
    """

    layers: tuple[Layer, ...]
    breadth: float
    length_slope: float
    inner_share: float
    conductor: Conductor

    @property
    def ampere_turns(self) -> Reals:
        """In each layer for 1 A in each winding, with shape (layers, windings)."""
        windings = [layer.winding for layer in self.layers]
        turns = np.array([float(layer.turns) for layer in self.layers])
        return np.where(np.equal.outer(windings, range(max(windings) + 1)), turns[:, None], 0.0)

    def fields(self, ampere_turns: Reals) -> tuple[Reals, Reals]:
        """H times the breadth in the middle of each row of `ampere_turns`, and between the rows."""
        beyond = ampere_turns.cumsum(axis=0) - self.inner_share * ampere_turns.sum(axis=0)
        return beyond - ampere_turns / 2, beyond[:-1]

    @property
    def turns(self) -> Reals:
        """The net turns of each of the first two windings."""
        turns: Reals = self.ampere_turns[:, :2].sum(axis=0)
        return turns

    def leakage(self, inductance: Reals) -> Reals:
        """(F,) from the window's `inductance` (F, 2, 2), with the second winding balancing the first."""
        currents = self.turns[0] / self.turns * [1, -1]
        leakage: Reals = inductance @ currents @ currents
        return leakage

    def porosity(self, layer: Layer) -> float:
        """The copper's share of the breadth."""
        wire = layer.wire
        return min(float(layer_porosity(wire.diameter, abs(layer.turns), self.breadth, wire.strands)), 1.0)

    def dc_resistance(self, layer: Layer) -> float:
        """Of one wire through the layer, in ohms."""
        length = abs(layer.turns) * layer.length * layer.take_up
        return length / (self.conductor.conductivity * layer.wire.copper_area)


def gap_areas(centres: Reals, widths: Reals, lengths: Reals) -> Reals:
    """The width of each space between neighbouring conductors, times its turn length."""
    return (np.diff(centres) - (widths[1:] + widths[:-1]) / 2) * (lengths[1:] + lengths[:-1]) / 2


def short_circuit_currents(impedance: Complexes | Reals) -> Complexes:
    """The currents, (F, W), with 1 A in the first winding, the second shorted and any others open."""
    currents = np.zeros(impedance.shape[:2], dtype=np.complex128)
    currents[:, 0] = 1
    if impedance.shape[1] > 1:
        currents[:, 1] = -impedance[:, 1, 0] / impedance[:, 1, 1]
    return currents


def seen_by(currents: Complexes, matrices: Reals) -> Reals:
    """The resistance or inductance that holds the loss or energy of these currents, per ampere squared."""
    seen: Reals = np.einsum("fi,fij,fj->f", currents.conj(), matrices, currents).real
    return seen
