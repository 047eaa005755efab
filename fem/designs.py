"""Seeded random designs that can be built, on which the levels are measured against each other."""

import math
from dataclasses import replace

import numpy as np

import cmplxmu as cm
from cmplxmu.problem._windings.layers import turn_centres

D_OVER_DELTA = (0.3, 1.0, 2.0, 4.0, 8.0, 12.0)


def _log_uniform(random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def _wire(random, is_litz):
    if not is_litz:
        diameter = _log_uniform(random, 0.3e-3, 2e-3)
        return cm.Wire(diameter, outer_diameter=diameter * random.uniform(1.03, 1.1))
    strands, diameter = round(_log_uniform(random, 7, 130)), _log_uniform(random, 0.07e-3, 0.2e-3)
    return cm.Wire(diameter, strands, diameter * math.sqrt(strands / random.uniform(0.38, 0.6)))


def _section(random, name, wire, height, most_turns, layers):
    """A section that takes up to `height`; one in five is sparse."""
    pitch = wire.outer_diameter * random.uniform(1.0, 1.25)
    packing = "hex" if layers > 1 and random.random() < 0.3 else "rect"
    pitch_y = pitch
    if packing == "rect":
        pitch_y = wire.outer_diameter * (
            random.uniform(1.3, 2.5) if random.random() < 0.2 else random.uniform(1.0, 1.25)
        )
    rows = max(min(int(height * random.uniform(0.6, 1.0) / pitch_y - 0.5), most_turns // layers), 1)
    turns = rows * layers
    if layers > 1 and random.random() < 0.3:
        turns -= int(random.integers(rows))
    spare = max(height - (rows + 0.5) * pitch_y, 0.0)
    y = spare * random.uniform(-0.4, 0.4)
    return cm.Winding(
        name=name, wire=wire, turns=turns, layers=layers, pitch=(pitch, pitch_y), packing=packing, y=y
    )


def _gaps(random, height, leg):
    length = _log_uniform(random, 0.02, 0.2) * leg
    kind = random.choice(["centre", "offset", "both", "three"])
    if kind == "three":
        return [cm.Gap("centre", length / 3, y * height) for y in (-0.25, 0.0, 0.25)]
    y = random.uniform(-0.3, 0.3) * height if kind == "offset" else 0.0
    return [cm.Gap(side, length, y) for side in ("centre", "outer")[: 1 + (kind == "both")]]


def random_design(seed, most_strands=1500):
    """A design with 1 to 8 layers, at frequencies that put its thickest strand at `D_OVER_DELTA`.

    Seeds take turns at being an inductor, a transformer, an interleaved transformer, another inductor and
    an air coil; solid and litz wire and the two symmetries alternate across those.
    """
    random = np.random.default_rng(seed)
    names = [["coil"], ["primary", "secondary"], ["primary", "secondary", "primary"], ["coil"], ["coil"]][
        seed % 5
    ]
    is_litz = seed % 2 == 1
    wires = {
        name: _wire(random, is_litz != (name == "secondary" and random.random() < 0.2))
        for name in dict.fromkeys(names)
    }
    thickest = max(wire.outer_diameter for wire in wires.values())
    height, leg = thickest * random.uniform(7, 22), thickest * random.uniform(3.5, 9)
    sections, x = [], thickest * _log_uniform(random, 0.1, 2.0)
    for name in names:
        most_turns = min(most_strands // wires[name].strands, 160) // len(names)
        layers = int(random.integers(1, max(min(8 // len(names), most_turns // 4), 1) + 1))
        sections.append(replace(_section(random, name, wires[name], height, most_turns, layers), x=x))
        x = (
            turn_centres(sections[-1], None)[:, 0].max()
            + sections[-1].pitch[0] / 2
            + thickest * random.uniform(0.05, 0.6)
        )

    parts = {"windings": [replace(section, x=section.x + leg) for section in sections]}
    if seed % 5 != 4:
        core = cm.Core(
            centre_leg=leg,
            outer_leg=leg * random.uniform(0.3, 1.0),
            yoke=leg * random.uniform(0.5, 1.0),
            mu_r=_log_uniform(random, 60, 5000),
            gaps=_gaps(random, height, leg) if len(names) == 1 or random.random() < 0.25 else [],
        )
        parts = {
            "windings": sections,
            "core": core,
            "window": cm.Window(x + thickest * random.uniform(0, 2), height),
        }
    return _at_standard_frequencies(seed, parts)


def few_turn_design(seed, counts=(2, 60), legs=(4, 12)):
    """One or two windings of 1 to 8 turns of litz, in air or close to a gap.

    `counts` is the range of the strands, and `legs` that of the leg's radius over the wire's diameter.
    """
    random = np.random.default_rng([seed, 1])
    sections, x, height = [], 0.0, 0.0
    for name in ("primary", "secondary")[: 1 + seed % 2]:
        strands, diameter = round(_log_uniform(random, *counts)), _log_uniform(random, 0.1e-3, 0.3e-3)
        outer = diameter * max(math.sqrt(strands / random.uniform(0.38, 0.62)), 2.05)
        turns, pitch = int(random.integers(1, 9)), outer * random.uniform(1.0, 1.4)
        layers = 2 if turns > 3 and random.random() < 0.5 else 1
        x += outer * _log_uniform(random, 0.05, 2.0)
        wire = cm.Wire(diameter, strands, outer)
        y = outer * random.uniform(-1, 1)
        sections.append(cm.Winding(name=name, wire=wire, turns=turns, layers=layers, pitch=pitch, x=x, y=y))
        x += layers * pitch
        height = max(height, math.ceil(turns / layers) * pitch + 2 * abs(y))

    thickest = max(section.wire.outer_diameter for section in sections)
    leg, height = thickest * random.uniform(*legs), height + thickest * random.uniform(0.2, 4)
    parts = {"windings": [replace(section, x=section.x + leg) for section in sections]}
    if seed % 3:
        gaps = [cm.Gap("centre", min(leg * _log_uniform(random, 0.02, 0.2), height / 2))] * (seed % 3 == 1)
        core = cm.Core(centre_leg=leg, outer_leg=leg / 2, yoke=leg / 2, mu_r=2000, gaps=gaps)
        window = cm.Window(x + thickest * random.uniform(0.1, 2), height)
        parts = {"windings": sections, "core": core, "window": window}
    return _at_standard_frequencies(seed, parts)


def _at_standard_frequencies(seed, parts):
    strand = max(section.wire.diameter for section in parts["windings"])
    at_one = (cm.Conductor().skin_depth(1.0) / strand) ** 2
    shape = {"symmetry": "planar", "depth": 0.05} if seed % 4 >= 2 else {"symmetry": "axisymmetric"}
    return cm.Problem(frequencies=at_one * np.square(D_OVER_DELTA), **shape, **parts)
