"""Each thing that a .fem file can say, against a closed form or the same thing drawn in another way."""

import json
import re

import numpy as np
import pytest

import cmplxmu as cm
from cmplxmu.window._internal import Options, solve_unchecked, to_impedance
from fem import femm_wires
from fem.designs import random_design
from fem.femm_sketch import Sketch, random_sketch
from tests.cli.helpers import CASES
from tests.femm.helpers import (
    COPPER,
    MU0,
    STEEL_CURVE,
    assert_close,
    choke,
    coax,
    coax_impedance,
    cored_coax,
    impedance,
    kelvin_ring,
    load,
    ring,
    sector,
    wire_impedance,
)


def test_a_solid_wire_from_dc_to_two_thousand_skin_depths(tmp_path):
    frequencies = np.geomspace(10, 4e9, 12)
    assert_close(impedance(coax(), tmp_path, frequencies=frequencies), coax_impedance(frequencies), 2e-3)


def test_a_model_at_0_hz_has_its_dc_resistance_and_inductance(tmp_path):
    result = cm.solve(load(coax(0), tmp_path))
    assert result.resistance[0, 0, 0] == pytest.approx(1e6 / (COPPER * np.pi), rel=1e-4)
    assert result.inductance[0, 0, 0] == pytest.approx(2e-7 * (np.log(5) + 0.25), rel=1e-3)


@pytest.mark.parametrize(
    ("unit", "metres"),
    [("inches", 0.0254), ("centimeters", 0.01), ("meters", 1), ("mils", 2.54e-5), ("microns", 1e-6)],
)
def test_lengths_and_the_depth_are_in_the_models_unit(tmp_path, unit, metres):
    wanted = (wire_impedance(1e3, metres) + 1e3j * MU0 * np.log(5)) * 1000 * metres
    assert_close(impedance(coax(1e3, unit=unit), tmp_path), wanted, 2e-3)


def test_a_long_solenoid_of_plain_turns_is_full_of_metal(tmp_path):
    sketch = Sketch(1, "axisymmetric").box(0, 2 + 10j, "Air").box(2, 6 + 10j, "Copper", "coil", 50)
    a, t = 2e-3, 4e-3
    henries = MU0 * np.pi * 50**2 / 0.01 * (a**2 + 2 * a * t / 3 + t**2 / 6)
    ohms = 50**2 * 2 * np.pi * (a + t / 2) / (COPPER * t * 0.01)
    assert_close(impedance(sketch, tmp_path), ohms + 2j * np.pi * henries, 1e-3)


def test_negative_turns_close_a_circuit_that_has_no_boundary(tmp_path):
    sketch = (
        Sketch(1)
        .box(0, 1 + 10j, "Copper", "go", 7)
        .box(1, 4 + 10j, "Air")
        .box(4, 5 + 10j, "Copper", "go", -7)
    )
    wanted = 49 * (2 / (COPPER * 1e-5) + 2j * np.pi * MU0 * (3 + 2 / 3) / 10)
    assert_close(impedance(sketch, tmp_path), wanted, 1e-6)


def test_the_blocks_of_a_parallel_circuit_share_one_voltage(tmp_path):
    sketch = coax().circuit("wire", series=False).disc(0, 0.8).label(0.9, "Copper", "wire")
    result = cm.solve(load(sketch, tmp_path, frequencies=[1, 1e5]))
    assert_close(result.impedance[:, 0, 0], coax_impedance([1, 1e5]), 2e-3)
    assert result.losses({"wire": 1}).by_turn[0] / result.dc_resistance == pytest.approx(
        [0.64, 0.36], rel=1e-3
    )


def test_a_plane_of_symmetry_needs_no_boundary(tmp_path):
    sketch = Sketch(1e5).arc(1, -1).arc(5, -5, boundary="zero").line(-5, -1, 1, 5)
    assert_close(
        impedance(sketch.label(0.5j, "Copper", "half").label(3j), tmp_path), 2 * coax_impedance(1e5), 2e-3
    )


