"""`cmplxmu design`."""

import math

import numpy as np
import pytest

from cmplxmu import Wire
from cmplxmu.problem import Triangle
from tests.cli.helpers import EXAMPLES, run

WINDING = ("--turns", 30, "--breadth", "20mm")


def test_the_json_lists_each_gauge_with_its_economical_count():
    options = run("design", "--freq", "100k", *WINDING, "--json").json["options"]
    assert [option["awg"] for option in options] == list(range(32, 49))
    depth_mm = 1e3 / math.sqrt(math.pi * 1e5 * 4e-7 * math.pi * 5.8e7)
    assert options[8]["strands"] == pytest.approx(4363.01008 * depth_mm**2 * 20 / 30, rel=1e-6)
    assert options[8]["f_r"] == pytest.approx(1.25404372, rel=1e-6)
    assert Wire.parse(options[8]["construction"]).strands == options[8]["construction_strands"]
    assert (options[8]["r_dc_ohm"], options[8]["fits"], options[8]["check"]) == (None, None, None)


def test_a_gap_and_a_waveform_give_the_effective_breadth_and_frequency(tmp_path):
    flags = ("design", "--turns", 30, "--gap-radii", "5mm", "11mm", "--json")
    design = run(*flags, "--freq", "100k", "--ripple", "2A", "--dc", 3, "--duty", "30%").json
    assert design["breadth_m"] == pytest.approx(0.0207680291, rel=1e-6)
    assert design["frequency_hz"] == pytest.approx(22736.4204, rel=1e-6)
    times = np.linspace(0, 3e-5, 1201)
    current = Triangle(frequency=1e5, ripple=2.0, dc=3.0, duty=0.3).at(times)
    np.savetxt(tmp_path / "i.csv", np.column_stack([times, current]), delimiter=",")
    recorded = run(*flags, "--waveform", tmp_path / "i.csv").json
    assert recorded["frequency_hz"] == pytest.approx(22736.4204, rel=1e-4)
    assert recorded["warnings"] == []


def test_a_construction_alone_is_judged():
    assert "sound up to 27.2 kHz" in run("design", "--wire", "5x25/34").out
    assert "enough for 20" in run("design", "--wire", "5x25/34", "--freq", "20k").out
    assert "at any frequency" in run("design", "--wire", "5x5x5/34").out
    assert run("design", "--wire", "5x5x5/34", "--json").json["soundness"]["bundle_limit_hz"] is None


def test_the_table_marks_what_does_not_fit_or_hold(tmp_path):
    plot = tmp_path / "cost.svg"
    outcome = run("design", "--freq", "300k", *WINDING, "--window-width", "2mm", "--plot", plot)
    rows = {line.split()[0]: line for line in outcome.out.splitlines() if line}
    assert "AWG 32 *" in outcome.out
    assert "* Its strands are thicker" in outcome.out
    assert sum("  no, " in line for line in rows.values()) > 3
    assert b"<svg" in plot.read_bytes()


def test_a_problem_file_and_a_catalogue():
    flags = ("--freq", "100k", "--winding", "secondary", "--no-check", "--json")
    design = run(
        "design", EXAMPLES / "transformer.toml", "--catalogue", EXAMPLES / "wires.ndjson", *flags
    ).json
    assert (design["turns"], design["existing"]["construction_strands"]) == (10, 160)
    assert 20e-3 < design["breadth_m"] < 25e-3
    assert all("litz" in option["construction"] for option in design["catalogue_options"])
    assert design["catalogue_options"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "give --freq and --turns and --breadth"),
        (("--freq", "100k", "--turns", 30, "--breadth", "20"), "--breadth: '20' has no unit"),
        (("--freq", "0", *WINDING), "frequency is 0 Hz"),
        (("--freq", "100k", "--turns", 0, "--breadth", "2mm"), "turns is 0"),
        (("--freq", "100k", *WINDING, "--section-turns", 31), "section_turns is 31"),
        (("--freq", "100k", *WINDING, "--dc", 3), "needs --ripple"),
        (("--freq", "100k", *WINDING, "--ripple", 0, "--dc", 3), "pure dc"),
        (("--freq", "100k", *WINDING, "--gap-radii", "1mm", "2mm"), "leave out --breadth"),
        (("--freq", "100k", "--turns", 3, "--gap-radii", "2mm", "1mm"), "the outer radius"),
        (("--freq", "100k", *WINDING, "--winding", "coil"), "needs a problem file"),
        ((EXAMPLES / "inductor.toml", "--turns", 3), "leave out --turns"),
    ],
)
def test_bad_input_is_refused(words, message):
    assert message in run("design", *words).refusal


@pytest.mark.parametrize(("column", "ripple"), [("I(L2)", "4A"), ("2", "2A")])
def test_column_picks_one_of_a_records_currents(column, ripple, tmp_path):
    record = tmp_path / "record.txt"
    record.write_text("time\tI(L1)\tI(L2)\n0\t2\t1\n5e-6\t4\t5\n1e-5\t2\t1\n")
    flags = ("design", "--freq", "100k", *WINDING, "--json")
    assert "column" in run(*flags, "--waveform", record).refusal
    recorded = run(*flags, "--waveform", record, "--column", column).json["options"][0]
    triangle = run(*flags, "--ripple", ripple, "--dc", "3A").json["options"][0]
    assert recorded["strands"] == pytest.approx(triangle["strands"])
