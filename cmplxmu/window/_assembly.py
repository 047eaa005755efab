"""From a problem to its mesh and its linear system.

The unknown is psi/mu0, where psi is A in a plane and r A about an axis.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import skfem
from scipy import sparse

from cmplxmu._arrays import Integers, Reals
from cmplxmu._errors import CmplxmuError
from cmplxmu.problem import Problem
from cmplxmu.problem._layout import turn_centres
from cmplxmu.window._block import Block, place_block
from cmplxmu.window._builtin import builtin_outline
from cmplxmu.window._cells import block_features, fitting_blocks
from cmplxmu.window._discs import Conductors, Discs, holes, place_discs
from cmplxmu.window._grading import Rings
from cmplxmu.window._mesh import Mesh, make_mesh
from cmplxmu.window._options import Options
from cmplxmu.window._outline import Outline, enclosed_area
from cmplxmu.window._sections import Section, make_sections, spread_over
from cmplxmu.window._strand_layout import strand_centres
from cmplxmu.window._sweep import System
from cmplxmu.window._triangulation import MeshError

# An element may be this many times as large as its distance from a corner or a conductor.
_GROWTH = 1.1
_REFERENCE_REFINEMENT = 1.4
# An air coil's energy lies mostly outside its blocks, where no corners of core refine the mesh.
_AIR_REFINEMENT = 1.6
# The room round each hole and the largest bulge of an edge, for each try at a mesh.
_TRIES = ((1.02, 0.06), (1.06, 0.02), (1.15, 0.005), (1.3, 0.002))


@dataclass(frozen=True)
class Layout:
    """A meshed problem. `parts` has the windings, in the order of the system's samples."""

    problem: Problem
    sections: Sequence[Section]
    outline: Outline
    mesh: Mesh
    parts: Sequence[Discs | Block]

    @property
    def is_axisymmetric(self) -> bool:
        """Whether x is a radius."""
        return self.problem.symmetry == "axisymmetric"

    @property
    def depth(self) -> float:
        """The third dimension: an angle about an axis, and a length in a plane."""
        return self.problem.depth or 2 * np.pi


def make_outline(problem: Problem, options: Options) -> tuple[list[Section], Outline]:
    """The sections, and the outline with a region for each that is to be a block."""
    resolved = options.resolved(problem)
    wanted = [i for i in range(len(problem.windings)) if options.level == "block" and i not in resolved]
    if problem.geometry:
        from cmplxmu.window._drawn import drawn_outline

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


def _conductors(
    problem: Problem, options: Options, sections: list[Section], outline: Outline
) -> list[Conductors]:
    """The sections that are no blocks, grouped so that the discs of a group respond alike."""
    discs = [section for section in sections if section.index not in outline.windings]
    turns = {section.index: (section.material.wire, section.centres) for section in discs}
    resolved = options.resolved(problem)
    strands = strand_centres(turns, resolved, outline.chords(), options.random_packing) if resolved else {}
    groups = defaultdict(list)
    for section in discs:
        kind = section.material.wire if options.model == "exact" else section.material
        groups[kind, section.length_factor, section.index in strands].append(section)
    frequencies = np.array(problem.frequencies)
    return [
        Conductors.of(members, [strands[s.index] for s in members] if split else None, frequencies)
        for (_, _, split), members in groups.items()
    ]


def _mesh(
    outline: Outline, groups: list[Conductors], axisymmetric: bool, refinement: float
) -> tuple[Mesh, list[Rings]]:
    if any(group.resolved for group in groups):
        refinement *= _REFERENCE_REFINEMENT
    elif not outline.permeabilities and outline.windings:
        refinement *= _AIR_REFINEMENT
    outline = replace(outline, features=outline.features / (1, 1, refinement))
    for slack, bend in _TRIES:
        rings = holes(groups, outline.chords(), axisymmetric=axisymmetric, slack=slack)
        try:
            return make_mesh(outline, rings, _GROWTH / refinement, bend), rings
        except MeshError as error:
            failure = error
    raise CmplxmuError(
        f"the problem cannot be meshed ({failure}); look for parts that overlap or nearly touch"
    )


def _air_and_core(basis: Any, regions: Integers, outline: Outline, axisymmetric: bool) -> Any:
    """The stiffness with air in place of the windings. It is complex only if a core has loss."""
    reluctivity = np.ones(len(regions), dtype=np.complex128)
    for region, mu in outline.permeabilities.items():
        reluctivity[regions == region] = 1 / mu
    weight = (reluctivity if reluctivity.imag.any() else reluctivity.real)[:, None]
    weight = weight / (np.asarray(basis.global_coordinates())[0] if axisymmetric else np.ones_like(basis.dx))

    def energy(u: Any, v: Any, _: Any) -> Any:
        return weight * (u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1])

    return skfem.BilinearForm(energy, dtype=weight.dtype).assemble(basis)


def assemble(problem: Problem, options: Options, progress: Callable[[str], None]) -> tuple[Layout, System]:
    """Mesh a problem and build its system."""
    axisymmetric = problem.symmetry == "axisymmetric"
    progress("meshing")
    sections, outline = make_outline(problem, options)
    groups = _conductors(problem, options, sections, outline)
    mesh, rings = _mesh(outline, groups, axisymmetric, options.refinement)

    progress(f"assembling {mesh.size:,} unknowns")
    basis = skfem.Basis(mesh.triangles, skfem.ElementTriP2(), intorder=4)
    stiffness = sparse.csr_array(_air_and_core(basis, mesh.regions, outline, axisymmetric))
    loads: Reals = np.zeros((mesh.size, len(problem.winding_names)))
    parts: list[Discs | Block] = []
    for group, ring, nodes in zip(groups, rings, mesh.rings, strict=True):
        discs, inside, load = place_discs(group, ring, nodes, mesh.size, axisymmetric=axisymmetric)
        parts.append(discs)
        stiffness, loads = stiffness + inside, loads + load
    for index, region in outline.windings.items():
        elements, frequencies = np.flatnonzero(mesh.regions == region), np.array(problem.frequencies)
        block, load = place_block(
            sections[index],
            basis,
            elements,
            frequencies,
            outline.mouths,
            axisymmetric=axisymmetric,
            corrected=options.cell_correction,
        )
        parts.append(block)
        loads = loads + load
    free = np.setdiff1d(np.arange(mesh.size), mesh.fixed)
    system = System(stiffness, loads, [part.samples for part in parts], free)
    return Layout(problem, sections, outline, mesh, parts), system
