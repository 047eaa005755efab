"""Seeded parts for the check of capacitance, each as a problem file and as the shapes of a plain mesh.

The shapes are laid out here from the manual's rules, with none of the product's code. Lengths are in
millimetres.
"""

import itertools
from typing import NamedTuple

import numpy as np

from fem.plain_electric import Shape, ring_inductances

KINDS = ("one layer", "layers", "hex", "transformer", "screen", "foil", "flat", "in hand", "litz", "air")
_STRAND_RINGS = 3  # round a middle strand


class Section(NamedTuple):
    """`layers` of `turns` each, of a wire whose metal has this `size`, within a `coat` and a `serving`."""

    name: str
    kind: str
    size: tuple[float, float]
    coat: float
    turns: int
    layers: int
    layer_tape: float = 0.0
    tape: float = 0.0
    parallel: int = 1
    is_hex: bool = False
    serving: float = 0.0

    @property
    def outer(self):
        across = 2 * _STRAND_RINGS + 1.02 if self.kind == "litz" else 1
        return across * (np.array(self.size) + 2 * self.coat) + 2 * self.serving

    def text(self):
        width, height = self.size
        wire = {"round": f"{width} mm", "litz": f"litz 37x{width} mm"}.get(self.kind)
        lines = [
            f'[[winding]]\nname = "{self.name}"\nwire = "{wire or f"{self.kind} {width} x {height} mm"}"',
            f'outer_diameter = "{self.outer[0]:.9g} mm"' if wire else f'insulation = "{self.coat} mm"',
            f"turns = {self.turns * self.layers}\nlayers = {self.layers}\nparallel = {self.parallel}",
            f'layer_tape = "{self.layer_tape} mm"\ntape = "{self.tape} mm"',
            *['packing = "hex"'] * self.is_hex,
            *[f'serving = "{self.serving} mm"'] * (self.kind == "litz"),
        ]
        return "\n".join(lines)


class Design(NamedTuple):
    """A problem file's `text`, and the same part for `plain_electric`."""

    text: str
    shapes: list[Shape]
    windings: list[list[list[int]]]
    shields: list[int]
    core: int | None
    is_grounded: bool

    def linkages(self):
        """Of the turns of an air coil, as they are wound; None on a core."""
        if self.core is not None:
            return None
        discs = {shape.conductor: shape.sizes for shape in self.shapes}
        rings = np.array([discs[wire] for (wire,) in self.windings[0]])
        return ring_inductances(rings[:, :2], rings[0, 2]).sum(axis=1)


def _sections(kind, rng):
    def drawn(low, high):
        return round(float(rng.uniform(low, high)), 3)

    def of_wire(name, layers, **more):
        diameter = drawn(0.4, 1.2)
        coat = round(diameter * drawn(0.015, 0.06) * rng.choice([1, 1, 4]), 4)
        return Section(name, "round", (diameter,) * 2, coat, int(rng.integers(4, 9)), layers, **more)

    tape = drawn(0.03, 0.2)
    foil = Section("b", "foil", (drawn(0.05, 0.3), drawn(5, 9)), 0.0, 1, int(rng.integers(1, 6)), tape, tape)
    return {
        "one layer": [of_wire("a", 1)],
        "layers": [of_wire("a", 3, layer_tape=tape * rng.integers(2))],
        "hex": [of_wire("a", 3, is_hex=True)],
        "transformer": [of_wire("a", 2, layer_tape=tape, tape=2 * tape), of_wire("b", 1)],
        "screen": [of_wire("a", 2, tape=tape), of_wire("b", 1)],
        "foil": [of_wire("a", 1, tape=tape), foil],
        "flat": [Section("a", "flat", (drawn(0.8, 3), drawn(0.5, 1.5)), drawn(0.02, 0.06), 5, 2)],
        "in hand": [of_wire("a", 2, parallel=2)._replace(turns=4)],
        "litz": [
            Section("a", "litz", (0.1, 0.1), 0.0062, 3, 2, tape * rng.integers(2), serving=drawn(0.02, 0.04))
        ],
        "air": [of_wire("a", int(rng.integers(1, 3)))],
    }[kind]


def _wire(section, x, y, conductor, insulation, rng):
    width, height = section.size
    half_x, half_y = section.outer / 2
    if section.kind == "round":
        return [Shape((x, y, half_x), insulation["enamel"]), Shape((x, y, width / 2), conductor=conductor)]
    if section.kind != "litz":
        copper = Shape((x - width / 2, x + width / 2, y - height / 2, y + height / 2), conductor=conductor)
        return [Shape((x - half_x, x + half_x, y - half_y, y + half_y), insulation["enamel"]), copper]
    # The outer strands, at some twist, screen all others.
    bundle = half_x - section.serving
    ring = bundle - width / 2 - section.coat - 1e-4
    shapes = [Shape((x, y, half_x), insulation["serving"]), Shape((x, y, bundle), insulation["fill"])]
    for angle in rng.uniform(0, np.pi) + np.linspace(0, 2 * np.pi, 6 * _STRAND_RINGS, endpoint=False):
        middle = (x + ring * np.cos(angle), y + ring * np.sin(angle))
        shapes.append(Shape((*middle, width / 2 + section.coat), insulation["enamel"]))
        shapes.append(Shape((*middle, width / 2), conductor=conductor))
    return shapes


