"""`cmplxmu export`."""

import shutil

import pytest

from cmplxmu.export import FORMATS
from tests.cli.helpers import CASES, ROOT, run
from tests.export.helpers import permeability, records

WIRE = ("400x0.1 mm", "--outer-diameter", "2.7mm", "--pitch", "2.8mm")
PROBLEM = CASES / "etd34_litz.toml"
DRAWN = ROOT / "meshes" / "motor_slot.toml"


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_wire_is_exported_as_the_command_material_describes_it(tmp_path):
    flags = (*WIRE, "--pitch-y", "3mm", "--model", "nan-sullivan", "--temperature", "100", "--freq", "300k")
    outcome = run("export", *flags, "--format", "FEMM", "-o", "a.dat")
    assert outcome.out.startswith("Wrote a.dat\n")
    (record,) = records((tmp_path / "a.dat").read_text())
    wanted = run("material", *flags, "--json").json
    assert permeability(record, "y") == pytest.approx(
        complex(wanted["mu_y_prime"][0], -wanted["mu_y_double_prime"][0])
    )
    assert record["Sigma"] == pytest.approx(1 / (wanted["resistance_ohm_per_m"][0] * 2.8 * 3))


@pytest.mark.parametrize("format", FORMATS)
def test_a_problem_is_exported_in_each_format(format, tmp_path):
    outcome = run("export", PROBLEM, "--format", format, "--freq", "100k", "-o", "out")
    assert (outcome.status, outcome.err) == (0, "")
    assert "100x0.1 mm, OD 1.4 mm" in (tmp_path / "out").read_text()


@pytest.mark.gmsh
def test_a_drawn_geometry_has_materials_too(tmp_path):
    assert run("export", DRAWN, "--freq", "20k", "-o", "a.dat").status == 0
    assert all(record["Sigma"] > 0 < record["Phi_hy"] for record in records((tmp_path / "a.dat").read_text()))


def test_into_reports_what_it_did(tmp_path):
    run("export", *WIRE, "--freq", "100k", "-o", "matlib.dat")
    assert "Added 3 and updated 0" in run("export", PROBLEM, "--into", "matlib.dat").out
    assert "was not changed" in run("export", PROBLEM, "--into", "matlib.dat").out
    assert records((tmp_path / "matlib.dat").read_text())[1]["BlockName"] == "etd34_litz coil at 10 kHz"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((*WIRE, "--freq", "1k"), "-o PATH"),
        ((*WIRE, "-o", "a"), "--freq"),
        ((*WIRE, "--freq", "1k", "--format", "spice", "-o", "a"), "give a problem file"),
        ((*WIRE, "--freq", "1k", "--format", "csv", "--into", "a"), "--into takes FEMM materials"),
        ((*WIRE, "--freq", "1k", "--into", "absent.dat"), "absent.dat"),
        ((*WIRE, "--freq", "1k", "--discs", "-o", "a"), "for a problem"),
        ((*WIRE, "--freq", "1k", "--format", "ansys", "-o", "absent/a"), "cannot write"),
        ((PROBLEM, "--format", "femm-model", "-o", "a"), "holds one frequency"),
        ((PROBLEM, "--format", "spice", "--freq", "0", "-o", "a"), "needs a band"),
        ((PROBLEM, "--pitch", "2mm", "-o", "a"), "leave out --pitch"),
        ((DRAWN, "--format", "femm-lua", "-o", "a"), "cannot be drawn for FEMM"),
        (("absent.toml", "-o", "a"), "absent.toml"),
    ],
)
def test_a_refusal_names_the_cause_and_writes_nothing(words, cause, tmp_path):
    assert cause in " ".join(run("export", *words).refusal.split())
    assert not list(tmp_path.iterdir())


def test_the_problem_file_is_never_overwritten(tmp_path):
    shutil.copy(PROBLEM, "a.toml")
    assert "the problem file itself" in run("export", "a.toml", "-o", "./a.toml").refusal
    assert (tmp_path / "a.toml").read_bytes() == PROBLEM.read_bytes()
