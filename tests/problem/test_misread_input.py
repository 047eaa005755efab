"""Input that has two readings, or that was once misread or refused for the wrong reason."""

import json

import numpy as np
import pytest

import cmplxmu as cm
from tests.cli.helpers import run
from tests.helpers import choke, warning_codes

TRIANGLE = [0, 1, 0, -1] * 2 + [0]
TRIANGLE_RMS = 3**-0.5


@pytest.fixture
def load(tmp_path):
    """Loads the choke with one text of its file replaced, and some files beside it."""

    def load(old="", new="", **files):
        path = tmp_path / "p.toml"
        choke(frequencies="100 kHz").save(path)
        text = path.read_text()
        assert old in text
        path.write_text(text.replace(old, new) if old else text + new)
        for name, content in files.items():
            (tmp_path / name.replace("_", ".")).write_text(content)
        return cm.Problem.load(path)

    return load


def record(heading, row):
    return "\n".join([heading, *(row.format(t=2.5e-6 * n, i=i, v=48 * i) for n, i in enumerate(TRIANGLE))])


def current(load, text, keys=""):
    return load(new=f'current = {{ file = "i.csv", frequency = "100 kHz"{keys} }}', i_csv=text).currents[0]


@pytest.mark.parametrize("heading", ["V(a,b)", '"V(a,b)"', "V(a, b)*Ix(u1:a,b)", "V[a,b]"])
def test_a_comma_within_a_headings_brackets_splits_nothing(load, heading):
    text = record(f"time,{heading},I(Lp),I(Ls)", "{t},{v},{i},{v}")
    assert current(load, text, ', column = "I(Lp)"').total_rms == pytest.approx(TRIANGLE_RMS)


@pytest.mark.parametrize("heading", ["time,Va,b,I(Lp),I(Ls)", "time,I(Lp),I(Ls)"])
def test_headings_that_do_not_match_the_columns_are_never_guessed(load, heading):
    with pytest.raises(cm.InputError, match="headings for 4 columns"):
        current(load, record(heading, "{t},{v},{i},{v}"), ', column = "I(Lp)"')


def test_a_number_that_is_also_another_columns_heading_names_both(load):
    text = record("x-axis,1,2\nsecond,Volt,Volt", "{t},{v},{i}")
    with pytest.warns(cm.CmplxmuWarning, match=r"column 2 \('1'\).*column 3 \('2'\)"):
        assert current(load, text, ", column = 2, scale = 1").total_rms == pytest.approx(48 * TRIANGLE_RMS)
    assert current(load, text, ', column = "2", scale = 1').total_rms == pytest.approx(TRIANGLE_RMS)


@pytest.mark.parametrize(
    "text",
    [
        "0\n1\n0\n-1\n",
        "I (A)\n0\n1\n0\n-1",
        "0,1,0,-1\n",
        "Channel 1\n\n0\n\n1\n\n0\n\n-1\n\nEnd of data",
        "0\t1\t0\t-1",
    ],
)
def test_values_with_no_times_are_one_even_period(load, text):
    assert current(load, text).total_rms == pytest.approx(TRIANGLE_RMS)


@pytest.mark.parametrize("spoilt", ["NaN", "n/a", "#DIV/0!", "1.5-", "(1.5)", "about 0.5", '""'])
@pytest.mark.parametrize("row", [0, 2, 4])
def test_with_no_times_no_spoilt_value_is_passed_over(load, spoilt, row):
    values = ["0", "1", "0", "-1"]
    values.insert(row, spoilt)
    with pytest.raises(cm.InputError, match=f"line {row + 2}"):
        current(load, "\n".join(["Current", *values]))


@pytest.mark.parametrize("seed", range(10))
def test_a_single_pulse_has_no_fundamental(seed):
    random, times = np.random.default_rng(seed), np.arange(400) * 2.5e-8
    distance = abs(times - random.uniform(2e-6, 8e-6)) / random.uniform(0.2e-6, 1.5e-6)
    pulse = [distance < 1, np.maximum(1 - distance, 0), np.exp(-(distance**2))][seed % 3]
    with pytest.raises(cm.InputError, match="do not repeat"):
        cm.Samples(times, 5 * pulse + random.normal(0, 0.02, 400))


def test_a_list_of_currents_is_their_sum(load):
    line, ripple = '"4 A rms at 50 Hz"', '{ waveform = "triangle", frequency = "65 kHz", ripple = "2 A" }'
    problems = [load(new=f"current = {given}") for given in (f"[{line}, {ripple}]", line, ripple)]
    both, *each = (cm.design.waveform_losses(problem).total for problem in problems)
    assert both == pytest.approx(sum(each), rel=2e-3)
    assert problems[0].currents[0].total_rms == pytest.approx(np.sqrt(16 + 1 / 3))


