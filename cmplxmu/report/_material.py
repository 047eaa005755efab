"""A material as JSON fields, tables and a picture."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Reals, as_frequencies
from cmplxmu._display import mm
from cmplxmu._limits import FREQUENCY_HZ
from cmplxmu.material import Material
from cmplxmu.material._internal import NOTABLE_TWIST, any_array, lone_resistance, with_other_twist
from cmplxmu.report._figures import MOST_MARKERS, frequency_axis, new_figure, plain_log_ticks
from cmplxmu.report._tables import Column, Table, numbers, quantities
from cmplxmu.report._twist import BETWEEN, other_twist_name
from cmplxmu.wire import FlatWire, Wire
from cmplxmu.wire._internal import length_factor

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CURVE_POINTS = 200


def material_fields(material: Material, frequencies: ArrayLike) -> dict[str, Reals]:
    """Everything that `cmplxmu material` reports, under its names in JSON."""
    values = np.ravel(as_frequencies(frequencies))
    mu = material.permeability(values)
    return {
        "frequency_hz": values,
        "d_over_delta": material.d_over_delta(values),
        "mu_x_prime": mu.x.real,
        "mu_x_double_prime": -mu.x.imag,
        "mu_y_prime": mu.y.real,
        "mu_y_double_prime": -mu.y.imag,
        "mu_z_prime": mu.z.real,
        "mu_z_double_prime": -mu.z.imag,
        "resistance_ohm_per_m": material.impedance(values).real,
        "lone_resistance_ohm_per_m": lone_resistance(material, values),
        "inductance_h_per_m": material.inductance(values),
    }


def other_twist_fields(material: Material, fields: dict[str, Reals]) -> dict[str, object] | None:
    """The resistances with the other reading of the wire's twist, if they are far from those in `fields`."""
    other = with_other_twist(material)
    if other is None:
        return None
    lone = lone_resistance(other, fields["frequency_hz"])
    if abs(lone / fields["lone_resistance_ohm_per_m"] - 1).max() <= NOTABLE_TWIST:
        return None
    return {"twist": other_twist_name([material.wire]), "lone_resistance_ohm_per_m": lone}


def material_description(material: Material) -> str:
    """What the material stands for, in a sentence."""
    wire = material.wire
    array = any_array(material)
    pitch = " by ".join(dict.fromkeys(map(mm, array.pitches)))
    if isinstance(wire, FlatWire):
        subject = f"Winding of {wire} at a pitch of {pitch}"
    elif array.is_bundle:
        subject = (
            f"Bundle of {wire} litz, {mm(wire.bundle_diameter)} across, "
            f"strands in {material.strand_packing} packing"
        )
    else:
        kind = f"litz, {mm(wire.outer_diameter)} across," if wire.is_litz else "wire"
        subject = f"Winding of {wire} {kind} at a pitch of {pitch}, {material.packing} packing"
    if isinstance(wire, Wire) and wire.is_litz and wire.twist == "bunched":
        subject += f", bunched as {'x'.join(map(str, wire.construction))}"
    if length_factor(wire) != 1:
        subject += f", length factor {length_factor(wire):.4f}"
    return (
        f"{subject}. Copper fill {wire.copper_area / material.area_per_turn:.3f}, "
        f"{material.conductor.conductivity / 1e6:.4g} MS/m, {material.model} model."
    )


