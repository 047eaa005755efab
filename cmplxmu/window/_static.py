"""The static field at each turn, which estimates such as the squared field derivative start from."""

from dataclasses import replace

import numpy as np

from cmplxmu._arrays import MU0, Integers, Reals
from cmplxmu.problem import Problem
from cmplxmu.window._discs import Discs
from cmplxmu.window._options import Options
from cmplxmu.window._solve import solve_unchecked


def field_products(problem: Problem) -> tuple[Reals, Reals, Integers]:
    """The mean of B_i . B_j over each turn (T, W, W) in T^2/A^2, its wire's length (T,) and its section (T,).

    A bundle's field on itself counts. A solid wire's does not, since its loss in that is the skin effect.
    """
    solved = solve_unchecked(replace(problem, frequencies=(0.0,)), Options())._solved
    sections, windings = solved.layout.sections, len(problem.winding_names)
    lengths = np.concatenate([section.lengths * section.length_factor for section in sections])
    products = np.zeros((len(lengths), windings, windings))
    for part in solved.layout.parts:
        assert isinstance(part, Discs)
        modes = part.samples.of(solved.solution.basis) @ solved.solution.coefficients[0]
        # The energy of order n within a circle grows as its radius to the power 2n.
        growth = (part.own.radius / part.rings.radius) ** (2 * (np.arange(len(modes)) // 2 + 1))
        energy = np.einsum("k,kti,ktj->tij", growth, modes.conj(), modes).real / part.lengths[:, None, None]
        if part.conductors.is_bundle:
            drives = part.conductors.drives
            energy += drives[:, :, None] * drives[:, None, :] / (8 * np.pi)
        products[part.turns] = MU0**2 * energy / (np.pi * part.own.radius**2)
    owners = np.concatenate([np.full(len(section.turns), section.index) for section in sections])
    return products, lengths * solved.layout.depth, owners
