"""`cmplxmu solve`."""

import json

import meshio
import numpy as np
import pytest

from tests.cli.helpers import CASES, EXAMPLES, run

INDUCTOR, TRANSFORMER = EXAMPLES / "inductor.toml", EXAMPLES / "transformer.toml"


@pytest.fixture(scope="module")
def lossy(tmp_path_factory):
    path = tmp_path_factory.mktemp("lossy") / "lossy.toml"
    path.write_text(TRANSFORMER.read_text().replace("[core]", "[core]\nloss_angle = 1"))
    return path


def impedance(fields):
    omega = 2 * np.pi * np.array(fields["frequency_hz"])[:, None, None]
    return np.array(fields["resistance_ohm"]) + 1j * omega * np.array(fields["inductance_h"])


def test_a_sweep_of_the_inductor_meets_the_strand_resolved_reference():
    expected = json.loads((CASES / "etd34_litz.expected.json").read_text())
    fields = run("solve", INDUCTOR, "--freq", "10k, 100k, 500k", "--json").json
    assert fields["windings"] == ["coil"]
    assert fields["unknowns"] > 0 < fields["seconds"]
    np.testing.assert_allclose(fields["resistance_ohm"], expected["resistance_ohm"], rtol=0.005)
    np.testing.assert_allclose(fields["inductance_h"], expected["inductance_h"], rtol=0.003)
    assert "losses" not in fields


def test_points_alone_divide_the_band_of_the_file_and_at_joins_it():
    fields = run("solve", INDUCTOR, "--points", "3", "--at", "250k", "--json").json
    assert fields["frequency_hz"] == [1e4, 1e5, 2.5e5, 1e6]


def test_derived_fields_follow_from_the_matrices(lossy):
    fields = run(
        "solve", lossy, "--current", "primary=2 A peak", "--current", "secondary=short", "--json"
    ).json
    z = impedance(fields)
    for i, j in ((0, 1), (1, 0)):
        resistance = np.array(fields["short_circuit_resistance_ohm"])[:, i, j]
        np.testing.assert_allclose(resistance, (1 / np.linalg.inv(z)[:, i, i]).real, rtol=1e-6)
        leakage = np.array(fields["leakage_inductance_h"])[:, i, j]
        np.testing.assert_allclose(leakage, 1 / np.linalg.inv(fields["inductance_h"])[:, i, i], rtol=1e-6)
    losses = fields["losses"]
    np.testing.assert_allclose(losses["total_w"], 2 * (1 / np.linalg.inv(z)[:, 0, 0]).real, rtol=1e-5)
    np.testing.assert_allclose(np.array(losses["current_rms_a"])[:, 1], 4 * np.sqrt(2), rtol=0.01)


def test_losses_add_up_to_the_power_at_the_terminals(lossy):
    currents = ("--current", "primary=1 A rms", "--current", "secondary=3.9 A rms @ 170 deg")
    fields = run("solve", lossy, *currents, "--freq", "0; 300k", "--by-turn", "--json").json
    phasors, losses = np.array([1, 3.9 * np.exp(1j * np.radians(170))]), fields["losses"]
    power = (phasors.conj() @ impedance(fields) @ phasors).real
    for parts in (losses, losses["turns"]):
        copper = sum(np.sum(parts[f"{kind}_w"], axis=1) for kind in ("dc", "skin", "proximity"))
        np.testing.assert_allclose(copper + losses["core_w"], power, rtol=1e-5)
    np.testing.assert_allclose(losses["dc_w"][1], abs(phasors) ** 2 * fields["dc_resistance_ohm"])
    assert losses["turns"]["winding"] == [0] * 40 + [1] * 10


def test_the_tables_fit_80_columns_and_say_what_is_driven(lossy):
    outcome = run("solve", lossy, "--freq", "0; 100k", "--by-turn")
    assert (outcome.status, outcome.err) == (0, "")
    assert max(map(len, outcome.out.splitlines())) < 80
    assert "Loss by turn at 100 kHz, for 1 A rms in primary, secondary shorted" in outcome.out
    assert all(
        word in outcome.out for word in ("R core", "R_ac/R_dc", "Coupling", "Leakage L", "secondary 10")
    )


