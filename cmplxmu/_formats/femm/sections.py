"""The syntax of a .fem file: settings, lists of properties, and tables of numbers.

[Depth] = 10         a setting
[BlockProps] = 2     so many entries follow, each of <Key> = value lines from <Begin...> to <End...>
[NumPoints] = 12     so many rows of numbers follow
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cmplxmu._diagnostics import FaultCode
from cmplxmu._errors import InputError
from cmplxmu._formats.femm.model import line_place
from cmplxmu._limits import MAX_FEMM_ITEMS
from cmplxmu._text import quoted

LISTS = {"pointprops": "point", "bdryprops": "bdry", "blockprops": "block", "circuitprops": "circuit"}
TABLES = ("numpoints", "numsegments", "numarcsegments", "numholes", "numblocklabels")
_KEY = re.compile(r"\s*(?:\[(\w+)\]|<(\w+)>)\s*=?(.*)", re.DOTALL)
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_LARGEST = 1e30
_AS_SAVED = "open the model in FEMM and save it again"


def fault_at(line: int, text: str, code: FaultCode = "syntax") -> InputError:
    """The refusal of the line with this index."""
    return InputError(f"{line_place(line)}: {text}", code=code, place=line_place(line))


class Value(NamedTuple):
    """The text of what is called `name`, on the line with this index."""

    name: str
    text: str
    line: int

    def refusal(self, remedy: str, code: FaultCode = "bad-value") -> InputError:
        """That it is not as the `remedy` says."""
        return fault_at(self.line, f"{self.name} is {quoted(self.text)}; {remedy}", code)

    def number(self, low: float = -_LARGEST, high: float = _LARGEST) -> float:
        """From `low` to `high`."""
        if len(self.text) > 100 or not _NUMBER.fullmatch(self.text):
            raise self.refusal("give a number" + ", with a decimal point" * ("," in self.text))
        if not low <= float(self.text) <= high:
            raise self.refusal(f"give a number from {low:g} to {high:g}", "out-of-range")
        return float(self.text)

    def whole(self, low: int, high: int) -> int:
        """From `low` to `high`."""
        number = self.number(-math.inf, math.inf)
        if not (low <= number <= high and number.is_integer()):
            raise self.refusal(f"give a whole number from {low:,} to {high:,}", "out-of-range")
        return int(number)

    def string(self) -> str:
        """From the first quote to the last. FEMM has no escapes."""
        return self.text.partition('"')[2].rpartition('"')[0] if self.text.count('"') > 1 else self.text


class Row(NamedTuple):
    """A line of a table."""

    words: list[str]
    line: int

    def values(self, names: Sequence[str], defaults: Sequence[str] = ()) -> list[Value]:
        """Its first columns. The last of them have `defaults`, as older files lack them."""
        missing = len(names) - len(self.words)
        if missing > len(defaults):
            text = f"there are {len(self.words)} numbers, and it needs {', '.join(names)}; {_AS_SAVED}"
            raise fault_at(self.line, text)
        words = [*self.words, *defaults[len(defaults) - max(missing, 0) :]]
        return [Value(name, word, self.line) for name, word in zip(names, words, strict=False)]


@dataclass
class Entry:
    """Values by their keys in lower case, and any rows among them. It ends before the line `stop`."""

    start: int
    stop: int = 0
    values: dict[str, Value] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    asked: set[str] = field(default_factory=set)

    def get(self, key: str, default: str = "0") -> Value:
        """The value of a key, or FEMM's `default` for it."""
        self.asked.add(key.lower())
        return self.values.get(key.lower(), Value(key, default, self.start))

    def phasor(self, real: str, imaginary: str) -> complex:
        """The number that two keys hold."""
        return complex(self.get(real).number(), self.get(imaginary).number())

    def add(self, key: str, value: Value) -> None:
        """Once."""
        if (earlier := self.values.setdefault(key, value)) is not value:
            text = f"{value.name} is on {line_place(earlier.line)} too; give it once"
            raise fault_at(value.line, text, "conflict")


class Sections(NamedTuple):
    """A whole file. Each list and each table is there, if only empty."""

    settings: Entry
    lists: dict[str, list[Entry]]
    tables: dict[str, list[Row]]


Numbered = tuple[int, str]


def _by_setting(lines: Sequence[str]) -> Iterator[tuple[Value, list[Numbered]]]:
    """Each line that starts with [Key], and the lines up to the next one that are not blank."""
    starts = [index for index, line in enumerate(lines) if line.lstrip().startswith("[")]
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=False):
        match = _KEY.match(lines[start])
        if match is None:
            raise fault_at(start, f"{quoted(lines[start].strip())} is no setting; {_AS_SAVED}")
        body = [(index, lines[index]) for index in range(start + 1, stop) if lines[index].strip()]
        yield Value(f"[{match[1]}]", match[3].strip(), start), body


def _entries(body: Sequence[Numbered], kind: str) -> list[Entry]:
    entries = []
    entry = None
    for index, line in body:
        match = _KEY.match(line)
        key = match[2].lower() if match else ""
        if (entry is None) != (key == f"begin{kind}"):
            raise fault_at(index, f"{quoted(line.strip())} is out of place; {_AS_SAVED}")
        if entry is None:
            entry = Entry(index)
        elif key == f"end{kind}":
            entry.stop = index + 1
            entries.append(entry)
            entry = None
        elif match:
            entry.add(key, Value(f"<{match[2]}>", match[3].strip(), index))
        elif "bhpoints" in entry.values:
            entry.rows.append(Row(line.split(), index))
        else:
            raise fault_at(index, f"{quoted(line.strip())} is not <Key> = value; {_AS_SAVED}")
    if entry is not None:
        raise fault_at(entry.start, f"this entry has no end, so the file is cut short; {_AS_SAVED}")
    return entries


def check_count(count: Value, found: int) -> None:
    """That as many items follow as a line says."""
    if count.whole(0, MAX_FEMM_ITEMS) != found:
        text = f"{count.name} says {count.text}, and {found:,} follow, so the file is damaged; {_AS_SAVED}"
        raise fault_at(count.line, text)


def read_sections(lines: Sequence[str]) -> Sections:
    """Part the lines of a magnetics model."""
    sections = Sections(Entry(0), {key: [] for key in LISTS}, {key: [] for key in TABLES})
    if not any(line.lstrip().lower().startswith("[format]") for line in lines):
        raise InputError(
            "it has no [Format] line, so it is no model; give a .fem as FEMM saves it", code="syntax"
        )
    for value, body in _by_setting(lines):
        key = value.name[1:-1].lower()
        if key == "solution":
            break
        if key == "format" and value.number() != 4:
            raise value.refusal(
                "only magnetics models of FEMM 4, whose format is 4.0, are read", "unsupported"
            )
        sections.settings.add(key, value)
        if key in LISTS:
            sections.lists[key] = _entries(body, LISTS[key])
            check_count(value, len(sections.lists[key]))
        elif key in TABLES:
            check_count(value, len(body))
            sections.tables[key] = [Row(line.split(), index) for index, line in body]
        elif body and key != "comment":
            raise fault_at(body[0][0], f"{quoted(body[0][1].strip())} is out of place; {_AS_SAVED}")
    return sections
