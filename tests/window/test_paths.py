"""Parallel paths, closed shields and loads, against the same wires as separate windings joined by hand."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cmplxmu as cm
from cmplxmu.problem._internal import turn_centres
from cmplxmu.window._checks import litz
from cmplxmu.window._plane import loops
from tests.window.helpers import CASES, LITZ, SOLID, solve, transformer

FLAT = cm.FlatWire(0.8e-3, 0.4e-3)


def joined(impedance, incidence):
    """(C' Z^-1 C)^-1, and each path's current for one ampere in each winding."""
    spread = np.linalg.solve(
        impedance, np.broadcast_to(incidence, (len(impedance), *np.shape(incidence))) + 0j
    )
    whole = np.linalg.inv(np.transpose(incidence) @ spread)
    return whole, spread @ whole


def with_secondary(*sections, **keys):
    problem = transformer(**keys)
    return replace(problem, windings=[problem.windings[0], *sections])


def secondary(wire=SOLID, name="secondary", **keys):
    return cm.Winding(name=name, wire=wire, **{"turns": 2, "pitch": 1e-3, "x": 3.5e-3, "y": 0.4e-3} | keys)


def one_by_one(section, core):
    centres = turn_centres(section, core)
    return [
        cm.Winding(name=f"wire {k}", wire=section.wire, centres=centres[k :: section.parallel])
        for k in range(section.parallel)
    ]


@pytest.mark.parametrize(
    ("wire", "symmetry"), [(SOLID, "axisymmetric"), (LITZ, "planar"), (FLAT, "axisymmetric")]
)
def test_wires_in_hand_are_windings_in_parallel(wire, symmetry, monkeypatch):
    monkeypatch.setattr(litz, "_MOST_WORK", 0)  # so that both have discs
    section = secondary(wire, parallel=3)
    problem = with_secondary(section, symmetry=symmetry, loss_angle=3.0)
    apart = solve(with_secondary(*one_by_one(section, problem.core), symmetry=symmetry, loss_angle=3.0))
    expected, shares = joined(apart.impedance, [[1, 0], [0, 1], [0, 1], [0, 1]])
    result = solve(problem)
    assert_allclose(result.impedance, expected, rtol=2e-4, atol=1e-12)
    assert result.dc_resistance[1] == pytest.approx(1 / (1 / apart.dc_resistance[1:]).sum())
    currents = np.array([1.0, -5.0 + 1j])
    losses = result.losses(currents)
    assert losses.paths == ("primary", "secondary, wire 1", "secondary, wire 2", "secondary, wire 3")
    assert_allclose(losses.path_currents, shares @ currents, atol=2e-3)
    assert_allclose(losses.by_path, apart.losses(shares @ currents).by_winding, rtol=3e-3)
    assert_allclose(losses.total, (currents.conj() @ result.resistance @ currents).real, rtol=1e-6)


def test_twisted_wires_carry_equal_shares():
    section = secondary(parallel=3, in_hand="twisted")
    problem = with_secondary(section)
    apart = solve(with_secondary(*one_by_one(section, problem.core)))
    shares = np.array([[1, 0], [0, 1 / 3], [0, 1 / 3], [0, 1 / 3]])
    assert_allclose(solve(problem).impedance, shares.T @ apart.impedance @ shares, rtol=1e-5, atol=1e-12)


@pytest.mark.parametrize("level", ["turns", "block"])
def test_branches_of_unlike_wire_share_by_their_impedance(level):
    upper, lower = secondary(y=2e-3, turns=3), secondary(LITZ, y=-1.5e-3, turns=3)
    apart = solve(with_secondary(replace(upper, name="a"), replace(lower, name="b")), level)
    result = solve(with_secondary(replace(upper, branch="a"), replace(lower, branch="b")), level)
    assert_allclose(
        result.impedance, joined(apart.impedance, [[1, 0], [0, 1], [0, 1]])[0], rtol=1e-4, atol=1e-12
    )


def test_wires_run_on_through_sections_and_are_joined_where_their_number_changes():
    first, second = secondary(parallel=2, turns=1, y=2e-3), secondary(parallel=2, turns=1, y=-2e-3)
    single = secondary(turns=1, y=0.0)
    running = solve(with_secondary(first, second)).losses([0, 1])
    parted = solve(with_secondary(first, single, second)).losses([0, 1])
    assert len(running.paths) == 3
    assert parted.paths[1:4] == (
        "secondary, section 2, wire 1",
        "secondary, section 2, wire 2",
        "secondary, section 3",
    )
    assert_allclose(
        parted.path_currents[:, 1:] @ [[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 1]], 1.0
    )


def test_a_closed_shield_is_a_shorted_turn_and_a_slit_one_an_open_turn():
    problem = replace(transformer(), windings=transformer().windings[0])
    turn = cm.Winding(name="turn", wire=cm.FlatWire(0.1e-3, 5e-3), turns=1, clearance=3.5e-3)
    apart = solve(replace(problem, windings=[*problem.windings, turn]))
    slit, closed = (
        solve(replace(problem, shields=cm.Shield(x=3.5e-3, width=0.1e-3, height=5e-3, closed=each)))
        for each in (False, True)
    )
    assert_allclose(slit.impedance[:, 0, 0], apart.impedance[:, 0, 0], rtol=1e-4)
    assert_allclose(closed.impedance[:, 0, 0], apart.short_circuit("primary", "turn"), rtol=1e-6)
    losses = closed.losses([1.0])
    assert_allclose(
        losses.by_shield[:, 0], apart.losses([1.0, "short"]).by_winding[:, 1], rtol=1e-6, atol=1e-15
    )
    assert_allclose(losses.total, closed.resistance[:, 0, 0], rtol=1e-9)


def test_many_wires_need_only_a_few_patterns(monkeypatch):
    thin = cm.Wire(0.2e-3, outer_diameter=0.22e-3)
    problem = with_secondary(
        secondary(thin, parallel=24, turns=1, pitch=0.25e-3),
        frequencies=np.append(0, np.geomspace(1e3, 2e6, 25)),
    )
    lean = solve(problem)
    assert lean._solution.shares.shape[1] < 20
    monkeypatch.setattr(loops, "_MOST_LOOPS", 100)
    whole = solve.__wrapped__(problem)
    assert_allclose(lean.impedance, whole.impedance, rtol=1e-4, atol=1e-12)
    assert_allclose(*(each.short_circuit("primary", "secondary") for each in (lean, whole)), rtol=1e-4)
    assert_allclose(*(each.losses([1, -12]).path_currents for each in (lean, whole)), atol=0.01)


def test_256_paths_share_as_their_resistances_do_at_dc_and_crowd_outwards_above():
    wire = cm.Wire(0.2e-3, outer_diameter=0.22e-3)
    sections = [
        cm.Winding(
            name="coil",
            branch=str(k),
            wire=wire,
            turns=1,
            parallel=32,
            clearance=5e-3 + k * 0.3e-3,
            pitch=0.3e-3,
        )
        for k in range(8)
    ]
    result = solve(cm.Problem(symmetry="axisymmetric", frequencies=[0, 1e6], windings=sections))
    losses = result.losses([1.0])
    conductances = 1 / losses.turn_centres[:, 0]
    assert_allclose(losses.path_currents[0], conductances / conductances.sum(), rtol=1e-3)
    inside = abs(losses.path_currents[1]).reshape(8, 32)
    assert inside[3:5, 12:20].max() < 0.02 * inside[0].min()
    assert_allclose(losses.by_path.sum(axis=1), result.resistance[:, 0, 0], rtol=1e-6)


def test_costly_sharing_is_warned_of_with_its_true_cost():
    problem = cm.Problem.load(CASES / "conductors" / "bifilar_sectioned.toml")
    result = solve(problem)
    twisted = solve(problem.replace(winding="secondary", in_hand="twisted"))
    (doubt,) = result.diagnostics
    ratio = (result.winding_resistance / twisted.winding_resistance)[:, 0, 0].max()
    assert (doubt.code, doubt.place) == ("circulating-current", "winding[2]")
    assert f"{ratio:.3g} times" in doubt.text
    assert twisted.diagnostics == ()


def test_a_winding_that_is_left_out_carries_what_its_load_takes():
    load = cm.Load(resistance=3.0, inductance=1e-6, capacitance=1e-7)
    result = solve(transformer().replace(winding="secondary", load=load))
    z = result.impedance[1:]
    s = 2j * np.pi * result.frequencies[1:]
    found = result.losses({"primary": 1.0}).path_currents[:, 1]
    assert_allclose(found, [0, *(-z[:, 0, 1] / (z[:, 1, 1] + 3 + s * 1e-6 + 1 / (s * 1e-7)))])
    assert not result.losses({"primary": 1.0, "secondary": 0.0}).path_currents[:, 1].any()


def test_wires_in_hand_on_a_real_core_and_on_a_toroid():
    for shape, keys in (("ETD 29", {"clearance": 1e-3, "y": 4e-3}), ("T 25/15/10", {"span": 200.0})):
        core = cm.ShapedCore(shape=shape, mu_r=60)
        free, twisted = (
            solve(
                cm.Problem(
                    frequencies=[0, 3e5],
                    core=core,
                    windings=cm.Winding(wire=SOLID, turns=5, parallel=2, in_hand=each, **keys),
                )
            )
            for each in ("side_by_side", "twisted")
        )
        assert_allclose(free.impedance[0], twisted.impedance[0], rtol=1e-9)
        # Free shares store the least energy.
        assert (
            0.95 * twisted.inductance[1, 0, 0]
            < free.inductance[1, 0, 0]
            <= twisted.inductance[1, 0, 0] * (1 + 1e-9)
        )
        assert_allclose(free.losses([1.0]).path_currents.sum(axis=1), 1.0)