def test_currents_in_the_file_give_the_loss_by_harmonic(tmp_path):
    path = tmp_path / "sine.toml"
    path.write_text(INDUCTOR.read_text() + 'current = "2 A rms @ 100 kHz"\n')
    fields = run("solve", path, "--freq", "100k", "--json").json
    assert fields["waveform"]["total_w"] == pytest.approx(4 * fields["resistance_ohm"][0][0][0], rel=1e-3)
    assert "Loss by harmonic" in run("solve", path, "--harmonics", "3").out


def test_one_winding_can_be_resolved():
    words = ("solve", CASES / "solid_transformer.toml", "--freq", "50k", "--json")
    plain, mixed = run(*words).json, run(*words, "--resolve", "secondary").json
    assert plain["unknowns"] != mixed["unknowns"]
    assert (plain["resolve"], mixed["resolve"]) == ([], ["secondary"])
    np.testing.assert_allclose(
        plain["short_circuit_resistance_ohm"], mixed["short_circuit_resistance_ohm"], rtol=0.01
    )


def test_it_writes_a_picture_a_page_and_a_field_that_holds_the_loss(tmp_path):
    files = ("--plot", tmp_path / "a.svg", "--report", tmp_path / "a.html", "--fields", tmp_path / "a.vtu")
    fields = run("solve", INDUCTOR, "--current", "2 A rms", "--at", "200k", *files, "--json").json
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.html", "a.svg", "a.vtu"]
    assert all((tmp_path / name).stat().st_size < 1e6 for name in ("a.html", "a.svg"))
    assert fields["field_frequency_hz"] == 200e3
    mesh = meshio.read(tmp_path / "a.vtu")
    corners = mesh.points[mesh.cells_dict["triangle"]]
    area = abs(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2]) / 2
    volume = 2 * np.pi * corners[..., 0].mean(axis=1) * area
    resistance = fields["resistance_ohm"][fields["frequency_hz"].index(200e3)][0][0]
    # The file's triangles are straight, so they fall a little short of the round turns.
    assert volume @ mesh.cell_data["loss_density"][0] == pytest.approx(4 * resistance, rel=0.04)
    assert area @ mesh.cell_data["J_real"][0] == pytest.approx(28 * 2 * np.sqrt(2), rel=0.04)
    assert {"A_real", "A_imag"} <= set(mesh.point_data)
    assert mesh.cell_data["B_real"][0].shape == (len(area), 3)


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--plot", "a.bmp"], ".png"),
        (["--report", "a.txt"], ".html"),
        (["--fields", "nowhere/a.vtu"], "no folder"),
        (["--current", "coil=1 A"], "rms or peak"),
        (["--current", "primary=1 A rms"], "choose from coil"),
        (["--harmonics", "5"], "no winding a current"),
        (["--at", "soon"], "--at"),
    ],
)
def test_bad_flags_are_refused_before_any_solve(flags, told, monkeypatch):
    monkeypatch.setattr("cmplxmu.cli._solve.solve", None)
    assert told in run("solve", INDUCTOR, *flags).refusal


def test_flags_for_strands_that_do_not_apply_are_refused():
    assert "coil" in run("solve", INDUCTOR, "--resolve", "primary").refusal
    assert "strands" in run("solve", INDUCTOR, "--random-packing", "1").refusal


def test_too_many_losses_by_turn_are_refused_before_the_solve(tmp_path):
    many = (EXAMPLES / "air_coil.toml").read_text().partition("[[winding]]")[0]
    (tmp_path / "many.toml").write_text(f'{many}[[winding]]\nwire = "0.5 mm"\nturns = 101\nx = "1 m"')
    outcome = run("solve", tmp_path / "many.toml", "--points", 10_000, "--by-turn", "--json")
    assert "1,010,000 losses" in outcome.refusal
