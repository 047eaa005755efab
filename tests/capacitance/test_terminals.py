"""The impedance at the terminals, the resonance, its warning, and the SPICE model."""

import re
import shutil

import numpy as np
import pytest

import cmplxmu as cm
from cmplxmu.window._electric import nearness, solve_network
from cmplxmu.window._electric.estimate import estimate_network
from fem.capacitance import ladder_error
from fem.random_problems import random_problem
from fem.spice_run import run_deck
from tests.capacitance.helpers import WIRE, transformer
from tests.cli.helpers import ROOT, run
from tests.helpers import choke, warning_codes


def solved(problem):
    return cm.solve_capacitance(cm.solve(problem))


def test_one_winding_is_its_impedance_with_a_capacitor_across_it():
    found = solved(choke(frequencies=[0, 1e5, 3e6, 3e7]))
    angular = 2 * np.pi * found.result.frequencies
    expected = 1 / (1 / found.result.impedance[:, 0, 0] + 1j * angular * found.own[0])
    np.testing.assert_allclose(found.terminal_impedance("coil"), expected, rtol=1e-8)


@pytest.mark.parametrize("problem", [choke(), transformer()], ids=["choke", "transformer"])
def test_the_reactance_changes_sign_at_the_resonance(problem):
    resonance = solved(problem).resonance[0]
    found = solved(problem.replace(frequencies=[0.998 * resonance, 1.002 * resonance]))
    assert list(np.sign(found.terminal_impedance(problem.winding_names[0]).imag)) == [1, -1]
    assert found.resonance[0] == pytest.approx(resonance, rel=1e-3)


def test_the_resonance_is_near_that_of_a_circuit_with_every_turn():
    air = cm.Winding(wire=WIRE, turns=16, layers=4, clearance="8 mm")
    assert abs(ladder_error(choke(layers=2))) < 0.03
    assert abs(ladder_error(cm.Problem(symmetry="axisymmetric", frequencies=1e3, windings=air))) < 0.03


def test_a_winding_that_is_too_lossy_has_no_resonance():
    assert np.isnan(
        solved(choke(conductor=cm.Conductor(1e3), capacitance=cm.Capacitance(measured="1 uF"))).resonance
    )


def test_a_measured_resonance_and_a_measured_capacitance_are_two_ways_to_say_one_thing():
    by_resonance = solved(transformer(capacitance=cm.Capacitance(resonance="1 MHz", winding="secondary")))
    given = cm.Capacitance(measured=by_resonance.effective[1], winding="secondary")
    by_value = solved(transformer(capacitance=given))
    assert by_resonance.is_measured
    assert np.isnan(by_resonance.own).all()
    assert [by_resonance.resonance[1], by_value.resonance[1]] == pytest.approx([1e6, 1e6], rel=1e-3)


def test_capacitance_leaves_r_and_l_as_they_are():
    plain, given = (cm.solve(transformer(capacitance=each)) for each in (None, cm.Capacitance(resonance=1e6)))
    np.testing.assert_array_equal(given.impedance, plain.impedance)


@pytest.mark.parametrize(
    ("winding", "shorted", "message"),
    [("third", (), "choose from"), ("primary", "primary", "both driven"), ("primary", 3, "give a str")],
)
def test_a_bad_choice_of_windings_is_refused(winding, shorted, message):
    found = solved(transformer(capacitance=cm.Capacitance(measured="10 pF")))
    with pytest.raises(cm.InputError, match=message):
        found.terminal_impedance(winding, shorted)


@pytest.mark.parametrize("given", [None, cm.Capacitance(measured="50 pF"), cm.Capacitance(resonance="2 MHz")])
def test_the_warning_comes_where_r_reads_a_tenth_high(given):
    problem = transformer(capacitance=given)
    resonance = solved(problem).resonance[0]
    with warning_codes() as codes:
        cm.solve(problem.replace(frequencies=[0, 0.18 * resonance]))
    assert codes == []
    with warning_codes() as codes:
        result = cm.solve(problem.replace(frequencies=[1e3, 0.25 * resonance, 0.3 * resonance]))
    assert codes == ["near-resonance"]
    (doubt,) = result.diagnostics
    assert doubt.frequency == result.frequencies[1]
    rise = cm.solve_capacitance(result).terminal_impedance("primary").real[-1] / result.resistance[-1, 0, 0]
    assert int(re.search(r"(\d+)% higher", doubt.text)[1]) == pytest.approx(100 * (rise - 1), abs=4)


