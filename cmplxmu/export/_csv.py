"""A tidy table for spreadsheets and scripts."""

import csv
import io
from collections.abc import Sequence

from cmplxmu.export._document import Document
from cmplxmu.export._literals import number
from cmplxmu.export._medium import MADE_BY, Medium


def _numbers(medium: Medium) -> dict[str, list[str]]:
    columns = {
        "frequency_hz": medium.frequencies,
        "mu_x_prime": medium.mu_x.real,
        "mu_x_double_prime": -medium.mu_x.imag,
        "mu_y_prime": medium.mu_y.real,
        "mu_y_double_prime": -medium.mu_y.imag,
        "resistance_ohm_per_m": medium.resistance,
        "inductance_h_per_m": medium.inductance,
        "conductivity_s_per_m": 1 / medium.resistivity.real,
        "area_per_turn_m2": medium.area + 0 * medium.frequencies,
    }
    return {heading: list(map(number, values)) for heading, values in columns.items()}


def table(media: Sequence[Medium]) -> Document:
    """A row for each material and frequency."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*_numbers(media[0]), "name", "material", "made_by"])
    for medium in media:
        for row in zip(*_numbers(medium).values(), strict=True):
            writer.writerow([*row, medium.name, medium.origin, MADE_BY])
    notes = ["mu = mu' - j mu''. The resistance and inductance are in series with each metre of a turn."]
    return Document(text.getvalue().splitlines(), notes, line_end="\r\n")
