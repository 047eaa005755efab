"""The include file, in GetDP itself."""

import subprocess
from dataclasses import replace

import numpy as np
import pytest

import cmplxmu as cm
from cmplxmu.export import write
from cmplxmu.export._getdp import filled_in
from tests.cli.helpers import CASES
from tests.export.helpers import LITZ, SOLID, needs


@pytest.mark.gmsh
@needs("getdp")
@pytest.mark.parametrize(
    ("case", "kind", "changes"),
    [("litz_inductor", "tuned", {}), ("solid_inductor", "wire", {"symmetry": "planar", "depth": 0.04})],
)
def test_getdp_solves_a_window_between_the_rows_of_the_table(case, kind, changes, tmp_path):
    from fem import getdp_run

    problem = replace(cm.Problem.load(CASES / f"{case}.toml"), frequencies=(4.3e5,), **changes)
    source, reference = getdp_run.exports(problem)[kind]
    write(source, tmp_path / "material.pro", "getdp", [3e5, 5e5])
    getdp_run.mesh_window(problem, tmp_path)
    got, wanted = getdp_run.impedance(problem, tmp_path, 4.3e5), reference.impedance.item()
    assert (got.real, got.imag) == pytest.approx((wanted.real, wanted.imag), rel=0.005)


@needs("getdp")
@pytest.mark.parametrize(
    ("frequencies", "setting", "message"),
    [
        ([1e4, 1e5], "Freq = 1e5;", None),
        ([1e4, 1e5], "Freq = 1.001e5;", "not within 10000 to 100000 Hz"),
        ([1e4, 1e5], "Freq = 9990;", "not within"),
        ([1e4, 1e5], "", "set Freq"),
        ([1e5 / 3], "Freq = 1e5 / 3;", None),
        ([1e4], "Freq = 2e4;", "not within"),
    ],
)
def test_getdp_stops_outside_the_table(frequencies, setting, message, tmp_path):
    write(SOLID, tmp_path / "m.pro", "getdp", frequencies, name='*/ "; Error("x"); \n /* \\')
    (tmp_path / "a.pro").write_text(f'{setting}\nInclude "m.pro";\n')
    done = subprocess.run(["getdp", "a.pro"], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode != 0) == bool(message)
    assert message in done.stderr if message else "Error" not in done.stderr


@pytest.mark.parametrize("material", [LITZ, SOLID])
def test_the_table_is_fine_enough_for_linear_interpolation(material):
    rows = filled_in(np.array([0, 1e5, 1e7]))[1:]
    between = np.sqrt(rows[1:] * rows[:-1])
    at_rows, exact = (material.permeability(frequencies).y for frequencies in (rows, between))
    for part in (np.real, np.imag):
        assert np.interp(between, rows, part(at_rows)) == pytest.approx(part(exact), rel=2e-3)
