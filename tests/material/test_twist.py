"""Litz wire as it is twisted."""

import math
from dataclasses import replace

import numpy as np
import pytest

import cmplxmu as cm
from cmplxmu.export import write
from cmplxmu.material._bunch import Member, bunch_inductance
from cmplxmu.material._bundle import cluster_response
from cmplxmu.material._cylinder import internal_inductance, wire_reflections
from cmplxmu.material._internal import lone_resistance, strand_sites
from fem.strand_by_strand import resistance_ratios, site_impedances
from tests.cli.helpers import run
from tests.material.helpers import MU0, hertz


def bunched(text, outer_diameter, **more):
    return replace(cm.Wire.parse(text, outer_diameter), twist="bunched", **more)


def ratios(wire, frequencies):
    material = cm.Material(wire)
    return lone_resistance(material, np.array(frequencies)) / material.dc_resistance


def coil(wire, frequencies=(0, 5e5), radius=0.03, **more):
    winding = cm.Winding(**{"name": "coil", "wire": wire, "turns": 1, "clearance": radius} | more)
    return cm.Problem(symmetry="axisymmetric", frequencies=frequencies, windings=winding)


@pytest.mark.parametrize(("text", "outer"), [("61x0.1", 1.05e-3), ("23x0.16", 1e-3), ("6x0.2", 0.7e-3)])
def test_one_step_matches_a_solve_of_every_strand(text, outer):
    frequencies = [2e4, 1e5, 5e5, 2e6, 1e7]
    wire = bunched(text, outer)
    assert ratios(wire, frequencies) == pytest.approx(resistance_ratios(wire, frequencies), rel=1e-3)


def test_one_step_matches_its_strands_as_wires_in_hand_on_a_mesh():
    wire = bunched("61x0.1", 1.05e-3)
    sites = strand_sites(61) * 0.525e-3 + 2
    strands = {"parallel": 61, "clearance": None, "centres": np.column_stack([sites.real, sites.imag])}
    with pytest.warns(cm.CmplxmuWarning, match="circulates"):
        meshed = cm.solve(coil(cm.Wire(1e-4, 1, 1e-4), (5e5, 2e6), **strands))
    assert ratios(wire, [5e5, 2e6]) == pytest.approx(meshed.resistance_ratio[:, 0], rel=1e-3)


def test_two_steps_of_round_bundles_match_their_slices_joined():
    """Seven bundles of seven strands, which take 0.8 of the wire and 0.6 of a bundle."""
    frequency, radius, wire_radius = 2e6, 5e-5, 5e-5 * 7 / math.sqrt(0.48)
    centres, within = wire_radius * strand_sites(7), wire_radius * math.sqrt(0.8 / 7) * strand_sites(7)
    turned = [(centres[:, None] + within * np.exp(2j * np.pi * k / 36)).ravel() for k in range(36)]
    mean = np.mean([site_impedances(sites, radius, frequency) for sites in turned], axis=0)
    joined = (1 / np.linalg.solve(mean, np.ones(49)).sum()).real

    x = cm.Material("0.1 mm").d_over_delta([frequency])
    strand = Member(0.5j * np.pi * x**2, internal_inductance(x), wire_reflections(x, 3))
    cluster = cluster_response(7, 0.6, x)
    reflections = np.column_stack([cluster.dipole, cluster.quadrupole, cluster.quadrupole])
    bundle = Member(7 * strand.conductance, bunch_inductance(7, 0.6, strand), reflections)
    impedance = (
        2j * np.pi * frequency * MU0 * (bunch_inductance(7, 0.8, bundle) + 1 / (7 * bundle.conductance))
    )
    assert impedance.real[0] == pytest.approx(joined, rel=0.005)


def test_steps_of_five_or_fewer_share_equally():
    wire = bunched("5x4x3x0.1", 1.1e-3)
    assert ratios(wire, [1e6]) == ratios(replace(wire, twist="ideal"), [1e6])


def test_a_very_large_bunch_is_a_solid_wire_of_its_mean_conductivity():
    wire = bunched("20000x0.02", 4e-3)
    solid = cm.Material(cm.Wire(4e-3, 1, 4e-3), conductor=cm.Conductor(5.8e7 * wire.fill))
    frequencies = np.array([1e3, 1e4, 1e5])
    wanted = lone_resistance(solid, frequencies) / solid.dc_resistance
    assert ratios(wire, frequencies) == pytest.approx(wanted, rel=0.003)


@pytest.mark.parametrize("seed", range(12))
def test_in_any_construction_r_rises_and_l_falls(seed):
    random = np.random.default_rng(seed)
    steps = tuple(int(count) for count in random.integers(2, 20, random.integers(1, 4)))
    strands = math.prod(steps)
    outer = 1e-3 * max(math.sqrt(strands / random.uniform(0.3, 0.75)), 2)
    wire = cm.Wire(1e-3, strands, outer, construction=steps, twist="bunched")
    material = cm.Material(wire, outer)
    frequencies = hertz(material, np.geomspace(0.01, 50, 40))
    assert (np.diff(ratios(wire, [0, *frequencies])) > 0).all()
    assert (np.diff(material.inductance(frequencies)) < 1e-13).all()