def material_tables(material: Material, fields: dict[str, Reals]) -> list[Table]:
    """The permeability and the series impedance, from `material_fields`."""
    frequency = Column("Frequency", quantities(fields["frequency_hz"], "Hz"))

    def parts(axis: str) -> list[Column]:
        return [
            Column(f"mu_{axis}'", numbers(fields[f"mu_{axis}_prime"], "#.5g")),
            Column(f"mu_{axis}''", numbers(fields[f"mu_{axis}_double_prime"], "#.5g")),
        ]

    permeability = [frequency, Column("d/delta", numbers(fields["d_over_delta"])), *parts("x"), *parts("y")]
    resistance = fields["resistance_ohm_per_m"]
    series = [
        frequency,
        Column("R", quantities(resistance, "ohm/m")),
        Column("R/R_dc", numbers(resistance / material.dc_resistance)),
        Column("L", quantities(fields["inductance_h_per_m"], "H/m")),
        Column(
            "R/R_dc of a\nstraight wire",
            numbers(fields["lone_resistance_ohm_per_m"] / material.dc_resistance),
        ),
    ]
    other = other_twist_fields(material, fields)
    if other:
        ratios = np.asarray(other["lone_resistance_ohm_per_m"]) / material.dc_resistance
        series.append(Column(f"The same\nif {other['twist']}", numbers(ratios)))
    return [
        Table(
            "Relative permeability, mu' - j mu''",
            permeability,
            ["mu_x is for a field across the layers, and mu_y for one along them."],
        ),
        Table("The same for a field along the wire", [frequency, *parts("z")]),
        Table(
            "Series impedance of the wire",
            series,
            [
                "R leaves out the proximity loss, which mu'' carries. The column of a straight wire "
                "has all that one loses by itself, as on a bench.",
                *([BETWEEN] if other else []),
            ],
        ),
    ]


def material_figure(material: Material, frequencies: ArrayLike) -> "Figure":
    """mu' and mu'' over the band of `frequencies`, in hertz. A band under a decade wide is widened.

    >>> material = cm.Material("0.5 mm", pitch="0.6 mm")
    >>> cm.report.material_figure(material, [1e4, 1e7]).savefig("mu.png")
    """
    given = np.ravel(as_frequencies(frequencies))
    given = given[given > 0]
    band = _band(given)
    curve = material.permeability(band)
    marks = material.permeability(given[: MOST_MARKERS + 1])
    figure = new_figure(7.5, 6.0)
    real, imaginary = figure.subplots(2, sharex=True)
    isotropic = np.allclose(curve.x, curve.y, rtol=1e-6, atol=0)
    lines = [("y", "-", "field along x or y" if isotropic else "field along the layers (y)")]
    lines += [("x", "--", "field across the layers (x)")] * (not isotropic)
    for axis, style, name in [*lines, ("z", ":", "field along the wire (z)")]:
        for axes, part in ((real, 1), (imaginary, 1j)):
            (line,) = axes.plot(band, (part * getattr(curve, axis)).real, style, label=name)
            if len(given) <= MOST_MARKERS:
                axes.plot(given, (part * getattr(marks, axis)).real, "o", color=line.get_color(), ms=3.5)
    imaginary.set_yscale("log", nonpositive="mask")
    frequency_axis(real, r"$\mu'$")
    frequency_axis(imaginary, r"$\mu''$")
    real.set_xlabel("")
    real.ticklabel_format(axis="y", useOffset=False)
    real.legend()
    scale = float(material.d_over_delta(1.0))
    top = real.secondary_xaxis(
        "top", functions=(lambda f: scale * np.sqrt(np.abs(f)), lambda x: (np.asarray(x) / scale) ** 2)
    )
    size = "Thickness" if isinstance(material.wire, FlatWire) else "Strand diameter"
    top.set_xlabel(rf"{size} in skin depths, $d/\delta$")
    top.set_xlim(*(scale * np.sqrt(real.get_xlim())))
    plain_log_ticks(top.xaxis)
    figure.suptitle(material_description(material).replace(". ", ".\n", 1), fontsize="medium")
    return figure


def _band(frequencies: Reals) -> Reals:
    low, high = (frequencies.min(), frequencies.max()) if len(frequencies) else (1e3, 1e7)
    if high < 10 * low:
        low = low / 10
        high = max(min(high * 10, FREQUENCY_HZ[1]), high)
    return np.geomspace(low, high, _CURVE_POINTS)