def test_metal_in_no_circuit_is_a_shorted_turn_and_with_0_turns_an_open_one(tmp_path):
    def tube(*filling):
        return cm.solve(
            load(coax(1e3).disc(0, 3).disc(0, 3.5).label(2).label(3.2, "Copper", *filling), tmp_path)
        )

    as_winding = tube("tube")
    shorted = tube()
    assert_close(shorted.impedance[:, 0, 0], as_winding.short_circuit("wire", "tube"), 1e-4)
    assert_close(tube("wire", 0).impedance[:, 0, 0], as_winding.impedance[:, 0, 0], 1e-4)
    wanted = as_winding.losses({"wire": 1, "tube": "short"})
    losses = shorted.losses({"wire": 1})
    assert losses.by_shield[0] == pytest.approx(wanted.by_winding[0, 1:], rel=1e-3)
    assert losses.path_currents == pytest.approx(wanted.path_currents, rel=1e-3)


def test_a_wall_with_a_small_skin_depth_is_like_thick_metal_that_carries_the_return(tmp_path):
    wall = Sketch(1e7).boundary("wall", 1, Mu_ssd=4, Sigma_ssd=10).disc(0, 1, "Copper", "wire")
    wall.disc(0, 5, boundary="wall").label(4.5)
    metal = coax(1e7, None).material("Wall", 4, Sigma=10).disc(0, 6).label(5.5, "Wall")
    wanted = coax_impedance(1e7) + np.sqrt(2j * np.pi * 1e7 * MU0 * 4 / 1e7) / (2 * np.pi * 5e-3)
    assert_close(impedance(wall, tmp_path), wanted, 2e-3)
    assert_close(impedance(metal, tmp_path), wanted, 3e-3)


def _laminated(mu, frequency):
    half = np.sqrt(2j * np.pi * frequency * MU0 * 2e6 * mu) * 0.35e-3 / 2
    return 0.9 * mu * np.tanh(half) / half + 0.1


@pytest.mark.parametrize(
    ("keys", "mu"),
    [
        ({"Phi_hx": 10, "Phi_hy": 10}, 1000 * np.exp(-1j * np.radians(10))),
        ({"Phi_h": 10}, 1000),
        ({"Sigma": 2, "d_lam": 0.35, "LamFill": 0.9}, _laminated(1000, 1e4)),
        ({"d_lam": 0.35, "LamFill": 0.5}, 500.5),
    ],
)
def test_a_lossy_or_laminated_core(tmp_path, keys, mu):
    result = cm.solve(load(cored_coax(1e4, 1000, **keys), tmp_path))
    of_core = 1e4j * MU0 * (mu - 1) * np.log(3.1 / 3)
    assert_close(result.impedance[0, 0, 0], coax_impedance(1e4) + of_core, 2e-3)
    assert result.losses({"wire": 1}).core[0] == pytest.approx(np.real(of_core), rel=2e-3)
    assert (result.resistance - result.winding_resistance).item() == pytest.approx(np.real(of_core), rel=2e-3)


@pytest.mark.parametrize(("lamination", "mu_y"), [(0, 30), (1, 1 / (0.5 / 10 + 0.5)), (2, 15.5)])
def test_each_axis_has_its_own_permeability(tmp_path, lamination, mu_y):
    sketch = Sketch(0).material(
        "Core", Mu_x=10, Mu_y=30, LamType=lamination, LamFill=0.5 if lamination else 1
    )
    sketch.box(0, 1 + 10j, "Air", "go").box(1, 4 + 10j, "Core").box(4, 5 + 10j, "Air", "go", -1)
    assert cm.solve(load(sketch, tmp_path)).inductance.item() == pytest.approx(MU0 * (3 * mu_y + 2 / 3) / 10)


def test_a_curve_is_taken_at_its_initial_slope_with_the_peak_flux_density(tmp_path):
    mu = 0.1 / (40 * MU0)
    tesla = mu * MU0 * 3 / (2 * np.pi * 3.05e-3)
    with pytest.warns(cm.CmplxmuWarning, match=f"'Core'.*mu_r = {mu:.0f}.* {str(tesla)[:4]}") as caught:
        found = impedance(cored_coax(50, 7, STEEL_CURVE).circuit("wire", 3), tmp_path)
    assert [each.message.code for each in caught] == ["initial-permeability"]
    assert_close(found, coax_impedance(50) + 50j * MU0 * (mu - 1) * np.log(3.1 / 3), 2e-3)


