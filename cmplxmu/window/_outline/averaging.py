"""The layouts of the strands over which a result is averaged, and whether those strands get a mesh."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cmplxmu.window._outline.bundle_angles import twist_angles
from cmplxmu.window._outline.placement import Placement, with_strands
from cmplxmu.window._outline.sections import Section

_FREE_BEND = 0.1  # a strand's radius over its ring's, up to which free strands give R to 0.2%
_MOST_MESHED_FOR_BEND = 600
# The most strands for so many steps. More turns average among themselves, and each step costs more.
_FREE_STEPS = ((150, 31), (1000, 19), (3000, 11))
_MESHED_STEPS = ((100, 13),)
_FEWEST_STEPS = 7


def _is_tight(placement: Placement, litz: Sequence[Section]) -> bool:
    return placement.is_axisymmetric and any(
        each.array.wire.diameter / 2 > _FREE_BEND * (each.lengths.min() - each.array.turn_radius)
        for each in litz
    )


def layouts(placement: Placement) -> list[Placement]:
    """The placement itself, or its bundles turned step by step."""
    options = placement.options
    problem = placement.problem
    litz = [each for each in placement.sections if each.array.wire.is_litz]
    if options.from_strands:
        names = tuple(problem.windings[each.index].name for each in litz)
        options = replace(options, resolve=names, average_rotations=True)
    litz = [each for each in litz if each.index in options.resolved(problem)]
    if not (options.average_rotations and litz):
        return [placement]

    strands = sum(len(each.turns) * each.array.wire.strands for each in litz)
    if options.free_strands is None:
        needs_mesh = strands <= _MOST_MESHED_FOR_BEND and _is_tight(placement, litz)
        options = replace(options, free_strands=not needs_mesh)
    table = _FREE_STEPS if options.free_strands else _MESHED_STEPS
    steps = options.rotations or next((steps for most, steps in table if strands <= most), _FEWEST_STEPS)
    angles = twist_angles(np.concatenate([each.centres for each in litz]), steps)
    starts = np.cumsum([len(each.turns) for each in litz[:-1]], dtype=int)
    indices = [each.index for each in litz]
    chosen = replace(placement, options=options)
    return [with_strands(chosen, dict(zip(indices, np.split(row, starts), strict=True))) for row in angles]
