import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmplxmu import InputError
from cmplxmu._quantity import parse_frequencies, parse_frequency, parse_length, parse_quantity

MICRO, MU, NBSP = "\N{MICRO SIGN}", "\N{GREEK SMALL LETTER MU}", "\N{NO-BREAK SPACE}"


@pytest.mark.parametrize(
    "typed",
    [
        *["100k", "100K", "0,1 MHz", "100KHZ", "1e5", "1E+05", "0.1 mhz", ".1M", "0.1meg", " 100 k Hz "],
        *["100 000 Hz", "100_000", "100'000", "100,000.0", "100.000,0 Hz", "0,100 MHz", "1e-4 GHz"],
        *[
            f"100{NBSP}kHz",
            "100 kilohertz",
            "100k0",
            "+100k",
            100_000,
            1e5,
            np.float64(1e5),
            np.int64(100_000),
        ],
    ],
)
def test_frequencies_as_typed(typed):
    assert parse_frequency(typed) == 1e5


@pytest.mark.parametrize(
    "typed",
    [
        f"80{MICRO}m",
        f"80 {MU}m",
        f"80 {MU}m".upper(),
        "80um",
        "0,08 mm",
        "0.080MM",
        "8e-5 m",
        "0.008 cm",
        "80 microns",
    ],
)
def test_lengths_as_typed(typed):
    assert parse_length(typed) == 80e-6


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("4 mil", "m", 101.6e-6),
        ("0.020 in.", "m", 508e-6),
        ('0.5"', "m", 0.0127),
        ("\N{MINUS SIGN}2 mm", "m", -0.002),
        (0, "m", 0.0),
        ("1,000,000", "Hz", 1e6),
        ("4k7", "Hz", 4700),
        ("500 MA", "A", 0.5),
        ("10u", "s", 1e-5),
        ("2 MS", "s", 2e-3),
        ("58 MS/m", "S/m", 5.8e7),
        ("100% IACS", "S/m", 5.8e7),
        ("100 \N{DEGREE SIGN}C", "C", 100),
        ("-30\N{DEGREE SIGN}", "deg", -30),
        ("40 %", "", 0.4),
    ],
)
def test_other_quantities(typed, unit, value):
    assert parse_quantity(typed, unit) == value


@pytest.mark.parametrize(
    ("typed", "unit", "cause"),
    [
        ("1,000 Hz", "Hz", "ambiguous.*1000 or 1.000"),
        ("1,250 mm", "m", "ambiguous"),
        ("0.5", "m", 'no unit.*"0.5 mm"'),
        (5, "m", "no unit"),
        ("5 kHz", "m", "not a length"),
        ("5 mm", "Hz", "not a frequency"),
        ("10 5 kHz", "Hz", "not a frequency"),
        ("10\N{SUPERSCRIPT FIVE}", "Hz", "not a frequency"),
        ("1.2.3 mm", "m", "not a length"),
        ("373 K", "C", "Celsius"),
        *[(bad, "Hz", "not a frequency") for bad in ("", "nan", "inf", "1e999", math.nan, True, None, [1])],
        pytest.param(10**400, "Hz", "not a frequency", id="huge"),
    ],
)
def test_refusals_name_the_cause(typed, unit, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(typed, unit)


@pytest.mark.parametrize(
    "typed",
    [
        "1 kHz..1 MHz",
        "1k .. 1M",
        "1e3..1e6",
        "1k-1M",
        "1 kHz \N{EN DASH} 1 MHz",
        "1K TO 1M",
        "1000...1 MHz",
        "1k, 10k; 100k,1M",
    ],
)
def test_a_range_is_log_spaced(typed):
    assert parse_frequencies(typed, 4) == (1e3, 1e4, 1e5, 1e6)


def test_a_negative_exponent_is_no_range():
    assert parse_frequencies("1e-1 MHz", 4) == (1e5,)


@pytest.mark.parametrize(
    ("typed", "points", "cause"),
    [
        ("0..1M", 5, "cannot reach 0 Hz"),
        ("1..100 kHz", 5, "ambiguous"),
        ("1k..", 5, "not a range"),
        ("1k..1M", 1, "2 or more"),
        ("1k..1M", 10**9, "from 1 to 10,000"),
        ("1k..1e17", 5, "out of range"),
        ("-5k", 5, "out of range"),
        ("1, 000 Hz", 5, "not a frequency"),
        ("1, 5 kHz", 5, "not a frequency"),
    ],
)
def test_bad_ranges(typed, points, cause):
    with pytest.raises(InputError, match=cause):
        parse_frequencies(typed, points)


@settings(derandomize=True, deadline=None)
@given(st.floats(-1e6, 1e6), st.sampled_from(".,"))
def test_a_printed_length_reads_back_exactly(value, point):
    assert parse_length(f"{value:.17e} m".replace(".", point)) == value


PIECES = [*"0123456789.,-+e _';%", "..", "k", "M", "Hz", "mm", "to", "000", "e308", MICRO]


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join) | st.floats() | st.integers())
def test_fuzz_gives_a_finite_value_or_our_error(typed):
    for unit in ("m", "Hz", "s", "A", "S/m", "deg", "C", ""):
        with contextlib.suppress(InputError):
            assert math.isfinite(parse_quantity(typed, unit))
    with contextlib.suppress(InputError):
        assert all(0 <= frequency <= 1e16 for frequency in parse_frequencies(typed, 3))
