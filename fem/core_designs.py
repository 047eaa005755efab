"""Seeded designs on every family of core, for the 3-D check. Lengths are in millimetres.

They have few, thick turns, which is hard for a homogenized winding and cheap for a mesh of every turn.
"""

import math
from typing import NamedTuple

import numpy as np

# Proportions that are usual in each family, which a design scales and stretches: family, subtype, letters.
SHAPES = [
    ("e", 0, dict(A=42, B=21, C=20, D=15, E=30, F=12)),
    ("planare", 0, dict(A=38, B=8.3, C=25, D=4.5, E=31, F=7.6)),
    ("ei", 0, dict(A=33, B=23.5, B2=5, C=12.7, D=19, E=24, F=9.7)),
    ("planarel", 0, dict(A=25, B=6.3, C=20, D=4, E=21, F=6.3, F2=14.5)),
    ("etd", 0, dict(A=39, B=20, C=12.5, D=14.6, E=30, F=12.5)),
    ("ec", 0, dict(A=41, B=19.5, C=11.6, D=14, E=27, F=11.6, S=3.2, T=33.6)),
    ("efd", 0, dict(A=25, B=12.5, C=9.1, D=9.3, E=18.7, F=11.4, F2=5.2, K=0.6, Q=1)),
    ("er", 0, dict(A=32, B=8, C=21, D=5, E=27, F=11, G=23)),
    ("eq", 0, dict(A=30, B=8, C=20, D=5.3, E=26, F=11, G=19.5)),
    ("ep", 0, dict(A=24, B=10.7, C=15, D=7.2, E=16.5, F=8.8, K=4.5)),
    ("epx", 0, dict(A=9.4, B=4.7, C=8.8, D=3.5, E=7.2, F=3.3, K=4)),
    ("lp", 0, dict(A=32, B=15, C=22, D=11.5, E=27, F=13.5, G=20.4)),
    ("pq", 0, dict(A=32, B=15, C=22, D=10.6, E=27.5, F=13.5, G=19, J=6.2, L=15)),
    ("rm", 3, dict(A=28, B=9.3, C=13.3, D=6.4, E=21.7, F=10.7, G=12.6, J=24)),
    ("p", 2, dict(A=26, B=8, C=18, D=5.6, E=21.6, F=11.3, G=3.8, H=5.5)),
    ("pm", 1, dict(A=49, B=19.4, C=23, D=13.4, E=39.6, F=19.7, G=23.4, H=5.5)),
    ("u", 0, dict(A=31, B=25, C=16, D=15, E=11)),
    ("ui", 0, dict(A=93, B=76, B2=28, C=20, D=48, E=37)),
    ("ur", 1, dict(A=39, B=35, C=15, D=25, H=9)),
    ("c", 0, dict(A=35, B=31, C=25, D=20, E=13)),
    ("t", 0, dict(A=33, B=20, C=11)),
    ("rm", 1, dict(A=17.7, B=6.2, C=8, D=4.1, E=12.7, F=6.3, G=8.4, H=3, J=14.4)),
    ("t", 0, dict(A=40, B=23, C=15)),
]
KINDS = ("choke", "concentric", "spacer", "sectioned", "powder", "three gaps", "outer gap")
# More toroids: for each section its winding, turns, layer, middle and extent; then mu_r.
RINGS = [
    ([(0, 7, 0, 0, 360)], 26.0),
    ([(0, 14, 0, 0, 360)], 125.0),
    ([(0, 7, 0, 0, 200), (1, 4, 1, 20, 150)], 2500.0),
    ([(0, 3, 0, 0, 100), (1, 3, 0, 180, 100)], 8000.0),
]
ON_SHAPES = 2 * len(SHAPES)
DESIGNS = ON_SHAPES + len(RINGS)
SOLID = {2: 6, 6: 4, 14: 12, 20: 8, 23: 8, 27: 8, 35: 6, 39: 4, 43: 8}
"""The designs of solid wire, and its thickness in skin depths."""


class Section(NamedTuple):
    """`start` is the distance from the core to the first layer's middle. On a toroid, `middle` and
    `extent` are angles in degrees, and the layers are as full as `counts` says."""

    winding: int
    counts: tuple[int, ...]
    diameter: float
    pitch: float
    start: float
    middle: float
    extent: float


class Design(NamedTuple):
    family: str
    subtype: int
    size: dict[str, float]
    mu_r: float
    gaps: list[tuple[str, float, float]]
    sections: list[Section]
    strands: int
    strand_diameter: float
    frequency: float


def _window(family, size):
    height = size["D"] if "B2" in size else 2 * size["D"]
    if family == "ur":
        return size["A"] - size["C"] - size["H"], height
    return (size["E"] - size["F"]) / 2 if "F" in size else size["E"], height


def _on_leg(random, kind, width, height, coarsest, is_solid):
    """The sections, with two layers in all. A low window gets fewer rows, to keep the pitch `coarsest`."""
    most_rows = 3 if is_solid else 7
    rows_of_room = random.uniform(5, 7) if kind == "sectioned" or is_solid else random.uniform(7.5, 10)
    largest = min(width * random.uniform(0.3, 0.4), height / (4.5 if kind == "sectioned" else 3.4))
    pitch = min(largest, max(height / rows_of_room, coarsest))
    diameter = pitch / random.uniform(1.1, 1.3)
    spare = width - 2 * pitch
    start = pitch / 2 + spare * random.uniform(0.2, 0.6)
    rows = min(int(0.92 * height / pitch), most_rows)
    shift = (height - rows * pitch) / 2 * random.uniform(-0.6, 0.6)
    if kind == "concentric":
        apart = pitch + spare * random.uniform(0, 0.25)
        return [
            Section(0, (rows,), diameter, pitch, start, shift, 0),
            Section(1, (rows - 1,), diameter, pitch, start + apart, 0.0, 0),
        ]
    if kind == "sectioned":
        counts = (2,) if is_solid else (2, 2)
        middle = random.uniform(1.1 * pitch, height / 2 - 1.1 * pitch)
        return [Section(w, counts, diameter, pitch, start, (1 - 2 * w) * middle, 0) for w in (0, 1)]
    return [Section(0, (rows, rows), diameter, pitch, start, shift, 0)]


