"""The choice of a litz wire, as JSON fields, as tables and as a plot of loss against cost."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cmplxmu._display import mm, si
from cmplxmu.report._figures import label, new_figure, plain_log_ticks, style_axes
from cmplxmu.report._tables import MISSING, Column, Table, numbers, quantities

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from cmplxmu.design import LitzDesign, LitzOption, Soundness, WindowCheck

_OHM = "\N{GREEK CAPITAL LETTER OMEGA}"
_Point = tuple[float, float]
# The colour and marker of each group of wires, and the offset that keeps its labels clear of the others.
_STYLES = {
    "AWG strands": ("C0", "o", (3, 4)),
    "Metric strands": ("C1", "s", (-4, -4)),
    "From the catalogue": ("C2", "^", (30, 8)),
    "The existing wire": ("C3", "D", (-40, -20)),
}


def design_fields(design: "LitzDesign") -> dict[str, object]:
    """The object that `cmplxmu design --json` prints. What is not known becomes null."""
    spec = design.spec
    return {
        "frequency_hz": spec.frequency,
        "skin_depth_m": spec.skin_depth,
        "turns": spec.turns,
        "section_turns": spec.section_turns or spec.turns,
        "breadth_m": spec.breadth,
        "turn_length_m": spec.turn_length,
        "window_area_m2": spec.window_area,
        "winding": design.winding,
        "options": [{"awg": option.awg} | _option_fields(option) for option in design.options],
        "metric_options": list(map(_option_fields, design.metric)),
        "catalogue_options": list(map(_option_fields, design.catalogue)),
        "existing": design.existing and _option_fields(design.existing),
    }


def _option_fields(option: "LitzOption") -> dict[str, object]:
    per_metre = option.dc_resistance_per_metre
    check = option.check
    return {
        "strand_diameter_m": option.diameter,
        "strands": option.economical_strands,
        "f_r": option.economical_ratio,
        "first_step_max": option.first_step_limit,
        "d_over_delta": option.d_over_delta,
        "construction": option.name,
        "steps": option.steps,
        "construction_strands": option.strands,
        "construction_f_r": option.resistance_ratio,
        "r_dc_ohm_per_m": per_metre,
        "r_ac_ohm_per_m": per_metre * option.resistance_ratio,
        "r_dc_ohm": option.dc_resistance,
        "r_ac_ohm": option.ac_resistance,
        "relative_cost": option.cost,
        "fill": option.fill,
        "fits": option.fits,
        "most_strands": option.most_strands,
        "check": check and _check_fields(check),
    }


def _check_fields(check: "WindowCheck") -> dict[str, object]:
    return {
        "reason": check.reason or None,
        "layers": check.layers,
        "outer_diameter_m": check.outer_diameter,
        "f_r": check.resistance / check.dc_resistance,
        "r_dc_ohm": check.dc_resistance,
        "r_ac_ohm": check.resistance,
        "loss_w": check.loss,
        "total_loss_w": check.total_loss,
        "warnings": check.warnings,
        "diagnostics": [diagnostic.to_dict() for diagnostic in check.diagnostics],
    }


def soundness_fields(soundness: "Soundness") -> dict[str, object]:
    """The `soundness` object of `cmplxmu design --json`; a limit that does not exist becomes null."""
    return {
        "steps": soundness.wire.construction,
        "bundle_limit_hz": soundness.bundle_limit,
        "limiting_strands": soundness.limiting_strands,
        "strand_limit_hz": soundness.strand_limit,
    }


def soundness_text(name: str, soundness: "Soundness", frequency: float | None) -> str:
    """Up to what frequency a wire is sound, and whether that is enough."""
    wire = soundness.wire
    limit = soundness.bundle_limit
    thick = f"a skin depth thick at {si(soundness.strand_limit, 'Hz', 3)}."
    if not wire.is_litz:
        return f"{name} is solid wire, and is {thick}"
    if math.isinf(limit):
        verdict = f"{name} is sound at any frequency: no step joins more than five strands or bundles."
    else:
        taken = ", if it is simply twisted," if len(wire.construction) == 1 else ""
        verdict = f"{name}{taken} is sound up to {si(limit, 'Hz', 3)}"
        if frequency is not None:
            verdict += f", which is {'enough' if frequency <= limit else 'too low'} for {si(frequency, 'Hz')}"
        verdict += f". Above that, its bundle of {soundness.limiting_strands:,} strands may have skin effect."
    return f"{verdict} Its strands are {thick}"


def design_summary(design: "LitzDesign") -> str:
    """What the wires were chosen for."""
    spec = design.spec
    turns = f"{spec.turns} turns" + (f", {spec.section_turns:g} to a section" if spec.section_turns else "")
    subject = turns if design.winding is None else f"{design.winding} ({turns}), carrying {design.drive}"
    kind = "frequency" if spec.ac_frequency is None else "effective frequency"
    of_ripple = ""
    if spec.ac_frequency and spec.ac_frequency > spec.frequency * (1 + 1e-3):
        of_ripple = (
            f" The ac part alone has {si(spec.ac_frequency, 'Hz')}, by which strands are starred. The steps "
            "are chosen for the whole current, so a bundle may have some skin effect in its ac part."
        )
    return (
        f"Litz wire for {subject}: {kind} {si(spec.frequency, 'Hz')}, skin depth {mm(spec.skin_depth)}, "
        f"{'effective ' * (design.winding is not None)}breadth {mm(spec.breadth)}.{of_ripple}"
    )


def _groups(design: "LitzDesign") -> dict[str, Sequence["LitzOption"]]:
    groups = (design.options, design.metric, design.catalogue, (design.existing,) if design.existing else ())
    return {title: options for title, options in zip(_STYLES, groups, strict=True) if options}


def design_tables(design: "LitzDesign") -> list[Table]:
    """The method's figures for each group of wires, and then the field solver's."""
    groups = _groups(design)
    options = [option for group in groups.values() for option in group]
    tables = [Table(title, _method_columns(group)) for title, group in groups.items()]
    tables[-1] = Table(tables[-1].title, tables[-1].columns, _method_notes(design, options))
    checks = [(option, option.check) for option in options if option.check]
    return [*tables, _check_table(design, checks)] if checks else tables


def _method_columns(options: Sequence["LitzOption"]) -> list[Column]:
    spec = options[0].spec
    unit, length = ("ohm", spec.turns * spec.turn_length) if spec.turn_length else ("ohm/m", 1.0)
    dc = [option.dc_resistance_per_metre * length for option in options]
    ratios = [option.resistance_ratio for option in options]
    columns = [
        Column("Wire", [option.name + " *" * (option.d_over_delta > 1) for option in options], left=True),
        Column("Strands", [f"{option.strands}" for option in options]),
        Column("Economical\nstrands", [_count(option.economical_strands) for option in options]),
        Column("F_R", numbers(ratios, ".2f")),
        Column("R_dc", quantities(dc, unit, 3)),
        Column("R_ac", quantities([r * ratio for r, ratio in zip(dc, ratios, strict=True)], unit, 3)),
        Column("Cost", numbers([option.cost for option in options], ".2f")),
    ]
    if options[0].wire is not None:
        limits = [f"{max(math.floor(option.first_step_limit), 5)}" for option in options]
        columns.append(Column("First step,\nat most", limits))
    if spec.window_area is not None:
        columns += [
            Column("Fill", numbers([o.fill for o in options], ".0%")),
            Column("Fits", list(map(_fits, options)), left=True),
        ]
    return columns


def _fits(option: "LitzOption") -> str:
    return "yes" if option.fits else "no" if option.check else f"no, {option.most_strands} at most"


def _count(strands: float) -> str:
    return f"{strands:.0f}" if strands >= 10 else f"{strands:.2g}"


def _method_notes(design: "LitzDesign", options: Sequence["LitzOption"]) -> list[str]:
    notes = [
        "By the method of Sullivan and Zhang 2014. A wire such as 5x25/40 is 5 bundles of 25 strands of "
        "AWG 40. Up to 25% more or fewer strands than the economical count is still a good choice. Cost is "
        "relative to the economical wire of AWG 32, by prices of 2014."
    ]
    if design.spec.window_area is not None and any(option.check for option in options):
        notes.append("A wire fits if its turns can be laid in the window, as in the table below.")
    elif design.spec.window_area is not None:
        notes.append("A wire fits if its copper fills at most 30% of the winding's share of the window.")
    if any(option.d_over_delta > 1 for option in options):
        notes.append("* Its strands are thicker than a skin depth, where the method's F_R does not hold.")
    return notes


def _check_table(design: "LitzDesign", rows: Sequence[tuple["LitzOption", "WindowCheck"]]) -> Table:
    checks = [check for _, check in rows]
    names = [option.name + " (existing)" * (option is design.existing) for option, _ in rows]
    columns = [
        Column("Wire", names, left=True),
        Column("Layers", ["+".join(map(str, check.layers)) or MISSING for check in checks]),
        Column("F_R", numbers([check.resistance / check.dc_resistance for check in checks], ".2f")),
        Column("R_ac", quantities([check.resistance for check in checks], "ohm", 3)),
        Column("Loss", quantities([check.loss for check in checks], "W", 3)),
    ]
    if any(check.total_loss > check.loss for check in checks):
        columns.append(
            Column("Loss, all\nwindings", quantities([check.total_loss for check in checks], "W", 3))
        )
    columns.append(Column("Cost", numbers([option.cost for option, _ in rows], ".2f")))
    if any(check.reason for check in checks):
        columns.append(Column("Why not", [check.reason for check in checks], left=True))
    notes = [
        "Each wire is laid again from the same clearance, over the same height if it fits there and over the "
        "window's if not. Unless it is given, a wire's outer diameter is an estimate from catalogue data."
    ]
    return Table(f"Checked by the field solver, for {design.drive}", columns, notes)


def design_figure(design: "LitzDesign") -> "Figure":
    """Loss against cost, as a matplotlib figure. The loss is given as R_ac, the watts for 1 A rms."""
    figure = new_figure(8.5, 5.5)
    axes = figure.subplots()
    for title, options in _groups(design).items():
        _draw_group(axes, options, title)
    axes.set(xscale="log", yscale="log")
    plain_log_ticks(axes.xaxis)
    plain_log_ticks(axes.yaxis, _OHM if design.spec.turn_length else f"{_OHM}/m")
    style_axes(axes, "Cost, relative to the economical wire of AWG 32", "R$_{ac}$: the loss for 1 A rms")
    subject = label(design.winding) if design.winding else f"{design.spec.turns} turns"
    frequency = "an effective " * (design.spec.ac_frequency is not None) + si(design.spec.frequency, "Hz")
    axes.set_title(f"Litz wire for {subject} at {frequency}")
    axes.legend(fontsize="small")
    return figure


def _draw_group(axes: "Axes", options: Sequence["LitzOption"], title: str) -> None:
    """Filled markers for wires that fit, from the solver if it ran; and the method's own values as a line."""
    spec = options[0].spec
    (colour, marker, offset) = _STYLES[title]
    length = spec.turns * spec.turn_length if spec.turn_length else 1.0
    estimates = [option.resistance_ratio * option.dc_resistance_per_metre * length for option in options]
    solved = options[0].check is not None
    if options[0].awg is not None:
        costs = [option.cost for option in options]
        axes.plot(costs, estimates, color="0.6", linewidth=1, zorder=1, label="Sullivan and Zhang's formula")
    points: dict[bool, list[_Point]] = {True: [], False: []}
    for option, estimate in zip(options, estimates, strict=True):
        fits = not option.check.reason if option.check else option.fits is not False
        point = (option.cost, option.check.resistance if option.check and fits else estimate)
        points[fits].append(point)
        _name_point(axes, option, point, colour, offset)
    kinds = ((True, colour, ", field solver" * solved), (False, "none", ": no room, so by the formula"))
    for fits, face, suffix in kinds:
        if points[fits]:
            x, y = zip(*points[fits], strict=True)
            name = title + " (mm)" * (options[0].awg is None and options[0].wire is None) + suffix
            axes.plot(x, y, marker, color=colour, markerfacecolor=face, markersize=5, label=name)


def _name_point(axes: "Axes", option: "LitzOption", point: _Point, colour: str, offset: _Point) -> None:
    pointer = None if option.wire is None else {"arrowstyle": "-", "color": colour, "linewidth": 0.5}
    axes.annotate(
        str(option.wire or option.awg or f"{option.diameter * 1e3:.3g}"),
        point,
        xytext=offset,
        textcoords="offset points",
        ha="left" if offset[0] > 0 else "right",
        va="bottom" if offset[1] > 0 else "top",
        fontsize="x-small",
        color=colour,
        arrowprops=pointer,
    )
