"""A MAS design's core and coil."""

import json
import math
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cmplxmu as cm
from cmplxmu._diagnostics import recording_warnings
from cmplxmu._formats.mas import built_in
from cmplxmu.problem._windings import hole_centres, ring_layers, turn_centres
from tests.cli.helpers import run
from tests.problem.designs import (
    BOBBIN,
    MM,
    RING,
    SQUARE_LEG,
    WIRE,
    area,
    changed,
    design,
    gaps,
    load,
    point,
    processed,
    turn,
    winding,
    write,
)

CORE = ("magnetic", "core", "functionalDescription")
FIRST = ("magnetic", "coil", "functionalDescription", 0)
FOIL = {"type": "foil", "conductingWidth": 0.2 * MM}
TRACK = {"type": "planar", "conductingHeight": 70e-6, "conductingWidth": 2 * MM}
PAIR = (winding("p", 4, 2), winding("s", 3, side="secondary"))
SECTIONS = [
    area(6.5, 0, 1, 20, "p", (0.5, 0.5), name="a", margin=[3 * MM, MM]),
    area(7.2, 0, 0.1, 18, type="shielding"),
    area(8, 0, 1, 9, "s", name="b"),
    area(9.5, 0, 1, 4, "p", (0.5, 0.5), name="c"),
]
KINDS = {
    "unplaced": design(*PAIR, points=[point(processed("rectangular"), processed("sinusoidal"))]),
    "sections": design(*PAIR, shape=SQUARE_LEG, sectionsDescription=SECTIONS),
    "turns": design(winding(turns=2), shape=SQUARE_LEG, turnsDescription=[turn(7, 1), turn(8.3, -2)]),
    "ring": design(*PAIR, shape=RING),
    "ring turns": design(winding(turns=2), shape=RING, turnsDescription=[turn(9, 0), turn(0, 9)]),
    "foil": design(winding(turns=3, parallels=2, wire=FOIL)),
    "board": design(winding(turns=5, parallels=2, wire=TRACK), bobbin="none"),
}


def places(problem, name="coil"):
    """In mm, with x from the surface of the leg."""
    own = [turn_centres(section, problem.core) for section in problem.windings if section.name == name]
    return (np.vstack(own) - [problem.core.centre_leg, 0]) / MM


def refusal(folder, document):
    with pytest.raises(cm.InputError) as caught:
        load(folder, document)
    (fault,) = caught.value.diagnostics
    assert f"design.json, {fault.place}: " in fault.text
    return fault


def test_a_design_solves_to_the_resistance_of_its_rings_and_the_inductance_of_its_gap(tmp_path):
    document = design(
        winding(parallels=2),
        gapping=gaps(("subtractive", 0.1), ("residual", 0), ("residual", 0)),
        points=[point(processed("sinusoidal", 0.2, 3), frequency=100, celsius=100)],
    )
    document = changed(document, (*CORE, "material", "permeability", "initial", "value"), 1e6)
    solved = run("solve", write(tmp_path, document), "--json").json
    ring = 5.8e7 / (1 + 0.00393 * 80) * (6.5 - math.sqrt(6.5**2 - 0.45**2)) * MM  # a torus's conductance
    resistance = 10 / (2 * ring)
    assert solved["frequency_hz"] == [100]
    assert solved["dc_resistance_ohm"] == pytest.approx([resistance], rel=1e-6)
    assert solved["waveform"]["total_w"] == pytest.approx(resistance * (9 + 0.005), rel=1e-3)
    unfringed = 4e-7 * math.pi * 100 * math.pi * (5 * MM) ** 2 / (0.1 * MM)
    assert unfringed < solved["inductance_h"][0][0][0] < 1.15 * unfringed
    assert [each["code"] for each in solved["diagnostics"]].count("mas-design") == 1


def test_a_design_that_leaves_nothing_open_has_no_warning(tmp_path):
    problem, said = load(tmp_path, KINDS["turns"])
    assert said == ""
    assert places(problem) == pytest.approx(np.array([[2, 1], [3.3, -2]]))