@pytest.mark.parametrize(
    "sketch",
    [
        kelvin_ring(radius=8),
        kelvin_ring(radius=15),
        ring().boundary("open", 2, c0=1 / (MU0 * 0.04)).half_disc(40, "open"),
    ],
)
def test_a_ring_in_open_space(tmp_path, sketch):
    henries = MU0 * 0.01 * (np.log(8 * 10 / 0.2) - 1.75)
    assert cm.solve(load(sketch, tmp_path)).inductance.item() == pytest.approx(henries, rel=2e-3)


def test_two_wires_in_open_space_by_two_joined_discs(tmp_path):
    sketch = Sketch(1).disc(-2, 1, "Copper", "pair").disc(2, 1, "Copper", "pair", -1).label(3j)
    sketch.boundary("top", 4).boundary("bottom", 4).point(20, "far").label(21)
    for centre, radius in ((0, 4), (20, 2)):
        sketch.arc(centre + radius, centre - radius, boundary="top")
        sketch.arc(centre - radius, centre + radius, boundary="bottom")
    assert cm.solve(load(sketch, tmp_path)).inductance.item() == pytest.approx(
        4e-7 * (np.log(4) + 0.25), rel=1e-3
    )


@pytest.mark.parametrize(("kind", "sign"), [(4, 1), (5, -1)])
def test_a_periodic_sector_is_a_share_of_the_whole(tmp_path, kind, sign):
    whole = Sketch(5e4).disc(0, 6, "Air", boundary="zero")
    for k in range(4):
        whole.disc((3 + 1.5j) * 1j**k, 1, "Copper", "wire", sign**k)
    assert_close(4 * impedance(sector(5e4, kind), tmp_path), impedance(whole, tmp_path), 2e-3)


def test_a_hole_is_not_meshed_and_a_default_label_fills_the_rest(tmp_path):
    sketch = Sketch(1).disc(0, 0.5).hole(0).disc(0, 1).label(0.7, "Copper", "tube").disc(0, 2).disc(0, 3)
    sketch.disc(0, 5, boundary="zero").label(4, flags=2)
    within = (np.log(2) / 9 + (1 - 3 * 0.25) / (4 * 0.75)) * 2e-7
    wanted = 1e6 / (COPPER * np.pi * 0.75) + 2j * np.pi * (within + 2e-7 * np.log(5))
    assert_close(impedance(sketch, tmp_path), wanted, 1e-3)


@pytest.mark.parametrize(("radius", "tolerance"), [(1.0, 2e-3), (1.5, 1e-3)])
def test_one_turn_of_magnet_wire_is_a_solid_wire(tmp_path, radius, tolerance):
    sketch = Sketch(1e5).wire("Wire", 2).disc(0, radius, "Wire", "wire").disc(0, 5, boundary="zero").label(4)
    assert_close(impedance(sketch, tmp_path), coax_impedance(1e5), tolerance)


def test_bare_strands_act_as_one_wire_and_litz_does_not(tmp_path):
    solid = impedance(choke(diameter=0.4), tmp_path)
    assert_close(impedance(choke(diameter=0.1, strands=16, kind=4), tmp_path), solid, 1e-6)
    litz = cm.solve(load(choke(diameter=0.1, strands=16, kind=5), tmp_path))
    assert litz.dc_resistance[0] == pytest.approx(40 * 2 * np.pi * 5.2e-3 / (COPPER * np.pi * 0.2e-3**2))
    # Thin strands in a given field lose as their number times the fourth power of their diameter.
    thin, thick = (
        cm.solve(load(choke(1e3, **wire), tmp_path)).losses({"coil": 1}).proximity.sum()
        for wire in ({"diameter": 0.1, "strands": 16, "kind": 5}, {"diameter": 0.4})
    )
    assert thick / thin == pytest.approx(16, rel=1 / 4**2)  # Four layers count for a little less.


