"""The outcome of a scan, in words and as a plot of its CSV file."""

import csv
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from cmplxmu._display import si
from cmplxmu._errors import InputError
from cmplxmu.report._figures import label, new_figure, style_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from cmplxmu.design import ScanSummary

_Row = Mapping[str, str]
_Points = dict[tuple[str, ...], list[tuple[int, str, float]]]

_OHM = "\N{GREEK CAPITAL LETTER OMEGA}"
_UNITS = {"_s_per_m": "S/m", "_m": "m", "_hz": "Hz", "_a": "A", "_s": "s"}
_MOST_LINES = 10
_MOST_TICKS = 30


def scan_fields(summary: "ScanSummary") -> dict[str, object]:
    """The object that `cmplxmu scan --json` prints."""
    counts = ("designs", "solved", "unsolved", "warned", "resumed")
    return {"output": str(summary.path)} | {name: getattr(summary, name) for name in counts}


def scan_text(summary: "ScanSummary") -> str:
    """What the file holds."""
    designs = f"{summary.designs:,} design{'s' * (summary.designs != 1)}"
    text = f"{summary.path} holds {designs}: {summary.solved:,} solved"
    if summary.unsolved:
        text += f", and {summary.unsolved:,} not, with the cause in the reason column"
    if summary.resumed:
        text += f". An earlier run had finished {summary.resumed:,}"
    return text + "."


def _rows(summary: "ScanSummary") -> Iterator[_Row]:
    with summary.path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.reader(file)
        header = next(reader)
        header[1 : 1 + len(summary.keys)] = summary.keys
        yield from (
            row for cells in reader if (row := dict(zip(header, cells, strict=True)))["status"] == "ok"
        )


def scan_figure(summary: "ScanSummary") -> "Figure":
    """Resistance or loss, and inductance, of the first winding against the key with the most values.

    Each combination of the other keys is a line. Of several frequencies, the middle one is drawn.
    """
    first = next(_rows(summary), None)
    if first is None:
        raise InputError(
            f"no design was solved, so there is nothing to plot; see the reasons in {summary.path}"
        )
    values: dict[str, Counter[str]] = defaultdict(Counter)
    for row in _rows(summary):
        for key in (*summary.keys, "frequency_hz"):
            values[key][row[key]] += 1
    along = max(summary.keys, key=lambda key: len(values[key]))
    others = [key for key in summary.keys if key != along]
    frequencies = sorted(values["frequency_hz"], key=float)
    is_varied = values["frequency_hz"].most_common(1)[0][1] < summary.solved
    frequency = None if is_varied else frequencies[len(frequencies) // 2]
    panels = _panels(first)
    points: dict[str, _Points] = {column: defaultdict(list) for column in panels}
    seen = set()
    for row in _rows(summary):
        if row["design"] not in seen and frequency in (None, row["frequency_hz"]):
            seen.add(row["design"])
            for column in panels:
                point = (int(row["design"]), row[along], float(row[column] or math.nan))
                points[column][tuple(row[key] for key in others)].append(point)

    figure = new_figure(8.5, 3.0 * len(panels) + 0.5)
    for axes, (column, heading) in zip(
        figure.subplots(len(panels), sharex=True), panels.items(), strict=True
    ):
        _draw(axes, points[column], along, others, heading)
        axes.label_outer()
    at = "" if frequency is None else f" at {si(float(frequency), 'Hz')}"
    shorted = f", with {label(first['shorted'])} shorted" if "shorted" in first else ""
    missing = f"\n{summary.unsolved:,} of {summary.designs:,} designs could not be solved" * bool(
        summary.unsolved
    )
    figure.suptitle(f"{label(first['winding'])}{at}{shorted}{missing}")
    if others and len(points[next(iter(panels))]) <= _MOST_LINES:
        figure.legend(
            *figure.axes[0].get_legend_handles_labels(), loc="outside right center", fontsize="small"
        )
    return figure


def _panels(row: _Row) -> dict[str, tuple[str, str]]:
    """The name and unit of each column to draw."""
    panels = {"total_loss_w": ("Loss under the file's own currents", "W")} if "total_loss_w" in row else {}
    if "shorted" in row:
        return panels | {"short_circuit_resistance_ohm": ("Resistance", _OHM), "leakage_h": ("Leakage", "H")}
    return panels | {"resistance_ohm": ("Resistance", _OHM), "inductance_h": ("Inductance", "H")}


def _name_and_unit(key: str) -> tuple[str, str]:
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix)), "")
    return key.removesuffix(suffix), _UNITS.get(suffix, "")


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _order(settings: Sequence[str]) -> list[tuple[float, str]]:
    return [(_number(text) or 0.0, text) for text in settings]


def _setting(key: str, text: str) -> str:
    name, unit = _name_and_unit(key)
    number = _number(text)
    return label(f"{name} = {si(number, unit) if unit and number is not None else text}")


def _draw(axes: "Axes", lines: _Points, along: str, others: Sequence[str], heading: tuple[str, str]) -> None:
    from matplotlib.ticker import EngFormatter, MaxNLocator

    # Rows come in the order in which they finished, and their numbers give back the user's order.
    texts = list(
        dict.fromkeys(text for _, text, _ in sorted(point for line in lines.values() for point in line))
    )
    numbers = {text: number for text in texts if (number := _number(text)) is not None}
    is_numeric = len(numbers) == len(texts)
    places = numbers if is_numeric else {text: float(place) for place, text in enumerate(texts)}
    name, unit = _name_and_unit(along)
    if len(lines) > _MOST_LINES:
        cloud = [(places[text], value) for line in lines.values() for _, text, value in line]
        axes.plot(*zip(*cloud, strict=True), ".", alpha=0.5, rasterized=True)
    else:
        for settings, line in sorted(lines.items(), key=lambda item: _order(item[0])):
            # A design that was not solved breaks its line.
            x = sorted(places.values())
            found = {places[text]: value for _, text, value in line}
            legend = "\n".join(map(_setting, others, settings))
            axes.plot(
                x,
                [found.get(place, math.nan) for place in x],
                "o-" if is_numeric else "o:",
                markersize=3,
                label=legend,
            )
    style_axes(axes, label(name), heading[0])
    axes.yaxis.set_major_formatter(EngFormatter(heading[1]))
    if not is_numeric:
        named = texts[:: math.ceil(len(texts) / _MOST_TICKS)]
        axes.set_xticks([places[text] for text in named], list(map(label, named)), rotation=30, ha="right")
    elif unit:
        axes.xaxis.set_major_formatter(EngFormatter(unit))
    elif all(place.is_integer() for place in places.values()):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
