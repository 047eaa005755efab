"""The method of Sullivan and Zhang, and constructions."""

import csv
import json
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from cmplxmu import CmplxmuWarning, Conductor, InputError, Wire
from cmplxmu.design import LitzSpec, check_construction, choose_litz, gap_breadth
from cmplxmu.design._litz import sullivan_zhang as method
from cmplxmu.design._litz.construction import choose_steps
from cmplxmu.problem import Triangle
from cmplxmu.wire._notation import awg_diameter
from tests.cli.helpers import ROOT


def breadth_by_quadrature(r1, r2):
    """Equations (18) and (19) of the paper."""
    squares, _ = quad(lambda r: r * ((r2**2 - r**2) / (r2**2 - r1**2) / (math.pi * r)) ** 2, r1, r2)
    return 1 / math.sqrt(3 * squares / ((r2**2 - r1**2) / 2))


FORMULAS = {
    "skin_depth": lambda f, rho: float(Conductor(1 / rho).skin_depth(f)),
    "fr": lambda n, ns, d, delta, b: method.resistance_ratio(n, ns, d, delta, b),
    "fr_economic": lambda awg: method.economical_ratio(awg_diameter(awg)),
    "k_per_mm3": lambda awg: method.strand_constant(awg_diameter(awg)) / 1e9,
    "n_e": lambda k_per_mm3, delta, b, ns: method.economical_strands(k_per_mm3 * 1e9, delta, b, ns),
    "n1max": lambda delta, d: method.first_step_limit(d, delta),
    "beff_fit": lambda r1, r2: gap_breadth(r1, r2),
    "beff_exact": breadth_by_quadrature,
    "feff_triangle": lambda f, duty, ipp, idc: (
        Triangle(frequency=f, duty=duty, ripple=ipp, dc=idc).effective_frequency
    ),
}


def test_every_reference_value_is_matched():
    with (ROOT / "fem" / "reference" / "analytic_models.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["model"].startswith("B.")]
    assert {row["model"][2:] for row in rows} == set(FORMULAS)
    for row in rows:
        inputs = {key.lower(): value for key, value in json.loads(row["inputs"]).items()}
        assert FORMULAS[row["model"][2:]](**inputs) == pytest.approx(float(row["value"]), rel=1e-6), row


@pytest.mark.parametrize("ratio", [1.1, 3, 30, 100])
def test_the_fitted_breadth_is_within_one_percent_of_the_field(ratio):
    assert gap_breadth(1e-3, ratio * 1e-3) == pytest.approx(
        breadth_by_quadrature(1e-3, ratio * 1e-3), rel=0.01
    )


@pytest.mark.parametrize("place", [0, 8, 16])
def test_no_other_strand_has_less_loss_at_the_same_cost(place):
    spec = LitzSpec(frequency=1e5, turns=30, breadth=0.02)
    option = choose_litz(spec).options[place]
    budget = method.cost(option.economical_strands, option.diameter)

    def loss(scale):
        diameter = scale * option.diameter
        strands = budget / method.cost(1, diameter)
        return method.resistance_ratio(strands, 30, diameter, spec.skin_depth, 0.02) / (strands * diameter**2)

    assert minimize_scalar(loss, bounds=(0.5, 2)).x == pytest.approx(1, abs=1e-4)


def test_constructions_follow_the_rule_and_stay_near_the_count():
    rng = np.random.default_rng(0)
    for strands, limit in 10 ** rng.uniform([0.3, -1], [6, 3], (2000, 2)):
        *later, first = steps = choose_steps(strands, limit)
        assert first <= max(limit, 5)
        assert set(later) <= {3, 4, 5}
        assert math.prod(steps) == pytest.approx(strands, rel=0.25 if strands < 10 else 0.125)
        if strands <= math.floor(limit):
            assert steps == (round(strands),) or strands < 10


@pytest.mark.parametrize(
    ("strands", "limit", "steps"),
    [(0.2, 3, (1,)), (64, 64, (64,)), (320, 64, (5, 64)), (1600, 64, (5, 5, 64)), (7.4, 30, (7,))],
)
def test_known_constructions(strands, limit, steps):
    assert choose_steps(strands, limit) == steps


@pytest.mark.parametrize(
    ("wire", "limit"),
    [("4x61x0.1 mm", 28.6e3), ("125x0.16 mm", 5.45e3), ("5x25x0.16 mm", 27.2e3), ("7x35x0.1 mm", 7.11e3)],
)
def test_the_limits_of_the_wires_that_the_paper_measured(wire, limit):
    assert check_construction(Wire.parse(wire), Conductor(1 / 1.72e-8)).bundle_limit == pytest.approx(
        limit, rel=2e-3
    )


@pytest.mark.parametrize("frequency", [1e3, 1e5, 3e6])
def test_every_proposal_reads_back_and_is_sound(frequency):
    design = choose_litz(LitzSpec(frequency=frequency, turns=200, breadth=0.02))
    for option in design.options + design.metric:
        wire = Wire.parse(option.name)
        assert (wire.construction, wire.diameter) == (option.steps, pytest.approx(option.diameter))
        assert check_construction(wire).bundle_limit >= frequency


def test_resistance_fill_and_interleaving():
    spec = LitzSpec(
        frequency=1e5, turns=60, section_turns=30, breadth=0.02, turn_length=0.05, window_area=1e-4
    )
    option = choose_litz(spec, existing=Wire(1e-4, 100)).existing
    assert option.dc_resistance == pytest.approx(3 / (5.8e7 * 0.7854e-6), rel=1e-5)
    assert option.resistance_ratio == pytest.approx(1 + 0.72287142 * (0.2e-3 / spec.skin_depth) ** 4)
    assert (option.fill, option.fits, option.most_strands) == (pytest.approx(0.47124, rel=1e-4), False, 63)


def test_a_catalogue_gives_the_nearest_wire_that_fits_for_each_strand():
    sizes = [(1e-4, 20), (1e-4, 60), (1e-4, 300), (5e-5, 400), (5e-5, 700), (2e-4, 40), (1e-3, 1)]
    catalogue = {f"{count}x{diameter}": Wire(diameter, count) for diameter, count in sizes}
    spec = LitzSpec(frequency=1e5, turns=30, breadth=0.02, window_area=1.3e-4)
    assert [option.name for option in choose_litz(spec, catalogue=catalogue).catalogue] == [
        "60x0.0001",
        "400x5e-05",
    ]
    with pytest.raises(InputError, match="no litz wire"):
        choose_litz(spec, catalogue={"solid": Wire(1e-3)})


def test_a_window_that_nothing_fits_is_warned_of():
    with pytest.warns(CmplxmuWarning, match="no economical wire fits"):
        choose_litz(LitzSpec(frequency=1e3, turns=30, breadth=0.02, window_area=1e-4))
