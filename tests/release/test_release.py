"""The last release's files and commands give its numbers, to 0.1%, under the same JSON fields."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.cli.helpers import run
from tests.release.record import COMMANDS, STORED, words

# These describe the run, and the warnings' words are free to improve.
NOT_RESULTS = ("seconds", "unknowns", "warnings", "notes", "passes_5_percent_hz")


def assert_holds(now, then, path):
    if isinstance(then, dict):
        assert set(then) <= set(now), path
        for key in set(then) - set(NOT_RESULTS):
            assert_holds(now[key], then[key], f"{path}.{key}")
    elif then != [] and np.asarray(then).dtype.kind == "f":
        # An error is itself relative, and a phase is held to 0.1% of a radian.
        floor = 1e-3 if path.endswith("_error") else 0.06 if path.endswith("_deg") else 1e-9 * np.max(then)
        np.testing.assert_allclose(now, then, rtol=1e-3, atol=abs(floor), err_msg=path)
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{path}[{index}]")
    else:
        assert now == then, path


def with_stand_in(path, scratch):
    """The release solved a shape as a round core. That takes a symmetry, or it is the real core."""
    copy = shutil.copytree(Path(path).parent, scratch / "copy") / Path(path).name
    copy.write_text('symmetry = "axisymmetric"\n' + copy.read_text(encoding="utf-8"), encoding="utf-8")
    return copy


@pytest.mark.parametrize(
    "command", [pytest.param(c, marks=[pytest.mark.gmsh] * ("meshes/" in c)) for c in COMMANDS]
)
def test_a_command_prints_what_it_did(command, tmp_path):
    arguments = [
        with_stand_in(word, tmp_path) if word.endswith("catalogue.toml") else word for word in words(command)
    ]
    assert_holds(run(*arguments).json, json.loads(STORED.read_text(encoding="utf-8"))[command], "")