def test_a_plain_solve_of_layers_needs_no_field(monkeypatch):
    monkeypatch.setattr(nearness, "solve_network", None)
    assert [each.code for each in cm.solve(transformer(frequencies="1 MHz")).diagnostics] == [
        "near-resonance"
    ]


@pytest.mark.parametrize("name", ["air_coil", "foil_choke", "llc", "planar", "toroid"])
def test_the_estimate_is_near_the_field(name):
    problem = cm.Problem.load(ROOT / "examples" / f"{name}.toml")
    rough, exact = (find(problem, cm.Capacitance()).own() for find in (estimate_network, solve_network))
    np.testing.assert_allclose(rough, exact, rtol=0.25)


def test_the_estimate_never_fails():
    for problem, _ in map(random_problem, range(100)):
        assert (estimate_network(problem, cm.Capacitance()).own() > 0).all()


def test_one_turn_in_air_solves_but_has_no_capacitance_to_tell():
    loop = cm.Winding(wire=WIRE, turns=1, clearance="5 mm")
    result = cm.solve(cm.Problem(symmetry="axisymmetric", frequencies=[0, 1e6], windings=loop))
    assert result.diagnostics == ()
    with pytest.raises(cm.InputError, match="one turn in air"):
        cm.solve_capacitance(result)


@pytest.mark.skipif(shutil.which("ngspice") is None, reason="ngspice is not installed")
@pytest.mark.parametrize(
    "given",
    [
        None,
        cm.Capacitance(grounded=["core", "secondary finish"]),
        cm.Capacitance(floating="screen"),
        cm.Capacitance(resonance=2e6),
    ],
)
def test_the_spice_model_has_the_impedance_at_the_terminals(given, tmp_path):
    frequencies = [1e5, 1e6, 1.5e6, 5e6]
    problem = transformer(frequencies=frequencies, capacitance=given)
    (library,) = cm.export.write(problem, tmp_path / "part.lib", "spice", capacitance=True).paths
    has_ground = given is None or bool(given.grounded)
    assert ("_n grounded\n" in library.read_text()) == has_ground
    found = solved(problem)
    finish = "0" if given and given.grounded else "low"
    for start, shorted in (("high", ()), (finish, "secondary")):
        circuit = f"I1 0 top DC 0 AC 1\nR1 low 0 1e12\nX1 0 top {start} {finish} {'0' * has_ground} component"
        analyses = [f"ac lin 1 {each} {each}" for each in frequencies]
        impedance = run_deck(library, circuit, analyses, "v(top)")[:, 1:] @ (1, 1j)
        for part in (np.real, np.imag):
            np.testing.assert_allclose(
                part(impedance), part(found.terminal_impedance("primary", shorted)), rtol=0.01
            )


def test_the_commands(tmp_path):
    path = tmp_path / "part.toml"
    transformer(frequencies=[0, 1e5]).save(path)
    plain = run("solve", path, "--json").json
    fields = run("solve", path, "--json", "--capacitance").json
    assert "capacitance" not in plain
    assert fields["resistance_ohm"] == plain["resistance_ohm"]
    found = solved(cm.Problem.load(path))
    reported = fields["capacitance"]
    np.testing.assert_allclose(reported["between_f"], found.between)
    np.testing.assert_allclose(reported["resonance_hz"], found.resonance)
    for key, shorted in (("terminal_reactance_ohm", ()), ("short_circuit_reactance_ohm", "primary")):
        values = np.array(reported[key])[:, 1, 0] if shorted else np.array(reported[key])[:, 1]
        np.testing.assert_allclose(values, found.terminal_impedance("secondary", shorted).imag, atol=1e-12)
    shown = run("solve", path, "--capacitance").out
    assert "To screen" in shown
    assert max(map(len, shown.splitlines())) < 80
    assert "only a SPICE model" in run("export", path, "--capacitance", "-o", tmp_path / "a.dat").refusal
    assert run("export", path, "--format", "spice", "--capacitance", "-o", tmp_path / "a.lib").status == 0
    assert "\nC1_2 primary_p primary_n " in (tmp_path / "a.lib").read_text()


def test_a_file_with_the_table_reports_it_unasked(tmp_path):
    choke(capacitance=cm.Capacitance(resonance="5 MHz")).save(tmp_path / "part.toml")
    shown = run("solve", tmp_path / "part.toml").out
    assert "5.00 MHz" in shown
