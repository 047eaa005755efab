"""Periodic currents, against closed forms and brute-force sums."""

import dataclasses
import math
import pickle

import numpy as np
import pytest

from cmplxmu import InputError
from cmplxmu.problem import Samples, Sine, Trapezoid, Triangle
from cmplxmu.problem._currents.sums import mean_slope_product

F = 1e5
TRIANGLE = Triangle(frequency=F, dc=3.0, ripple=2.0, duty=0.3, phase=40.0)
PULSE = Trapezoid(frequency=F, high=5.0, low=-1.0, rise=2e-7, fall=5e-7, duty=0.4, ripple=1.0, delay=1.3e-6)
SINE = Sine(frequency=F, peak=2.0, dc=-1.0, phase=-70.0)


def grid(period, count=2**17):
    return (np.arange(count) + 0.5) * period / count


def random_samples(seed, frequency=F):
    rng = np.random.default_rng(seed)
    times = np.concatenate([[0], np.sort(rng.uniform(0, 1, 9)), [1]]) + rng.uniform(-3, 3)
    values = rng.normal(size=10)
    return Samples(times / frequency, [*values, values[0]], frequency=frequency, phase=rng.uniform(-180, 180))


def test_waveforms_have_the_stated_shape_and_timing():
    assert Sine(frequency=F, rms=1.0, phase=90).at(0.0) == pytest.approx(math.sqrt(2))
    assert Triangle(frequency=F, dc=3, ripple=2, duty=0.3).at([0, 3e-6, 6.5e-6]) == pytest.approx([2, 4, 3])
    corners = np.array([0, 0.1, 0.2, 3.85, 4.1, 4.35, 9]) * 1e-6 + 1.3e-6
    assert PULSE.at(corners) == pytest.approx([-1, 1.75, 4.5, 5.5, 2.25, -1, -1])


@pytest.mark.parametrize("current", [TRIANGLE, PULSE, SINE, *map(random_samples, range(4))])
def test_mean_rms_and_harmonics_match_a_fine_grid(current):
    values = current.at(grid(1 / F))
    orders = np.arange(1, 41)
    expected = (
        math.sqrt(2) * np.fft.rfft(values)[orders] / len(values) * np.exp(-1j * np.pi * orders / len(values))
    )
    assert current.mean == pytest.approx(values.mean(), abs=1e-7)
    assert current.total_rms == pytest.approx(np.sqrt(np.mean(values**2)), rel=1e-7)
    assert current.harmonics(40) == pytest.approx(expected, abs=1e-7)


def test_harmonics_are_exact_at_high_order_and_with_very_short_edges():
    orders = np.arange(1, 5001)
    for rise in (0.0, 1e-17, 1e-8):
        pulse = Trapezoid(frequency=F, high=1.0, rise=rise, duty=0.3)
        expected = math.sqrt(2) * 0.3 * np.abs(np.sinc(0.3 * orders) * np.sinc(rise * F * orders))
        assert np.abs(pulse.harmonics(5000)) == pytest.approx(expected, abs=1e-14)


def test_rms_and_peak_give_the_same_sine():
    by_rms, by_peak = Sine(frequency=F, rms=1.0), Sine(frequency=F, peak=math.sqrt(2))
    assert by_rms.harmonics(2) == pytest.approx(by_peak.harmonics(2))
    assert by_rms.effective_frequency == pytest.approx(F)


@pytest.mark.parametrize("ratio", [1, 2, 1.5, 1 / 3])
@pytest.mark.parametrize("kind", ["samples", "sine"])
def test_slope_products_match_finite_differences(ratio, kind):
    other = (
        random_samples(7, ratio * F) if kind == "samples" else dataclasses.replace(SINE, frequency=ratio * F)
    )
    times = grid(6 / F, 2**20)
    slopes = [np.diff(current.at(times)) / np.diff(times) for current in (PULSE, other)]
    scale = slopes[0].std() * slopes[1].std()
    for pair in ((PULSE, other), (other, PULSE)):
        assert mean_slope_product(*pair) == pytest.approx(np.mean(slopes[0] * slopes[1]), abs=1e-4 * scale)


def test_unrelated_frequencies_share_no_slope_and_a_jump_has_no_finite_one():
    assert mean_slope_product(TRIANGLE, dataclasses.replace(TRIANGLE, frequency=F * math.pi)) == 0
    for phase in (0.0, 33.0):
        for duty in (0.0, 1.0):
            assert Triangle(frequency=F, ripple=1.0, duty=duty, phase=phase).effective_frequency == math.inf


