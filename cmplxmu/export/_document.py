"""What a format's writer hands back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from cmplxmu._arrays import Reals
from cmplxmu.export._literals import number


@dataclass(frozen=True)
class Document:
    """The lines of a file, and notes on how to use it.

    Attributes:
        companions: the lines of further files, by what follows the first file's stem in their names.
        line_end: FEMM runs on Windows; the other programs take either.
    """

    lines: Sequence[str]
    notes: Sequence[str]
    companions: dict[str, Sequence[str]] = field(default_factory=dict)
    line_end: str = "\n"


def rows(columns: Iterable[Reals], separator: str = " ") -> list[str]:
    """Columns of numbers, side by side."""
    return [separator.join(map(number, row)) for row in zip(*columns, strict=True)]