def _on_toroid(random, seed, hole, is_solid):
    """One winding in one or two layers, or two windings on opposite sides."""
    diameter = hole * random.uniform(0.2, 0.28)
    pitch = diameter * random.uniform(1.1, 1.2)
    start = diameter * random.uniform(0.65, 0.9)
    extent = round(random.uniform(60, 90) if is_solid else random.uniform(110, 160))
    room = int(math.radians(extent) / (2 * math.asin(pitch / 2 / (hole - start))))
    if seed >= ON_SHAPES:
        sections, _ = RINGS[seed - ON_SHAPES]
        return [
            Section(w, (n,), diameter, pitch, start + layer * pitch, *arc) for w, n, layer, *arc in sections
        ]
    if seed in (22, 43):
        count = 2 if is_solid else room - 1
        extent = extent * (count + 0.5) / (room + 1) if is_solid else extent
        extent = max(extent, math.degrees(count * 2.05 * math.asin(pitch / 2 / (hole - start))))
        return [Section(w, (count,), diameter, pitch, start, 180.0 * w, extent) for w in (0, 1)]
    return [Section(0, (room,) if is_solid else (room, 3), diameter, pitch, start, 0.0, extent)]


def _gaps(random, kind, height):
    length = round(height * random.uniform(0.015, 0.06), 3)
    return {
        "choke": [("centre", length, 0.0)],
        "sectioned": [("centre", length / 2, 0.0)],
        "spacer": [("centre", length, 0.0), ("outer", length, 0.0)],
        "three gaps": [("centre", length / 2, round(k * height / 4, 3)) for k in (-1, 0, 1)],
        "outer gap": [("outer", length, round(height / 5, 3))],
    }.get(kind, [])


def design(seed):
    random = np.random.default_rng([seed, 3])
    family, subtype, letters = SHAPES[seed % len(SHAPES) if seed < ON_SHAPES else -1]
    kind = KINDS[seed % len(KINDS)]
    is_solid = seed in SOLID
    scale = random.uniform(0.7, 1.5)
    stretch = 1.0 if family == "t" else random.uniform(0.9, 1.25)
    size = {letter: round(length * scale, 2) for letter, length in letters.items()}
    if family == "t":
        gaps = []
        sections = _on_toroid(random, seed, size["B"] / 2, is_solid)
        mu_r = 5000.0 if len(sections) > 1 else float(random.choice([14, 26, 60]))
        mu_r = mu_r if seed < ON_SHAPES else RINGS[seed - ON_SHAPES][1]
    else:
        size["B"] = round(size["B"] + (stretch - 1) * size["D"], 2)
        size["D"] = round(stretch * size["D"], 2)
        width, height = _window(family, size)
        gaps = _gaps(random, kind, height)
        sections = _on_leg(random, kind, width, height, (size["A"] + size["C"]) / 24, is_solid)
        mu_r = float(random.choice([14, 26, 60])) if kind == "powder" else round(random.uniform(1500, 3000))
    strands = 1 if is_solid else int(random.choice([127, 199, 301, 421]))
    fill = 1.0 if is_solid else random.uniform(0.42, 0.56)
    strand = sections[0].diameter * math.sqrt(fill / strands)
    skin_depth = strand / SOLID.get(seed, random.uniform(1.0, 2.0))
    frequency = float(f"{1 / (math.pi * 4e-10 * math.pi * 5.8e4 * skin_depth**2):.3g}")
    return Design(family, subtype, size, mu_r, gaps, sections, strands, strand, frequency)


def places(design):
    """Each turn's winding, its distance from the core, and its z or its angle in radians."""
    for section in design.sections:
        for layer, count in enumerate(section.counts):
            for row in range(count):
                place = section.middle + (row - (count - 1) / 2) * section.pitch
                if design.family == "t":
                    place = math.radians(section.middle + section.extent * ((row + 0.5) / count - 0.5))
                yield section.winding, section.start + layer * section.pitch, place


def problem_file(design):
    """The same design, as the tables of a problem file."""

    def mm(length):
        return f"{length:.8g} mm"

    shape = {"family": design.family} | {letter: mm(length) for letter, length in design.size.items()}
    core = {"shape": shape | ({"subtype": design.subtype} if design.subtype else {}), "mu_r": design.mu_r}
    if design.gaps:
        core["gaps"] = [{"leg": leg, "length": mm(length), "y": mm(y)} for leg, length, y in design.gaps]
    windings = []
    for section in design.sections:
        place = {"y": mm(section.middle), "layers": len(section.counts)}
        if design.family == "t":
            place = {"angle": section.middle, "span": section.extent}
        windings.append(
            {
                "name": ("first", "second")[section.winding],
                "wire": f"{design.strands}x" * (design.strands > 1) + mm(design.strand_diameter),
                "outer_diameter": mm(section.diameter * (1 if design.strands > 1 else 1.02)),
                "turns": sum(section.counts),
                "pitch": mm(section.pitch),
                "clearance": mm(section.start - section.diameter * (0.5 if design.strands > 1 else 0.51)),
                **place,
            }
        )
    return {"conductivity": 5.8e7, "frequencies": [design.frequency], "core": core, "winding": windings}