def test_the_length_factor_is_that_of_the_helices():
    wire = bunched("7x19x0.1", 1.7e-3, lay=["20 mm S", "12 mm"])
    assert wire.lay == (-0.02, 0.012)
    along = np.linspace(0, 0.06, 3001)[:, None, None]
    outer = 0.85e-3 * strand_sites(7)[:, None] * np.exp(-2j * np.pi * along / 0.02)
    inner = 0.85e-3 / math.sqrt(7) * strand_sites(19) * np.exp(2j * np.pi * along * (1 / 0.012 - 1 / 0.02))
    length = np.hypot(abs(np.diff(outer + inner, axis=0)), 0.06 / 3000).sum(axis=0).mean() / 0.06
    straight = replace(wire, lay=())
    factor = cm.Material(wire).dc_resistance / cm.Material(straight).dc_resistance
    assert factor - 1 == pytest.approx(length - 1, rel=0.05)
    laid, given = (cm.solve(each) for each in (coil(wire), coil(straight, length_factor=factor)))
    assert laid.resistance == pytest.approx(given.resistance)


@pytest.mark.parametrize(
    ("lay", "message"),
    [
        ("20 mm", "2 steps and has 1 lay"),
        (["20 mm Q", "9 mm"], "20 mm Q"),
        (["S 20 mm Z", "9 mm"], "direction S or Z"),
        (["-20 mm", "9 mm"], "lay"),
        ([0, 1], "lay"),
        ([True, None], "a lay is a length"),
        ("1 mm, 1 mm", "too short"),
    ],
)
def test_a_bad_lay_is_refused(lay, message):
    with pytest.raises(cm.InputError, match=message):
        bunched("7x19x0.1", 1.7e-3, lay=lay)


def test_lays_that_undo_each_other_are_warned_of():
    with pytest.warns(cm.CmplxmuWarning, match="undo each other"):
        cm.solve(coil(bunched("7x19x0.1", 1.7e-3, lay="20 mm S, 20 mm Z")))


@pytest.mark.parametrize("level", ["turns", "block", "strands"])
def test_every_level_gains_the_loss_of_the_straight_wire(level):
    wire = bunched("61x0.1", 1.05e-3)
    with cm.ignoring_warnings("coarse-block", "strand-layout"):
        uneven, even = (
            cm.solve(coil(each, turns=12, layers=3, pitch=1.2e-3), level).resistance_ratio[1, 0]
            for each in (wire, replace(wire, twist="ideal"))
        )
    gain = ratios(wire, [5e5]) - ratios(replace(wire, twist="ideal"), [5e5])
    assert uneven - even == pytest.approx(gain[0], rel=0.005)


def test_a_file_keeps_the_twist_and_the_output_gives_the_other_where_it_matters(tmp_path):
    problem = coil(bunched("61x0.1", 1.05e-3, lay="30 mm S"), turns=4)
    problem.save(tmp_path / "a.toml")
    assert cm.Problem.load(tmp_path / "a.toml") == problem
    other = run("solve", tmp_path / "a.toml", "--json").json["other_twist"]
    assert other["twist"] == "ideal"
    assert other["resistance_ohm"] == pytest.approx(cm.solve(problem.replace(twist="ideal")).resistance)
    assert "R if the twist were ideal" in run("solve", tmp_path / "a.toml").out
    assert run("solve", tmp_path / "a.toml", "--freq", "10k", "--json").json["other_twist"] is None
    words = ("material", "61x0.1", "--outer-diameter", "1.05mm", "--freq", "500k", "--json")
    assert run(*words).json["other_twist"]["lone_resistance_ohm_per_m"] == pytest.approx(
        run(*words, "--twist", "bunched").json["lone_resistance_ohm_per_m"]
    )


def test_the_other_twist_lets_wires_in_hand_share_anew(tmp_path):
    problem = coil(cm.Wire.parse("61x0.1", 1.05e-3), turns=4, parallel=3, in_hand="stacked")
    problem.save(tmp_path / "a.toml")
    with cm.ignoring_warnings("circulating-current", "strand-layout"):
        wanted = cm.solve(problem.replace(twist="bunched")).resistance
    other = run("solve", tmp_path / "a.toml", "--json").json["other_twist"]
    assert other["resistance_ohm"] == pytest.approx(wanted, rel=1e-4)


def test_a_disc_that_would_need_a_negative_resistance_is_not_exported(tmp_path):
    with (
        pytest.warns(cm.CmplxmuWarning, match="negative"),
        pytest.raises(cm.InputError, match="give a pitch"),
    ):
        write(cm.Material(bunched("127x0.16", 2.5e-3)), tmp_path / "a.dat", "femm", 2e6)


def test_design_checks_a_wire_with_the_twist_of_its_winding():
    problem = coil(bunched("61x0.1", 1.05e-3), frequencies=5e5, turns=4)
    with cm.ignoring_warnings("estimated-diameter"):
        design = cm.design.design_winding(problem)
    assert design.existing.check.resistance == pytest.approx(cm.solve(problem).resistance.item(), rel=1e-3)


def test_the_material_of_a_built_in_wire_is_that_of_its_sizes():
    pytest.importorskip("PyOpenMagnetics")
    named = run(
        "material", "Litz 60x0.02 - Grade 1 - Double Served", "--pitch", "0.3mm", "--freq", "1M", "--json"
    )
    typed = run(
        "material", "60x0.02 mm", "--outer-diameter", "0.293mm", "--pitch", "0.3mm", "--freq", "1M", "--json"
    )
    assert named.json["mu_z_double_prime"] == pytest.approx(typed.json["mu_z_double_prime"])