def test_square_wire_is_like_its_turns_drawn_one_by_one(tmp_path):
    block = Sketch(5e4).wire("Square", 0.8, kind=6).box(0, 3 + 4j, "Square", "coil", 12)
    drawn = Sketch(5e4).box(0, 3 + 4j).label(0.05 + 0.05j)
    for corner in (complex(x, y) for x in range(3) for y in range(4)):
        drawn.box(corner + 0.1 + 0.1j, corner + 0.9 + 0.9j, "Copper", "coil")
    found = [impedance(each.line(3, 3 + 4j, boundary="zero"), tmp_path) for each in (block, drawn)]
    assert_close(*found, 0.02)


@pytest.mark.parametrize(("case", "tolerance"), [("solid_inductor", 0.025), ("litz_inductor", 0.02)])
def test_a_block_of_wire_against_every_strand_meshed(tmp_path, case, tolerance):
    known = json.loads((CASES / f"{case}.expected.json").read_text())
    truth = to_impedance(
        *(np.array(known[key]) for key in ("frequency_hz", "resistance_ohm", "inductance_h"))
    )
    ours, femms = abs(femm_wires.errors(cm.Problem.load(CASES / f"{case}.toml"), truth, tmp_path)).max(axis=1)
    assert ours < tolerance < femms


@pytest.mark.parametrize(
    ("seed", "cause"), [(28, "beside a gap.*too high"), (49, "than their bundles.*too low")]
)
def test_a_block_that_is_too_coarse_is_warned_of(tmp_path, seed, cause):
    problem = random_design(seed)
    truth = cm.solve(problem).winding_resistance[:, 0, 0]
    with pytest.warns(cm.CmplxmuWarning, match=cause) as caught:
        found = cm.solve(femm_wires.as_femm_model(problem, tmp_path)).winding_resistance[:, 0, 0]
    stated = float(re.search(r"(\d+)% too", str(caught[0].message))[1]) / 100
    assert abs(found / truth - 1).max() == pytest.approx(stated, rel=0.3)


def test_wires_that_touch_each_other_and_a_wall(tmp_path):
    sketch = Sketch(1e5).box(-2 - 1j, 2 + 3j, boundary="zero").label(2j)
    apart = Sketch(1e5).box(-2.0002 - 1.0001j, 2.0002 + 3j, boundary="zero").label(2j)
    for centre in (-1, 1):
        sketch.disc(centre, 1, "Copper", "pair")
        apart.disc(centre * 1.0001, 1, "Copper", "pair")
    sketch.tables["NumBlockLabels"][0][-1] = 2  # the default label, for the corners
    assert_close(impedance(sketch, tmp_path), impedance(apart, tmp_path), 3e-3)


@pytest.mark.parametrize("seed", [0, 2, 4])
def test_a_random_model_is_passive_keeps_its_energy_and_needs_no_finer_mesh(tmp_path, seed):
    problem = load(random_sketch(seed), tmp_path)
    result = solve_unchecked(problem, Options())
    finer = solve_unchecked(problem, Options(refinement=1.5))
    assert_close(result.impedance[0].diagonal(), finer.impedance[0].diagonal(), 3e-3)
    assert min(np.linalg.eigvalsh(each[0]).min() for each in (result.resistance, result.inductance)) > 0
    currents = np.exp(1j * np.arange(len(result.windings)))
    watts = (currents.conj() @ result.resistance[0] @ currents).real
    assert result.losses(currents).total[0] == pytest.approx(watts, rel=1e-6)


def test_the_field_to_draw_holds_the_current_and_the_loss(tmp_path):
    result = cm.solve(load(coax(1e5), tmp_path))
    field = result.field(0, {"wire": 1}, amplitude="peak")
    corners = field.points[field.triangles] @ (1, 1j)
    areas = abs(((corners[:, 1] - corners[:, 0]).conj() * (corners[:, 2] - corners[:, 0])).imag) / 2
    assert field.current_density @ areas == pytest.approx(1, abs=0.01)
    assert field.loss_density @ areas == pytest.approx(result.resistance.item() / 2, rel=0.02)