@pytest.mark.parametrize("seed", range(8))
def test_a_sum_has_the_rms_and_the_slope_of_its_samples(seed):
    random = np.random.default_rng(seed)
    orders, phases = random.integers(1, 5, 3), random.uniform(0, 360, 3)
    total = cm.problem.Sum(
        [
            cm.Sine(frequency=1e3 * orders[0], rms=1.0, dc=0.5, phase=phases[0]),
            cm.Triangle(frequency=1e3 * orders[1], ripple=3.0, duty=0.3, phase=phases[1]),
            cm.Triangle(frequency=1e3 * orders[2], ripple=2.0, duty=0.6, phase=phases[2]),
        ]
    )
    values = total.at(np.arange(200_001) * 5e-9)
    rms, slope = (np.sqrt(np.mean(each**2)) for each in (values[1:], np.diff(values) / 5e-9))
    assert total.total_rms == pytest.approx(rms, rel=1e-6)
    assert total.effective_frequency == pytest.approx(slope / (2 * np.pi * rms), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "is_doubtful"),
    [
        ("4x1.5 mm", True),
        ("5 x 1 mm", True),
        ("litz 4x1.5 mm", False),
        ("7x0.3 mm", False),
        ("100x0.1 mm", False),
    ],
)
def test_what_may_be_flat_wire_warns(text, is_doubtful):
    with warning_codes() as codes:
        cm.Wire.parse(text)
    assert codes == ["flat-or-litz"] * is_doubtful


def test_a_gap_of_nothing_is_no_gap_and_the_least_gap_has_one_value(load):
    assert load('"0.5 mm"', '"0 mm"').core.gaps == ()
    for length in ("0.0005 mm", "-1 mm", "1e-9 mm"):
        with pytest.raises(cm.InputError, match="from 1e-06 to 100 m, or 0 for no gap"):
            load('"0.5 mm"', f'"{length}"')


def test_a_cores_conductivity_is_not_sent_to_the_top(load):
    with pytest.raises(cm.InputError, match="leave it out") as caught:
        load("[core]", '[core]\nconductivity = "1 S/m"')
    assert "top" not in str(caught.value)


def test_catalogue_records(load):
    sound = {"type": "round", "conductingDiameter": 0.0008, "outerDiameter": 0.00086}
    faulty = sound | {"name": "unused", "outerDiameter": {"minimum": 0.0009, "maximum": 0.00085}}
    named = ("format = 1", 'catalogues = ["w.ndjson"]')
    with pytest.raises(cm.InputError, match="has no name"):
        load(*named, w_ndjson=json.dumps(sound))
    with warning_codes() as codes:
        load(*named, w_ndjson=f"{json.dumps(sound | {'name': 'good'})}\n{json.dumps(faulty)}")
    assert codes == []


@pytest.mark.parametrize(("phase", "codes"), [(0, ["saturation"]), (180, [])])
def test_a_forgotten_phase_warns_of_saturation(phase, codes, tmp_path):
    first = choke(current=cm.Sine(frequency=1e5, rms=2.0)).windings[0]
    opposed = cm.Sine(frequency=1e5, rms=2.0, phase=phase)
    second = cm.Winding(name="second", wire=first.wire, turns=8, clearance=3e-3, current=opposed)
    choke(gap=0, windings=[first, second]).save(tmp_path / "a.toml")
    assert [each["code"] for each in run("solve", tmp_path / "a.toml", "--json").json["diagnostics"]] == codes
    result = cm.solve(cm.Problem.load(tmp_path / "a.toml"))
    with warning_codes() as issued:
        result.losses([20.0, 0.0])
        result.losses([2.0, -2.0 if phase else 2.0])
    assert issued == codes


@pytest.mark.parametrize(
    "title", ["Sample Interval,2.5e-6\nCH1(A)", "CH1(A),t0 = -1e-05s, tInc = 2.5e-06s", "dt (us): 2.5\nI"]
)
def test_a_title_that_gives_the_step_is_believed(load, title):
    samples = current(load, record(title, "{i}"))
    assert samples.times[-1] == pytest.approx(2e-5)
    assert abs(samples.harmonics(1)[0]) == pytest.approx(8 / np.pi**2 / np.sqrt(2))


def test_a_setting_is_no_heading(load):
    text = record("Vertical Units,CH1:A\nHorizontal Units,s\nSecond,Value", "{t},{i}")
    assert current(load, text, ', column = "Value"').total_rms == pytest.approx(TRIANGLE_RMS)


@pytest.mark.parametrize(
    "text", ["2 A rms @ 180 deg", "2 A rms at 100 kHz @ 180 deg", "2A rms, 100k, 180deg"]
)
def test_a_current_in_a_file_takes_a_phase_as_on_the_command_line(load, text):
    assert load(new=f'current = "{text}"').currents[0] == cm.Sine(frequency=1e5, rms=2.0, phase=180)


def test_millimetres_as_a_bare_number_warn():
    with pytest.warns(cm.CmplxmuWarning, match='"1.45 mm"'):
        cm.Wire.parse("105x0.1 mm", outer_diameter=1.45)
