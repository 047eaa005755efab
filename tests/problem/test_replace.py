"""Changing an input gives what a fresh one would be."""

from dataclasses import fields, replace

import numpy as np
import pytest

import cmplxmu as cm
from cmplxmu.problem import Sum
from tests.helpers import ETD_34, choke, warning_codes
from tests.window.helpers import solve, transformer

SINE = cm.Sine(frequency=1e5, rms=2.0)
LITZ = cm.Wire(0.1e-3, 100)
# A class, the arguments of one of its objects, and another value for each field that a user gives.
INPUTS = [
    (cm.Wire, {"diameter": 0.1e-3, "strands": 100}, {"diameter": 0.05e-3, "strands": 400, "serving": 2e-5}),
    (cm.Wire, {"diameter": 0.1e-3, "strands": 100}, {"outer_diameter": 2e-3, "strands": 1}),
    (cm.Wire, {"diameter": 1e-3, "outer_diameter": 1.2e-3}, {"diameter": 0.9e-3, "outer_diameter": 1.1e-3}),
    (cm.Conductor, {}, {"conductivity": 3e7}),
    (cm.Material, {"wire": LITZ}, {"wire": cm.Wire(0.2e-3, 7), "pitch": 2e-3, "model": "nan-sullivan"}),
    (cm.Material, {"wire": LITZ, "pitch": 2e-3}, {"pitch": 3e-3, "pitch_y": 2.5e-3, "packing": "hex"}),
    (cm.Gap, {"leg": "centre", "length": 1e-3}, {"leg": "outer", "length": 2e-3, "y": 1e-3}),
    (cm.Window, {"width": 5e-3, "height": 9e-3}, {"width": 6e-3, "height": 8e-3}),
    (
        cm.Core,
        {"centre_leg": 5e-3, "outer_leg": 2e-3, "yoke": 3e-3, "mu_r": 2000},
        {"centre_leg": 4e-3, "yoke": 1e-3, "mu_r": 60, "loss_angle": 1.0, "gaps": cm.Gap("outer", 1e-3)},
    ),
    (
        cm.Winding,
        {"name": "a", "wire": LITZ, "turns": 12},
        {"name": "b", "wire": cm.Wire(1e-3), "turns": 5, "layers": 2, "pitch": 2e-3, "packing": "hex"}
        | {"x": 1e-3, "y": 1e-3, "clearance": 1e-3, "reverse": True, "length_factor": 1.1, "current": SINE},
    ),
    (cm.Winding, {"wire": LITZ, "centres": [(5e-3, 0.0)]}, {"centres": [(5e-3, 0.0), (9e-3, 0.0)]}),
    (cm.Sine, {"frequency": 1e5, "rms": 2.0}, {"frequency": 1e3, "rms": 1.0, "dc": 1.0, "phase": 90.0}),
    (cm.Triangle, {"frequency": 1e5, "ripple": 2.0}, {"frequency": 1e3, "ripple": 1.0, "duty": 0.2}),
    (Sum, {"parts": [SINE]}, {"parts": [cm.Sine(frequency=50, rms=1.0), SINE], "delay": 1e-6}),
]


@pytest.mark.parametrize(
    ("kind", "given", "change"),
    [
        pytest.param(kind, given, {key: value}, id=f"{kind.__name__}.{key}")
        for kind, given, changes in INPUTS
        for key, value in changes.items()
    ],
)
def test_replace_equals_a_fresh_object(kind, given, change):
    assert replace(kind(**given), **change) == kind(**given | change)
    assert replace(kind(**given)) == kind(**given)


def test_a_thinner_strand_gives_the_fresh_wires_permeability():
    with cm.ignoring_warnings("estimated-diameter"):
        changed, fresh = (
            cm.Material(wire).permeability(1e6).x
            for wire in (replace(LITZ, diameter=5e-5), cm.Wire(5e-5, 100))
        )
    assert changed == fresh


def test_new_samples_have_their_own_frequency():
    times = np.arange(400) * 1e-7
    first, second = (np.sin(2 * np.pi * frequency * times) for frequency in (1e5, 2e5))
    with warning_codes():
        assert replace(cm.Samples(times, first), values=second).frequency == pytest.approx(2e5, rel=1e-3)


