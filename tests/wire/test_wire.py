import dataclasses
import math

import numpy as np
import pytest

from cmplxmu import Conductor, InputError, Wire


def test_a_bundle_is_the_outer_disc_less_its_serving():
    wire = Wire(1e-4, 100, outer_diameter=1.5e-3, serving=0.05e-3)
    assert wire.bundle_diameter == pytest.approx(1.4e-3)
    assert wire.copper_area == pytest.approx(0.7854e-6, rel=1e-4)
    assert wire.fill == pytest.approx(wire.copper_area / (math.pi * 0.7e-3**2))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((1e-4, 400, 2e-3), "more copper than fits.* 2 mm.*at least 2.1 mm"),
        ((1e-4, 400, 2.2e-3, 1e-4), "less 0.1 mm of serving.*at least 2.3 mm"),
        ((1e-4, 2, 1.9e-4), "at least 0.2 mm"),
        ((1e-3, 1, 0.9e-3), "at least 1 mm"),
        ((0.5,), "diameter is 0.5 m"),
        ((math.nan,), "diameter is nan"),
        ((1e-4, 2.5), "whole number"),
        ((1e-4, 100, None, 0.0, (3, 35)), "does not multiply"),
    ],
)
def test_impossible_wires(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Wire(*arguments)


@pytest.mark.parametrize("strands", [1, 2, 3, 7, 20, 1000, 100_000])
def test_estimates_grow_with_the_copper_and_leave_room_for_it(strands):
    diameters = np.geomspace(1e-5, 5e-3, 40)
    outer = np.array([Wire(diameter, strands).outer_diameter for diameter in diameters])
    assert (np.diff(outer) > 0).all()
    assert (outer > diameters * math.sqrt(strands)).all()


def test_a_wire_is_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Wire(1e-3).diameter = 2e-3


def test_conductors_match_handbook_values():
    assert Conductor.named() == Conductor(5.8e7)
    assert 1 / Conductor.named("Cu", 100).conductivity == pytest.approx(2.266e-8, rel=1e-3)
    assert 1 / Conductor.named(" Aluminum ").conductivity == pytest.approx(2.826e-8, rel=1e-3)
    assert Conductor().skin_depth([0, 1e6]) == pytest.approx([math.inf, 66.1e-6], rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("gold",), "choose from copper"),
        ((None,), "choose from copper"),
        (("copper", -250), "give the conductivity itself"),
    ],
)
def test_unknown_conductors(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Conductor.named(*arguments)
