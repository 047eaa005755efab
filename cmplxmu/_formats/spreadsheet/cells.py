"""Values as the cells of a CSV file."""

import math

_FORMULA_STARTS = ("=", "+", "-", "@")
_LONGEST_TEXT = 2000


def safe_cell(value: object) -> str:
    """A value as one line of text that no spreadsheet runs. What is missing or not finite is empty."""
    if isinstance(value, float):
        return f"{value + 0.0:.12g}" if math.isfinite(value) else ""
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    text = "".join(c if c.isprintable() else " " for c in value[:_LONGEST_TEXT]).strip()
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
    for start in _FORMULA_STARTS:
        text = text.replace(f";{start}", f"; {start}")
    return "'" + text if text.startswith(_FORMULA_STARTS) else text
