"""The table of numbers in a text file from an oscilloscope, a simulator or a spreadsheet."""

import csv
import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from cmplxmu._arrays import Reals
from cmplxmu._errors import InputError, reworded
from cmplxmu._limits import MAX_LINE_CHARACTERS, MAX_SAMPLES
from cmplxmu._quantity import is_ambiguous, parse_quantity
from cmplxmu._text import quoted

# In the order in which they win a tie. Spaces come before commas, for "0,5 1,25".
_DELIMITERS = ("\t", ";", "|", " ", ",")
_HEAD_LINES = 1000
_HEAD_CHARACTERS = 200_000
DIGITS = (
    r"[-+\N{MINUS SIGN}]?[.,]?[0-9]++(?:[.,'\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}][0-9]++)*+\.?"
    r"(?:e[-+]?[0-9]++)?"
)
_NUMBER = re.compile(DIGITS + r"\s?(?P<unit>[pnumk\N{MICRO SIGN}]?[sa]?)", re.IGNORECASE)
_OPENING = re.compile(r"[(\[{]")
_CLOSING = re.compile(r"[)\]}]")
# What is no number, but stands for one rather than for a title or a footer.
_SPOILT_NUMBER = re.compile(
    r'[-+]?(nan|inf\w*|n/?a|null|none|#[\w/]+[!?]?|""|\N{INFINITY})'
    r"|(\w+\.? )?[-+(~<>]?[\d.,\N{FULLWIDTH FULL STOP}]+[-)*]?",
    re.IGNORECASE,
)
_MOST_HEADINGS = 1000
_STEP = "Step Information"
_TOO_LONG = f"it has more than {MAX_SAMPLES:,} rows; save fewer periods or fewer points"


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """The cells of each line. A stray quote stays within its line."""
    for line in lines:
        if '"' in line:
            text = line.strip() if delimiter == " " else line
            yield next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        else:
            yield line.split(None if delimiter == " " else delimiter)


def joined_units(words: list[str]) -> list[str]:
    """Headings that spaces part. A unit in brackets belongs to the word before it; a comment mark goes."""
    text = "\t".join(words).lstrip("#%!\t ")
    return re.sub(r"(?<=[\w|])\t(?=[(\[])|\t(?=/)|(?<=/)\t", "", text).split("\t")


def _rejoined(row: list[str], delimiter: str) -> list[str]:
    """The cells, with those put together again that a delimiter within brackets has parted, as in V(a,b)."""
    cells: list[str] = []
    start = 0
    while start < len(row):
        depths = itertools.accumulate(
            len(_OPENING.findall(c)) - len(_CLOSING.findall(c)) for c in row[start:]
        )
        length = next((count for count, depth in enumerate(depths, 1) if depth <= 0), 1)
        cells.append(delimiter.join(row[start : start + length]))
        start += length
    return cells


def is_number(cell: str) -> bool:
    """Whether a cell holds a number, with or without a unit of time or current."""
    return _NUMBER.fullmatch(cell.strip()) is not None


def cell(row: list[str], column: int) -> str:
    """A cell's text; empty past the end of its row."""
    return row[column].strip() if column < len(row) else ""


