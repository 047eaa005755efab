"""The potential of every conductor, for one volt on each node.

The T + S + 1 conductors are the wires of all turns, the shields and the core. The N nodes are each winding's
start and finish, the shields and the core. Once round a turn, the potential goes as

    mean + rise * (angle/2 pi - 1/2)

and the energy of the whole field is that of the means, plus a twelfth of that of the rises.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu.problem import Capacitance, Problem
from cmplxmu.problem._internal import wire_count, wiring
from cmplxmu.window._electric.order import turn_sequences


class Potentials(NamedTuple):
    """The `means` (conductors, N), and the `rises` (conductors, W) for one volt across each winding."""

    means: Reals
    rises: Reals

    @property
    def patterns(self) -> Reals:
        """(conductors, N + W): those whose fields are needed."""
        return np.hstack([self.means, self.rises / math.sqrt(12)])

    def on_nodes(self, products: Reals) -> Reals:
        """The capacitance matrix (N, N), from the integrals of eps E_i . E_j of the `patterns`."""
        nodes = self.means.shape[1]
        windings = self.rises.shape[1]
        across = np.eye(windings * 2, nodes)[1::2] - np.eye(windings * 2, nodes)[::2]
        return np.asarray(products[:nodes, :nodes] + across.T @ products[nodes:, nodes:] @ across)


def potentials_of(problem: Problem, given: Capacitance, linkages: Sequence[Reals]) -> Potentials:
    """For windings whose turns all run one way. Each turn's voltage goes as its share of the `linkages`."""
    sections = problem.windings
    sequences = turn_sequences(problem, given)
    firsts = np.cumsum([0, *map(wire_count, sections)])
    windings = len(problem.winding_names)
    others = len(problem.shields) + 1
    means = np.zeros((firsts[-1] + others, 2 * windings + others))
    means[-others:, -others:] = np.eye(others)
    rises = np.zeros((len(means), windings))
    # A slit shield is an open turn. The core and a closed shield carry a current round, and have no rise.
    slit = firsts[-1] + np.flatnonzero([not shield.closed for shield in problem.shields])
    for winding, branches in enumerate(wiring(sections).values()):
        for runs in branches.values():
            indices = [index for run in runs for index in run.sections]
            whole = sum(linkages[index].sum() for index in indices)
            sign = -1 if sections[indices[0]].reverse else 1
            done = 0.0
            for index in indices:
                steps = linkages[index] / whole
                sequence = sequences[index]
                shares = done + np.cumsum(steps[sequence])[np.argsort(sequence)] - steps / 2
                wires = slice(firsts[index], firsts[index + 1])
                means[wires, 2 * winding + 1] = np.repeat(shares, sections[index].parallel)
                means[wires, 2 * winding] = 1 - means[wires, 2 * winding + 1]
                rises[wires, winding] = sign * np.repeat(steps, sections[index].parallel)
                done += steps.sum()
            rises[slit, winding] = sign / sum(sections[index].turns for index in indices) / windings
    return Potentials(means, rises)
