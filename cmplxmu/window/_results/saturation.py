"""Currents that no real core could carry. The solver's core is linear, and its material is not known."""

import numpy as np

from cmplxmu._arrays import Array, Complexes, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import si
from cmplxmu.window._results.solution import Solution

_NO_MATERIAL_T = 2.4  # cobalt iron, the best
_FERRITE_T = 0.5
# The flux density is taken as the one that this share of the core exceeds, which passes over its corners.
_SHARE = 0.1
# Windings aid each other if the core's mean energy is this many times the sum of theirs alone.
_AIDING = 1.3
_INSTANTS = 16  # in half a period


def _aid_each_other(fields: Complexes, volumes: Reals, currents: Array) -> bool:
    energies = np.einsum("p,pci,pcj->ij", volumes, fields.conj(), fields).real * (
        currents.real.T @ currents.real
    )
    return bool(energies.sum() > _AIDING * np.trace(energies))


def _peak_flux_density(fields: Complexes, volumes: Reals, currents: Array) -> float:
    """In tesla, for `fields` (places, components, W) per ampere and `currents` (instants, W)."""
    peaks = np.sqrt(((fields @ currents.T).real ** 2).sum(axis=1).max(axis=1))
    return float(np.quantile(peaks, 1 - _SHARE, weights=volumes, method="inverted_cdf"))


def sine_instants(phasors: Complexes) -> Complexes:
    """(instants, W): sine currents over half a period, from their rms `phasors` (W,)."""
    angles = np.linspace(0, np.pi, _INSTANTS, endpoint=False)
    return np.asarray(np.sqrt(2) * np.outer(np.exp(1j * angles), phasors))


def saturation_doubts(
    solution: Solution, point: int, currents: Array, *, if_aiding: bool = False
) -> list[Diagnostic]:
    """At the frequency with this index, for `currents` (instants, W) whose real parts are amperes.

    `if_aiding` warns only of windings that aid each other, for currents that may be a mere unit of scale.
    """
    if if_aiding and np.count_nonzero(currents.any(axis=0)) < 2:
        return []
    fields, volumes = solution.core_fields(point)
    if not len(volumes):
        return []
    flux_density = _peak_flux_density(fields, volumes, currents)
    if flux_density <= _FERRITE_T:
        return []
    peak = f"these currents drive the core to about {si(flux_density, 'T', 2)}"
    if _aid_each_other(fields, volumes, currents):
        text = (
            f"{peak}, past the saturation of ferrite, because the windings aid each other; in a transformer "
            "they oppose, so give one current a phase of 180 degrees"
        )
    elif flux_density > _NO_MATERIAL_T and not if_aiding:
        text = (
            f"{peak}, past the saturation of any material, and the solver's core is linear; check the "
            "currents of all windings, the turns and the gap"
        )
    else:
        return []
    return [Diagnostic("saturation", text, "core")]
