"""Small FEMM models whose impedance is known. Lengths are in millimetres, and a plane is 1 m deep."""

import numpy as np
from scipy.special import jve

import cmplxmu as cm
from fem.femm_sketch import Sketch

MU0 = 4e-7 * np.pi
COPPER = 58e6
STEEL_CURVE = [(0, 0), (0.1, 40), (0.5, 120), (1.0, 300), (1.5, 2000), (1.8, 20000)]


def load(sketch, tmp_path, **changes):
    return cm.Problem.load(sketch.save(tmp_path / "model.fem")).replace(**changes)


def impedance(sketch, tmp_path, **changes):
    """(F,), of the first circuit."""
    return cm.solve(load(sketch, tmp_path, **changes)).impedance[:, 0, 0]


def assert_close(found, wanted, tolerance):
    """In R and in X, each by itself."""
    np.testing.assert_allclose(np.real(found), np.real(wanted), rtol=tolerance)
    np.testing.assert_allclose(np.imag(found), np.imag(wanted), rtol=tolerance)


def wire_impedance(frequency, radius=1e-3):
    """Within a metre of round copper wire."""
    ka = np.sqrt(-2j * np.pi * np.asarray(frequency) * MU0 * COPPER) * radius
    return ka / 2 * jve(0, ka) / jve(1, ka) / (COPPER * np.pi * radius**2)


def coax_impedance(frequency):
    return wire_impedance(frequency) + 1j * np.asarray(frequency) * MU0 * np.log(5)


def coax(frequency=1e5, boundary="zero", **settings):
    """A wire of radius 1 within a wall of radius 5."""
    sketch = Sketch(frequency, **settings).disc(0, 1, "Copper", "wire")
    return sketch.disc(0, 5, boundary=boundary).label(4.5)


def cored_coax(frequency, *arguments, **material):
    """The same with a ring of `Core` from radius 3 to 3.1."""
    sketch = coax(frequency).material("Core", *arguments, **material)
    return sketch.disc(0, 3).disc(0, 3.1).label(2).label(3.05, "Core")


def choke(frequency=2e5, turns=40, **wire):
    """A block of wire on a ferrite rod."""
    sketch = (
        Sketch(frequency, "axisymmetric").material("Ferrite", 200).wire("Wire", **{"diameter": 0.5} | wire)
    )
    sketch.box(-6j, 3 + 6j, "Ferrite").box(4 - 3j, 6.4 + 3j, "Wire", "coil", turns)
    return sketch.line(-30j, -6j).line(6j, 30j).arc(-30j, 30j, boundary="zero").label(20)


def ring(frequency=1.0):
    """A ring of radius 10 and wire radius 0.2, with nothing round it yet."""
    return Sketch(frequency, "axisymmetric").disc(10, 0.2, "Copper", "ring").label(5 + 5j)


def kelvin_ring(frequency=1.0, radius=8):
    """With the space outside radius 15 mapped into a sphere of this `radius`."""
    sketch = ring(frequency).boundary("joint", 4)
    sketch.settings |= {"extZo": 40, "extRo": radius, "extRi": 15}
    return sketch.half_disc(15, "joint").half_disc(radius, "joint", centre=40j).label(2 + 40j, flags=1)


def sector(frequency, kind):
    """A quarter of a disc that has four wires, between (anti)periodic radii."""
    sketch = Sketch(frequency).boundary("radii", kind).disc(3 + 1.5j, 1, "Copper", "wire")
    return sketch.line(6, 0, 6j, boundary="radii").arc(6, 6j, 90, "zero").label(1 + 4j)
