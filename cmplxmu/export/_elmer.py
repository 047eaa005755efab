"""Elmer: the keywords of a stranded Component with a homogenization model.

MagnetoDynamics2D takes H = (nu + j nu im) B, and CircuitsAndDynamics E = J / (sigma + j sigma im).
"""

from collections.abc import Sequence

from cmplxmu._arrays import MU0, Reals
from cmplxmu.export._document import Document, rows
from cmplxmu.export._literals import distinct, identifier, number
from cmplxmu.export._medium import Medium, interpolation_notes

# Elmer has no variable for the frequency, so a scan lets the time stand for it.
_SCAN = "Set Simulation Type = Scanning and Frequency = Equals Time, with each time a frequency in Hz."


def _keyword(name: str, frequencies: Reals, values: Reals) -> list[str]:
    if len(values) == 1:
        return [f"{name} = Real {number(values[0])}"]
    table = [f"    {row}" for row in rows([frequencies, values])]
    return [f"{name} = Variable Time", "  Real", *table, "  End"]


def _setting(medium: Medium) -> str:
    return _SCAN if len(medium.frequencies) > 1 else f"Set Frequency = {number(medium.frequencies[0])}."


def _component(medium: Medium) -> list[str]:
    heading = (medium.record, medium.area_rule, "Include this file inside a stranded Component.")
    lines = [f"! {line.replace(';', ',')}" for line in (*heading, _setting(medium))]
    lines.append("Homogenization Model = Logical True")
    tensors = {
        "nu 11": 1 / (MU0 * medium.mu_x),
        "nu 22": 1 / (MU0 * medium.mu_y),
        "sigma 33": 1 / medium.resistivity,
    }
    for name, values in tensors.items():
        lines += _keyword(name, medium.frequencies, values.real)
        lines += _keyword(f"{name} im", medium.frequencies, values.imag)
    return lines


def components(media: Sequence[Medium]) -> Document:
    """A file for each material, since each goes into a Component of its own."""
    notes = [f"In Elmer, include the file inside a stranded Component. {_setting(media[0])}"]
    if len(media) > 1:
        notes.append(f"The first file holds {media[0].name}, and the others what their names end in.")
    names = distinct(identifier(medium.name) for medium in media)
    return Document(
        _component(media[0]),
        [*notes, *(medium.area_rule for medium in media), *interpolation_notes(media)],
        {name: _component(medium) for name, medium in zip(names[1:], media[1:], strict=True)},
    )
