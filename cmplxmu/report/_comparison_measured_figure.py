"""A measurement as points over the computed curves."""

from typing import TYPE_CHECKING

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._display import si
from cmplxmu.analytic._internal import TOLERANCE, terminals
from cmplxmu.report._figures import MOST_MARKERS, OHM, frequency_axis, label, new_figure, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from cmplxmu.analytic import MeasuredComparison

_LARGEST_PERCENT = 100.0


def measured_figure(comparison: "MeasuredComparison") -> "Figure":
    """R with its parts, L, the errors and |Z|, as a matplotlib figure."""
    figure = new_figure(11.0, 7.0)
    panels = figure.subplots(2, 2, sharex=True).ravel()
    frequencies = comparison.frequencies
    for axes, (draw, name) in zip(panels, _PANELS, strict=True):
        draw(axes, comparison)
        axes.set_xscale("log")
        axes.set_xlim(frequencies[0] / 1.15, frequencies[-1] * 1.15)
        frequency_axis(axes, name)
        if comparison.resonance is not None and comparison.resonance <= frequencies[-1]:
            text = f"resonance, {si(comparison.resonance, 'Hz', 3)}" if axes is panels[-1] else None
            axes.axvline(comparison.resonance, color="0.5", linewidth=0.8, linestyle="-.", label=text)
        axes.legend(fontsize="small")
    for axes in panels[:2]:
        axes.set_xlabel("")
    source = comparison.measurement.source or "the measurement"
    figure.suptitle(label(f"{terminals(comparison)}, against {source}", 125))
    return figure


def _curve(axes: "Axes", comparison: "MeasuredComparison", values: Reals, style: str, name: str) -> None:
    marker = "x" if np.count_nonzero(np.isfinite(values)) == 1 else ""
    axes.plot(comparison.frequencies, values, style + marker, linewidth=1.4, label=name)


def _points(axes: "Axes", comparison: "MeasuredComparison", values: Reals) -> None:
    """Of every reading within the band, though fewer may have been compared."""
    swept = comparison.measurement.frequencies
    shown = (swept >= comparison.frequencies[0]) & (swept <= comparison.frequencies[-1])
    size = 4.5 if np.count_nonzero(shown) <= MOST_MARKERS else 2.5
    axes.plot(swept[shown], values[shown], "o", color="0.25", markersize=size, mew=0, label="measured")


def _positive(values: Reals) -> Reals:
    return np.where(values > 0, values, np.nan)


def _in_ohms(axes: "Axes") -> None:
    axes.set_yscale("log")
    plain_log_ticks(axes.yaxis, OHM)


def _resistance(axes: "Axes", comparison: "MeasuredComparison") -> None:
    _points(axes, comparison, _positive(comparison.measurement.resistance))
    _curve(axes, comparison, comparison.computed.real, "C0-", "computed")
    if comparison.core_resistance.any():
        own = comparison.copper_resistance + comparison.core_resistance
        _curve(axes, comparison, own, "C2:", "copper and core")
    _curve(axes, comparison, comparison.copper_resistance, "C1--", "copper alone")
    _in_ohms(axes)


def _inductance(axes: "Axes", comparison: "MeasuredComparison") -> None:
    from matplotlib.ticker import EngFormatter

    omega = 2 * np.pi * comparison.frequencies
    _points(axes, comparison, comparison.measurement.inductance)
    _curve(axes, comparison, comparison.computed.imag / omega, "C0-", "computed")
    # The swing at the resonance, and noise where wL is far below R, would flatten the rest.
    is_calm = np.isfinite(comparison.measured_copper_resistance)
    both = np.array([comparison.measured.imag, comparison.computed.imag]) / omega
    calm = both[:, is_calm] if is_calm.any() else both
    outlying = 2 if calm.shape[1] > MOST_MARKERS else 0
    low, high = np.percentile(calm, [outlying, 100 - outlying])
    margin = 0.15 * (high - low) + 0.02 * abs(high)
    axes.set_ylim(low - margin, high + margin)
    axes.yaxis.set_major_formatter(EngFormatter("H"))


def _errors(axes: "Axes", comparison: "MeasuredComparison") -> None:
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    _curve(axes, comparison, 100 * comparison.resistance_error, "C0-", "R")
    _curve(axes, comparison, 100 * comparison.copper_error, "C1--", "copper's R")
    _curve(axes, comparison, 100 * comparison.inductance_error, "C4-", "L")
    band = 100 * TOLERANCE
    axes.axhspan(-band, band, color="C2", alpha=0.13, linewidth=0, label=f"within {TOLERANCE:.0%}")
    is_shown = comparison.frequencies < (comparison.resonance or np.inf) / 1.5
    errors = np.array([comparison.resistance_error, comparison.copper_error, comparison.inductance_error])
    percents = 100 * errors[:, is_shown][np.isfinite(errors[:, is_shown])]
    high = 1.1 * percents.max(initial=1.5 * band)
    most = max(_LARGEST_PERCENT, 2 * float(np.median(percents))) if len(percents) else high
    axes.set_ylim(1.1 * max(percents.min(initial=-1.5 * band), -_LARGEST_PERCENT), min(high, most))
    axes.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(decimals=0))


def _magnitude(axes: "Axes", comparison: "MeasuredComparison") -> None:
    _points(axes, comparison, _positive(np.abs(comparison.measurement.impedance)))
    _curve(axes, comparison, np.abs(comparison.computed), "C0-", "computed")
    _in_ohms(axes)


_PANELS = (
    (_resistance, "Series R"),
    (_inductance, "Series L"),
    (_errors, "Computed against measured"),
    (_magnitude, "|Z|"),
)
