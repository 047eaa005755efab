"""Problems that fem/random_problems.py once found faulty, saved under their seeds."""

from pathlib import Path

import pytest

import cmplxmu as cm
from fem.random_problems import faults
from tests.window.helpers import LEVELS, solve


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("awkward").iterdir()), ids=lambda path: path.stem
)
def test_it_meshes_and_keeps_every_law(path, level):
    assert faults(solve(cm.Problem.load(path), level), int(path.stem)) == []