def test_a_bare_magnetic_gets_a_band_and_no_current(tmp_path):
    problem, said = load(tmp_path, design()["magnetic"])
    assert (problem.frequencies[0], problem.frequencies[-1], problem.currents) == (1e4, 1e6, (None,))
    assert "10 kHz to 1 MHz at 20 C" in said


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ([], [("centre", 0.005, 0), ("outer", 0.005, 0)]),
        ([("subtractive", 1)], [("centre", 1, 0), ("outer", 0.005, 0)]),
        ([("additive", 0.5)], [("centre", 0.5, 0), ("outer", 0.5, 0)]),
        ([("additive", 0.5)] * 3, [("centre", 0.5, 0), ("outer", 0.5, 0)]),
        ([(None, 0.5)] * 3, [("centre", 0.5, 0), ("outer", 0.5, 0)]),
        ([("residual", 0.01)] * 2, [("centre", 0.01, 0), ("outer", 0.01, 0)]),
        (
            [("subtractive", 1), ("residual", 0.01), ("residual", 0.03)],
            [("centre", 1, 0), ("outer", 0.015, 0)],
        ),
        ([("subtractive", 1), *[("additive", 0.2)] * 2], [("centre", 1, 0), ("outer", 0.2, 0)]),
        (
            [*[("subtractive", 1)] * 3, *[("residual", 0.01)] * 2],
            [("centre", 1, -6), ("centre", 1, 0), ("centre", 1, 6), ("outer", 0.01, 0)],
        ),
    ],
)
def test_gaps_with_no_coordinates(tmp_path, listed, expected):
    found = load(tmp_path, design(gapping=gaps(*listed)))[0].core.gaps
    assert [(gap.leg, round(gap.length / MM, 9), round(gap.y / MM, 9)) for gap in found] == expected


def test_gaps_keep_their_coordinates_and_unequal_outer_legs_are_refused(tmp_path):
    at = [(0, 3), (15, -1), (-15, -1)]
    gapping = [{"length": MM, "coordinates": [x * MM, y * MM, 0]} for x, y in at]
    found = load(tmp_path, design(gapping=gapping))[0].core.gaps
    assert found == (cm.Gap("centre", MM, 3 * MM), cm.Gap("outer", MM, -MM))
    fault = refusal(tmp_path, design(gapping=gapping[:2]))
    assert (fault.code, fault.place) == ("unsupported", "magnetic.core.functionalDescription.gapping[2]")


def test_stacks_and_older_spellings(tmp_path):
    document = changed(design(shape=SQUARE_LEG | {"family": "planar e"}), (*CORE, "numberStacks"), 2)
    core = load(tmp_path, changed(document, (*CORE, "type"), "two-piece set"))[0].core
    assert (core.shape.family, core.stacks) == ("planare", 2)
    assert core.centre_leg == pytest.approx(2 * (10 + 28) * MM / (2 * math.pi))


def test_unplaced_windings_are_stacked_in_even_spread_layers(tmp_path):
    problem, said = load(tmp_path, design(winding("p", 30), winding("s", 2, side="secondary")))
    assert places(problem, "p")[:, 0] == pytest.approx([1.5] * 15 + [2.5] * 15)
    assert places(problem, "s") == pytest.approx(np.array([[3.525, -5], [3.525, 5]]))
    assert said.count("assumed") == 1


def test_windings_that_are_wound_with_each_other_share_their_layer(tmp_path):
    problem, _ = load(tmp_path, design(winding("a", 5, woundWith=["b"]), winding("b", 5)))
    assert places(problem, "b") - places(problem, "a") == pytest.approx(np.array([[0, 2]] * 5))


def test_contiguous_windings_lie_side_by_side_from_the_top(tmp_path):
    bobbin = changed(
        BOBBIN, ("processedDescription", "windingWindows", 0, "sectionsOrientation"), "contiguous"
    )
    problem, _ = load(tmp_path, design(winding("a", 5), winding("b", 5), bobbin=bobbin))
    assert places(problem, "b")[:, 1].max() < 0 < places(problem, "a")[:, 1].min()


