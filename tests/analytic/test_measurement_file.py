"""Reading a measurement. Each file is written here from one known impedance, by its format's own rules."""

import contextlib
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cmplxmu as cm
from cmplxmu._limits import MAX_MEASURED_POINTS
from cmplxmu.analytic import Measurement

F = np.array([1e3, 2.5e4, 3.125e5, 1.25e6, 4e6])
W = 2 * np.pi * F
Z = 1 / (1 / (0.3 + 2e-6 * F + 1j * W * 150e-6) + 1j * W * 40e-12)  # the last is past the resonance
Y = 1 / Z
R, X, LS, LP, RP = Z.real, Z.imag, Z.imag / W, -1 / (W * Y.imag), 1 / Y.real
SIZE, DEGREES, Q = abs(Z), np.angle(Z, deg=True), abs(Z.imag) / Z.real


def table(heading, *columns, mark=",", point=".", form="{:.12g}"):
    rows = (
        mark.join(form.format(value).replace(".", point) for value in row)
        for row in zip(*columns, strict=True)
    )
    return "\n".join([*filter(None, [heading]), *rows]) + "\n"


def agilent(parameter, first, second, extra=""):
    names = f'"Frequency"\t{extra}"Data Trace Real"\t"Data Trace Imag"'
    raw = [R, X] if extra else []
    traces = (
        f'\n\n"TRACE: {name}"\n"FORMAT: LOG"\n\n'
        + table(names, F, *raw, values, 0 * F, mark="\t", form="{:.11e}")
        for name, values in (("A", first), ("B", second))
    )
    return f'4294A REV1.11\n"MEASURE PARAMETER: {parameter}"\n"NUMBER of POINTS: 5"\n' + "".join(traces)


