"""The exact permeability of an infinite array of cylinders, by Rayleigh's multipole method."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu.material._scattering import scattering_response

# Counts of odd orders to try, each against the last of its group.
_ORDER_COUNTS = ((4, 7, 11, 18), (18, 28, 42), (42, 64, 96), (96, 144, 200), (200, 300))
_TOLERANCE = 1e-8
# From this power up, a lattice sum is taken over the sites within _NEAR_SITES steps.
_DIRECT_POWER = 12
_NEAR_SITES = 12
# Among this many frequencies, those with weak reflections are worth solving apart, in a few bounces.
_MANY = 100
_WEAK = 0.5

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

    def sum(self, power: int) -> float:
        """S_p, the sum of (x + jy)^-p over all other sites, each layer first, for even p up to 10."""
        return _sum_by_layers(self, power)

    def turned(self) -> "Lattice":
        """The same sites with x and y exchanged."""
        if self.staggered:
            return Lattice(self.pitch / 2, 2 * self.spacing, True)
        return Lattice(self.pitch, self.spacing)

    def bend_area(self, radius: float) -> float:
        """In a ring, the outer side of a turn's own field counts for more than a block's does."""
        return (
            self.area * (self.cell_inductance(radius) + 1 / (8 * math.pi))
            - radius**2 / 4
            + self.spacing**2 / 12
        )

    def layer_inductance(self, radius: float) -> float:
        """`cell_inductance` for a layer that has no other beside it."""
        ring = math.log(self.pitch / (2 * math.pi * radius)) / (2 * math.pi)
        return ring + self.spacing / (12 * self.pitch) + radius**2 / (4 * self.area)

    def cell_inductance(self, radius: float) -> float:
        """The inductance per metre, over mu0, that is lost by smearing a wire's current over its cell.

        This is the regular part of the lattice's Green function, by Kronecker's limit formula.
        """
        if self.turned().spacing / self.turned().pitch > self.spacing / self.pitch:
            return self.turned().cell_inductance(radius)  # the product below converges faster that way
        nome = math.exp(-2 * math.pi * self.spacing / self.pitch) * (-1 if self.staggered else 1)
        return self.layer_inductance(radius) - sum(math.log1p(-(nome**k)) for k in range(1, 16)) / math.pi


def _sum_by_layers(lattice: Lattice, power: int) -> float:
    """The sum of z^-power over all other sites, each layer first, by Lipschitz's formula."""
    zeta = {2: 6, 4: 90, 6: 945, 8: 9450, 10: 93555}[power]  # pi^p over Riemann's zeta(p)
    own_layer = 2 * (-1) ** (power // 2) * math.pi**power / zeta
    decay = 2 * math.pi * lattice.spacing / lattice.pitch
    k = np.arange(1.0, math.ceil(80 / decay) + 2)
    step = np.exp(-decay * k) * (np.where(k % 2 == 1, -1.0, 1.0) if lattice.staggered else 1.0)
    others = 2 * (2 * math.pi) ** power / math.factorial(power - 1) * (k ** (power - 1) @ (step / (1 - step)))
    return float(own_layer + others) / lattice.pitch**power


def _coupling(lattice: Lattice, count: int) -> Reals:
    """M_nm = -sqrt(n/m) binomial(n + m - 1, n) S_(n+m) over odd n and m, for cylinders of unit radius."""
    layer = np.arange(_NEAR_SITES + 1)[:, None]
    row = np.arange(-_NEAR_SITES, _NEAR_SITES + 1)
    sites = layer * lattice.spacing + 1j * (row + 0.5 * lattice.staggered * (layer % 2)) * lattice.pitch
    # Half of the sites give half of an even sum. Sums are scaled by 2^p and binomials by 2^-p, so that
    # neither leaves the range of a float.
    squares = 4 / sites[(layer > 0) | (row > 0)] ** 2
    sums = 2 * np.cumprod(np.broadcast_to(squares, (2 * count - 1, len(squares))), axis=0).real.sum(axis=1)
    for power in range(2, _DIRECT_POWER, 2):
        sums[power // 2 - 1] = _sum_by_layers(lattice, power) * 2**power
    log_factorial = np.append(0.0, np.cumsum(np.log(np.arange(1, 4 * count))))
    m = np.arange(1, 2 * count, 2)
    n = m[:, None]
    log_binomial = log_factorial[n + m - 1] - log_factorial[n - 1] - log_factorial[m - 1]
    coupling: Reals = -np.exp(log_binomial - (n + m) * math.log(2)) / np.sqrt(n * m) * sums[(n + m) // 2 - 1]
    return coupling


def _dipoles(coupling: Reals, reflections: Complexes) -> Complexes:
    """Each cylinder's dipole in a unit field along y, with as many orders as there are `reflections`."""
    count = reflections.shape[1]
    dipoles: Complexes = scattering_response(coupling[None, :count, :count], np.eye(1, count), reflections)[0]
    return dipoles


def _converged_coupling(lattice: Lattice, reflections: Reflections, hardest: Integers) -> Reals:
    """The coupling with as few orders as give the same dipoles as more do, at the `hardest` frequencies."""
    for counts in _ORDER_COUNTS:
        coupling = _coupling(lattice, counts[-1])
        t = reflections(hardest, counts[-1])
        best = _dipoles(coupling, t)
        for count in counts[:-1]:
            error = _dipoles(coupling, t[:, :count]) - best
            if (abs(error) <= _TOLERANCE * abs(best)).all() and (
                abs(error.imag) <= _TOLERANCE * abs(best.imag)
            ).all():
                return coupling[:count, :count]
    return coupling  # `Material` warns where even these fall short


def _permeability_along_y(lattice: Lattice, reflections: Reflections, x: Reals) -> Complexes:
    # Every order reflects more as the frequency rises, so the highest needs the most of them.
    coupling = _converged_coupling(lattice, reflections, np.argsort(x)[-1:])
    t = reflections(np.arange(len(x)), len(coupling))
    dipoles = np.empty(len(x), dtype=np.complex128)
    weak = abs(t[:, 0]) < _WEAK
    for chosen in (weak, ~weak) if len(x) > _MANY and 0 < weak.sum() < len(x) else (slice(None),):
        dipoles[chosen] = _dipoles(coupling, t[chosen])
    return 1 + 2 * np.pi * dipoles / lattice.area


def array_permeability(
    lattice: Lattice, radius: float, reflections: Reflections, x: Reals
) -> tuple[Complexes, Complexes]:
    """mu_x and mu_y of cylinders of `radius` on `lattice`, at frequencies that `x` puts in order."""
    scaled = Lattice(lattice.spacing / radius, lattice.pitch / radius, lattice.staggered)
    along_y = _permeability_along_y(scaled, reflections, x)
    if lattice.is_isotropic:
        return along_y.copy(), along_y
    return _permeability_along_y(scaled.turned(), reflections, x), along_y


def lone_reflections(lattice: Lattice, radius: float, mu_y: Complexes) -> Complexes:
    """t_1 of the cylinders that, having no higher odd order, give `lattice` this permeability along y."""
    dipoles = (mu_y - 1) * lattice.area / (2 * np.pi * radius**2)
    return dipoles / (1 - lattice.sum(2) * radius**2 * dipoles)