def _core(leg, width, height, gap, conductor):
    """The problem file's tables, and the metal."""
    text = (
        f'[window]\nwidth = "{width} mm"\nheight = "{height} mm"\n[core]\ncentre_leg = "{leg} mm"\n'
        'outer_leg = "2 mm"\nyoke = "2.5 mm"\nmu_r = 2000\ngaps = '
        f'[{{ leg = "centre", length = "{gap} mm" }}]'
    )
    top = height / 2
    outside = leg + width + 2
    boxes = [(0, leg, gap / 2, top), (0, leg, -top, -gap / 2), (outside - 2, outside, -top, top)]
    boxes += [(0, outside, top, top + 2.5), (0, outside, -top - 2.5, -top)]
    return text, [Shape(box, conductor=conductor) for box in boxes]


def design(seed):
    """The kinds come in turn."""
    rng = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    sections = _sections(kind, rng)
    has_core = kind != "air"
    insulation = {key: round(rng.uniform(2, 4.5), 1) for key in ("enamel", "serving", "tape", "bobbin")}
    insulation["fill"] = float(rng.choice([1, 1, 3])) if has_core else 1.0
    is_same_end, is_grounded = (rng.random(2) < 0.4) & (True, has_core)
    leg, wall, gap = np.round(rng.uniform((3, 0.3, 0.2), (9, 1.2, 1.5)), 2) * (has_core, 1, 1)
    wall += 6 * (not has_core)
    breadth = round(
        max((each.turns * each.parallel + 0.5) * each.outer[1] for each in sections) + rng.random(), 2
    )
    flange = wall * has_core
    span = (-breadth / 2, breadth / 2)
    numbers = itertools.count()
    solids, wires, windings, shields, tables = [], [], [], [], []
    surface = leg + wall
    for section in sections:
        turns = []
        depth, pitch = section.outer
        for layer in range(section.layers):
            count = section.turns * section.parallel
            heights = pitch * (np.arange(count) - (count - 1) / 2 + section.is_hex * (layer % 2 - 0.5) / 2)
            own = [next(numbers) for _ in heights]
            for y, number in zip(heights, own, strict=True):
                wires += _wire(section, surface + depth / 2, y, number, insulation, rng)
            in_hand = np.reshape(own, (-1, section.parallel)).tolist()
            turns += in_hand[::-1] if layer % 2 and not is_same_end else in_hand
            is_last = layer == section.layers - 1
            surface += depth * (np.sqrt(3) / 2 if section.is_hex and not is_last else 1)
            if thickness := section.tape if is_last else section.layer_tape:
                solids.append(Shape((surface, surface + thickness, *span), insulation["tape"]))
                surface += thickness
        windings.append(turns)
        tables.append(section.text())
        if kind == "screen" and not shields:
            shields.append(next(numbers))
            wires.append(Shape((surface, surface + 0.05, -breadth / 4, breadth / 4), conductor=shields[0]))
            solids.append(
                Shape((surface + 0.05, surface + 0.15, -breadth / 4, breadth / 4), insulation["tape"])
            )
            tables.append(
                f'[[shield]]\nover = 1\nwidth = "0.05 mm"\nheight = "{breadth / 2} mm"\ntape = "0.1 mm"'
            )
            surface += 0.15
    width = round(surface - leg + rng.uniform(0.3, 3), 2)
    top = breadth / 2 + flange
    solids.append(Shape((leg, leg + wall, -top, top), insulation["bobbin"]))
    core = next(numbers) if has_core else None
    if has_core:
        text, metal = _core(leg, width, round(2 * top, 2), gap, core)
        tables.append(text)
        flanges = [(leg, leg + width, *ends) for ends in ((-top, span[0]), (span[1], top))]
        window = Shape((leg, leg + width, -top, top), insulation["fill"])
        solids = [window, *solids, *(Shape(box, insulation["bobbin"]) for box in flanges), *metal]
    lines = [
        'symmetry = "axisymmetric"\nfrequencies = "1 kHz"',
        f'[bobbin]\nwall = "{wall:.9g} mm"\nbreadth = "{breadth} mm"\n[capacitance]',
        *(f"{key} = {value}" for key, value in insulation.items()),
        *['order = "same_end"'] * int(is_same_end),
        *['grounded = ["core"]'] * int(is_grounded),
    ]
    return Design(
        "\n".join([*lines, *tables, ""]), [*solids, *wires], windings, shields, core, bool(is_grounded)
    )
