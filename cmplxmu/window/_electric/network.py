"""A part's capacitances as a network, and what its terminals show once some of them are grounded.

The N nodes are each winding's start and finish, the S shields and the core. The part is far from all else, so
each row of its `matrix` sums to 0. A node that floats takes the potential that leaves it with no charge.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from cmplxmu._arrays import Booleans, Reals
from cmplxmu.problem import Capacitance, Problem
from cmplxmu.problem._internal import CORE, End, shield_names, winding_ends

EPSILON0 = 8.8541878e-12  # F/m
_SLIGHT = 1e-21  # F


def _without(matrix: Reals, is_floating: Booleans) -> Reals:
    """A capacitance matrix among the nodes that do not float."""
    kept = ~is_floating
    coupling = matrix[np.ix_(is_floating, kept)]
    # The slight tie to the ground holds a node that is coupled to nothing, such as an air coil's core.
    among = matrix[np.ix_(is_floating, is_floating)] + _SLIGHT * np.eye(len(coupling))
    potentials = np.linalg.solve(among, coupling)
    return np.asarray(matrix[np.ix_(kept, kept)] - coupling.T @ potentials)


@dataclass(frozen=True, eq=False)
class Network:
    """The capacitance `matrix` (N, N), the `grounded_ends`, and which of the shields and the core float."""

    matrix: Reals
    grounded_ends: frozenset[End]
    is_floating: Booleans

    @classmethod
    def of(cls, problem: Problem, given: Capacitance, matrix: Reals) -> Self:
        """Grounded as the problem says."""
        ends = winding_ends(problem.winding_names)
        shields = [name in given.floating for name in shield_names(problem.shields)]
        is_floating = np.array([*shields, problem.core is None or CORE not in given.grounded])
        return cls(matrix, frozenset(ends[name] for name in given.grounded if name in ends), is_floating)

    @property
    def windings(self) -> int:
        """W."""
        return (len(self.matrix) - len(self.is_floating)) // 2

    @cached_property
    def at_pins(self) -> Reals:
        """(2 W + 1, 2 W + 1): among the windings' ends and, last, the grounded core and shields as one."""
        pins = 2 * self.windings
        joined = np.zeros((len(self.matrix), pins + 1))
        joined[:pins, :pins] = np.eye(pins)
        joined[pins:, pins] = ~self.is_floating
        joined = np.hstack([joined, np.eye(len(self.matrix))[:, pins:][:, self.is_floating]])
        return _without(joined.T @ self.matrix @ joined, np.arange(joined.shape[1]) > pins)

    def across(self, driven: int) -> Reals:
        """(W, W), for voltages across the windings, while the one with this index is driven.

        One end of that is on the ground: its start, unless the problem grounds its finish.
        """
        count = self.windings
        is_finish = {driven: False} | dict(self.grounded_ends)
        shapes = np.zeros((2 * count + 1, 2 * count))
        for index in range(count):
            ends = slice(2 * index, 2 * index + 2)
            shapes[ends, index] = (-1, 0) if is_finish.get(index) else (0, 1)
            shapes[ends, count + index] = index not in is_finish
        return _without(shapes.T @ self.at_pins @ shapes, np.arange(2 * count) >= count)

    def _joined(self, matrix: Reals) -> Reals:
        """A `matrix` whose first nodes are the windings' ends, with the two of each as one."""
        ends = 2 * self.windings
        owners = np.r_[np.arange(ends) // 2, self.windings + np.arange(len(matrix) - ends)]
        joined = np.eye(owners[-1] + 1)[owners]
        return np.asarray(joined.T @ matrix @ joined)

    def to_others(self) -> Reals:
        """(W, S + 1), straight from each winding to the shields and the core."""
        return np.maximum(-self._joined(self.matrix)[: self.windings, self.windings :], 0.0)

    def between(self) -> Reals:
        """(W, W), among the windings, by way of whatever floats too."""
        return np.maximum(-self._joined(self.at_pins)[:-1, :-1], 0.0) * (1 - np.eye(self.windings))

    def own(self) -> Reals:
        """(W,), across each winding while the others have no voltage."""
        return np.array([self.across(index)[index, index] for index in range(self.windings)])

    def effective(self, inductance: Reals) -> Reals:
        """(W,), across each winding while the others are open, and follow it by this `inductance`."""
        ratios = inductance / inductance.diagonal()
        return np.array([each @ self.across(index) @ each for index, each in enumerate(ratios.T)])


def measured_winding(problem: Problem, given: Capacitance) -> int:
    """Its index."""
    return 0 if given.winding is None else problem.winding_names.index(given.winding)


def one_capacitor(problem: Problem, given: Capacitance, capacitance: float) -> Network:
    """The network that a measurement across a winding stands for."""
    winding = measured_winding(problem, given)
    others = len(problem.shields) + 1
    across = np.zeros(2 * len(problem.winding_names) + others)
    across[2 * winding : 2 * winding + 2] = (-1, 1)
    return Network(capacitance * np.outer(across, across), frozenset(), np.ones(others, dtype=bool))
