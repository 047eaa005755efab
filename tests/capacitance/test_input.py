"""The table `capacitance`, and what is refused."""

from dataclasses import fields, replace

import pytest

import cmplxmu as cm
from cmplxmu.problem._internal import build_problem, read_document
from cmplxmu.window._electric import solve_network
from tests.capacitance.helpers import WIRE, network, transformer
from tests.cli.helpers import ROOT, run

FULL = cm.Capacitance(
    enamel=3,
    serving=2,
    tape=3.4,
    bobbin=4.5,
    fill=3,
    taped=True,
    order={"primary": "same_end"},
    start="top",
    grounded=["core", "secondary finish"],
    floating="screen",
    resonance="655 kHz",
    winding="secondary",
)


def with_table(folder, text, problem=None):
    path = folder / "part.toml"
    (problem or transformer()).save(path)
    path.write_text(f"{path.read_text()}\n[capacitance]\n{text}\n")
    return path


@pytest.mark.parametrize("given", [None, cm.Capacitance(), FULL, cm.Capacitance(measured="113 pF")])
def test_it_is_saved_and_read_back(given, tmp_path):
    problem = transformer(capacitance=given)
    problem.save(tmp_path / "part.toml")
    assert cm.Problem.load(tmp_path / "part.toml").capacitance == given


def test_it_is_read_as_people_type_it(tmp_path):
    coil = cm.Winding(name="Main Coil", wire=WIRE, turns=4, clearance="5 mm")
    problem = cm.Problem(symmetry="axisymmetric", frequencies=1e3, windings=coil)
    path = with_table(
        tmp_path, 'Enamel = "3,2"\norder = { "Main Coil" = "Same end" }\nmeasured = "47p"', problem
    )
    expected = cm.Capacitance(enamel=3.2, order={"Main Coil": "same_end"}, measured=47e-12)
    assert cm.Problem.load(path).capacitance == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('core = "grounded"', r'write grounded = \["core"\]'),
        ("enamel = 0.5", "from 1 to 100"),
        ('tape = "0.05 mm"', "capacitance.tape"),
        ("measured = 113", "to 0.0001 F"),
        ('measured = "1 nF"\nresonance = "1 MHz"', "give one"),
        ('winding = "primary"', "give measured or resonance too"),
        ('resonance = "1 MHz"\nwinding = "third"', "choose from primary, secondary"),
        ('order = "zigzag"', "back_and_forth, same_end"),
        ('order = { third = "same_end" }', "order names"),
        ('grounded = "chassis"', r"line \d+, capacitance.grounded: .*choose from core, screen"),
        ('grounded = ["primary", "primary finish"]', "shorts it"),
        ('grounded = "screen"\nfloating = "screen"', "both grounded and floating"),
    ],
)
def test_a_fault_is_named(text, message, tmp_path):
    with pytest.raises(cm.InputError, match=message):
        cm.Problem.load(with_table(tmp_path, text))


ODD_VALUES = (0, -1, 1e308, float("nan"), 10**400, True, "", "a", "1 um", [], [[]], {}, {"a": 1})


def is_accepted(make, *arguments, **keywords):
    """Any other exception than ours fails the test."""
    try:
        return make(*arguments, **keywords) is not None
    except cm.InputError:
        return False


@pytest.mark.parametrize("key", [each.name for each in fields(cm.Capacitance)])
def test_an_odd_value_is_refused_in_a_file_and_in_python(key, tmp_path):
    problem = transformer(capacitance=FULL)
    problem.save(tmp_path / "part.toml")
    document = read_document(tmp_path / "part.toml")
    sound = {"taped": [True], "order": [{}, []], "start": [{}, []], "grounded": [[]], "floating": [[]]}
    for value in ODD_VALUES:
        document["capacitance"][key] = value
        in_file = is_accepted(build_problem, document, tmp_path)
        in_python = is_accepted(lambda each: problem.replace(capacitance=replace(FULL, **{key: each})), value)
        assert not (in_file or in_python) or value in sound.get(key, ())


BARE = cm.Wire("1 mm", outer_diameter="1 mm")
FOIL = cm.Winding(name="a", wire="foil 0.1 x 5 mm", turns=1, clearance="5 mm")


@pytest.mark.parametrize(
    ("windings", "message"),
    [
        (cm.Winding(name="a", wire=BARE, turns=2, clearance="5 mm"), "turns of winding 'a' touch"),
        ([FOIL, replace(FOIL, name="b", clearance="5.1 mm")], "winding 'a' and winding 'b' touch"),
        ([FOIL, replace(FOIL, clearance="6 mm", reverse=True)], "run both ways"),
        (cm.Winding(wire="0.05 mm", turns=6001, layers=60, clearance="5 mm"), "limit for it is 6,000"),
    ],
)
def test_a_field_that_cannot_be_solved_is_refused(windings, message):
    with pytest.raises(cm.InputError, match=message) as caught:
        network(windings)
    assert caught.value.diagnostics[0].code == "unsupported"


def test_estimated_enamel_is_thinned_to_the_given_pitch():
    thinned, stated = (
        network(cm.Winding(wire=wire, turns=4, layers=2, pitch="0.83 mm", x="5 mm")).own()
        for wire in (cm.Wire("0.8 mm"), cm.Wire("0.8 mm", outer_diameter="0.83 mm"))
    )
    assert thinned == pytest.approx(stated, rel=0.01, abs=0)


@pytest.mark.gmsh
def test_a_drawing_takes_only_a_measured_value():
    path = ROOT / "meshes" / "charging_pad.toml"
    assert 'such as resonance = "650 kHz"' in run("solve", path, "--freq", "100k", "--capacitance").refusal
    problem = cm.Problem.load(path).replace(frequencies=1e5, capacitance=cm.Capacitance(resonance="300 kHz"))
    result = cm.solve(problem)
    rise = (
        cm.solve_capacitance(result).terminal_impedance(result.windings[0]).real / result.resistance[:, 0, 0]
    )
    assert rise == pytest.approx((1 - 1 / 9) ** -2, rel=0.02)
    with pytest.raises(cm.InputError, match="a drawing"):
        solve_network(problem, cm.Capacitance())
