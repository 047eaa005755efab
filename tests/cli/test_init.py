import re

from cmplxmu import Problem, ignoring_warnings
from tests.cli.helpers import run


def load(path):
    with ignoring_warnings("stand-in-core"):
        return Problem.load(path)


def test_the_file_solves_as_it_is(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "cmplxmu solve problem.toml" in run("init").out
    solved = run("solve", "problem.toml", "--json")
    assert [warning["code"] for warning in solved.json["diagnostics"]] == []
    assert len(solved.json["frequency_hz"]) == 11


def test_the_lines_that_are_commented_out_work_too(tmp_path):
    path = tmp_path / "a.toml"
    run("init", path)
    path.write_text(re.sub(r"(?m)^# (?=\w+ = |\[\[)", "", path.read_text(encoding="ascii")))
    problem = load(path)
    assert problem.winding_names == ("primary", "secondary")
    assert problem.currents[0].mean == 3


def test_it_replaces_a_file_only_when_forced(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text("mine")
    assert "--force" in run("init", path).refusal
    assert path.read_text() == "mine"
    assert run("init", path, "--force").status == 0
    assert load(path).windings[0].turns == 28


def test_places_that_cannot_be_written(tmp_path):
    assert "not a regular file" in run("init", tmp_path).refusal
    assert "cannot write" in run("init", tmp_path / "absent" / "a.toml").refusal
    assert list(tmp_path.iterdir()) == []