def test_more_parallels_than_a_layer_holds_become_branches(tmp_path):
    problem, _ = load(tmp_path, design(winding(turns=2, parallels=25)))
    assert [(each.turns, each.parallel) for each in problem.windings] == [(2, 13), (2, 12)]
    assert len({each.branch for each in problem.windings}) == 2


def test_a_foil_is_cut_to_the_bobbin_and_tracks_fill_a_board(tmp_path):
    (foil,) = load(tmp_path, KINDS["foil"])[0].windings
    assert (foil.wire.height, foil.in_hand) == (pytest.approx(19 * MM), "stacked")
    board = load(tmp_path, KINDS["board"])[0]
    assert [each.turns for each in board.windings] == [3, 2, 3, 2]
    assert np.unique(places(board)[:, 1].round(9)) == pytest.approx(0.17 * (np.arange(4) - 1.5))


def test_sections_give_interleaving_margins_and_shields(tmp_path):
    problem, _ = load(tmp_path, KINDS["sections"])
    inner = [[1.5, y] for y in (-8.5, -7.5, 5.5, 6.5)]
    outer = [[4.5, y] for y in (-1.5, -0.5, 0.5, 1.5)]
    assert places(problem, "p") == pytest.approx(np.array(inner + outer))
    assert places(problem, "s") == pytest.approx(np.array([[3, -4], [3, 0], [3, 4]]))
    assert [(each.x, each.height) for each in problem.shields] == [pytest.approx((2.15 * MM, 18 * MM))]


@pytest.mark.parametrize(
    ("alignment", "heights"),
    [
        ("innerOrTop", [3.5, 4.5]),
        ("outer or bottom", [-4.5, -3.5]),
        (None, [-0.5, 0.5]),
        ("spread", [-4.5, 4.5]),
    ],
)
def test_a_layer_aligns_its_turns(tmp_path, alignment, heights):
    layers = [area(7, 0, 1, 10, turnsAlignment=alignment)]
    assert places(load(tmp_path, design(winding(turns=2), layersDescription=layers))[0])[
        :, 1
    ] == pytest.approx(heights)


def test_parallels_in_sections_of_their_own_are_branches(tmp_path):
    turns = [
        turn(7 + 2 * number, y, parallel=number, section=str(number)) for number in (0, 1) for y in (0, 2)
    ]
    problem, _ = load(tmp_path, design(winding(turns=2, parallels=2), turnsDescription=turns))
    assert [(each.branch, each.turns) for each in problem.windings] == [("parallel 0", 2), ("parallel 1", 2)]


def test_a_turn_that_runs_against_the_first_is_reversed(tmp_path):
    turns = [turn(7, 0), turn(7, 2), turn(7, 4, orientation="counterClockwise")]
    problem, _ = load(tmp_path, design(winding(turns=3), turnsDescription=turns))
    assert [(each.turns, each.reverse) for each in problem.windings] == [(2, False), (1, True)]


def test_rounded_coordinates_do_not_make_turns_overlap(tmp_path):
    assert load(tmp_path, design(winding(turns=2), turnsDescription=[turn(7, 0), turn(7, 0.999)]))[1] == ""
    fault = refusal(tmp_path, design(winding(turns=2), turnsDescription=[turn(7, 0), turn(7, 0.9)]))
    assert fault.code == "overlap"


@pytest.mark.parametrize("seed", range(4))
def test_turns_on_a_toroid_keep_their_places(tmp_path, seed):
    rng = np.random.default_rng(seed)
    angles = np.radians(
        [*(rng.uniform(0, 360) - 20 * np.arange(12)), *(60 * np.arange(4) + rng.uniform(0, 30, 4))]
    )
    points = np.repeat([9.5, 8.0], [12, 4]) * np.exp(1j * angles)
    turns = [turn(each.real, each.imag, parallel=index % 2) for index, each in enumerate(points)]
    problem, _ = load(tmp_path, design(winding(turns=8, parallels=2), shape=RING, turnsDescription=turns))
    wound = ring_layers(problem.windings, problem.core.shape)
    found = np.vstack([hole_centres(layers, 10 * MM) for layers in wound]) @ [1, 1j] / MM
    assert abs(points[:, None] - found).min(axis=1).max() < 1e-5


