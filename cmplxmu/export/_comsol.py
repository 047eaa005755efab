"""COMSOL: an interpolation function in its spreadsheet format, where % starts a row of comment."""

from collections.abc import Sequence

from cmplxmu._arrays import Reals
from cmplxmu.export._document import Document, rows
from cmplxmu.export._literals import distinct, identifier
from cmplxmu.export._medium import Medium, interpolation_notes


def _functions(medium: Medium) -> dict[str, Reals]:
    return {
        "mu_x_prime": medium.mu_x.real,
        "mu_x_double_prime": -medium.mu_x.imag,
        "mu_y_prime": medium.mu_y.real,
        "mu_y_double_prime": -medium.mu_y.imag,
        "wire_resistance": medium.resistance,
        "wire_inductance": medium.inductance,
    }


def table(media: Sequence[Medium]) -> Document:
    """The frequency, then six functions of it for each material."""
    prefixes = [f"{name}_" for name in distinct(identifier(medium.name) for medium in media)]
    columns = {"frequency": media[0].frequencies}
    for prefix, medium in zip(prefixes if len(media) > 1 else [""], media, strict=True):
        columns |= {prefix + name: values for name, values in _functions(medium).items()}
    heading = [
        *(medium.record for medium in media),
        *(medium.area_rule for medium in media),
        "mu_r = mu_prime - j mu_double_prime, so a positive mu_double_prime is a loss.",
        "Frequency in Hz; wire_resistance in ohm/m and wire_inductance in H/m, in series with each turn.",
        "\t".join(columns),
    ]
    notes = [
        "In COMSOL, load it as an Interpolation function of one argument, in Spreadsheet format. Give a "
        "homogenized coil the relative permeability mu_prime(freq) - j*mu_double_prime(freq) on each axis.",
        *(medium.area_rule for medium in media),
        *interpolation_notes(media),
    ]
    return Document([f"% {line}" for line in heading] + rows(columns.values(), "\t"), notes)
