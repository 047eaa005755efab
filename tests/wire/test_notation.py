import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmplxmu import InputError, Wire

TIMES = "\N{MULTIPLICATION SIGN}"
# Diameters in inches from the standard table of gauges.
AWG = {24: 0.0201 * 0.0254, 28: 0.01264 * 0.0254, 40: 0.003145 * 0.0254, 46: 0.001568 * 0.0254}
NOTATIONS = [
    *[
        (text, 0.5e-3, (1,))
        for text in ("0.5 mm", "500um", "500 \N{MICRO SIGN}m", "0,5mm", "\N{DIAMETER SIGN} 0.5 mm", "1x0.5")
    ],
    *[(text, AWG[24], (1,)) for text in ("AWG 24", "24 AWG", "#24", "Round 24.0 - Heavy Build")],
    ("0.020 in", 0.508e-3, (1,)),
    ("1,250 mm", 1.25e-3, (1,)),
    ("Round 1.00 - Grade 2", 1e-3, (1,)),
    *[
        (text, 1e-4, (105,))
        for text in (
            *(
                "105x0.1",
                "105 x 0.1 mm",
                f"105{TIMES}0,1",
                "105*0.1mm",
                "0.1mm x 105",
                "0.1 x 105",
                "105/0.1",
            ),
            *("105 x 100 um", "1.5x105x0.1", "1,5 x 105 x 0,1", "2.0x105x0.1", "105 strands of 0.1 mm"),
            "Litz 105x0.1 - Grade 1 - Single Served",
        )
    ],
    *[
        (text, AWG[46], (660,))
        for text in ("660/46", "660x46 AWG", "660 x AWG 46", "AWG 46 x 660", "660/46 litz")
    ],
    ("1,050/46", AWG[46], (1050,)),
    ("5x3/30/40", AWG[40], (5, 3, 30)),
    ("5X3X28/28", AWG[28], (5, 3, 28)),
    ("6(5X28/28)", AWG[28], (6, 5, 28)),
    ("6 x (5 x 28/28)", AWG[28], (6, 5, 28)),
    ("3x35x0.1", 1e-4, (3, 35)),
    ("437x0.063 mm", 63e-6, (437,)),
]


@pytest.mark.parametrize(("text", "diameter", "construction"), NOTATIONS)
def test_every_notation_in_any_case_and_spacing(text, diameter, construction):
    wire = Wire.parse(text)
    assert wire.diameter == pytest.approx(diameter, rel=3e-4)
    assert (wire.construction, wire.strands) == (construction, math.prod(construction))
    spread = text.replace("x", " x ").replace("/", " / ").replace(" ", " \t")
    for variant in (text.upper(), text.lower(), text.replace(" ", ""), f" {spread} "):
        assert Wire.parse(variant) == wire


def test_an_outer_diameter_in_the_text_is_no_estimate():
    assert Wire.parse("1.5x105x0.1") == Wire(1e-4, 105, 1.5e-3)
    assert Wire.parse("1.5x105x0.1", outer_diameter=1.4e-3) == Wire(1e-4, 105, 1.4e-3)


@pytest.mark.parametrize(
    ("text", "outer_mm", "serving_mm"),
    [
        ("105x0.1", 1.28 * 105**0.5 * 1.0529 * 0.1**0.9716, 0),
        ("10x0.1", 1.25 * 10**0.5 * 1.0529 * 0.1**0.9716, 0),
        ("Litz 105x0.1 - Grade 1 - Single Served", 1.28 * 105**0.5 * 1.0529 * 0.1**0.9716 + 0.04, 0.02),
        ("Litz 105x0.1 - Grade 2 - Double Served", 1.28 * 105**0.5 * 1.0689 * 0.1**0.9438 + 0.08, 0.04),
        ("Litz 105x0.1 - Grade 3 - Unserved", 1.28 * 105**0.5 * 1.0946 * 0.1**0.9248, 0),
        ("100/36 heavy build", 1.155 * 10 * 1.0937 * 0.127**0.9577, 0),
        ("Round 0.2 - Grade 2", 1.0689 * 0.2**0.9438, 0),
    ],
)
def test_estimates_follow_the_grade_and_the_serving(text, outer_mm, serving_mm):
    wire = Wire.parse(text)
    assert wire.estimated
    assert (wire.outer_diameter * 1e3, wire.serving * 1e3) == pytest.approx((outer_mm, serving_mm))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("100x40", "ambiguous.*/40.*AWG.*unit"),
        ("5x3x40", "ambiguous"),
        ("100x40.0", "ambiguous"),
        ("Round 30.0 - Quad Build", "no estimate for that enamel"),
        ("0.5", "no unit"),
        ("24", "no unit"),
        ("46/660", "strands come first"),
        ("1/32 in", "fraction"),
        ("2/0 AWG", "2/0"),
        ("0x0.1", "not a number of strands"),
        ("10 5x0.1", "strands"),
        ("10.5x0.1", "no whole number of strands"),
        ("6(5x28/28", "brackets"),
        ("105x", "write one such as"),
        ("", "write one such as"),
        (0.5, "write one such as"),
        ("1000x1000x0.1", "from 1 to 100,000"),
        ("0.5x105x0.1", "more copper than fits"),
        ("105x0.1 grade 1 grade 2", "twice"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Wire.parse(text)


PIECES = [*"0123456789x/*()., -#", "0.1", "105", "mm", "um", "awg", "grade 2", "served", "litz", "e9"]


@settings(derandomize=True, deadline=None, max_examples=600)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_fuzz_gives_a_wire_or_our_error(text):
    with contextlib.suppress(InputError):
        assert 0 < Wire.parse(text).fill <= 1