def test_windings_on_a_toroid_share_the_ring_by_their_copper(tmp_path):
    problem, _ = load(tmp_path, design(winding("a", 30), winding("b", 10), shape=RING))
    assert [(each.angle, each.span) for each in problem.windings] == [(135, 270), (315, 90)]


def test_the_wire_sets_the_metal(tmp_path):
    problem, said = load(tmp_path, design(winding(wire=WIRE | {"material": "aluminium"})))
    assert problem.conductor == cm.Conductor.named("aluminium")
    assert "alumin" not in said
    brass = {"name": "brass", "resistivity": {"referenceValue": 6e-8, "referenceTemperature": 20}}
    problem, _ = load(tmp_path, design(winding(wire=WIRE | {"material": brass})))
    assert problem.conductor.conductivity == pytest.approx(1 / 6e-8)


@pytest.mark.parametrize(
    ("document", "code", "place"),
    [
        (design(shape=RING, gapping=gaps(("subtractive", 1))), "unsupported", "gapping[1]"),
        (design(gapping=gaps(("subtractive", 500))), "does-not-fit", "gapping[1]"),
        (design(shape=RING | {"family": "drum"}), "bad-input", "shape"),
        (changed(design(), (*CORE, "type"), "pieceAndPlate"), "unsupported", "type"),
        (design(bobbin=[BOBBIN, BOBBIN]), "unsupported", "bobbin"),
        (design(winding(turns=500)), "does-not-fit", "coil"),
        (design(winding(turns=2.5)), "bad-value", "numberTurns"),
        (design(winding(turns=20_000, parallels=2)), "out-of-range", "functionalDescription"),
        (design(winding(), winding()), "conflict", "[2].name"),
        (design({"numberTurns": 2, "numberParallel": 2, "wire": WIRE}), "unknown-key", "[1]"),
        (design(winding("a"), winding("b", wire=WIRE | {"material": "silver"})), "unsupported", "[2].wire"),
        (design(winding(turns=2), turnsDescription=[turn(7, 0)]), "conflict", "turnsDescription"),
        (design(winding(turns=1), turnsDescription=[turn(7, 0, angle=180)]), "unsupported", "[1].angle"),
        (design(sectionsDescription=[area(7, 0, 1, 5)]), "does-not-fit", "sectionsDescription[1]"),
    ],
)
def test_what_cannot_be_solved_is_refused_by_its_place(tmp_path, document, code, place):
    fault = refusal(tmp_path, document)
    assert (fault.code, fault.place[-len(place) :]) == (code, place)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"core": 1,\n}', "line 2"),
        ('{"core": 1, "core": 2}', "'core' twice"),
        ("[" * 100_000, "too deeply"),
        ('{"name": "a wire"}', "no MAS design"),
    ],
    ids=range(4),
)
def test_a_file_that_is_no_design(tmp_path, text, cause):
    (tmp_path / "a.json").write_text(text)
    assert cause in run("solve", tmp_path / "a.json").refusal


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding(tmp_path, encoding):
    document = design(winding("Prim\xe4r", 1), turnsDescription=[turn(7, 0, "Prim\xe4r")])
    (tmp_path / "A.JSON").write_text(json.dumps(document, ensure_ascii=False), encoding=encoding)
    assert cm.Problem.load(tmp_path / "A.JSON").winding_names == ("Prim\xe4r",)


def test_without_the_package_names_come_from_files_beside_the_design(tmp_path, monkeypatch):
    for cached in (built_in._shapes, built_in._bobbins, built_in.built_in_names, built_in._by_key):
        cached.cache_clear()
    monkeypatch.setitem(sys.modules, "PyOpenMagnetics", None)
    document = design(winding(wire="Round 0.80 - Grade 1"), shape="E 34", bobbin="basic")
    fault = refusal(tmp_path, document)
    assert fault.code == "missing-program"
    assert "core_shapes.ndjson beside the design" in fault.text
    (tmp_path / "core_shapes.ndjson").write_text(json.dumps(SQUARE_LEG | {"name": "E 34"}))
    problem, said = load(tmp_path, document)
    assert problem.windings[0].wire.diameter == 0.8 * MM
    assert "a wall of 1.6 mm" in said


