"""A problem's sections as the solver needs them: placed, numbered and given a material."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import Complexes, Integers, Reals
from cmplxmu._keys import section_place
from cmplxmu.material import Material
from cmplxmu.material._internal import Model, Packing, WireArray, spacing_faults, wire_array
from cmplxmu.problem import Problem, Winding
from cmplxmu.problem._internal import Box, labels, pitches
from cmplxmu.wire._internal import least_pitch

Spacing = tuple[float, float, Packing]
"""The pitch between layers and within one, and the packing."""

_ON_LATTICE = 1e-3  # of a pitch


@dataclass(frozen=True)
class Section:
    """One section of a winding.

    Attributes:
        index: in the problem's sections.
        label: how a message names it.
        turns: the index of each of its turns among all the problem's.
        centres: (turns, 2).
        lengths: each turn's radius about an axis, or 1 in a plane.
        drive: (W,), the current in its turns for one ampere in each winding.
        material: its wire at its spacing.
        is_regular: whether the turns lie on that material's lattice.
        length_factor: the twist take-up.
    """

    index: int
    label: str
    turns: Integers
    centres: Reals
    lengths: Reals
    drive: Reals
    material: Material
    is_regular: bool
    length_factor: float

    @cached_property
    def array(self) -> WireArray:
        """The endless array of such turns."""
        return wire_array(self.material)

    @property
    def winding(self) -> int:
        """The index of the winding that it belongs to."""
        return int(abs(self.drive).argmax())

    @property
    def place(self) -> str:
        """Where a diagnostic points."""
        return section_place(self.index)

    def cell_boxes(self) -> list[Box]:
        """One rectangle for each unbroken run of turns in a layer. Layers that are alike share one."""
        lattice = self.array.turn_lattice
        x0, y0 = self.centres.min(axis=0)
        layers = np.round((self.centres[:, 0] - x0) / lattice.spacing)
        rows = np.round(2 * (self.centres[:, 1] - y0) / lattice.pitch) / 2
        order = np.lexsort((rows, layers))
        layers = layers[order]
        rows = rows[order]
        breaks = np.flatnonzero((np.diff(layers) != 0) | (np.diff(rows) != 1))
        runs: list[list[float]] = []
        for first, last in zip(np.append(0, breaks + 1), np.append(breaks, len(rows) - 1), strict=True):
            run = [layers[first] - 0.5, layers[first] + 0.5, rows[first] - 0.5, rows[last] + 0.5]
            if runs and runs[-1][1:] == [run[0], *run[2:]]:
                runs[-1][1] = run[1]
            else:
                runs.append(run)
        dx = lattice.spacing
        dy = lattice.pitch
        return [(x0 + a * dx, x0 + b * dx, y0 + c * dy, y0 + d * dy) for a, b, c, d in runs]


def _is_multiple(values: Reals, step: float) -> bool:
    return bool((abs(values / step - np.round(values / step)) < _ON_LATTICE).all())


def _least_step(values: Reals, noise: float) -> float | None:
    steps = np.diff(np.sort(values))
    return float(steps[steps > noise].min()) if (steps > noise).any() else None


def _found_spacing(winding: Winding, centres: Reals) -> tuple[Spacing, bool]:
    """The lattice that turns placed one by one lie on or, failing that, a square of their least distance."""
    if len(centres) == 1:
        return (*pitches(winding), "rect"), True
    nearest = float(np.min(KDTree(centres).query(centres, k=[2])[0]))
    x, y = (centres - centres[0]).T
    step_x, step_y = (_least_step(values, _ON_LATTICE * nearest) or nearest for values in (x, y))
    if _is_multiple(x, step_x) and _is_multiple(y, step_y):
        candidates: list[Spacing] = [(step_x, step_y, "rect")]
        if _is_multiple(x / step_x + y / step_y, 2) and x.any() and y.any():
            candidates.insert(0, (float(np.hypot(step_x, step_y)), 2 * step_y, "hex"))
        for spacing in candidates:
            if not spacing_faults(winding.wire, *spacing):
                return spacing, True
    nearest = max(nearest, least_pitch(winding.wire))
    return (nearest, nearest, "rect"), False


def make_sections(problem: Problem, centres: list[Reals], model: Model) -> list[Section]:
    """The problem's sections, with their turns at `centres`."""
    sections = []
    first = 0
    names = labels(problem.windings)
    for index, (winding, points) in enumerate(zip(problem.windings, centres, strict=True)):
        x, y = pitches(winding)
        packing = winding.packing
        is_regular = True
        if winding.centres is not None or winding.group is not None:
            (x, y, packing), is_regular = _found_spacing(winding, points)
        drive = np.array([float(name == winding.name) for name in problem.winding_names])
        sections.append(
            Section(
                index=index,
                label=names[index],
                turns=first + np.arange(len(points)),
                centres=points,
                lengths=points[:, 0] if problem.symmetry != "planar" else np.ones(len(points)),
                drive=-drive if winding.reverse else drive,
                material=Material(
                    winding.wire, x, pitch_y=y, packing=packing, model=model, conductor=problem.conductor
                ),
                is_regular=is_regular,
                length_factor=winding.length_factor,
            )
        )
        first += len(points)
    return sections


def ring_sections(problem: Problem, centres: list[Reals], model: Model) -> list[Section]:
    """A toroid's sections, with their turns at `centres` in its hole. They lie on no lattice there."""
    sections = make_sections(problem, centres, model)
    return [replace(each, lengths=np.ones(len(each.turns)), is_regular=False) for each in sections]


def spread_over(section: Section, area: float) -> Section:
    """The section with the material that its turns make when they share `area` evenly."""
    material = section.material
    stretch = math.sqrt(area / (len(section.turns) * material.area_per_turn))
    x, y = (max(stretch * pitch, least_pitch(material.wire)) for pitch in section.array.pitches)
    even = replace(material, pitch=x, pitch_y=y)
    return replace(section, material=even, is_regular=section.is_regular and abs(stretch - 1) < 0.005)


def with_take_up(response: Complexes, factor: float) -> Complexes:
    """A response whose loss is that of a wire `factor` times as long."""
    return response + 1j * (factor - 1) * response.imag
