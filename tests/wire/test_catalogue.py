import contextlib
import json
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cmplxmu as cm
from cmplxmu import CmplxmuWarning, InputError, Wire
from cmplxmu.problem import CoreCatalogue
from cmplxmu.wire import WireCatalogue

OUTSIDE = Path(__file__).parents[3] / "shared" / "outside"
STRAND = {
    "name": "Fine",
    "type": "round",
    "conductingDiameter": {"nominal": 1e-4},
    "outerDiameter": {"minimum": 1.1e-4, "maximum": 1.2e-4},
}
LITZ = {
    "name": "Litz A",
    "type": "litz",
    "numberConductors": 100,
    "strand": "Fine",
    "outerDiameter": {"minimum": 1.4e-3, "nominal": 1.5e-3, "maximum": 1.7e-3},
}


def load(folder, *records, encoding="utf-8"):
    lines = [record if isinstance(record, str) else json.dumps(record) for record in records]
    (folder / "wires.ndjson").write_bytes("\r\n\r\n".join(lines).encode(encoding))
    return WireCatalogue.load(folder / "wires.ndjson")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_dimension_is_its_nominal_or_the_middle_of_its_limits(tmp_path, encoding):
    catalogue = load(tmp_path, LITZ, STRAND, encoding=encoding)
    assert catalogue[" litz  a"] == Wire(1e-4, 100, 1.5e-3)
    assert catalogue["Fine"].outer_diameter == pytest.approx(1.15e-4)
    assert (list(catalogue.wires), catalogue.faults) == (["Litz A", "Fine"], ())


@pytest.mark.parametrize(
    ("coating", "serving"),
    [
        ({"type": "bare"}, 0),
        ({"type": "served", "numberLayers": 2}, 40e-6),
        ({"type": "insulated", "numberLayers": 3, "thicknessLayers": 30e-6}, 90e-6),
        ({"type": "insulated", "thickness": {"nominal": 50e-6}}, 50e-6),
    ],
)
def test_the_coating_is_the_serving(tmp_path, coating, serving):
    assert load(tmp_path, STRAND, LITZ | {"coating": coating})["Litz A"].serving == pytest.approx(serving)


@pytest.mark.parametrize("strand", [STRAND, "Round 0.1 - Grade 1"])
def test_a_strand_may_be_written_in_place_or_by_a_standard_name(tmp_path, strand):
    assert load(tmp_path, LITZ | {"strand": strand})["Litz A"] == Wire(1e-4, 100, 1.5e-3)


def test_keys_in_any_case_and_numbers_in_quotes(tmp_path):
    typed = {key.upper(): value for key, value in LITZ.items()} | {"TYPE": "Litz", "NUMBERCONDUCTORS": "100"}
    assert load(tmp_path, STRAND, json.dumps(typed) + ",")["Litz A"] == Wire(1e-4, 100, 1.5e-3)


def test_a_json_list_is_read_too(tmp_path):
    assert load(tmp_path, json.dumps([STRAND, LITZ], indent=1))["Litz A"].strands == 100


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"outerDiameter": {"minimum": 1.6e-3, "maximum": 1.4e-3}}, "minimum .* is above the maximum"),
        ({"outerDiameter": {"minimum": 1.4e-3, "maximum": 2.4e-3}}, "too far for a tolerance"),
        ({"outerDiameter": {"nominal": 0.9e-3}}, "more copper than fits"),
        ({"outerDiameter": {"nominal": "wide"}}, "no length in metres"),
        ({"strand": "Absent"}, "none of the files"),
        ({"numberConductors": 2.5}, "no whole number"),
        ({"type": "woven"}, "not round, litz"),
    ],
)
def test_a_faulty_record_is_named_and_spoils_nothing(tmp_path, change, cause):
    catalogue = load(tmp_path, LITZ | {"name": "Bad"} | change, "{ cut off", STRAND, LITZ)
    assert list(catalogue.wires) == ["Fine", "Litz A"]
    assert "line 3: it is not a JSON object" in catalogue.faults[0]
    assert "line 1: the wire 'Bad' is faulty" in catalogue.faults[1]
    with pytest.raises(InputError, match=f"'Bad' is faulty.*{cause}"):
        catalogue["Bad"]


@pytest.mark.parametrize(
    ("records", "remark"),
    [
        ((STRAND, LITZ, LITZ | {"numberConductors": 90}), "same name.*the first is used"),
        ((STRAND | {"material": "aluminium"}, LITZ), "made of 'aluminium'"),
        ((STRAND, LITZ | {"outerDiameter": 1.1e-3}), "83% of its bundle is copper"),
        ((STRAND, LITZ | {"coating": {"thickness": 3e-4}}), "too little room.* 0.11.* is assumed"),
    ],
)
def test_a_doubtful_record_warns_when_it_is_used(tmp_path, records, remark):
    catalogue = load(tmp_path, *records)
    with pytest.warns(CmplxmuWarning, match=remark):
        assert catalogue["Litz A"].strands == 100