def test_a_basic_bobbin_and_its_layers_are_those_of_openmagnetics(tmp_path):
    peer = pytest.importorskip("PyOpenMagnetics")
    wire = "Round 0.63 - Grade 1"
    windings = (winding("p", 45, wire=wire), winding("s", 7, 3, "secondary", wire))
    document = changed(design(*windings, shape="E 42/21/15", bobbin="Basic"), (*CORE, "material"), "77")
    document = changed(document, (*CORE, "type"), "twoPieceSet")
    wound = peer.magnetic_autocomplete(document["magnetic"], {})
    by_turns = load(tmp_path, wound)[0]
    by_layers = load(tmp_path, changed(wound, ("coil", "turnsDescription"), None))[0]
    unplaced = load(tmp_path, document)[0]
    for name in "ps":
        assert places(by_layers, name) == pytest.approx(places(by_turns, name), abs=1e-3)
        assert places(unplaced, name)[:, 0] == pytest.approx(places(by_turns, name)[:, 0], abs=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_a_converted_design_loads_back_equal(tmp_path, kind):
    problem, _ = load(tmp_path, KINDS[kind])
    assert run("convert", tmp_path / "design.json").status == 0
    assert cm.Problem.load(tmp_path / "design.toml") == problem


def test_convert_replaces_nothing_unasked(tmp_path):
    path = write(tmp_path, design())
    (tmp_path / "design.toml").write_text("mine")
    assert "--force" in run("convert", path).refusal
    assert ".toml" in run("convert", path, "-o", path, "--force").refusal
    assert (tmp_path / "design.toml").read_text() == "mine"
    assert run("convert", path, "--force").status == 0
    assert "no MAS design" in run("convert", tmp_path / "design.toml").refusal


def test_the_examples_of_mas_load_with_their_turns_and_convert(outside, tmp_path):
    for path in sorted((outside / "mas_designs").glob("*.json")):
        with recording_warnings():
            problem = cm.Problem.load(path)
            problem.save(tmp_path / "saved.toml")
        for each in json.loads(path.read_text(encoding="utf-8"))["magnetic"]["coil"]["functionalDescription"]:
            wires = sum(s.turns * s.parallel for s in problem.windings if s.name == each["name"])
            assert wires == each["numberTurns"] * each["numberParallels"]


def every_path(value, path=()):
    members = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    return [path] * bool(path) + [each for key, item in members for each in every_path(item, (*path, key))]


ODD = [None, True, 0, -1, 1, 3, 1e-12, 1e-3, 0.5, 1e300, 10**400, math.nan, math.inf, "", "x", "1", "\ud800"]
ODD += [[], {}, [0, 0], [[]], [None], {"name": 1}, {"nominal": 0}, "foil", "polar", "contiguous"]


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.sampled_from(list(KINDS)), st.data())
def test_fuzz_gives_a_problem_or_our_error(tmp_path_factory, kind, data):
    document = KINDS[kind]
    for _ in range(data.draw(st.integers(1, 2))):
        document = changed(
            document, data.draw(st.sampled_from(every_path(document))), data.draw(st.sampled_from(ODD))
        )
    try:
        outcome = load(tmp_path_factory.getbasetemp(), document)[0].windings
    except cm.InputError as error:
        outcome = all("design.json" in fault.text for fault in error.diagnostics)
    assert outcome


def test_a_turn_with_square_corners_has_the_resistance_of_its_length(tmp_path):
    length = 2 * (13 + 17) * MM
    document = design(winding(turns=1), shape=SQUARE_LEG, turnsDescription=[turn(6.5, 0, length=length)])
    (section,) = load(tmp_path, document)[0].windings
    assert section.length_factor * (2 * (10 + 14) + 2 * math.pi * 1.5) * MM == pytest.approx(length, rel=1e-4)
