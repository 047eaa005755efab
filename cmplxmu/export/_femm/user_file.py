"""Adding materials to a user's matlib.dat or .fem, with every other byte left as it is."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from cmplxmu._errors import InputError, reworded
from cmplxmu._files import back_up, write_bytes
from cmplxmu._formats.femm import FemmFile, line_key, parse_femm_file, spellings
from cmplxmu._limits import MAX_DATA_BYTES
from cmplxmu._text import read_bytes
from cmplxmu.export._femm.material import CRLF, Entry, entries, folder, usage
from cmplxmu.export._femm.model import indented
from cmplxmu.export._material_table import MaterialTable


def _styled(lines: Iterable[str], contents: FemmFile) -> list[str]:
    """New lines with the file's own line end, indented as FEMM does in a model."""
    end = "\n" if contents.lines and re.search(r"(?<!\r)\n", contents.lines[0]) else CRLF
    if contents.count_line is None:
        return [line + end for line in lines]
    return [(indented(line) if line else "") + end for line in lines]


def _says_the_same(old: Sequence[str], new: Sequence[str]) -> bool:
    """FEMM saves numbers with other digits, and that is no reason to touch an entry."""

    def values(lines: Sequence[str]) -> dict[str, float]:
        return {line_key(line): float(line.partition("=")[2]) for line in lines[2:-1] if line.strip()}

    try:
        return values(old) == values(new)
    except ValueError:
        return False


def _entries_for(
    contents: FemmFile, tables: Sequence[MaterialTable], names: Sequence[str]
) -> dict[str, Entry]:
    """Ours by name. At one frequency, a table takes its name in `names` if the file has such a material."""
    present = {block.name for block in contents.blocks}
    ours = entries(tables)
    if len(ours) != len(names):
        return {entry.name: entry for entry in ours}
    chosen: dict[str, Entry] = {}
    for entry, table, name in zip(ours, tables, names, strict=True):
        known = [each for each in (table.name, entry.name, *spellings(name)) if each in present]
        chosen |= {each: replace(entry, name=each) for each in known or [entry.name]}
    return chosen


def merged(
    content: bytes, tables: Sequence[MaterialTable], names: Sequence[str] = ()
) -> tuple[bytes, int, int]:
    """The file with the materials in it, and how many of them were added and updated.

    A model's labels name materials by position, so an entry is replaced where it stands or added at the end.
    """
    contents = parse_femm_file(content)
    ours = _entries_for(contents, tables, names)
    lines = list(contents.lines)
    updated = 0
    for block in contents.blocks:
        if block.name in ours:
            new = _styled(ours[block.name].lines()[1:-1], contents)
            old = lines[block.start : block.stop]
            if not _says_the_same(old, [old[0], *new, old[-1]]):
                lines[block.start : block.stop] = [old[0] + "".join(new), *[""] * (len(old) - 2), old[-1]]
                updated += 1
    present = {block.name for block in contents.blocks}
    added = [entry for name, entry in ours.items() if name not in present]
    if added:
        if contents.count_line is None:
            place = len(lines)
            new = folder(tables, added)
        else:
            place = contents.blocks[-1].stop if contents.blocks else contents.count_line + 1
            new = [line for entry in added for line in entry.lines()]
            total = str(len(contents.blocks) + len(added))
            lines[contents.count_line] = re.sub("[0-9]+", total, lines[contents.count_line], count=1)
        is_open = place > 0 and not contents.lines[place - 1].endswith("\n")
        lines[place:place] = _styled([""] * is_open + new, contents)
    return "".join(lines).encode("latin-1"), len(added), updated


def read_user_file(path: Path) -> bytes:
    """The bytes of a file that is a library or a model."""
    content = read_bytes(path, MAX_DATA_BYTES)
    try:
        if parse_femm_file(content).count_line is None and path.suffix.lower() == ".fem":
            raise InputError("it has no [Format] line")
    except InputError as error:
        raise reworded(
            error, f"cannot add to {path}: ", "; give a matlib.dat or a .fem as FEMM saves it"
        ) from None
    return content


def update_user_file(
    path: Path, tables: Sequence[MaterialTable], names: Sequence[str]
) -> tuple[tuple[Path, ...], list[str]]:
    """Merge the materials into a file, after a backup. Gives the files written, and notes."""
    content = read_user_file(path)
    new, added, updated = merged(content, tables, names)
    notes = usage(tables, list(_entries_for(parse_femm_file(content), tables, names)))
    if new == content:
        return (), [f"{path} holds these materials already, and was not changed.", *notes]
    backup = back_up(path)
    write_bytes(path, new)
    return (path, backup), [
        f"Added {added} and updated {updated} materials; the old file is {backup}.",
        *notes,
    ]
