"""The places of values in a problem, as its file spells them."""

import re

from cmplxmu._text import quoted

KeyPath = tuple[str | int, ...]
"""Keys, and indices that count from 0."""


def key_name(path: KeyPath) -> str:
    """A path as a user reads it, counting from 1: `winding[2].pitch`."""
    parts = (
        f"[{part + 1}]" if isinstance(part, int) else f".{part if part.isidentifier() else quoted(part)}"[:80]
        for part in path
    )
    return "".join(parts).lstrip(".")


def key_path(name: str) -> KeyPath:
    """The inverse of `key_name`, for keys that are single words."""
    return tuple(int(part) - 1 if part.isdecimal() else part for part in re.findall(r"\w+", name))


def section_place(index: int, *keys: str) -> str:
    """The place of a section of winding, or of one of its keys."""
    return key_name(("winding", index, *keys))