def test_names_that_cannot_be_used(tmp_path):
    catalogue = load(tmp_path, STRAND, LITZ, {"name": "Tape", "type": "foil"})
    assert catalogue.faults == ()
    with pytest.raises(InputError, match="is a foil wire"):
        catalogue["Tape"]
    with pytest.raises(InputError, match="nearest in the catalogue: 'Litz A'"):
        catalogue["Lits A"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("name,size", "no MAS record"), ("[" * 100_000, "no MAS record"), ("{}\n" * 50_001, "more than 50,000")],
    ids=["csv", "nested", "long"],
)
def test_files_that_are_no_catalogue(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


@pytest.mark.skipif(not OUTSIDE.is_dir(), reason="the samples of MAS are not here")
def test_real_records():
    catalogue = WireCatalogue.load(OUTSIDE / "mas_litz_sample.ndjson", OUTSIDE / "mas_round_sample.ndjson")
    faulty = [fault.split("'")[1] for fault in catalogue.faults]
    assert faulty[:2] == ["Litz 12x0.02 - Grade 2 - Unserved", "Litz 120x0.18 - Grade 1 - Single Served"]
    assert len(faulty) == 2
    for name, wire in catalogue.wires.items():
        if "Grade" in name:
            estimate = Wire.parse(name)
            assert (estimate.strands, estimate.serving) == (wire.strands, wire.serving)
            assert estimate.outer_diameter == pytest.approx(wire.outer_diameter, rel=0.07)


SHAPE = {
    "name": "Core",
    "family": "pq",
    "dimensions": {"A": 0.03, "B": 0.014, "C": 0.02, "D": 0.01, "E": 0.026, "F": 0.013},
}
KEYS = st.sampled_from(
    [
        *STRAND,
        *LITZ,
        *SHAPE,
        *"ABCDEFGHJL",
        "coating",
        "numberLayers",
        "nominal",
        "minimum",
        "material",
        "aliases",
    ]
)
VALUES = st.recursive(
    st.none()
    | st.floats()
    | st.floats(0, 0.05)
    | st.integers()
    | st.sampled_from([10**400, True, "", "litz", "rm", "p", "Fine"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.dictionaries(KEYS, VALUES, max_size=3))
def test_fuzz_spoils_no_other_record(tmp_path_factory, changes):
    folder = tmp_path_factory.getbasetemp()
    shape = SHAPE | {"dimensions": SHAPE["dimensions"] | changes} | changes
    catalogue = load(folder, STRAND | {"name": "Sound"}, STRAND | changes, LITZ | changes, shape)
    assert catalogue["Sound"].diameter == 1e-4
    for core in CoreCatalogue.load(folder / "wires.ndjson").shapes.values():
        with contextlib.suppress(InputError):
            assert core.window.width > 0


def test_a_rectangular_record_keeps_its_area_and_its_outer_size(tmp_path):
    sizes = {"conductingWidth": 4e-3, "conductingHeight": 1e-3, "outerWidth": 4.1e-3, "outerHeight": 1.1e-3}
    catalogue = load(tmp_path, {"name": "Bar", "type": "rectangular", **sizes, "edgeRadius": 0.5e-3})
    wire = catalogue["Bar"]
    assert wire.copper_area == pytest.approx(3e-6 + math.pi * 0.25e-6)
    assert (wire.width + 2 * wire.insulation, wire.height + 2 * wire.insulation) == pytest.approx(
        (4.1e-3, 1.1e-3)
    )
    assert not catalogue.wires


@pytest.mark.parametrize(("kind", "is_foil"), [("foil", True), ("planar", False)])
def test_a_foil_or_a_track_with_both_sizes_is_flat_wire(tmp_path, kind, is_foil):
    record = {"name": "Cut", "type": kind, "conductingWidth": 2e-4, "conductingHeight": 5e-3}
    assert load(tmp_path, record)["Cut"] == cm.FlatWire(2e-4, 5e-3, None, is_foil)


def test_built_in_flat_wires_go_by_their_names():
    pytest.importorskip("PyOpenMagnetics")
    wire = cm.Winding(wire="rectangular 10x2.50 - grade 1", turns=1).wire
    assert wire.copper_area == pytest.approx(24.45e-6)  # as its record has it
    with pytest.raises(InputError, match="give both of its sizes"):
        cm.Winding(wire="Foil 0.2", turns=1)
    with pytest.raises(InputError, match=r"the nearest are .*'Rectangular 10x2.50"):
        cm.Winding(wire="Rectangular 10x2.51 - Grade 1", turns=1)