@pytest.fixture
def load(tmp_path):
    def load(text, name="a.csv", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return Measurement.load(tmp_path / name, **options)

    return load


def assert_is_the_part(measurement):
    assert measurement.frequencies == pytest.approx(F, rel=1e-9)
    assert measurement.resistance == pytest.approx(R, rel=1e-6)
    assert measurement.inductance == pytest.approx(LS, rel=1e-6)


OHM, MICRO, DEGREE = "\N{GREEK CAPITAL LETTER OMEGA}", "\N{GREEK SMALL LETTER MU}", "\N{DEGREE SIGN}"
KEYSIGHT = "!Keysight,E4990A\nDCV(V), +1.0e+000, DCI(A), +2.3e-009\n\nBEGIN CH1_DATA\nFrequency(Hz), "
TABLES = {
    "polar": table("Frequency (Hz),|Z| (Ohm),Phase (deg)", F, SIZE, DEGREES),
    "radians": table("f/kHz;Z/kOhm;phi/rad", F / 1e3, SIZE / 1e3, np.angle(Z), mark=";", point=","),
    "decibels": table(f"f (Hz),Impedance: Magnitude (dB{OHM}),Phase (deg)", F, 20 * np.log10(SIZE), DEGREES),
    "name and symbol": table(
        "Frequency f (Hz) , Resistance Rp (ohm) , Inductance Lp (H)", F, RP, LP, mark=" , "
    ),
    "phrases": table("Frequency (Hz) Series R (ohm) Series L (H)", F, R, LS, mark=" "),
    "0 to 360": table("f_Hz,Z_ohm,theta", F, SIZE, DEGREES % 360),
    "mega and milli": table(f"f [MHz]\tR [m{OHM}]\tX [M{OHM}]", F / 1e6, R * 1e3, X / 1e6, mark="\t"),
    "re and im": table("freq (Hz)|Re(Z) (ohm)|Im(Z) (ohm)", F, R, X, mark="|"),
    "angular": table("Frequency (rad/s),Z' (ohm),Z'' (ohm)", W, R, X),
    "series": table(f"Ls ({MICRO}H),Index,Rs ({OHM}),Freq (kHz)", LS * 1e6, range(5), R, F / 1e3),
    "parallel": table("Frequency (Hz),Lp (mH),Rp (kohm)", F, LP * 1e3, RP / 1e3),
    "series Q": table("f (Hz),Ls (nH),Q", F, LS * 1e9, Q),
    "signed Q": table("f (Hz),Ls (H),Q", F, LS, X / R),
    "parallel D": table("f (Hz),Lp (H),D", F, LP, 1 / Q),
    "admittance": table("f (Hz),G (mS),B (uS)", F, Y.real * 1e3, Y.imag * 1e6),
    "capacitor": table("f (Hz),Cp (pF),Rp (ohm)", F, Y.imag / W * 1e12, RP),
    "L beside Rs": table("f (Hz),L (H),ESR (ohm)", F, LS, R),
    "our own": table("frequency_hz,resistance_ohm,inductance_h", F, R, LS),
    "spaces": table("# Frequency (Hz) Rs (ohm) Ls (H)", F, R, LS, mark=" ", point=","),
    "lined up": table("Frequency in Hz   Series R [ohm]   Series L [H]", F, R, LS, form="{:22.12e}", mark=""),
    "row of units": table("Choke 3\n\nFreq,Rs,Ls\nkHz,mOhm,uH\n---,---,---", F / 1e3, R * 1e3, LS * 1e6),
    "units in cells": "f, Rs, Ls\n"
    + "".join(f"{f / 1e3} kHz, {r:.9f} ohm, {h * 1e6:.9f} uH\n" for f, r, h in zip(F, R, LS, strict=True)),
    "cells of units": "f,,Rs,,Ls,\n"
    + "".join(f"{f / 1e6},MHz,{r:.9f},Ohm,{h * 1e3:.12f},mH\n" for f, r, h in zip(F, R, LS, strict=True)),
    "thousands": table("f (Hz)\tRs (ohm)\tLs (uH)", F, R, LS * 1e6, mark="\t", form="{:,.9f}").replace(
        ".000000000", ""
    ),
    "keysight": table(
        KEYSIGHT + "|Z|(Ohm)-data, |Z|(Ohm)-mem, theta-z(deg)-data, theta-z(deg)-mem",
        *(F, SIZE, 2 * SIZE, DEGREES, DEGREES / 2),
        mark=", ",
        form="{:+.11e}",
    )
    + "END\n",
    "keysight Y": table(KEYSIGHT + "|Y|(S)-data, theta-y(deg)-data", F, 1 / SIZE, -DEGREES, mark=", "),
    "bode": table(
        f"Frequency (Hz);Trace 1: Impedance: Real ({OHM});Trace 1: Impedance: Imaginary ({OHM});"
        f"Trace 1: Impedance: Magnitude ({OHM});Trace 2: Impedance: Phase ({DEGREE})",
        *(F, R, X, SIZE, DEGREES),
        mark=";",
        point=",",
    ),
    "4294A": agilent("IMPEDANCE MAG PHASE (DEG)", SIZE, DEGREES),
    "4294A with raw data": agilent("Ls-Rs", LS, R, '"Data Real"\t"Data Imag"\t'),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_the_impedance(load, name):
    assert_is_the_part(load(TABLES[name]))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp932", "gbk", "cp949", "cp437", "cp1252"]
)
def test_the_signs_of_units_survive_any_encoding(load, encoding):
    ohm = "?" if encoding == "cp1252" else OHM
    text = table(f"f (Hz),Z (k{ohm}),Phase ({DEGREE})", F, SIZE / 1e3, DEGREES).replace("\n", "\r\n")
    assert_is_the_part(load(text, encoding=encoding))


@pytest.mark.parametrize(
    ("text", "cause", "columns"),
    [
        (table("", F / 1e3, R, LS * 1e6), "do not have a heading each", "f kHz, Rs ohm, Ls uH"),
        (table("f (Hz),L (H),R (ohm)", F, LP, RP), "series or of a parallel", "Lp=2, Rp=3"),
        (table("f (Hz),L (H),Q", F, LS, Q), "series or of a parallel", "Ls=2"),
        (table("f (Hz),Z (ohm),phase", F, SIZE, np.angle(Z)), "no unit is given for column 3", "phase rad=3"),
        (table("f (Hz),Rs (ohm),Ls", F, R, LS * 1e6), "no unit is given for column 3", "Ls uH=Ls"),
        (table("f,R (ohm),X (ohm)", F / 1e3, R, X), "no unit is given for column 1", "f kHz"),
        (
            table("f (kHz),Rs,Ls (uH)", F / 1e3, R * 1e3, LS * 1e6),
            "no unit is given for column 2",
            "-,Rs mohm",
        ),
        (table("F (HZ),RS (MOHM),LS (H)", F, R * 1e3, LS), "'MOHM', which is no clear unit", "Rs mohm=2"),
        (table("f (Hz),Rs (ohm),Ls (H),Ls (H)", F, R, 2 * LS, LS), "both hold Ls", "Ls=4"),
        (
            table("f (Hz),Rs (ohm),Ls (H),Rp (ohm),Lp (H)", F, R, LS, 4 * R, 4 * LS),
            "another impedance",
            "Rs=2,Ls=3",
        ),
        (table("f (Hz),Z' (ohm),-Z'' (ohm),X2", F, R, -X, X), "do not clearly give an impedance", "X ohm=X2"),
        (table("f (Hz),Real,Imag", F, R, X), "do not clearly give an impedance", "-, R ohm, X ohm"),
        (table("f_Hz,R1_ohm,L1_uH,R2_ohm", F, R, LS * 1e6, 2 * R), "do not clearly", "Rs=R1_ohm, Ls=L1_uH"),
        (agilent("SOMETHING ELSE", LP, Q), "trace A of SOMETHING ELSE", "f, Lp H, Q"),
    ],
    ids=range(14),
)
def test_what_has_two_readings_is_asked_for_and_the_answer_is_taken(load, text, cause, columns):
    with pytest.raises(cm.InputError, match=f"{cause}.*--columns") as refusal:
        load(text)
    assert refusal.value.diagnostics[0].place == "columns"
    assert_is_the_part(load(text, columns=columns))


def test_numbers_that_can_only_be_si_are_read_with_a_warning(load):
    with pytest.warns(cm.CmplxmuWarning, match=r"1 \('f'\) in Hz.*--columns"):
        assert_is_the_part(load(table("f,Rs,Ls", F, R, LS)))


@pytest.mark.parametrize("row", ["5e6,9.9e37,1", "5e6,NaN,1", "5e6,,1", "#DIV/0!,1,1", "0,0.3,0"])
def test_a_row_with_no_reading_is_left_out_with_a_warning(load, row):
    heading, first, *rest = table("f (Hz),R (ohm),X (ohm)", F, R, X).splitlines()
    with pytest.warns(cm.CmplxmuWarning, match="1 of the measurement's 6 rows, from line 3"):
        assert_is_the_part(load("\n".join([heading, first, row, *rest])))


def touchstone(parameter, form, matrices, references, *, version=1, order="21_12"):
    """`matrices` are S, or Z or Y in ohms or siemens."""
    if version == 1 and parameter != "S":
        matrices = matrices / references[0] if parameter == "Z" else matrices * references[0]
    entries = (matrices.mT if order == "21_12" else matrices).reshape(len(F), -1).T
    size = abs(entries) if form != "DB" else 20 * np.log10(abs(entries) + 1e-300)
    first, second = (entries.real, entries.imag) if form == "RI" else (size, np.angle(entries, deg=True))
    columns = [each for pair in zip(first, second, strict=True) for each in pair]
    data = table("", F / 1e6, *columns, mark=" ", form="{:.16e}")
    options = f"! A coil\n# MHz {parameter} {form} R {references[0]}\n"
    if version == 1:
        return options + data
    return (
        f"[Version] 2.0\n{options}[Number of Ports] {len(references)}\n[Two-Port Data Order] {order}\n"
        f"[Number of Frequencies] 5\n[Reference] ! of each\n{' '.join(map(str, references))}\n"
        f"[Network Data]\n{data}[End]\n"
    )


def network(parameter, admittance, references):
    if parameter != "S":
        return admittance if parameter == "Y" else np.linalg.inv(admittance)
    scaled = admittance * np.sqrt(np.outer(references, references))
    one = np.eye(len(references))
    return np.linalg.solve(one + scaled, one - scaled)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("form", ["RI", "MA", "DB"])
@pytest.mark.parametrize("parameter", ["S", "Z", "Y"])
@pytest.mark.parametrize("fixture", [None, "series", "shunt"])
def test_touchstone(load, fixture, parameter, form, version):
    """The two-port fixtures have capacitance to ground, or leads, which must drop out."""
    references = [75.0] if fixture is None else [75.0, 75.0 if version == 1 else 20.0]
    admittance = Y[:, None, None]
    if fixture == "series":
        admittance = admittance * [[1, -1], [-1, 1]] + 1j * W[:, None, None] * np.diag([3e-12, 5e-12])
    elif fixture == "shunt":
        admittance = np.linalg.inv(Z[:, None, None] + np.diag([0.02, 0.05]))
    text = touchstone(
        parameter, form, network(parameter, admittance, references), references, version=version
    )
    assert_is_the_part(load(text, f"a.s{len(references)}p" if version == 1 else "a.ts", fixture=fixture))


ONE_WAY = np.array([[Z / (Z + 100), 0 * Z], [100 / (Z + 100), 0 * Z]]).transpose(2, 0, 1)
SERIES = touchstone("S", "RI", ONE_WAY, [50, 50])
ONE_PORT = touchstone("S", "MA", ((Z - 50) / (Z + 50))[:, None, None], [50])


def test_an_analyser_that_measures_one_way_only(load):
    assert_is_the_part(load(SERIES + "! noise\n1 2.5 0.5 10 0.3\n", "a.s2p", fixture="series"))
    other_order = touchstone("S", "RI", ONE_WAY, [50, 50], version=2, order="12_21")
    assert_is_the_part(load(other_order, "a.s2p", fixture="series"))
    shunt = np.array([[-25 / (Z + 25), 0 * Z], [Z / (Z + 25), 0 * Z]]).transpose(2, 0, 1)
    assert_is_the_part(load(touchstone("S", "RI", shunt, [50, 50]), "a.s2p", fixture="shunt"))
    reflected = ((Z - 50) / (Z + 50))[:, None, None] * [[1, 0], [0, 0]]
    assert_is_the_part(load(touchstone("S", "RI", reflected, [50, 50]), "a.s2p", fixture="reflection"))


def test_the_wrong_fixture_is_noticed(load):
    with pytest.warns(cm.CmplxmuWarning, match="those of a part in series"):
        load(SERIES, "a.s2p", fixture="shunt")


def test_touchstone_has_defaults_and_is_known_by_its_content(load):
    assert_is_the_part(load(ONE_PORT, "a.txt"))
    measurement = load("#\n0.002 0.5 180\n", "a.S1P")
    assert (measurement.frequencies, measurement.impedance) == (2e6, pytest.approx(50 / 3))


PLAIN = TABLES["polar"]


@pytest.mark.parametrize(
    ("name", "text", "options", "cause"),
    [
        ("a.csv", "", {}, "no three columns"),
        ("a.csv", table("f (Hz),Z (ohm)", F, SIZE), {}, "no three columns"),
        ("a.csv", PLAIN + PLAIN, {}, "line 7: .* save one sweep"),
        ("a.csv", PLAIN + "5e6,about 3,80\n", {}, "line 7: 'about 3' is not a value of Z"),
        ("a.csv", PLAIN + "5e6,3 uH,80\n", {}, "line 7: '3uH' is not a value of Z"),
        ("a.csv", PLAIN.replace("\n1000,", "\nx,"), {}, "line 2: .* lacks a number"),
        ("a.csv", PLAIN.replace("(Hz)", "(GHz)"), {}, "line 2: the frequency is 1e\\+12 Hz"),
        ("a.csv", table("f (Hz),R (ohm),X (ohm)", F, R, X, point=","), {}, "commas mark both"),
        ("a.csv", "f (Hz);R (ohm);X (ohm)\n1.000;0,5;2\n10.000;0,7;20\n", {}, "'1.000' is ambiguous"),
        ("a.csv", PLAIN, {"columns": "Ls=2, Rs=3"}, "no clear unit of Ls"),
        ("a.csv", PLAIN, {"columns": "Z=7"}, "no column of numbers is '7'"),
        ("a.csv", PLAIN, {"columns": "f, Z, phase, Q"}, "more than the 3 columns"),
        ("a.csv", PLAIN, {"columns": "Z=2, phase=2"}, "twice"),
        ("a.csv", PLAIN, {"columns": "f, volts"}, "'volts' in --columns is not a quantity"),
        ("a.csv", PLAIN, {"fixture": "shunt"}, "leave out --fixture"),
        ("a.csv", "1," * 60_000, {}, "a line is longer"),
        ("a.csv", "1,2,3\n" * 5 * MAX_MEASURED_POINTS, {}, "more than 100,000 frequencies"),
        ("a.txt", TABLES["4294A"].rpartition("4.0")[0], {}, "trace A has 5 points and trace B has 4"),
        ("a.s2p", SERIES, {}, "give --fixture series"),
        ("a.s1p", ONE_PORT, {"fixture": "series"}, "one port; leave out --fixture"),
        ("a.s1p", ONE_PORT, {"columns": "f"}, "leave out --columns"),
        ("a.s1p", ONE_PORT + "5 0.5\n", {}, "line 8: it has 2 numbers where 3"),
        ("a.s1p", ONE_PORT.replace("R 50", "R 0"), {}, "a resistance above zero"),
        ("a.s1p", "1 0.5 0\n", {}, "no line of options"),
        ("a.s2p", SERIES.replace(" S ", " H "), {}, "the option 'h'"),
        ("a.s4p", SERIES, {}, "number of ports is 4"),
        ("a.ts", "[Version] 2.0\n[Number of Frequencies] 6\n" + ONE_PORT, {}, "says that it has '6'"),
    ],
    ids=range(27),
)
def test_refusals_name_the_cause(load, name, text, options, cause):
    with pytest.raises(cm.InputError, match=f"{name}: .*{cause}"):
        load(text, name, **options)


@pytest.mark.parametrize(
    "call",
    [
        lambda: Measurement([1e3, 2e3], [1j]),
        lambda: Measurement([0.0], [1j]),
        lambda: Measurement([], []),
        lambda: Measurement([1e3], [np.nan]),
        lambda: Measurement([1e3], ["much"]),
        lambda: Measurement([1e3], [1j], source=3),
        lambda: Measurement.load(None),
        lambda: Measurement.load("a.csv", columns=["f"]),
        lambda: Measurement.load("a.s2p", fixture="through"),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(cm.InputError, match=r"give|choose"):
        call()


@pytest.mark.parametrize(
    ("name", "count", "frequency", "impedance"),
    [
        ("agilent_4294a.txt", 534, 1e3, 1.324238 * np.exp(1j * np.radians(75.85065))),
        ("bode100.csv", 201, 100, 0.715709078953746 * np.exp(1j * np.radians(0.376620399274845))),
        ("keysight_e4990a.csv", 201, 20, 0.0915439618024 + 1.24746338976j),
        ("nanovna.s1p", 1010, 5e4, 50 * (2 / (2.0067842098182076 - 0.0011153017447806102j) - 1)),
        ("waynekerr.csv", 400, 100, 0.738508 * np.exp(1j * np.radians(84.6556))),
    ],
)
def test_real_instruments_files(outside, name, count, frequency, impedance):
    measurement = Measurement.load(outside / "impedance" / name)
    assert (len(measurement.frequencies), measurement.frequencies[0]) == (count, frequency)
    assert measurement.impedance[0] == pytest.approx(impedance, rel=1e-5)


SEEDS = [
    *((text, "a.csv", None) for text in TABLES.values()),
    (ONE_PORT, "a.s1p", None),
    *((touchstone(p, "DB", ONE_WAY, [50, 75], version=2), "a.ts", "series") for p in "SZY"),
    (SERIES, "a.s2p", "shunt"),
]
PIECES = [
    *',;\t "\n.-#!()[]=',
    "1",
    "0",
    "1e308",
    "1e-320",
    "nan",
    "kHz",
    "Ls",
    "1,000",
    "R",
    '\n"TRACE: B"\n',
]
EDITS = st.tuples(st.integers(0, 400), st.integers(0, 30), st.sampled_from(PIECES) | st.text(max_size=2))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from(SEEDS),
    st.integers(0, 2000),
    st.lists(EDITS, max_size=4),
    st.sampled_from([None, None, "f kHz, Z ohm, phase deg", "Lp=2,D=3"]) | st.text("fLRs=,12 -", max_size=9),
)
def test_fuzz_gives_a_measurement_or_our_error(tmp_path_factory, seed, length, edits, columns):
    text, name, fixture = seed
    text, path = text[: 2000 - length], tmp_path_factory.getbasetemp() / name
    for start, removed, typed in edits:
        text = text[:start] + typed + text[start + removed :]
    path.write_bytes(text.encode())
    with contextlib.suppress(cm.InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore", cm.CmplxmuWarning)
        measurement = Measurement.load(path, columns=columns if name == "a.csv" else None, fixture=fixture)
        assert np.isfinite([measurement.resistance, measurement.inductance]).all()
