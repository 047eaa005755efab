"""A sweep as a CSV file."""

import codecs
import csv
import io
from pathlib import Path

from cmplxmu._files import back_up_foreign, write_bytes
from cmplxmu._formats.spreadsheet import safe_cell
from cmplxmu.window import Result


def write_sweep(path: Path, result: Result) -> Path | None:
    """Write the table of `Result.to_dict`. Gives the backup, if another kind of file was in its place."""
    columns = result.to_dict()
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(map(safe_cell, row) for row in zip(*columns.values(), strict=True))
    heading = ",".join(list(columns)[:3]).encode()
    backup = back_up_foreign(path, lambda old: old.removeprefix(codecs.BOM_UTF8).startswith(heading))
    # Excel takes a file for UTF-8 only if it has the mark.
    write_bytes(path, text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig"))
    return backup
