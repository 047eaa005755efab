"""A value in a MAS document. It knows its place there, so that a fault can name it."""

import contextlib
import difflib
import functools
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any

from cmplxmu._diagnostics import FaultCode
from cmplxmu._errors import InputError
from cmplxmu._formats.mas.records import Record, dimension, given_fields
from cmplxmu._text import quoted
from cmplxmu._validation import is_real

# No two keys of one MAS object are this much alike, so a key that is must be a slip.
_MISSPELT = 0.9
_LONGEST_TEXT = 200


@functools.lru_cache(maxsize=1024)
def keyword(text: str) -> str:
    """What MAS's spellings of a word share: `two-piece set` before version 1, and `twoPieceSet` since."""
    return re.sub(r"[\s_-]", "", text).lower()


@functools.lru_cache(maxsize=1024)
def _is_slip(typed: str, meant: str) -> bool:
    return len(typed) < 2 * len(meant) and difflib.SequenceMatcher(None, typed, meant).ratio() >= _MISSPELT


@dataclass(frozen=True)
class Node:
    """A `value` of JSON, which is None if it is absent, and its `place`, with lists counted from 1."""

    value: Any
    place: str = ""

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Node":
        """A member of this object, by its key in any case. That of an absent object is absent too."""
        place = f"{self.place}.{key}" if self.place else key
        if self.value is None:
            return Node(None, place)
        if not isinstance(self.value, dict):
            raise self._wrong("an object in braces")
        if key in self.value:
            return Node(self.value[key], place)
        for typed, value in self.value.items():
            if keyword(typed) == keyword(key):
                return Node(value, place)
            if _is_slip(keyword(typed), keyword(key)):
                raise self.fault(f"{quoted(typed)} is no key of MAS; did you mean {key}?", "unknown-key")
        return Node(None, place)

    def fault(self, text: str, code: FaultCode = "bad-value") -> InputError:
        """The refusal of this value."""
        return InputError(text, code=code, place=self.place)

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this place to the faults of something that is built from the value."""
        try:
            yield
        except InputError as error:
            raise InputError._of(
                fault if fault.place.startswith(self.place) else replace(fault, place=self.place)
                for fault in error.diagnostics
            ) from None

    def _wrong(self, wanted: str) -> InputError:
        if self.value is None:
            return self.fault(f"it is missing; give {wanted}", "missing-key")
        return self.fault(f"it is {quoted(self.value)}; give {wanted}")

    @property
    def is_text(self) -> bool:
        """Whether it is a name, where MAS takes either that or a whole record."""
        return isinstance(self.value, str)

    def items(self, most: int, least: int = 0) -> list["Node"]:
        """Of a list. An absent one has none."""
        given = [] if self.value is None and not least else self.value
        if not isinstance(given, list):
            raise self._wrong("a list in square brackets")
        if not least <= len(given) <= most:
            raise self.fault(f"it has {len(given):,} items; give from {least} to {most:,}", "out-of-range")
        return [Node(item, f"{self.place}[{number}]") for number, item in enumerate(given, 1)]

    def number(self, bounds: tuple[float, float], unit: str = "", default: float | None = None) -> float:
        """Within closed bounds. It is required unless it has a default."""
        if self.value is None and default is not None:
            return default
        value = self.value
        if isinstance(value, str):
            with contextlib.suppress(ValueError):
                value = float(value)
        if not (is_real(value) and bounds[0] <= value <= bounds[1]):
            raise self._wrong(f"a number from {bounds[0]:g} to {bounds[1]:g}{f', in {unit}' * bool(unit)}")
        return float(value)

    def numbers(self, bounds: tuple[float, float], unit: str, least: int, most: int) -> list[float]:
        """Of a list."""
        return [item.number(bounds, unit) for item in self.items(most, least)]

    def count(self, most: int, default: int | None = None, least: int = 1) -> int:
        """A whole number."""
        number = self.number((least, most), default=default)
        if number != int(number):
            raise self._wrong("a whole number")
        return int(number)

    def size(self) -> float | None:
        """A length in metres, which may have tolerances; None if it is absent or 0."""
        with self.blamed():
            return dimension(self._standard({"value": self.value}), "value")

    def text(self, default: str | None = None) -> str:
        """A name, with no spaces round it."""
        given = self.value.strip() if isinstance(self.value, str) else self.value
        if given in (None, "") and default is not None:
            return default
        if not (isinstance(given, str) and 0 < len(given) <= _LONGEST_TEXT):
            raise self._wrong(f"a name in quotes, of up to {_LONGEST_TEXT} characters")
        # JSON can hold half of a surrogate pair, which no file or terminal can.
        return given.encode(errors="replace").decode()

    def choice(self, choices: Collection[str], default: str | None = None) -> str:
        """The one of `choices` that it spells."""
        if self.value is None and default is not None:
            return default
        for choice in choices:
            if isinstance(self.value, str) and keyword(self.value) == keyword(choice):
                return choice
        raise self.fault(str(self._wrong(f"one of {', '.join(choices)}")), "unknown-choice")

    def record(self, default_name: str) -> Record:
        """This object, as a catalogue would hold it."""
        if self.value is None:
            raise self._wrong("a name, or a whole record")
        name = self["name"].text(default_name)
        return Record(name, self.place, self._standard(self.value) | {"name": name})

    def _standard(self, fields: dict[str, Any]) -> dict[str, Any]:
        try:
            return given_fields(fields)
        except RecursionError:
            raise self.fault("it is nested too deeply to be a record of MAS") from None
