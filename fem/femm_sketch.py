"""Drawing a .fem file as a FEMM user would, for the tests and for random models. Lengths are in its unit."""

import cmath
import itertools
import math
from pathlib import Path

import numpy as np

_MATERIAL = {"Mu_x": 1, "Mu_y": 1, "Sigma": 0, "LamType": 0, "LamFill": 1}


def _entry(kind, name, values, rows=()):
    lines = [f'<{kind}Name> = "{name}"', *(f"<{key}> = {value}" for key, value in values.items()), *rows]
    return "\n".join([f"  <Begin{kind}>", *(f"    {line}" for line in lines), f"  <End{kind}>"])


class Sketch:
    """A place is x + jy. Properties are given by their names, and keys are FEMM's."""

    def __init__(self, frequency, kind="planar", unit="millimeters", **settings):
        self.settings = {"Format": 4.0, "Frequency": frequency, "Depth": 1000, "LengthUnits": unit}
        self.settings |= {
            "ProblemType": kind,
            "Comment": '"A sketch."',
            "Precision": 1e-8,
            "MinAngle": 30,
            **settings,
        }
        self.lists = {"PointProps": {}, "BdryProps": {}, "BlockProps": {}, "CircuitProps": {}}
        self.tables = {"NumSegments": [], "NumArcSegments": [], "NumHoles": [], "NumBlockLabels": []}
        self.nodes = {}
        self.material("Air").material("Copper", Sigma=58).boundary("zero", 0)

    def material(self, name, mu=1, curve=(), **values):
        values = _MATERIAL | {"Mu_x": mu, "Mu_y": mu} | values | {"BHPoints": len(curve)}
        self.lists["BlockProps"][name] = _entry("Block", name, values, [f"{b}\t{h}" for b, h in curve])
        return self

    def wire(self, name, diameter, strands=1, kind=3, conductivity=58):
        return self.material(name, Sigma=conductivity, LamType=kind, NStrands=strands, WireD=diameter)

    def boundary(self, name, kind, **values):
        self.lists["BdryProps"][name] = _entry("Bdry", name, {"BdryType": kind, **values})
        return self

    def circuit(self, name, amperes=1, series=True):
        values = {"TotalAmps_re": amperes.real, "TotalAmps_im": amperes.imag, "CircuitType": int(series)}
        self.lists["CircuitProps"][name] = _entry("Circuit", name, values)
        return self

    def point(self, place, name, **values):
        self.lists["PointProps"][name] = _entry("Point", name, values)
        self.nodes[complex(place)] = self._number("PointProps", name)
        return self

    def _number(self, kind, name):
        return 0 if name is None else list(self.lists[kind]).index(name) + 1

    def _ends(self, *places):
        places = [complex(round(place.real, 12), round(place.imag, 12)) for place in places]
        for place in places:
            self.nodes.setdefault(place, 0)
        return [list(self.nodes).index(place) for place in places]

    def line(self, *places, boundary=None):
        for ends in itertools.pairwise(places):
            self.tables["NumSegments"].append(
                [*self._ends(*ends), -1, self._number("BdryProps", boundary), 0, 0]
            )
        return self

    def arc(self, first, last, degrees=180, boundary=None, step=1):
        row = [*self._ends(first, last), degrees, step, self._number("BdryProps", boundary), 0, 0]
        self.tables["NumArcSegments"].append(row)
        return self

    def label(self, place, material="Air", circuit=None, turns=1, flags=0):
        if circuit is not None and circuit not in self.lists["CircuitProps"]:
            self.circuit(circuit)
        numbers = [self._number("BlockProps", material), -1, self._number("CircuitProps", circuit)]
        self.tables["NumBlockLabels"].append([place.real, place.imag, *numbers, 0, 0, turns, flags])
        return self

    def hole(self, place):
        self.tables["NumHoles"].append([place.real, place.imag, 0])
        return self

    def box(self, low, high, *filling, boundary=None):
        """With a label in its middle, if it is given a `filling`."""
        self.line(
            low, complex(high.real, low.imag), high, complex(low.real, high.imag), low, boundary=boundary
        )
        return self.label((low + high) / 2, *filling) if filling else self

    def disc(self, centre, radius, *filling, boundary=None, step=1):
        self.arc(centre - radius, centre + radius, 180, boundary, step)
        self.arc(centre + radius, centre - radius, 180, boundary, step)
        return self.label(centre, *filling) if filling else self

    def half_disc(self, radius, boundary=None, centre=0):
        """On the axis."""
        ends = (centre - 1j * radius, centre + 1j * radius)
        return self.arc(*ends, 180, boundary).line(*ends)

    def text(self):
        lines = [f"[{key}] = {value}" for key, value in self.settings.items()]
        for key, entries in self.lists.items():
            lines += [f"[{key}] = {len(entries)}", *entries.values()]
        nodes = [[place.real, place.imag, number, 0] for place, number in self.nodes.items()]
        for key, rows in {"NumPoints": nodes, **self.tables}.items():
            lines += [f"[{key}] = {len(rows)}", *("\t".join(map(str, row)) for row in rows)]
        return "\n".join(lines) + "\n"

    def save(self, path):
        Path(path).write_bytes(self.text().replace("\n", "\r\n").encode())
        return path


