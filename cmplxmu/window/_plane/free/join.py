"""Adding each layout of the free strands to one mesh of everything else."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from cmplxmu._arrays import Integers
from cmplxmu.window._multipoles import Circles
from cmplxmu.window._options import Progress
from cmplxmu.window._outline import Placement, Section
from cmplxmu.window._plane.assembly import Layout, assemble, element_basis, stiffness_of
from cmplxmu.window._plane.core import loss_terms
from cmplxmu.window._plane.free.border import Border, patch_elements
from cmplxmu.window._plane.free.coupling import Coupling
from cmplxmu.window._plane.free.features import strand_features
from cmplxmu.window._plane.free.system import FreeSystem
from cmplxmu.window._plane.mesh import Rings
from cmplxmu.window._plane.parts import FreeStrands, Site, group_sections, sampling
from cmplxmu.window._sweep import System, widened

# Without holes to grade it, the mesh needs this to be as fine near the turns as that of meshed strands.
_REFINEMENT = 1.5


def _orders(sections: Sequence[Section], placement: Placement) -> int:
    """How many multipoles a strand needs."""
    x = placement.highest_d_over_delta(sections)
    # On a hexagonal lattice, the first order that the neighbours' dipoles drive is the fifth.
    return 2 if x <= 3 else 5 if x <= 20 else 11


class Joint:
    """The mesh and its factors, which serve all `slices`: layouts of the same turns."""

    def __init__(self, slices: Sequence[Placement], progress: Progress) -> None:
        first = slices[0]
        features = np.concatenate([first.outline.features, strand_features(slices) * (1, 1, _REFINEMENT)])
        options = replace(first.options, refinement=first.options.refinement * _REFINEMENT)
        graded = replace(first, options=options, outline=replace(first.outline, features=features))
        self._layout, system = assemble(graded, progress)
        mesh = self._layout.mesh
        basis = element_basis(mesh)
        # The sweep takes a real stiffness here, so a core's loss becomes a term.
        self._terms = [*system.terms, *loss_terms(first, mesh, basis)]
        terms = [replace(term, matrix=term.matrix.copy()) for term in self._terms]
        self._meshed = System(sparse.csr_array(system.stiffness.real), system.loads, terms, system.free)
        self._air = self._meshed.inverse()

        strands = np.concatenate([centres for each in slices for centres in each.strands.values()])
        in_patch = patch_elements(first, mesh, strands)
        self._border = Border.of(basis, in_patch, strands, mesh.size)
        self._places = basis.doflocs.T
        patch_stiffness = stiffness_of(basis, in_patch.astype(float), first.is_axisymmetric)
        self._patch_stiffness = widened(patch_stiffness, mesh.size, mesh.size)

    def with_strands(self, placement: Placement) -> tuple[Layout, System]:
        """For one of the slices."""
        mesh = self._layout.mesh
        free = list(filter(placement.is_free, placement.sections))
        groups: list[Any] = [group.sections for group in group_sections(placement, free)]
        rings = [FreeStrands.holes(sections, placement) for sections in groups]
        modes = 1 + 2 * _orders(free, placement)
        count = sum(len(each.centres) for each in rings)
        half = mesh.size + modes * count
        # Where a vector has each mode of each strand.
        places = np.arange(mesh.size, half).reshape(modes, count)
        by_group = np.split(places, np.cumsum([len(each.centres) for each in rings[:-1]], dtype=int), axis=1)

        def picking(rows: Integers) -> sparse.csr_array:
            return sampling(np.ones((rows.size, 1)), rows.reshape(-1, 1), 2 * half)

        parts = []
        loads = widened(self._meshed.loads.copy(), 2 * half, placement.circuit.size)
        for sections, circles, own in zip(groups, rings, by_group, strict=True):
            site = Site(placement, sections, mesh, circles, np.empty((0, 0), dtype=np.int64), 0)
            parts.append(FreeStrands.sampled_by(site, picking(own[1:]), modes // 2))
            loads = loads + picking(own[0]).T @ sparse.csr_array(parts[-1].drives)
        # The layouts have as many strands each, so the terms that the mesh's parts hold are widened in place.
        for term in self._terms:
            widened(term.matrix, term.matrix.shape[0], 2 * half)
        system = FreeSystem(
            stiffness=sparse.csr_array(sparse.eye_array(2 * half, k=half)),
            loads=sparse.csr_array(loads),
            terms=[*(part.term for part in parts), *self._terms],
            free=np.append(self._meshed.free, places),
            meshed=self._meshed,
            air=self._air,
            coupling=self._coupling(rings, modes // 2, placement.is_axisymmetric),
            mode_count=modes,
        )
        return replace(self._layout, placement=placement, parts=[*parts, *self._layout.parts]), system

    def _coupling(self, rings: Sequence[Rings], order: int, axisymmetric: bool) -> Coupling:
        centres = np.concatenate([each.centres for each in rings]) @ (1, 1j)
        radii = np.concatenate([np.full(len(each.centres), each.radius) for each in rings])
        return Coupling(
            Circles(centres, radii, order),
            self._border,
            self._patch_stiffness,
            self._places,
            axisymmetric=axisymmetric,
        )