@dataclass(frozen=True)
class Sheet:
    """A file's `lines`. The rows from `start` on have numbers in the `columns`, counted from 0.

    `head` holds the cells of the first lines.
    """

    lines: list[str]
    delimiter: str
    head: list[list[str]]
    start: int
    columns: tuple[int, ...]

    @property
    def titles(self) -> list[list[str]]:
        """The rows above the numbers, less the empty ones."""
        rows = (row for row in self.head[: self.start] if "".join(row).strip())
        return [row for row in rows if not row[0].startswith(_STEP)]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The number of each line from `start` on, and its cells."""
        return enumerate(
            _rows(itertools.islice(self.lines, self.start, None), self.delimiter), self.start + 1
        )

    def cells(self, first: int, second: int) -> tuple[list[int], list[str], list[str]]:
        """The line numbers and cells of two columns, less empty rows, comments and a footer."""
        numbers: list[int] = []
        firsts = []
        seconds = []
        for number, row in self.rows():
            one = cell(row, first)
            other = cell(row, second)
            # Some oscilloscopes leave the first and last readings of a channel empty.
            if (other or (one and numbers)) and not row[0].startswith(("# ", "//")):
                numbers.append(number)
                firsts.append(one)
                seconds.append(other)
        while numbers and not (seconds[-1] and is_number(firsts[-1])):
            del numbers[-1], firsts[-1], seconds[-1]
        return numbers, firsts, seconds

    def untimed_cells(self, column: int) -> tuple[list[int], list[str]]:
        """The line numbers and cells of a column whose rows mark the time, so that none may be left out."""
        numbers, cells, _ = self.cells(column, column)
        if not numbers:
            return numbers, cells
        above = [number for number in range(1, numbers[0]) if self.lines[number - 1].strip()][-1:]
        for number in (*above, *range(numbers[-1] + 1, len(self.lines) + 1)):
            text = self.lines[number - 1].strip()
            is_heading = number in above and re.fullmatch(r"[a-z]+ \d+", text, re.IGNORECASE)
            if _SPOILT_NUMBER.fullmatch(text) and not is_heading:
                raise InputError(f"line {number}: {quoted(text)} is not a number; mend or remove the row")
        steps = np.diff(numbers)
        for index in np.flatnonzero(steps != steps.min(initial=len(self.lines)))[:1]:
            raise InputError(
                f"line {numbers[index] + 1} has no value, and without a column of time that may be a lost "
                "sample; fill it in or remove it"
            )
        return numbers, cells

    def numbers(self, cells: list[str], lines: list[int], unit: str, scale: float) -> Reals:
        """Cells as numbers in `unit`. One that has no unit of its own is multiplied by `scale`."""
        joined = "\n".join(cells)
        if "," in joined:
            self._check_commas(cells, lines)
        try:
            values = np.array(joined.replace(",", ".").split("\n"), dtype=float)
        except ValueError:
            values = np.array([_plain_number(text) for text in cells])
        with np.errstate(over="ignore"):
            values *= scale
        for index in np.flatnonzero(~np.isfinite(values)):
            values[index] = _typed_number(cells[index], lines[index], unit, scale)
        return values

    def _check_commas(self, cells: list[str], lines: list[int]) -> None:
        """Refuse a column in which a mark might part thousands."""
        commas = [index for index, text in enumerate(cells) if "," in text and "." not in text]
        points = [index for index, text in enumerate(cells) if "." in text and "," not in text]
        if not commas:
            return
        if not all(is_ambiguous(cells[index].lstrip("+-")) for index in commas):
            doubtful = [i for i in points if is_ambiguous(cells[i].lstrip("+-").replace(".", ","))]
        elif points or not (self.delimiter == ";" or self.has_decimal_comma()):
            doubtful = commas
        else:
            return
        for index in doubtful[:1]:
            raise InputError(
                f"line {lines[index]}: {quoted(cells[index])} is ambiguous, as its mark may part thousands "
                "or decimals; save the file with decimal points and no thousands marks"
            )

    def has_decimal_comma(self) -> bool:
        """Whether a comma in one of the first numbers can only mark decimals."""
        texts = (cell(row, column).lstrip("+-") for row in self.head[self.start :] for column in self.columns)
        return any(text.count(",") == 1 and "." not in text and not is_ambiguous(text) for text in texts)


def _plain_number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _typed_number(text: str, line: int, unit: str, scale: float) -> float:
    match = _NUMBER.fullmatch(text)
    if match is None:
        found = quoted(text) if text else "an empty cell"
        raise InputError(f"line {line}: {found} is not a number; mend or remove the row")
    try:
        return parse_quantity(text, unit) * (1.0 if match["unit"] else scale)
    except InputError as error:
        raise reworded(error, f"line {line}: ") from None


def _split_lines(text: str) -> list[str]:
    # Twice the rows, as some programs leave every other line empty.
    if text.count("\n") > 2 * (MAX_SAMPLES + _HEAD_LINES):
        raise InputError(_TOO_LONG)
    if text.count(_STEP) > 1:
        raise InputError("it holds several runs of a stepped simulation; export one step")
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_LINE_CHARACTERS:
        raise InputError(
            f"a line is longer than {MAX_LINE_CHARACTERS:,} characters; save one sample on each line"
        )
    return lines


def _laid_out(
    lines: list[str], head_lines: list[str], delimiter: str, holds_number: Callable[[str], bool]
) -> tuple[int, Sheet]:
    """How many rows of the head look alike with this delimiter, and the sheet that they make."""
    head = [
        _rejoined(row, delimiter) if _OPENING.search(line) and len(row) < _MOST_HEADINGS else row
        for line, row in zip(head_lines, _rows(head_lines, delimiter), strict=True)
    ]
    patterns = [tuple(column for column, text in enumerate(row) if holds_number(text)) for row in head]
    counts = Counter(pattern for pattern in reversed(patterns) if len(pattern) > 1)
    if not counts:
        return 0, Sheet(lines, delimiter, head, 0, ())
    columns, count = counts.most_common(1)[0]
    start = next(number for number, pattern in enumerate(patterns) if set(columns) <= set(pattern))
    # A row that starts with a number is data, even if the rest of it is faulty.
    while start and (columns[0] in patterns[start - 1] or not "".join(head[start - 1]).strip()):
        start -= 1
    return count, Sheet(lines, delimiter, head, start, columns)


def _one_column(lines: list[str], head_lines: list[str], wider_rows: int) -> Sheet | None:
    """The sheet of a file with one number on each line. A title may have more, but no row after it may."""
    texts = [line.strip().rstrip(",;").strip('"') for line in head_lines]
    # With a comma, a line may be one number or two.
    single = [index for index, text in enumerate(texts) if is_number(text) and "," not in text]
    if len(single) <= max(wider_rows, 1):
        return None
    start = single[0]
    if any(re.search(r"[0-9][,;|\s]+[-+.0-9]", text) for text in texts[start:]):
        return None
    cells = [line.strip().rstrip(",;") for line in lines]
    return Sheet(cells, "\t", [[text] for text in texts], start, (0,))


def _one_row(sheet: Sheet) -> Sheet | None:
    """The sheet of a file whose numbers all stand in one row, which may have a name, turned into a column."""
    rows = [row for row in sheet.head[sheet.start :] if "".join(row).strip()]
    has_headings = any(len(title) >= len(sheet.columns) for title in sheet.titles)
    if len(rows) != 1 or len(sheet.columns) < 3 or has_headings:
        return None
    cells = [text.strip() for text in rows[0]]
    return Sheet(cells, ";", [[text] for text in cells], sheet.columns[0], (0,))


def best_layout(lines: list[str], holds_number: Callable[[str], bool]) -> tuple[int, Sheet]:
    """Of the delimiter that makes the most rows look alike: their count, and the sheet."""
    head = _head(lines)
    layouts = (_laid_out(lines, head, delimiter, holds_number) for delimiter in _DELIMITERS)
    return max(layouts, key=lambda found: found[0])


def _head(lines: list[str]) -> list[str]:
    return "\n".join(lines[:_HEAD_LINES])[:_HEAD_CHARACTERS].split("\n")


def read_sheet(text: str) -> Sheet:
    """Find the delimiter, and where the numbers start."""
    lines = _split_lines(text)
    count, sheet = best_layout(lines, is_number)
    sheet = _one_column(lines, _head(lines), count) or _one_row(sheet) or sheet
    if not sheet.columns:
        raise InputError(
            "it has no column of numbers; save time and current side by side, with commas, semicolons or "
            "tabs between"
        )
    lines = sheet.lines
    rows = lines[sheet.start :]
    if len(rows) - rows.count("") > MAX_SAMPLES:
        raise InputError(_TOO_LONG)
    return sheet
