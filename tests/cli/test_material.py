"""`cmplxmu material`."""

import math
import subprocess
import sys

import pytest

import cmplxmu as cm
from tests.cli.helpers import EXAMPLES, run

SOLID = ("material", "0.5 mm", "--pitch", "0.6 mm")


def test_json_meets_the_closed_forms_at_low_frequency():
    fields = run(*SOLID, "--freq", "0", "--freq", "100", "--json").json
    x = 0.5e-3 * math.sqrt(math.pi * 100 * 4e-7 * math.pi * 5.8e7)
    fill = math.pi / 4 * (0.5 / 0.6) ** 2
    assert fields["frequency_hz"] == [0, 100]
    assert fields["d_over_delta"] == pytest.approx([0, x])
    assert fields["mu_x_prime"] == fields["mu_y_prime"] == pytest.approx([1, 1], abs=1e-5)
    assert fields["mu_x_double_prime"] == pytest.approx([0, fill * x**2 / 8], rel=1e-5)
    assert fields["resistance_ohm_per_m"][0] == pytest.approx(4 / (5.8e7 * math.pi * 0.5e-3**2))
    assert fields["warnings"] == []


def test_every_flag_reaches_the_material():
    flags = (
        "--outer-diameter 3mm --serving 50um --pitch 3.4mm --pitch-y 3.1mm --packing HEX "
        "--strand-packing rect --conductor al --temperature 80 --freq 2M --json"
    )
    fields = run("material", "400x0.1 mm", *flags.split()).json
    material = cm.Material(
        cm.Wire(1e-4, 400, 3e-3, 50e-6),
        3.4e-3,
        pitch_y=3.1e-3,
        packing="hex",
        strand_packing="rect",
        conductor=cm.Conductor.named("aluminium", 80),
    )
    mu = material.permeability(2e6)
    assert complex(fields["mu_x_prime"][0], -fields["mu_x_double_prime"][0]) == pytest.approx(mu.x)
    assert complex(fields["mu_y_prime"][0], -fields["mu_y_double_prime"][0]) == pytest.approx(mu.y)
    assert fields["inductance_h_per_m"][0] == pytest.approx(material.inductance(2e6), abs=0)


def test_ranges_and_values_keep_their_order():
    fields = run(*SOLID, "--freq", "5M", "--freq", "1k..100k", "--points", "3", "--json").json
    assert fields["frequency_hz"] == [5e6, 1e3, 1e4, 1e5]


def test_tables_fit_80_columns_from_dc_to_100_mhz():
    outcome = run("material", "100x0.1 mm", "--pitch", "2mm", "--freq", "0", "--freq", "1..100M")
    assert max(map(len, outcome.out.splitlines())) < 80
    assert "21.95 mohm/m" in outcome.out


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        ("", "--freq"),
        ("--freq fast", "--freq: 'fast'"),
        ("--freq=-1", "--freq"),
        ("--freq 1k --points 5", "--points"),
        ("--freq 1k..2k --points 0", "points"),
        ("--freq 1k..2k --freq 3k..4k --points 9000", "10,000"),
        ("--freq 1k --pitch 2", "--pitch: '2' has no unit"),
        ("--freq 1k --pitch 0.5mm", "overlap"),
        ("--freq 1k --conductivity 5e7 --temperature 80", "one or the other"),
        ("--freq 1k --conductor steel", "aluminium"),
        ("--freq 1k --plot mu.jpg", ".png"),
        ("--freq 1k --plot nowhere/mu.png", "no folder"),
    ],
)
def test_bad_input_is_refused(flags, told):
    assert told in run("material", "1 mm", *flags.split()).refusal


@pytest.mark.parametrize(
    ("name", "frequency", "start"),
    [("mu.PNG", "1k..1M", b"\x89PNG"), ("mu.svg", "0", b"<?xml"), ("mu.pdf", "1e10", b"%PDF")],
)
def test_the_suffix_picks_the_format_and_json_stays_alone(name, frequency, start, tmp_path):
    assert run(*SOLID, "--freq", frequency, "--plot", tmp_path / name, "--json").json["frequency_hz"]
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert (tmp_path / name).read_bytes().startswith(start)


def test_it_loads_nothing_heavy():
    program = (
        "import sys; from cmplxmu.cli import main\n"
        "assert main(['material', '400x0.1mm', '--pitch', '3mm', '--freq', '1k..1M']) == 0\n"
        "assert main(['--help']) == 0\n"
        "print({'scipy', 'matplotlib', 'gmsh', 'skfem', 'meshio', 'distributed', 'rich'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.endswith("\nset()\n")


def test_a_material_goes_past_the_frequencies_of_a_problem():
    fields = run("material", "0.1mm", "--pitch", "0.2mm", "--freq", "1e12", "--json").json
    assert fields["d_over_delta"][0] > 1000
    # The skin is a ring one skin depth thick.
    dc = 4 / (5.8e7 * math.pi * 1e-4**2)
    assert fields["resistance_ohm_per_m"][0] == pytest.approx(dc * fields["d_over_delta"][0] / 4, rel=0.01)
    assert "10 GHz" in run("solve", EXAMPLES / "inductor.toml", "--freq", "1e12").refusal


def test_a_straight_litz_wire_has_the_loss_of_its_own_field():
    words = ("material", "450/40", "--outer-diameter", "0.094in", "--freq", "100k")
    strand, bundle, omega = 0.127e-3 * 92 ** (-4 / 39), 0.094 * 0.0254, 2e5 * math.pi
    # Thin strands, in a field whose mean square over the bundle is (I/(pi D))^2/2.
    proximity = (math.pi * 450 * strand**3 * omega * 4e-7 * 5.8e7 / (16 * bundle)) ** 2 / 2
    printed = run(*words, "--json").json
    ratio = printed["lone_resistance_ohm_per_m"][0] / printed["resistance_ohm_per_m"][0]
    assert ratio == pytest.approx(1 + proximity, abs=2e-4)
    assert "1.038" in run(*words).out
