"""The first step of a solve: where every region, turn and resolved strand lies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cmplxmu._arrays import Integers, Reals
from cmplxmu.problem import Problem
from cmplxmu.problem._internal import turn_centres
from cmplxmu.window._options import Options
from cmplxmu.window._outline.builtin import builtin_outline
from cmplxmu.window._outline.cells import block_features, fitting_blocks
from cmplxmu.window._outline.from_drawing import drawn_outline
from cmplxmu.window._outline.outline import Outline, enclosed_area
from cmplxmu.window._outline.sections import Section, make_sections, spread_over
from cmplxmu.window._outline.strand_layout import strand_centres


@dataclass(frozen=True)
class Placement:
    """A problem, laid out for a solve with these options.

    Attributes:
        sections: the problem's, with their turns placed.
        outline: of the core, the air, and each section that is solved as a block.
        strands: the centres (turns * strands, 2) of each section that is solved strand by strand.
    """

    problem: Problem
    options: Options
    sections: Sequence[Section]
    outline: Outline
    strands: Mapping[int, Reals]

    @property
    def is_axisymmetric(self) -> bool:
        """Whether x is a radius."""
        return self.problem.symmetry == "axisymmetric"

    @property
    def depth(self) -> float:
        """The third dimension: an angle about an axis, and a length in a plane."""
        return self.problem.depth or 2 * np.pi

    @cached_property
    def frequencies(self) -> Reals:
        """(F,)."""
        return np.array(self.problem.frequencies)

    @property
    def turn_windings(self) -> Integers:
        """(T,), the index of each turn's winding."""
        return np.concatenate([np.full(len(section.turns), section.winding) for section in self.sections])

    def is_block(self, section: Section) -> bool:
        """Whether a section is one region of the outline."""
        return section.index in self.outline.windings

    def is_resolved(self, section: Section) -> bool:
        """Whether a section is solved strand by strand."""
        return section.index in self.strands


def _sections_and_outline(problem: Problem, options: Options) -> tuple[list[Section], Outline]:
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
    outline = builtin_outline(problem, blocks)
    features = [block_features(sections[index], boxes) for index, boxes in blocks.items()]
    return sections, replace(outline, features=np.concatenate([outline.features, *features]))


def place(problem: Problem, options: Options) -> Placement:
    """Lay out a problem."""
    sections, outline = _sections_and_outline(problem, options)
    resolved = options.resolved(problem)
    turns = {s.index: (s.material.wire, s.centres) for s in sections if s.index not in outline.windings}
    strands = strand_centres(turns, resolved, outline.chords(), options.random_packing) if resolved else {}
    return Placement(problem, options, sections, outline, strands)
