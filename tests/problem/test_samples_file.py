import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmplxmu import InputError
from cmplxmu._limits import MAX_SAMPLES
from cmplxmu.problem import load_samples

TIMES = (np.arange(120) - 20) * 2.5e-7
AMPERES = np.round(1 + 2 * np.sin(2e5 * np.pi * TIMES), 4)


def rows(pattern, comma=False):
    lines = (
        pattern.format(t=t, i=i, n=n, us=t * 1e6, ma=i * 1e3)
        for n, (t, i) in enumerate(zip(TIMES, AMPERES, strict=True))
    )
    return "\n".join(lines).replace(".", "," if comma else ".") + "\n"


def beside(settings, table):
    starts = [*settings, *[",,"] * len(TIMES)]
    return "\n".join(f"{start},{row}" for start, row in zip(starts, table.splitlines(), strict=False))


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", **options):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return load_samples(tmp_path / "a.csv", **{"frequency": 1e5} | options)

    return load


CSV = rows("{t:.6e},{i}")
LAYOUTS = {
    "bare": (CSV, {}),
    "ltspice": ("time\tV(a)\tI(L1)\n" + rows("{t:.15e}\t5.0\t{i:.6e}"), {}),
    "ltspice, one step": ("time\tI(L1)\nStep Information: R=1  (Run: 1/1)\n" + rows("{t}\t{i}"), {}),
    "ltspice, two currents": ("time\tI(L1)\tI(L2)\n" + rows("{t}\t0\t{i}"), {"column": "i(l2)"}),
    "plecs": ('"Time / s","Am1:Measured current"\n' + CSV, {}),
    "ngspice": (rows(" {t:.8e}  5.0  {t:.8e}  {i} "), {"column": 4}),
    "keysight": ("x-axis,1,2\nsecond,Volt,Ampere\n-6e-6,,\n" + rows("{t:+.6E},0,{i:+.6E}") + "3e-5,,", {}),
    "keysight in volts": (
        "x-axis,2,3\nsecond,Volt,Volt\n" + rows("{t},0,{ma}"),
        {"column": "3", "scale": 1e-3},
    ),
    "rigol": ("X,CH1,Start,Increment,\nSequence,Volt,-5e-06,2.5e-07,\n" + rows("{n},{i},"), {"scale": 1}),
    "tektronix": ("Model,MSO\nVertical Units,A\nRecord Length,120\n\nLabel,\nTIME,CH1\n" + CSV, {}),
    "tektronix, old": (
        beside(["Record Length,120,", "Sample Interval,2.5e-7,", "Vertical Units,A,"], rows("{t:.9f}, {i},")),
        {},
    ),
    "lecroy": (
        "LECROY,1,Waveform\nSegments,1,SegmentSize,120\n#1,01-Jan-2024 10:00:00,0\nTime,Ampl\n" + CSV,
        {},
    ),
    "picoscope": ("Time;Channel A\n(us);(mA)\n\n" + rows("{us:.4f};{ma:.2f}", comma=True), {}),
    "semicolons": (
        "sep=;\nRun 5, 20 C\n\nZeit [\N{MICRO SIGN}s];Strom [A]\n" + rows("{us:.3f};{i}\n;", comma=True),
        {},
    ),
    "tabs and commas": ("t in us\tI in mA\n" + rows("{us:.3f}\t{ma:.1f}", comma=True), {}),
    "spaces and commas": ("# Time (us)  Current (mA)\n" + rows("{us:.2f}  {ma:.1f}", comma=True), {}),
    "quoted commas": ('"time_us","i_mA"\n' + rows('"{us:.2f}","{ma:.1f}"', comma=True), {}),
    "thousands": ("t;I (mA)\n" + rows("{t};{ma:,.1f}"), {}),
    "counter first": (",time,current\n" + rows("{n},{t},{i}"), {}),
    "time last": ("I / A, Time / us\n" + rows("{i}, {us}"), {}),
    "units in cells": (rows("{us:.2f}u,{ma:.1f} mA"), {}),
    "unit given": (rows("{us},{i}"), {"time_unit": 1e-6}),
    "footer": ("t,i\n" + CSV + "\nMean,1.0\nEnd of data\n", {}),
    "unit in the title of a lone column": ("Time (us),Channel A\n" + rows("{us},{i}"), {}),
    "units under names with one left out": ("Time,Current\nus,\n" + rows("{us},{i}"), {}),
    "rule under the names": ("Time (us),Current (mA)\n-----,-----\n" + rows("{us},{ma}"), {}),
    "note under the names": ("Time (us),Current (mA)\nprobe 1\n" + rows("{us},{ma}"), {}),
}


