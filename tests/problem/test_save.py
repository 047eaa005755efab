"""A saved problem reads back equal."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

import cmplxmu as cm
from fem.designs import random_design
from fem.random_problems import random_problem
from tests.cli.helpers import ROOT
from tests.helpers import choke, warning_codes

FILES = [
    path
    for folder in ("examples", "meshes", "tests/problem/format1")
    for path in (ROOT / folder).glob("*.toml")
]
TIMES = np.arange(50) * 2e-7


def saved(problem, path):
    problem.save(path)
    with warning_codes():
        return cm.Problem.load(path)


@pytest.mark.parametrize("path", sorted(FILES), ids=lambda path: path.name)
def test_files(path, tmp_path):
    with warning_codes():
        problem = cm.Problem.load(path)
    assert saved(problem, tmp_path / "a.toml") == problem
    assert ("[core.shape]" in (tmp_path / "a.toml").read_text()) == bool(
        re.search(r"(?m)^(\[core\.shape|shape =)", path.read_text())
    )


@pytest.mark.parametrize("seed", range(30))
def test_random_problems(seed, tmp_path):
    for problem in (random_design(seed), random_problem(seed)[0]):
        assert saved(problem, tmp_path / "a.toml") == problem


@pytest.mark.parametrize(
    "changes",
    [
        {"current": cm.Sine(frequency=1e5, rms=1 / 3, phase=30)},
        {"current": cm.Triangle(frequency=1e5, ripple=2.0, dc=1.0, duty=0.3, delay=1e-6)},
        {"current": [cm.Sine(frequency=50, rms=4.0), cm.Triangle(frequency=65e3, ripple=1.0)]},
        {"current": cm.Samples(TIMES, np.sin(2e5 * np.pi * TIMES), frequency=1e5)},
        {"wire": "AWG 24"},
        {"wire": "3x20/40", "serving": "0.02 mm"},
        {"conductor": cm.Conductor(3.1e7)},
        {"conductor": "aluminium", "temperature": -40},
    ],
    ids=lambda changes: next(iter(changes)),
)
def test_currents_wires_and_metals(changes, tmp_path):
    problem = choke(**changes)
    (tmp_path / "here").mkdir()
    problem.save(tmp_path / "here" / "a.toml")
    shutil.move(tmp_path / "here", tmp_path / "there")
    with warning_codes():
        assert cm.Problem.load(tmp_path / "there" / "a.toml") == problem


def test_a_name_stays_text(tmp_path):
    problem = choke()
    problem = replace(problem, windings=replace(problem.windings[0], name='Prim\u00e4r "1" \\ [core] #'))
    assert saved(problem, tmp_path / "a.toml") == problem


def test_what_no_file_can_hold_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text("mine")
    problem = choke()
    with pytest.raises(cm.InputError, match="no problem file holds"):
        replace(problem, windings=replace(problem.windings[0], name=" coil")).save(path)
    with pytest.raises(cm.InputError, match="cannot write"):
        problem.save(tmp_path / "absent" / "a.toml")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a.toml", "mine")]
