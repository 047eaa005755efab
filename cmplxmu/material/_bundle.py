"""A litz bundle as a finite cluster of strands that carry equal currents.

The bundle's permeability is that of an endless lattice. A real bundle has a surface, and a field of its own
that is not smooth; for a few dozen strands both shift the loss by several percent. Here the strands scatter
the field among themselves by multipoles, which gives the response of the bundle as a whole.
"""

import functools
import itertools
import math
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu.material._cylinder import wire_reflections
from cmplxmu.material._scattering import scattering_response

_MOST_CHOICES = 1000
_STRAND_ORDERS = 3
_KRYLOV_STEPS = 4
# The basis is grown for the reflections at this d/delta, and serves all others.
_TYPICAL_X = 8.0


def _roundest(inner: Complexes, shell: Complexes, count: int) -> Complexes:
    """The `count` sites of a shell that, with the `inner` ones, have the least moments about the centre."""
    if math.comb(len(shell), count) <= _MOST_CHOICES:
        choices = np.array(list(itertools.combinations(range(len(shell)), count)))
    else:
        choices = np.random.default_rng(0).random((_MOST_CHOICES, len(shell))).argsort(axis=1)[:, :count]
    total = len(inner) + count
    scale = max(float(abs(shell[0])), 1.0)
    m1, m2, m3, m4 = ((shell[choices] / scale) ** power @ np.ones(count) for power in (1, 2, 3, 4))
    centre = m1 / total  # full shells have none of these moments
    costs = (
        abs(m1) ** 2 / total
        + abs(m2 - centre * m1) ** 2
        + abs(m3 - 3 * centre * m2) ** 2 / 4
        + abs(m4) ** 2 / 16
    )
    chosen: Complexes = shell[choices[np.argmin(costs.round(9))]]
    return chosen


@functools.lru_cache(maxsize=32)
def strand_sites(strands: int) -> Complexes:
    """x + jy of each strand in a bundle of unit radius.

    They are the sites of a hexagonal lattice nearest its origin, each with an equal share of the disc. A
    shell that is not full is filled as evenly as can be, and the copper's centre is put at the bundle's.
    """
    steps = np.arange(-math.isqrt(strands) - 1, math.isqrt(strands) + 2)
    i, j = (index.ravel() for index in np.meshgrid(steps, steps))
    lattice = i + j * np.exp(1j * np.pi / 3)
    shells = i * i + i * j + j * j
    last = np.partition(shells, strands - 1)[strands - 1]
    inner = lattice[shells < last]
    sites = np.append(inner, _roundest(inner, lattice[shells == last], strands - len(inner)))
    centred: Complexes = (sites - sites.mean()) * math.sqrt(2 * math.pi / (math.sqrt(3) * strands))
    return centred


@dataclass(frozen=True)
class Cluster:
    """A bundle's response, each part of shape (F,), averaged over its twist.

    `dipole` and `quadrupole` are t_1 and t_2 at the bundle's radius. `own_field` is the inductance per metre,
    over mu0, of its own field within that radius, less the strands' internal part.
    """

    dipole: Complexes
    quadrupole: Complexes
    own_field: Complexes


def _excitations(sites: Complexes, radius: float, powers: list[Complexes]) -> Complexes:
    """The multipoles (order, strand, case) that reach the strands, scaled so that their square is energy.

    The cases are the other strands' currents, then two dipole and two quadrupole fields of unit energy.
    """
    fields = np.zeros((_STRAND_ORDERS, len(sites), 5), dtype=np.complex128)
    for n in range(1, _STRAND_ORDERS + 1):
        fields[n - 1, :, 0] = (-1) ** n * powers[n].sum(axis=1) / (2 * math.sqrt(n * math.pi) * len(sites))
    fields[0, :, 1] = radius
    fields[0, :, 3] = math.sqrt(2) * radius * sites
    fields[1, :, 3] = radius**2
    fields[..., 2] = 1j * fields[..., 1]
    fields[..., 4] = 1j * fields[..., 3]
    return fields


def _scatter(powers: list[Complexes], emitted: Complexes) -> Complexes:
    """The multipoles that reach each strand from those that all others emit (Graf's addition theorem)."""
    arriving = np.zeros_like(emitted)
    for n in range(1, _STRAND_ORDERS + 1):
        for m in range(1, _STRAND_ORDERS + 1):
            factor = (-1) ** n * math.sqrt(n / m) * math.comb(n + m - 1, n)
            arriving[n - 1] += factor * (powers[n + m] @ emitted[m - 1].conj())
    return arriving


@functools.lru_cache(maxsize=32)
def _reduced(strands: int, fill: float) -> tuple[Reals, Reals, float]:
    """The coupling (case, k, k) and excitation (case, k) in a basis kept apart by order; the static field."""
    sites = strand_sites(strands)
    radius = math.sqrt(fill / strands)
    offsets = sites[:, None] - sites
    np.fill_diagonal(offsets, radius)
    static = -float(np.log(abs(offsets)).mean()) / (2 * math.pi)
    inverse = radius / offsets
    np.fill_diagonal(inverse, 0.0)
    powers = [inverse, inverse]
    while len(powers) <= 2 * _STRAND_ORDERS:
        powers.append(powers[-1] * inverse)

    fields = _excitations(sites, radius, powers)
    typical = wire_reflections(np.array([_TYPICAL_X]), _STRAND_ORDERS)[0].real[:, None, None]
    steps = [fields]
    while len(steps) < _KRYLOV_STEPS:
        steps.append(_scatter(powers, typical * steps[-1]))
    # Here j marks a direction in the plane, not a phase, so the two parts are separate real unknowns.
    stacked = np.stack(steps, axis=-1).transpose(2, 0, 1, 3)
    vectors = np.linalg.qr(np.concatenate([stacked.real, stacked.imag], axis=2)).Q
    basis = np.einsum(
        "cnsk,nm->nscmk", vectors[:, :, :strands] + 1j * vectors[:, :, strands:], np.eye(len(fields))
    )
    basis = basis.reshape(-1, 5, _STRAND_ORDERS * _KRYLOV_STEPS)
    scattered = _scatter(powers, basis.reshape(_STRAND_ORDERS, strands, -1)).reshape(basis.shape)
    adjoint = basis.conj().transpose(1, 2, 0)
    coupling = (adjoint @ scattered.transpose(1, 0, 2)).real
    return coupling, np.einsum("cks,sc->ck", adjoint, fields.reshape(-1, 5)).real, static


def cluster_response(strands: int, fill: float, x: Reals) -> Cluster:
    """The response of a bundle with this copper `fill`, at X = d/delta of its strands."""
    coupling, excitation, static = _reduced(strands, fill)
    reflections = np.repeat(wire_reflections(x, _STRAND_ORDERS), _KRYLOV_STEPS, axis=1)
    response = scattering_response(coupling, excitation, reflections)
    return Cluster(response[1:3].mean(axis=0), response[3:].mean(axis=0), static + 2 * response[0])
