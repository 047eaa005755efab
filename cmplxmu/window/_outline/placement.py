"""The first step of a solve: where every region, turn and resolved strand lies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cmplxmu._arrays import Integers, Reals
from cmplxmu.problem import Core, CoreShape, Problem, Window
from cmplxmu.problem._internal import (
    hole_centres,
    ring_layers,
    ring_lengths,
    toroid_of,
    turn_centres,
)
from cmplxmu.window._options import Options
from cmplxmu.window._outline.builtin import ReturnPath, builtin_outline
from cmplxmu.window._outline.cells import block_features, fitting_blocks
from cmplxmu.window._outline.from_drawing import drawn_outline
from cmplxmu.window._outline.hole import hole_outline
from cmplxmu.window._outline.outline import Outline, enclosed_area
from cmplxmu.window._outline.sections import Section, make_sections, ring_sections, spread_over
from cmplxmu.window._outline.strand_layout import strand_centres


@dataclass(frozen=True)
class Placement:
    """A problem, laid out for a solve with these options.

    Attributes:
        sections: the problem's, with their turns placed.
        outline: of the core, the air, and each section that is solved as a block.
        strands: the centres (turns * strands, 2) of each section that is solved strand by strand.
        is_axisymmetric: whether x is a radius.
        depth: the third dimension, by which a section's `lengths` become metres.

    A core in three dimensions has the outline of a round one with its window, or that of a toroid's hole.
    """

    problem: Problem
    options: Options
    sections: Sequence[Section]
    outline: Outline
    strands: Mapping[int, Reals]
    is_axisymmetric: bool
    depth: float

    @cached_property
    def frequencies(self) -> Reals:
        """(F,)."""
        return np.array(self.problem.frequencies)

    @property
    def turn_windings(self) -> Integers:
        """(T,), the index of each turn's winding."""
        return np.concatenate([np.full(len(section.turns), section.winding) for section in self.sections])

    @property
    def turn_lengths(self) -> Reals:
        """(T,), in metres and without any take-up."""
        return self.depth * np.concatenate([section.lengths for section in self.sections])

    def is_block(self, section: Section) -> bool:
        """Whether a section is one region of the outline."""
        return section.index in self.outline.windings

    def is_resolved(self, section: Section) -> bool:
        """Whether a section is solved strand by strand."""
        return section.index in self.strands


def _sections_and_outline(
    problem: Problem, options: Options, return_path: ReturnPath | None
) -> tuple[list[Section], Outline]:
    """The sections, and the outline with a region for each that is to be a block."""
    resolved = options.resolved(problem)
    wanted = [i for i in range(len(problem.windings)) if options.level == "block" and i not in resolved]
    if problem.geometry:
        outline, centres = drawn_outline(problem, problem.geometry, wanted)
        sections = make_sections(problem, centres, options.model)
        for index, region in outline.windings.items():
            sections[index] = spread_over(sections[index], enclosed_area(outline.chords_round(region)))
        return sections, outline
    sections = make_sections(
        problem, [turn_centres(s, problem.core) for s in problem.windings], options.model
    )
    blocks = fitting_blocks(problem, sections, wanted)
    outline = builtin_outline(problem, blocks, return_path)
    features = [block_features(sections[index], boxes) for index, boxes in blocks.items()]
    return sections, replace(outline, features=np.concatenate([outline.features, *features]))


def _with_strands(
    problem: Problem, options: Options, sections: list[Section], outline: Outline
) -> dict[int, Reals]:
    resolved = options.resolved(problem)
    turns = {s.index: (s.material.wire, s.centres) for s in sections if s.index not in outline.windings}
    return strand_centres(turns, resolved, outline.chords(), options.random_packing) if resolved else {}


def _in_plane(problem: Problem, options: Options, return_path: ReturnPath | None = None) -> Placement:
    sections, outline = _sections_and_outline(problem, options, return_path)
    strands = _with_strands(problem, options, sections, outline)
    is_axisymmetric = problem.symmetry != "planar"
    return Placement(
        problem, options, sections, outline, strands, is_axisymmetric, problem.depth or 2 * np.pi
    )


def place_round_cut(
    real: Placement, core: Core, window: Window, leg_height: float, return_permeability: float
) -> Placement:
    """The same turns on a round core, whose centre leg has its own permeability up to `leg_height` only."""
    problem = replace(real.problem, symmetry="axisymmetric", core=core, window=window)
    return _in_plane(problem, real.options, ReturnPath(leg_height, return_permeability))


def place_in_hole(
    problem: Problem, options: Options, toroid: CoreShape, radius: float, permeability: float
) -> Placement:
    """A toroid's turns where they pass through a hole of this radius, for one metre of depth."""
    centres = [hole_centres(layers, radius) for layers in ring_layers(problem.windings, toroid)]
    sections = ring_sections(problem, centres, options.model)
    outline = hole_outline(radius, (toroid.dimensions["A"] - toroid.dimensions["B"]) / 2, permeability)
    return Placement(
        problem, options, sections, outline, _with_strands(problem, options, sections, outline), False, 1.0
    )


def place(problem: Problem, options: Options) -> Placement:
    """Lay out a problem."""
    shape = toroid_of(problem)
    if shape is None or problem.core is None:
        return _in_plane(problem, options)
    hole = place_in_hole(problem, options, shape, shape.dimensions["B"] / 2, problem.core.mu_r)
    lengths = (ring_lengths(layers, shape) for layers in ring_layers(problem.windings, shape))
    return replace(
        hole, sections=[replace(each, lengths=own) for each, own in zip(hole.sections, lengths, strict=True)]
    )
