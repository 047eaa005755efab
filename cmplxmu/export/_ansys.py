"""Ansys Maxwell: datasets. A .tab file holds one heading and two columns, so each property has its own."""

from collections.abc import Sequence

from cmplxmu._arrays import Reals
from cmplxmu.export._document import Document, rows
from cmplxmu.export._literals import distinct, identifier
from cmplxmu.export._medium import MADE_BY, Medium, interpolation_notes


def _properties(medium: Medium) -> dict[str, Reals]:
    return {
        "mu_y": medium.mu_y.real,
        "loss_tangent_y": -medium.mu_y.imag / medium.mu_y.real,
        "mu_x": medium.mu_x.real,
        "loss_tangent_x": -medium.mu_x.imag / medium.mu_x.real,
        "conductivity": 1 / medium.resistivity.real,
    }


def datasets(media: Sequence[Medium]) -> Document:
    """mu' along y of the first material, with the other properties as its companions."""
    prefixes = [f"{name}_" for name in distinct(identifier(medium.name) for medium in media)]
    files: dict[str, Sequence[str]] = {
        prefix + name: [
            f'"Freq [Hz]"\t"{prefix}{name} - {medium.origin} - {MADE_BY}"',
            *rows([medium.frequencies, values], "\t"),
        ]
        for prefix, medium in zip(prefixes if len(media) > 1 else [""], media, strict=True)
        for name, values in _properties(medium).items()
    }
    first = next(iter(files))
    notes = [
        f"The first file holds {first}, and the others what their names end in. In Maxwell, import each as "
        "a project dataset and use pwl($dataset, Freq) in the material of a stranded winding.",
        *(note for medium in media for note in (medium.area_rule, medium.inductance_note)),
        *interpolation_notes(media),
    ]
    return Document(files.pop(first), notes, files, line_end="\r\n")
