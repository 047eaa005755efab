"""Every example runs."""

import runpy

import numpy as np
import pytest

from tests.cli.helpers import ROOT, run

EXAMPLES = ROOT / "examples"
PROBLEMS = [
    *sorted(EXAMPLES.glob("*.toml")),
    *(pytest.param(path, marks=pytest.mark.gmsh) for path in sorted((ROOT / "meshes").glob("*.toml"))),
]


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.name)
def test_a_problem_solves_with_no_doubt_of_its_accuracy(path):
    solved = run("solve", path, "--json").json
    assert solved["diagnostics"] == []
    assert (np.linalg.eigvalsh(solved["resistance_ohm"]) > 0).all()
    assert (np.linalg.eigvalsh(solved["inductance_h"]) > 0).all()


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_a_script_runs_from_any_folder(path, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(path), run_name="__main__")
    assert capsys.readouterr().out.strip()


def test_interleaving_about_quarters_the_leakage():
    plain, interleaved = (
        run("solve", EXAMPLES / name, "--freq", "10k", "--json").json["leakage_inductance_h"][0][0][1]
        for name in ("transformer.toml", "interleaved.toml")
    )
    assert 2.8 < plain / interleaved < 4.2
