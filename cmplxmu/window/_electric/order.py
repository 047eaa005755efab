"""The order in which the turns of each section are wound, from its winding's start to its finish."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cmplxmu._arrays import Integers, Reals
from cmplxmu.problem import Capacitance, Problem, Winding
from cmplxmu.problem._internal import (
    choice_for,
    hole_centres,
    is_layered,
    layer_counts,
    ring_layers,
    toroid_of,
    turn_centres,
)

# A last layer shows where the wire turned round if one of its ends falls short by this share of a full one.
_SHORT = 0.1


class _Section(NamedTuple):
    """The middles (turns, 2) of its turns as they are listed, and how many each layer has."""

    middles: Reals
    counts: Sequence[int]
    is_spread: bool


def _sections(problem: Problem) -> list[_Section]:
    def middles(section: Winding, centres: Reals) -> Reals:
        return np.asarray(centres.reshape(-1, section.parallel, 2).mean(axis=1))

    if toroid := toroid_of(problem):
        return [
            _Section(
                middles(section, hole_centres(layers, toroid.dimensions["B"] / 2)),
                [len(layer.angles) // section.parallel for layer in layers],
                is_spread=True,
            )
            for section, layers in zip(problem.windings, ring_layers(problem.windings, toroid), strict=True)
        ]
    return [
        _Section(middles(each, turn_centres(each, problem.core)), layer_counts(each), each.spread)
        for each in problem.windings
    ]


def _sequence(counts: Sequence[int], *, is_backward: bool, alternates: bool) -> Integers:
    """The turns as they are wound. A spiral, with one turn in each layer, runs backward from the outside."""
    turns = np.arange(sum(counts))
    if max(counts) == 1:
        return turns[::-1] if is_backward else turns
    layers = np.split(turns, np.cumsum(counts)[:-1])
    runs_down = (is_backward != (alternates and index % 2 == 1) for index in range(len(layers)))
    return np.concatenate(
        [each[::-1] if down else each for each, down in zip(layers, runs_down, strict=True)]
    )


def _backward_by_last_layer(section: _Section, *, alternates: bool) -> bool | None:
    """A short last layer starts at the end where it is flush with the one below. None if there is none."""
    counts = section.counts
    if section.is_spread or len(counts) < 2 or counts[-2] - counts[-1] <= max(_SHORT * counts[-2], 1):
        return None
    last = section.middles[-counts[-1] :, 1]
    below = section.middles[-counts[-1] - counts[-2] : -counts[-1], 1]
    runs_down = bool(abs(last[-1] - below[-1]) < abs(last[0] - below[0]))
    return runs_down != (alternates and len(counts) % 2 == 0)


def _is_backward(section: _Section, finish: Reals | None, *, alternates: bool, from_top: bool) -> bool:
    """Whether it starts at its far end. `finish` is the last turn that its branch has so far."""
    if (by_layer := _backward_by_last_layer(section, alternates=alternates)) is not None:
        return by_layer
    is_spiral = max(section.counts) == 1
    if finish is None or not alternates:
        return from_top and not is_spiral
    ends = section.middles[[0, -1 if is_spiral else section.counts[0] - 1]]
    near, far = np.hypot(*(ends - finish).T)
    return bool(far < near * (1 - 1e-6))


def turn_sequences(problem: Problem, given: Capacitance) -> list[Integers]:
    """For each section, the indices of its turns in the order in which the wire passes them."""
    sequences: list[Integers] = []
    finishes: dict[tuple[str, str | None], Reals] = {}
    for winding, section in zip(problem.windings, _sections(problem), strict=True):
        branch = (winding.name, winding.branch)
        if winding.together:
            sequence = sequences[-1]
        elif not is_layered(winding):
            sequence = np.arange(winding.turns)
        else:
            alternates = choice_for(given, "order", winding.name) == "back_and_forth"
            from_top = choice_for(given, "start", winding.name) == "top"
            is_backward = _is_backward(
                section, finishes.get(branch), alternates=alternates, from_top=from_top
            )
            sequence = _sequence(section.counts, is_backward=is_backward, alternates=alternates)
        sequences.append(sequence)
        finishes[branch] = section.middles[sequence[-1]]
    return sequences
