"""Currents that no real core could carry. The solver's core is linear, and its material is not known."""

import numpy as np

from cmplxmu._arrays import Array, Complexes, Reals
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._display import si
from cmplxmu.window._results import Result, solution_of

_NO_MATERIAL_T = 2.4  # cobalt iron, the best
_FERRITE_T = 0.5
# The flux density is taken as the one that this share of the core exceeds, which passes over its corners.
_SHARE = 0.1
# Windings aid each other if the core's mean energy is this many times the sum of theirs alone.
_AIDING = 1.3


def _aid_each_other(fields: Complexes, volumes: Reals, currents: Array) -> bool:
    energies = np.einsum("p,pci,pcj->ij", volumes, fields.conj(), fields).real * (
        currents.real.T @ currents.real
    )
    return bool(energies.sum() > _AIDING * np.trace(energies))


def _peak_flux_density(fields: Complexes, volumes: Reals, currents: Array) -> float:
    """In tesla, for `fields` (places, components, W) per ampere and `currents` (instants, W)."""
    peaks = np.sqrt(((fields @ currents.T).real ** 2).sum(axis=1).max(axis=1))
    return float(np.quantile(peaks, 1 - _SHARE, weights=volumes, method="inverted_cdf"))


def saturation_doubts(result: Result, point: int, currents: Array) -> list[Diagnostic]:
    """At the frequency with this index, for `currents` (instants, W) whose real parts are amperes."""
    fields, volumes = solution_of(result).core_fields(point)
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
    elif flux_density > _NO_MATERIAL_T:
        text = (
            f"{peak}, past the saturation of any material, and the solver's core is linear; check the "
            "currents of all windings, the turns and the gap"
        )
    else:
        return []
    return [Diagnostic("saturation", text, "core")]