def _random_outline(sketch, random, centre, radius):
    """A disc, a rectangle at any angle, or a star whose sides may be arcs. Each holds its centre."""
    kind = random.integers(3)
    if kind == 0:
        sketch.disc(centre, radius)
        return
    turned = cmath.exp(1j * random.uniform(0, math.pi) * random.integers(2))
    if kind == 1:
        corner = cmath.rect(radius, 10 ** random.uniform(-2.3, -0.1))
        corners = [turned * each for each in (corner, -corner.conjugate(), -corner, corner.conjugate())]
    else:
        count = random.integers(4, 9)
        corners = [
            turned * cmath.rect(radius * random.uniform(0.4, 0.8), k * math.tau / count) for k in range(count)
        ]
    for first, last in zip(corners, np.roll(corners, -1).tolist(), strict=True):
        if kind == 2 and random.random() < 0.4:
            sketch.arc(centre + first, centre + last, random.uniform(5, 40))
        else:
            sketch.line(centre + first, centre + last)


def random_sketch(seed, highest=1e6):
    """Solid metal, wire and cores of any shape, some of them close together, within some outer boundary."""
    random = np.random.default_rng(seed)
    is_planar = random.random() < 0.5
    sketch = Sketch(10 ** random.uniform(2, math.log10(highest)), "planar" if is_planar else "axisymmetric")
    sketch.material("Ferrite", 10 ** random.uniform(1, 3.5), Phi_hx=2, Phi_hy=2)
    sketch.material("Sheets", 2000, Sigma=2, d_lam=0.2, LamFill=0.95)
    sketch.material("Steel", 50, Sigma=1).wire("Litz", 0.02, 5, kind=5)
    sketch.boundary("open", 2, c0=(1 if is_planar else 2) / (4e-7 * math.pi * 0.04))
    sketch.circuit("one").circuit("two", series=bool(random.integers(2)))
    outer = ("zero", "open")[random.integers(2)]
    (sketch.disc(0, 40, boundary=outer) if is_planar else sketch.half_disc(40, outer)).label(1 + 35j)
    fillings = [("Copper", "two"), ("Litz", "one", -3), ("Copper",), ("Ferrite",), ("Sheets",), ("Steel",)]
    sites = [complex(x, y) for x in (3, 7, 11) for y in (-4, 0, 4)]
    for index, site in enumerate(random.permutation(sites)[: random.integers(2, 9)].tolist()):
        _random_outline(sketch, random, site, 2 * (1 - 10 ** random.uniform(-3, -0.3)))
        first = (("Copper", "one"), ("Litz", "one", 4))[random.integers(2)]
        sketch.label(site, *(fillings[random.integers(len(fillings))] if index else first))
    return sketch
