"""Why a model may fail on a design."""

from typing import NamedTuple


class Note(NamedTuple):
    """A `tag` of a word or two, by which a table lists it, and the `reason`."""

    tag: str
    reason: str

    def __str__(self) -> str:
        return f"{self.tag}: {self.reason}"
