"""Each command on a real core."""

import csv
import re

import meshio
import numpy as np
import pytest

from tests.cli.helpers import CASES, run

SECTIONED, TOROID = (CASES / "cores" / f"{name}.toml" for name in ("etd49_sectioned", "toroid_choke"))


@pytest.mark.parametrize("path", [SECTIONED, TOROID], ids=lambda path: path.stem)
def test_solve_writes_a_page_and_a_field_in_space(path, tmp_path):
    outcome = run(
        "solve", path, "--freq", "200k", "--report", tmp_path / "a.html", "--fields", tmp_path / "a.vtu"
    )
    assert (outcome.status, "solved in 3-D" in " ".join(outcome.out.split())) == (0, True)
    assert "<img" in (tmp_path / "a.html").read_text(encoding="utf-8")
    mesh = meshio.read(tmp_path / "a.vtu")
    assert mesh.cells[0].type == "wedge"
    assert (np.ptp(mesh.points, axis=0) > 0.01).all()
    assert set(mesh.cell_data["region"][0]) >= {0, 1, 2}


def test_compare_and_export_say_how_far_the_stand_in_is(tmp_path):
    """An independent 3-D solution puts it 41% high in the short-circuit R, and 23% in the leakage."""
    stand_in = run("compare", SECTIONED, "--freq", "200k", "--json").json["models"]["stand-in"]
    assert stand_in["resistance_error"][0] == pytest.approx(0.41, abs=0.02)
    exported = run("export", SECTIONED, "--freq", "200k", "--format", "femm-model", "-o", tmp_path / "a.fem")
    for text in (exported.err, (tmp_path / "a.fem").read_text(encoding="ascii")):
        assert float(re.search(r"([-+.\d]+)% in leakage", text)[1]) == pytest.approx(23, abs=1.5)


def test_a_toroid_has_formulas_and_a_circuit_but_no_flat_model(tmp_path):
    compared = run("compare", TOROID, "--freq", "10k", "--json").json
    assert abs(compared["models"]["dowell_litz"]["resistance_error"][0]) < 0.02
    assert "toroid" in run("export", TOROID, "--format", "femm-lua", "-o", tmp_path / "a.lua").refusal
    assert run("export", TOROID, "--format", "spice", "-o", tmp_path / "a.lib").status == 0


def test_a_material_with_no_mu_double_prime_shows_no_core_resistance_of_zero():
    shown = " ".join(run("solve", CASES.parents[1] / "examples" / "toroid.toml").out.split())
    assert "R core" not in shown
    assert "R is the copper's alone" in shown


@pytest.mark.parametrize(("name", "has_joint"), [("e42_concentric", True), ("etd34_choke", False)])
def test_a_closed_core_says_that_its_joint_is_perfect(name, has_joint):
    shown = " ".join(run("solve", CASES / "cores" / f"{name}.toml").out.split())
    assert ("meet perfectly" in shown) == has_joint


def test_a_scan_varies_the_shape(tmp_path):
    table = tmp_path / "a.csv"
    vary = ("--vary", "shape=ETD 34,ETD 49", "--vary", "frequency=100k")
    assert run("scan", CASES / "cores" / "etd34_choke.toml", *vary, "-o", table, "--workers", 1).status == 0
    with table.open(encoding="utf-8-sig") as rows:
        small, large = (float(row["inductance_h"]) for row in csv.DictReader(rows))
    assert 1.8 < large / small < (16.3 / 10.8) ** 2
