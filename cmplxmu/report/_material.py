"""A material as JSON fields, tables and a picture."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from cmplxmu._arrays import Reals, as_frequencies
from cmplxmu._display import mm
from cmplxmu._limits import FREQUENCY_HZ
from cmplxmu.material import Material
from cmplxmu.material._internal import lone_resistance, wire_array
from cmplxmu.report._figures import MOST_MARKERS, frequency_axis, new_figure, plain_log_ticks
from cmplxmu.report._tables import Column, Table, numbers, quantities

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
        "resistance_ohm_per_m": material.impedance(values).real,
        "lone_resistance_ohm_per_m": lone_resistance(material, values),
        "inductance_h_per_m": material.inductance(values),
    }


def material_description(material: Material) -> str:
    """What the material stands for, in a sentence."""
    wire = material.wire
    if wire_array(material).is_bundle:
        subject = (
            f"Bundle of {wire} litz, {mm(wire.bundle_diameter)} across, "
            f"strands in {material.strand_packing} packing"
        )
    else:
        pitch = " by ".join(dict.fromkeys(map(mm, wire_array(material).pitches)))
        kind = f"litz, {mm(wire.outer_diameter)} across," if wire.is_litz else "wire"
        subject = f"Winding of {wire} {kind} at a pitch of {pitch}, {material.packing} packing"
    return (
        f"{subject}. Copper fill {wire.copper_area / material.area_per_turn:.3f}, "
        f"{material.conductor.conductivity / 1e6:.4g} MS/m, {material.model} model."
    )


def material_tables(material: Material, fields: dict[str, Reals]) -> list[Table]:
    """The permeability and the series impedance, from `material_fields`."""
    frequency = Column("Frequency", quantities(fields["frequency_hz"], "Hz"))
    permeability = [frequency, Column("d/delta", numbers(fields["d_over_delta"]))]
    for axis in "xy":
        permeability += [
            Column(f"mu_{axis}'", numbers(fields[f"mu_{axis}_prime"], "#.5g")),
            Column(f"mu_{axis}''", numbers(fields[f"mu_{axis}_double_prime"], "#.5g")),
        ]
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
    return [
        Table(
            "Relative permeability, mu' - j mu''",
            permeability,
            ["mu_x is for a field across the layers, and mu_y for one along them."],
        ),
        Table(
            "Series impedance of the wire",
            series,
            [
                "R leaves out the proximity loss, which mu'' carries. The last column is all that one "
                "straight wire loses by itself, as on a bench."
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
    for axis, style, name in lines + [("x", "--", "field across the layers (x)")] * (not isotropic):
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
    top.set_xlabel(r"Strand diameter in skin depths, $d/\delta$")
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
