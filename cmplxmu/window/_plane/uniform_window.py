"""What another solver will compute: our mesh of a problem, filled with plain materials of our choice.

Such a solver knows one permeability and one series resistance for a region. It has no cell correction, and
its disc reflects every multipole alike, which a wire does not.
"""

from dataclasses import dataclass, replace

import numpy as np

from cmplxmu._arrays import MU0, Complexes, Reals
from cmplxmu.window._outline import Placement
from cmplxmu.window._plane.assembly import assemble
from cmplxmu.window._sweep import Sweep, solve_sweep


@dataclass(frozen=True, eq=False)
class Answer:
    """The copper's impedance and the core's resistance, each (F, W, W), and the field that they come from."""

    copper: Complexes
    core: Reals
    sweep: Sweep


class UniformWindow:
    """A meshed problem. `fills` has a material for each of its parts, and `owners` each section's part."""

    def __init__(self, placement: Placement) -> None:
        layout, self._system = assemble(placement, lambda stage: None)
        self.placement = placement
        self.frequencies = placement.frequencies
        self.fills = [part.uniform(layout.holes) for part in layout.parts]
        parts = {int(turn): index for index, part in enumerate(layout.parts) for turn in part.turns}
        sections = placement.sections
        self.owners = [parts[int(section.turns[0])] for section in sections]
        lengths = [self.fills[owner].length(s) for owner, s in zip(self.owners, sections, strict=True)]
        # (S, W): the length of wire that each section adds to each winding.
        self.lengths = np.array([s.drive**2 for s in sections]) * np.c_[lengths] * self.placement.depth
        self.dc_resistances = self.lengths * np.c_[[s.material.dc_resistance for s in sections]]
        self._reactance = 2j * np.pi * MU0 * self.frequencies[:, None, None]

    def _own(self, index: int, linkage: Complexes) -> Complexes:
        lengths = self.lengths[np.equal(self.owners, index)].sum(axis=0)
        own: Complexes = self._reactance * linkage[:, None, None] * np.diag(lengths)
        return own

    def solve(self, mus: list[Complexes], resistances: Reals) -> Answer:
        """With a permeability for each part, and `resistances` (F, S) over each section's R_dc."""
        responses = [fill.response(mu) for fill, mu in zip(self.fills, mus, strict=True)]
        of_core = [term for term in self._system.terms if term.is_core]
        sweep = solve_sweep(replace(self._system, terms=[*(term for term, _ in responses), *of_core]))
        ohms = self._reactance.imag * self.placement.depth
        copper = ohms * (sweep.winding_loss.real + 1j * sweep.linkage.real)
        copper += (resistances @ self.dc_resistances)[:, None] * np.eye(copper.shape[1])
        for index, (_, linkage) in enumerate(responses):
            copper += self._own(index, linkage)
        return Answer(copper, ohms * sweep.core_loss.real, sweep)

    def change(self, index: int, mu: Complexes, other: Complexes, sweep: Sweep) -> Complexes:
        """(F, W, W): to first order, what the impedance gains as one part's `mu` becomes `other`."""
        (before, own), (after, other_own) = (self.fills[index].response(value) for value in (mu, other))
        fields = before.of(sweep.basis)
        y = sweep.coefficients
        grams = fields.mT @ fields
        linkage = sum(
            (before.weights - after.weights)[:, kind, None, None] * (y.mT @ gram @ y)
            for kind, gram in enumerate(grams)
        )
        gain: Complexes = self._reactance * self.placement.depth * linkage + self._own(index, other_own - own)
        return gain
