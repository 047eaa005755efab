"""The `frequencies` of a problem file."""

from cmplxmu._limits import MAX_FREQUENCIES
from cmplxmu._quantity import is_range, log_range, parse_frequencies, parse_frequency
from cmplxmu.problem._read import values
from cmplxmu.problem._read.table import TomlTable


def read_frequencies(top: TomlTable) -> list[float]:
    """The sound frequencies in hertz, from values, ranges and tables of a range."""
    points = top.get("points", values.count(MAX_FREQUENCIES))
    entries = values.listed(top.raw.get("frequencies", []))
    if "points" in top.raw and entries and not any(is_range(e) or isinstance(e, dict) for e in entries):
        top.fault(
            "conflict",
            'it counts the points of a range; leave it out, or give one such as "1 kHz..2 MHz"',
            "points",
        )
    found: list[float] = []
    for index, entry in enumerate(entries):
        keys: tuple[str | int, ...] = ("frequencies", index)[: 1 + isinstance(top.raw["frequencies"], list)]
        if isinstance(entry, dict):
            found += _frequency_table(TomlTable(entry, keys, top.faults, top), points)
        else:
            found += top.attempt(lambda text: parse_frequencies(text, points), entry, *keys) or ()
        if max(len(found), len(entries)) > MAX_FREQUENCIES:
            top.fault("out-of-range", f"there are too many; give at most {MAX_FREQUENCIES:,}", "frequencies")
            return []
    if top.raw.get("frequencies") == []:
        top.fault("out-of-range", 'the list is empty; give at least one, such as "100 kHz"', "frequencies")
    return found


def _frequency_table(table: TomlTable, points: int | None) -> tuple[float, ...]:
    first, last = ("from", "to") if "from" in table or "to" in table else ("start", "stop")
    table.allow(("range", "points") if "range" in table else (first, last, "points"))
    points = table.get("points", values.count(MAX_FREQUENCIES)) or points
    if "range" in table:
        return table.get("range", lambda text: parse_frequencies(text, points)) or ()
    table.require(**{first: '"1 kHz"', last: '"2 MHz"'})
    return (
        table.build(log_range, table.get(first, parse_frequency), table.get(last, parse_frequency), points)
        or ()
    )