def test_quantities_may_be_text():
    assert cm.Gap("centre", "0.5 mm", y="-1 mm") == cm.Gap("centre", 0.5e-3, -1e-3)
    assert cm.Material("0.5 mm", pitch="0.6 mm") == cm.Material(cm.Wire(0.5e-3), pitch=0.6e-3)
    assert cm.Sine(frequency="100 kHz", rms="2 A") == SINE
    with pytest.raises(cm.InputError) as caught:
        cm.Gap("centre", "0.5 kHz")
    assert caught.value.diagnostics[0].place == "length"


def test_one_winding_or_gap_needs_no_tuple():
    problem = choke()
    assert replace(problem, windings=problem.windings[0]) == problem
    assert replace(problem.core, gaps=problem.core.gaps[0]) == problem.core
    for gaps in ((1e-3,), 1e-3, "1 mm", {"leg": "centre"}):
        with pytest.raises(cm.InputError, match="Gap"):
            replace(problem.core, gaps=gaps)
    with pytest.raises(cm.InputError, match="Winding"):
        replace(problem, windings=[LITZ])


def test_two_windings_with_no_name_are_in_series_with_a_warning():
    problem = transformer()
    with warning_codes() as codes:
        sections = [cm.Winding(wire=s.wire, turns=s.turns, layers=s.layers, x=s.x) for s in problem.windings]
        assert len(replace(problem, windings=sections).winding_names) == 1
        replace(problem, windings=[replace(section, name="coil") for section in sections])
    assert codes == ["unnamed-windings"]


def test_a_problem_is_changed_in_one_call():
    problem = choke()
    changed = problem.replace(gap="1 mm", wire="20x0.1 mm", outer_diameter="0.7 mm", temperature=100)
    assert changed == replace(
        problem,
        core=replace(problem.core, gaps=[cm.Gap("centre", 1e-3)]),
        windings=[replace(problem.windings[0], wire=cm.Wire(0.1e-3, 20, 0.7e-3))],
        conductor=cm.Conductor.named("copper", 100),
    )
    assert problem.replace(gap=0).core.gaps == ()
    assert problem.replace(frequencies="1 kHz..1 MHz", points=4).frequencies == pytest.approx(
        [1e3, 1e4, 1e5, 1e6]
    )
    for field in fields(problem):
        assert problem.replace(**{field.name: getattr(problem, field.name)}) == problem


def test_the_gap_of_a_shape_is_the_real_one():
    shape = cm.problem.CoreShape(
        "E 40", "e", dict(zip("ABCDEF", np.array([40, 20, 15, 14, 28, 12]) / 1e3, strict=True))
    )
    with cm.ignoring_warnings("stand-in-core"):
        short, long = (shape.core(2000, gaps=cm.Gap("centre", length)) for length in (0.5e-3, 1e-3))
    assert choke(core=short, window=shape.window).replace(gap="1 mm").core == long
    assert long.gaps[0].length > 1.1e-3
    problem = choke(core=short, window=shape.window)
    assert problem.replace(gaps=problem.core.gaps) == problem
    with pytest.warns(cm.CmplxmuWarning, match="Problem.replace"):
        replace(short, gaps=cm.Gap("centre", 1e-3))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"turns": 4}, "say which"),
        ({"winding": "tertiary", "turns": 4}, "primary"),
        ({"gapp": 1e-3}, "did you mean gap"),
        ({"winding": "primary", "turns": 400}, "leaves the window"),
        ({"winding": "primary"}, "give a change"),
    ],
)
def test_a_change_that_is_unclear_or_impossible_is_refused(changes, cause):
    with pytest.raises(cm.InputError, match=cause):
        transformer().replace(**changes)


def test_clearance_is_from_the_leg_to_the_wire_whatever_the_pitch():
    with cm.ignoring_warnings("stand-in-core"):
        spread = choke(core=ETD_34.core(2200), window=ETD_34.window, turns=4, pitch="6 mm", clearance="1 mm")
    radius = 5.4e-3 + 1e-3 + 0.86e-3 / 2
    result = solve(spread)
    ring = 1 / (5.8e7 * (radius - (radius**2 - 0.4e-3**2) ** 0.5))
    assert result.dc_resistance[0] == pytest.approx(4 * ring, rel=1e-9)
    assert not result.diagnostics

    (warning,) = solve(spread.replace(x="1 mm")).diagnostics
    assert (warning.code, warning.place) == ("spread-layer", "winding[1].x")
    assert "3.57 mm" in warning.text