@pytest.mark.parametrize(("text", "options"), LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_samples(load, text, options):
    samples = load(text, **options)
    assert samples.times == pytest.approx(TIMES, abs=1e-15)
    assert samples.values == pytest.approx(AMPERES)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_files_saved_on_windows(load, encoding):
    text = LAYOUTS["semicolons"][0]
    assert load(text.replace("\n", "\r\n"), encoding) == load(text)


def test_the_frequency_is_found(load):
    samples = load(CSV, frequency=None)
    assert (samples.frequency, samples.mean, samples.ac_rms) == pytest.approx((1e5, 1, 2**0.5), rel=3e-3)


def test_start_and_stop_cut_between_samples(load):
    samples = load("0,100\n1e-5,0\n3e-5,4\n4e-5,100\n", start=1.5e-5, stop=2.5e-5)
    assert (*samples.times, *samples.values) == pytest.approx((1.5e-5, 2.5e-5, 1, 3))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("t,a,b\n" + rows("{t},{i},{i}"), {}, r"which column.*2 \('a'\), 3 \('b'\)"),
        ("t,a,b\n" + rows("{t},{i},{i}"), {"column": "c"}, "no column of numbers is 'c'"),
        ("t,a,a\n" + rows("{t},{i},{i}"), {"column": "a"}, "several columns"),
        ("t,I (mA)\n#DIV/0!,5\n" + CSV, {}, "line 2: '#DIV/0!,5' lacks a number"),
        ("t,I\n(s),(mA)\n\n,5\n" + CSV, {}, "line 4: ',5' lacks a number"),
        (CSV, {"column": 1}, "is the time"),
        ("Time(s),CH1(V)\n" + CSV, {}, "in volts; give scale"),
        ("Vertical Units,V\nTIME,CH1\n" + CSV, {}, "in volts"),
        ("time\tV(n001)\n" + rows("{t}\t{i}"), {}, "in volts"),
        ("Time (min),I\n" + CSV, {}, "not in seconds"),
        ("Time,I\n(min),(A)\n" + CSV, {}, "not in seconds"),
        ("Freq.\tI(L1)\n" + rows("{n}\t{i}"), {}, "not in seconds"),
        ("Sample,I\n" + rows("{n},{i}"), {}, "not in seconds"),
        ("Time,Power (W)\n" + CSV, {}, "not in amperes"),
        ("Time (us),I\n" + CSV, {"time_unit": 1e-3}, "leave time_unit out"),
        (
            "time,i\n" + rows("{us:.2f},{i:.3f}", comma=True),
            {},
            "2 headings for 4 columns; if commas mark both",
        ),
        ("t\ti\n0\t1,250\n1\t1,500\n", {}, "line 2: '1,250' is ambiguous"),
        ("t;i\n0;0,5\n1;1.500\n", {}, "line 3: '1.500' is ambiguous"),
        ("t,i\n-1,NaN\n" + CSV, {}, "line 2: 'NaN' is not a number"),
        ("t,i\n" + CSV + "1,\N{INFINITY}\n", {}, "line 122: .* is not a number"),
        ("t,i\n" + CSV + "1,\n2,1\n", {}, "line 122: an empty cell"),
        ("t,i\n" + CSV + "1,1e999\n", {}, "line 122"),
        ("t,i\n" + CSV + CSV, {}, "line 122: time runs backwards"),
        ("time\tI(L1)\n" + ("Step Information: R=1\n" + rows("{t}\t{i}")) * 2, {}, "export one step"),
        (CSV, {"start": 1.0}, "give start and stop within"),
        ("", {}, "no column of numbers"),
        ("0,1\n", {}, "fewer than two"),
        ("0," * 100_000, {}, "a line is longer"),
        ("0,1\n" * (MAX_SAMPLES + 1), {}, "more than 2,000,000 rows"),
    ],
    ids=range(29),
)
def test_refusals_name_the_cause(load, text, options, cause):
    with pytest.raises(InputError, match=rf"a\.csv: .*{cause}"):
        load(text, **options)


PIECES = [
    *',;\t "\n.-#()',
    "1",
    "0",
    "1e-6",
    "1e308",
    "nan",
    "ms",
    "A",
    "time",
    "1,000",
    "Start",
    "Increment",
]
EDITS = st.tuples(st.integers(0, 90), st.integers(0, 9), st.sampled_from(PIECES) | st.text(max_size=2))


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.sampled_from(list(LAYOUTS)), st.integers(0, 400), st.lists(EDITS, max_size=4))
def test_fuzz_gives_samples_or_our_error(tmp_path_factory, layout, length, edits):
    text, path = LAYOUTS[layout][0][:length], tmp_path_factory.getbasetemp() / "fuzz.csv"
    for start, removed, typed in edits:
        text = text[:start] + typed + text[start + removed :]
    path.write_bytes(text.encode())
    with contextlib.suppress(InputError):
        assert np.isfinite(load_samples(path, frequency=2e6, **LAYOUTS[layout][1]).total_rms)