@pytest.mark.parametrize("periods", [1.6, 2.0, 3.37, 7.0, 40.5])
@pytest.mark.parametrize("current", [TRIANGLE, PULSE, SINE])
def test_an_uneven_record_of_several_periods_gives_back_its_waveform(current, periods):
    current = dataclasses.replace(current, frequency=123_456.0)
    steps = np.random.default_rng(1).uniform(0.1, 1, int(1000 * periods))
    times = 1e-3 + np.append(0, np.cumsum(steps)) / steps.sum() * periods / current.frequency
    given = Samples(times, current.at(times), frequency=current.frequency)
    assert given.harmonics(20) == pytest.approx(current.harmonics(20), abs=1e-3)
    assert given.mean == pytest.approx(current.mean, abs=1e-3)
    assert given.aperiodic < 1e-5
    found = Samples(times, current.at(times))
    assert found.frequency == pytest.approx(current.frequency, rel=1e-4)
    assert np.abs(found.harmonics(20)) == pytest.approx(np.abs(current.harmonics(20)), abs=2e-3)
    assert found.effective_frequency == pytest.approx(current.effective_frequency, rel=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_the_frequency_is_found_through_noise_ringing_and_quantisation(seed):
    rng = np.random.default_rng(seed)
    frequency, times = rng.uniform(5e4, 3e5), np.arange(-10_000, 10_000) * 4e-9
    phase = times * frequency % 1
    values = 2 * np.minimum(phase / 0.3, (1 - phase) / 0.7) + np.exp(-8 * phase) * np.sin(80 * np.pi * phase)
    found = Samples(times, np.round(50 * values + rng.normal(size=len(times))) / 50)
    assert found.frequency == pytest.approx(frequency, rel=2e-4)
    assert math.isfinite(found.effective_frequency)


def test_one_period_may_leave_out_its_last_sample():
    times = np.arange(10) / (10 * F)
    triangle = Triangle(frequency=F, ripple=2.0, duty=0.3)
    assert Samples(times, triangle.at(times), frequency=F).harmonics(30) == pytest.approx(
        triangle.harmonics(30)
    )


def test_a_rounded_frequency_or_end_time_loses_no_period():
    third = Samples([0, 1e-6, 3.33333e-6], [0, 1, 0], frequency=3e5)
    assert third.total_rms == pytest.approx(1 / math.sqrt(3))


@pytest.mark.parametrize("periods", [1, 2, 5])
def test_a_repeated_time_stamp_is_a_jump(periods):
    times = np.concatenate([np.array([0, 0, 0.3, 0.3]) + period for period in range(periods)] + [[periods]])
    square = Samples(times / F, [0, 1, 1, 0] * periods + [0], frequency=F)
    pulse = Trapezoid(frequency=F, high=1.0, rise=0.0, duty=0.3)
    assert square.harmonics(50) == pytest.approx(pulse.harmonics(50), abs=1e-12)
    assert square.effective_frequency == math.inf


def test_rounded_time_stamps_are_not_jumps():
    times = np.linspace(0, 3 / F, 9001)
    rounded = Samples(np.round(times, 8), SINE.at(times), frequency=F)
    assert rounded.effective_frequency == pytest.approx(SINE.effective_frequency, rel=1e-3)


def test_what_does_not_repeat_is_measured():
    times = np.linspace(0, 4 / F, 4001)
    values = np.sin(2 * np.pi * F * times) + 0.5 * np.sin(np.pi * F * times)
    assert Samples(times, values, frequency=F).aperiodic == pytest.approx(0.2, rel=1e-4)
    assert Samples(times, values).frequency == pytest.approx(F / 2, rel=1e-4)


@pytest.mark.parametrize("current", [TRIANGLE, PULSE, SINE, random_samples(0)])
def test_a_current_is_a_frozen_value(current):
    current.harmonics(3)
    copy = pickle.loads(pickle.dumps(current))
    assert {copy} == {current}
    assert dataclasses.replace(current, delay=1e-6) != current
    with pytest.raises(dataclasses.FrozenInstanceError):
        current.frequency = 1.0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Sine(frequency=F), "either rms or peak"),
        (lambda: Sine(frequency=F, rms=1.0, peak=1.0), "either rms or peak"),
        (lambda: Sine(frequency=0.0, rms=1.0), "frequency is 0"),
        (lambda: Triangle(frequency=F, ripple=math.nan), "ripple is nan"),
        (lambda: Triangle(frequency=F, ripple=1.0, duty=30), "duty is 30"),
        (lambda: Trapezoid(frequency=F, high=1.0, rise=2e-6, duty=0.1), "take 4 us .* leaves them 2 us"),
        (lambda: Samples([0, 1], [0, 1, 2]), "2 times and 3 values"),
        (lambda: Samples([0], [0]), "1 samples"),
        (lambda: Samples([0, 2, 1], [0, 1, 2]), "backwards at sample 3"),
        (lambda: Samples([0, 1, 2], [0, math.inf, 2]), "sample 2 of the values"),
        (lambda: Samples([1, 1], [0, 1]), "same time"),
        (lambda: Samples(["0", "1"], [0, 1]), "real numbers"),
        (lambda: Samples([0, 3e-6, 1e-5], [0, 1, 0]), "do not repeat .* 100 kHz if they are exactly one"),
        (lambda: Samples(grid(1e-5, 999), np.random.default_rng(0).normal(size=999)), "do not repeat"),
        (lambda: Samples(grid(5e-6, 99), SINE.at(grid(5e-6, 99)), frequency=F), "less than one period"),
        (lambda: Samples([0, 3, 10], [0, 1, 0], frequency=F), "unit of time"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
