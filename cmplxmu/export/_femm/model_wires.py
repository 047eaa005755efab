"""The wire regions of a FEMM model that we have solved, as materials for other programs and for FEMM."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cmplxmu._arrays import MU0, Reals
from cmplxmu._display import mm, si
from cmplxmu._errors import InputError
from cmplxmu._formats.femm import NONE, Build, Refill
from cmplxmu.export._femm.material import Entry
from cmplxmu.export._literals import distinct, plain_name
from cmplxmu.export._material_table import MaterialTable
from cmplxmu.material._internal import bar_permeability, lengthwise_permeability
from cmplxmu.problem._internal import FemmGeometry
from cmplxmu.window import Result

if TYPE_CHECKING:
    from cmplxmu.window._internal_femm import Region, Strands

_LEAST_RESISTIVITY = 0.05  # of that at 0 Hz, which keeps a material passive
_SKINS_PER_ELEMENT = 0.3
_ELEMENTS_ACROSS_WIRE = (6, 80)
# The fit weighs a change in mu' by this, beside a relative change in a loss.
_WEIGHT_OF_MU = 0.1


def _wire_regions(result: Result) -> Iterator[tuple[int, "Region", "Strands"]]:
    from cmplxmu.window._internal_femm import regions_of

    for index, region in regions_of(result).items():
        if region.strands:
            yield index, region, region.strands


def _resistivities(region: "Region", frequencies: Reals) -> Reals:
    real = region.resistivity - 2 * np.pi * frequencies * MU0 * region.local.imag
    return np.asarray(np.maximum(real, _LEAST_RESISTIVITY * region.resistivity))


def _table(region: "Region", strands: "Strands", frequencies: Reals, name: str) -> MaterialTable:
    area = region.shape.area / abs(region.label.turns)
    x = strands.d_over_delta(frequencies)
    fill = min(strands.fill, 1.0)
    return MaterialTable(
        name=name,
        origin=f"{strands.number:,} x {mm(strands.size)}, fill {strands.fill:.3f}, tuned to its region",
        frequencies=frequencies,
        mu_x=region.mu[:, 0],
        mu_y=region.mu[:, 1],
        mu_z=bar_permeability(x, 1.0, fill) if strands.is_square else lengthwise_permeability(x, fill),
        resistance=_resistivities(region, frequencies) / area,
        inductance=MU0 * region.local.real / area,
        area=area,
        is_disc=False,
    )


def region_tables(result: Result, geometry: FemmGeometry, name: str) -> tuple[list[MaterialTable], list[str]]:
    """A material for each kind of wire region, and notes on where each belongs."""
    model = geometry.model
    kinds: dict[tuple[object, ...], list[tuple[Region, Strands]]] = {}
    for _, region, strands in _wire_regions(result):
        if not region.is_solid:
            key = (region.label.material, strands, region.mu.tobytes())
            kinds.setdefault(key, []).append((region, strands))
    if not kinds:
        raise InputError(
            f"{geometry.file.name} has no region of stranded or litz wire, so there is no material to write; "
            "--format spice writes the whole component",
            code="unsupported",
        )
    firsts = [members[0] for members in kinds.values()]
    names = distinct(plain_name(f"{name} {model.materials[each.label.material].name}") for each, _ in firsts)
    tables = [_table(*first, result.frequencies, own) for first, own in zip(firsts, names, strict=True)]
    notes = [
        f"'{own}' is for the region at {model.where(members[0][0].label.place)}"
        + (f" and {len(members) - 1} like it." if len(members) > 1 else ".")
        for own, members in zip(names, kinds.values(), strict=True)
    ]
    return tables, [*notes, "For a copy of the model with these in place, use --format femm-model."]


def _as_femm_wire(region: "Region", strands: "Strands", frequency: float) -> Entry:
    """FEMM's own wire, with the size and the conductivity that give it our losses.

    Any other material would turn into solid metal in a region of one turn.
    """
    from scipy.optimize import least_squares

    from cmplxmu.window._internal_femm import femm_medium

    frequencies = np.array([frequency])
    wanted_mu = region.mu[0].mean()
    wanted = np.array([_resistivities(region, frequencies)[0], (1 / region.mu[0]).imag.mean()])

    def changed(logs: Reals) -> "Strands":
        size, conductivity = np.exp(logs) * (strands.size, strands.conductivity)
        return strands._replace(size=size, conductivity=conductivity)

    def misses(logs: Reals) -> Reals:
        trial = changed(logs)
        medium = femm_medium(trial, frequencies)
        resistivity = 1 / (trial.conductivity * trial.fill) - 2 * np.pi * frequency * MU0 * medium.local.imag
        losses = np.array([resistivity[0], (1 / medium.along[0]).imag])
        return np.append(losses / wanted - 1, _WEIGHT_OF_MU * (medium.along[0] - wanted_mu).real)

    if wanted[1] > 1e-5:  # Below that there is too little eddy loss to fit, and the two models agree.
        strands = changed(least_squares(misses, np.zeros(2), bounds=(-1.0, 1.0)).x)
    build = (
        Build.SQUARE_WIRE if strands.is_square else Build.LITZ_WIRE if strands.is_litz else Build.MAGNET_WIRE
    )
    return Entry("", 1.0, 1.0, strands.conductivity, int(build), strands.number, strands.size)


def _entry(region: "Region", strands: "Strands", frequency: float) -> Entry:
    mu_x, mu_y = map(complex, region.mu[0])
    if region.is_solid:
        return Entry("", conductivity=1 / region.resistivity)
    if region.label.circuit == NONE:
        return Entry("", mu_x, mu_y)
    if abs(region.label.turns) == 1:
        return _as_femm_wire(region, strands, frequency)
    return Entry("", mu_x, mu_y, 1 / float(_resistivities(region, np.array([frequency]))[0]))


def _mesh_size(region: "Region", strands: "Strands", frequency: float) -> float | None:
    """FEMM's automatic mesh would not resolve the skin of a wire that has become solid metal."""
    if not region.is_solid:
        return None
    largest, least = (strands.size / count for count in _ELEMENTS_ACROSS_WIRE)
    return min(max(_SKINS_PER_ELEMENT * region.skin_depth(frequency), least), largest)


def region_refills(result: Result, geometry: FemmGeometry) -> dict[int, Refill]:
    """By the index of its label, each wire region's material at the result's one frequency."""
    materials = geometry.model.materials
    frequency = float(result.frequencies[0])
    entries: dict[tuple[object, ...], Entry] = {}
    keys = {}
    for index, region, strands in _wire_regions(result):
        label = region.label
        key = (label.material, strands, region.mu.tobytes(), abs(label.turns), label.circuit == NONE)
        if key not in entries:
            name = plain_name(f"{materials[label.material].name} at {si(frequency, 'Hz', 7)}")
            entries[key] = replace(_entry(region, strands, frequency), name=name)
        keys[index] = (key, _mesh_size(region, strands, frequency))
    names = distinct([*(each.name for each in materials), *(entry.name for entry in entries.values())])
    lines = {
        key: tuple(replace(entry, name=name).lines())
        for (key, entry), name in zip(entries.items(), names[len(materials) :], strict=True)
    }
    return {index: Refill(lines[key], size) for index, (key, size) in keys.items()}
