"""The exact permeability of an infinite array of cylinders, by Rayleigh's multipole method."""

import cmath
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu._errors import warn

# Counts of odd orders to try in turn, until two agree.
_ORDER_COUNTS = (3, 5, 8, 12, 18, 28, 44, 70, 110, 170, 256)
_TOLERANCE = 1e-8
_BATCH_ENTRIES = 2**21
# From this power up, a lattice sum is taken over the sites within _NEAR_SITES steps.
_DIRECT_POWER = 12
_NEAR_SITES = 16

Reflections = Callable[[Integers, int], Complexes]
"""Given indices of frequencies and a count, t_n for n = 1, 3, 5 ... with shape (indices, count)."""


@dataclass(frozen=True)
class Lattice:
    """Layers `spacing` apart along x, each with a site every `pitch` along y.

    If `staggered`, every other layer is moved by half a pitch.
    """

    spacing: float
    pitch: float
    staggered: bool = False

    @classmethod
    def from_pitches(cls, x: float, y: float, packing: str) -> Self:
        """From the distances between neighbours in adjacent layers (x) and in one layer (y)."""
        return cls(math.sqrt(x**2 - y**2 / 4), y, True) if packing == "hex" else cls(x, y)

    @classmethod
    def regular(cls, area: float, packing: str) -> Self:
        """The square or hexagonal lattice with this area for each site."""
        pitch = math.sqrt(area * (2 / math.sqrt(3) if packing == "hex" else 1.0))
        return cls.from_pitches(pitch, pitch, packing)

    @property
    def area(self) -> float:
        """The area for each site."""
        return self.spacing * self.pitch

    @property
    def is_isotropic(self) -> bool:
        """Whether the lattice is square or hexagonal."""
        return math.isclose(self.spacing / self.pitch, math.sqrt(0.75) if self.staggered else 1.0)

    @property
    def square_sum(self) -> float:
        """S_2, the sum of (x + jy)^-2 over all other sites, each layer first."""
        return _sum_by_layers(self, 2)

    def turned(self) -> "Lattice":
        """The same sites with x and y exchanged."""
        if self.staggered:
            return Lattice(self.pitch / 2, 2 * self.spacing, True)
        return Lattice(self.pitch, self.spacing)

    def cell_inductance(self, radius: float) -> float:
        """The inductance per metre, over mu0, that is lost by smearing a wire's current over its cell.

        This is the regular part of the lattice's Green function, by Kronecker's limit formula.
        """
        if self.turned().spacing / self.turned().pitch > self.spacing / self.pitch:
            return self.turned().cell_inductance(radius)  # the product below converges faster that way
        aspect = self.spacing / self.pitch
        nome = cmath.exp(-2 * math.pi * aspect) * (-1 if self.staggered else 1)
        log_eta = -math.pi * aspect / 12 + sum(math.log(abs(1 - nome**k)) for k in range(1, 16))
        regular_part = math.log(self.pitch / (2 * math.pi * radius)) - 2 * log_eta
        return regular_part / (2 * math.pi) + radius**2 / (4 * self.area)


def _sum_by_layers(lattice: Lattice, power: int) -> float:
    """The sum of z^-power over all other sites, each layer first, by Lipschitz's formula."""
    zeta = {2: 6, 4: 90, 6: 945, 8: 9450, 10: 93555}[power]  # pi^p over Riemann's zeta(p)
    own_layer = 2 * (-1) ** (power // 2) * math.pi**power / zeta
    decay = 2 * math.pi * lattice.spacing / lattice.pitch
    k = np.arange(1.0, math.ceil(80 / decay) + 2)
    step = np.exp(-decay * k) * (np.where(k % 2 == 1, -1.0, 1.0) if lattice.staggered else 1.0)
    others = 2 * (2 * math.pi) ** power / math.factorial(power - 1) * (k ** (power - 1) @ (step / (1 - step)))
    return float(own_layer + others) / lattice.pitch**power


@functools.lru_cache(maxsize=64)
def _coupling(lattice: Lattice, count: int) -> Reals:
    """M_nm = -binomial(n + m - 1, n) S_(n+m) over odd n and m, for cylinders of unit radius."""
    steps = np.arange(-_NEAR_SITES, _NEAR_SITES + 1)
    layer, row = (index.ravel() for index in np.meshgrid(steps, steps))
    sites = layer * lattice.spacing + 1j * (row + 0.5 * lattice.staggered * (layer % 2)) * lattice.pitch
    # Sums are scaled by 2^p and binomials by 2^-p, so that neither leaves the range of a float.
    log_inverse = np.log(2 / sites[sites != 0])
    sums = np.array(
        [
            _sum_by_layers(lattice, p) * 2.0**p if p < _DIRECT_POWER else np.exp(p * log_inverse).real.sum()
            for p in range(2, 4 * count, 2)
        ]
    )
    log_factorial = np.concatenate([[0.0], np.cumsum(np.log(np.arange(1, 4 * count)))])
    m = np.arange(1, 2 * count, 2)
    n = m[:, None]
    log_binomial = log_factorial[n + m - 1] - log_factorial[n] - log_factorial[m - 1]
    coupling: Reals = -np.exp(log_binomial - (n + m) * math.log(2)) * sums[(n + m) // 2 - 1]
    return coupling


def _dipoles(lattice: Lattice, reflections: Reflections, points: Integers, count: int) -> Complexes:
    """Each cylinder's dipole in a unit field along y."""
    coupling, identity = _coupling(lattice, count), np.eye(count)
    parts = []
    for batch in np.array_split(points, 1 + len(points) * count**2 // _BATCH_ENTRIES):
        t = reflections(batch, count)
        parts.append(t[:, 0] * np.linalg.solve(identity - coupling * t[:, None, :], identity[0])[:, 0])
    return np.concatenate(parts)


def _permeability_along_y(lattice: Lattice, reflections: Reflections, size: int) -> Complexes:
    pending = np.arange(size)
    dipoles = _dipoles(lattice, reflections, pending, _ORDER_COUNTS[0])
    for count in _ORDER_COUNTS[1:]:
        better = _dipoles(lattice, reflections, pending, count)
        change = better - dipoles[pending]
        dipoles[pending] = better
        settled = (abs(change) <= _TOLERANCE * abs(better)) & (
            abs(change.imag) <= _TOLERANCE * abs(better.imag)
        )
        pending = pending[~settled]
        if not pending.size:
            break
    else:
        warn(
            f"the multipole series has not converged at {pending.size} of the frequencies, since the "
            "conductors touch and the skin is very thin; allow for the enamel in the pitch"
        )
    return 1 + 2 * np.pi * dipoles / lattice.area


def array_permeability(
    lattice: Lattice, radius: float, reflections: Reflections, size: int
) -> tuple[Complexes, Complexes]:
    """mu_x and mu_y of cylinders of `radius` on `lattice`, at `size` frequencies."""
    scaled = Lattice(lattice.spacing / radius, lattice.pitch / radius, lattice.staggered)
    along_y = _permeability_along_y(scaled, reflections, size)
    if lattice.is_isotropic:
        return along_y.copy(), along_y
    return _permeability_along_y(scaled.turned(), reflections, size), along_y


def lone_reflections(lattice: Lattice, radius: float, mu_y: Complexes) -> Complexes:
    """t_1 of the cylinders that, having no higher odd order, give `lattice` this permeability along y."""
    dipoles = (mu_y - 1) * lattice.area / (2 * np.pi * radius**2)
    return dipoles / (1 - lattice.square_sum * radius**2 * dipoles)
