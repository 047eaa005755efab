"""Adding materials to a user's matlib.dat or .fem, with every other byte left as it is."""

import io
import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from cmplxmu._errors import InputError
from cmplxmu._files import write_bytes
from cmplxmu._limits import MAX_DATA_BYTES
from cmplxmu._text import read_bytes
from cmplxmu.export._femm.material import CRLF, entries, folder
from cmplxmu.export._femm.model import indented
from cmplxmu.export._medium import Medium

_KEY = re.compile(r"[ \t]*(<\w+>|\[\w+\])")
_COUNT = re.compile(r"[^=]*=[ \t]*([0-9]{1,9})\s*")
_UTF8_MARK = "\xef\xbb\xbf"


@dataclass
class Block:
    """A material in a file: its lines from `start` up to `stop`, counted from 0."""

    start: int
    stop: int = 0
    name: str | None = None
    is_magnetic: bool = False


@dataclass
class Contents:
    """A file's lines with their ends, its materials, and the line of a .fem's [BlockProps]."""

    lines: list[str]
    blocks: list[Block] = field(default_factory=list)
    count_line: int | None = None


def _fault(index: int, reason: str) -> InputError:
    return InputError(f"line {index + 1}: {reason}")


def _key(line: str) -> str:
    match = _KEY.match(line.removeprefix(_UTF8_MARK))
    return match[1].lower() if match else ""


def _read_blocks(lines: Sequence[str], keys: Sequence[str]) -> list[Block]:
    blocks: list[Block] = []
    block = None
    for index, key in enumerate(keys):
        if block is None:
            if key in ("<endblock>", "<blockname>"):
                raise _fault(index, "a material has no <BeginBlock>")
            block = Block(index) if key == "<beginblock>" else None
        elif key in ("<beginblock>", "<beginfolder>", "<endfolder>") or key.startswith("["):
            break
        elif key == "<blockname>":
            block.name = lines[index].partition('"')[2].rpartition('"')[0]
        elif key == "<mu_x>":
            block.is_magnetic = True
        elif key == "<endblock>":
            block.stop = index + 1
            blocks.append(block)
            block = None
    if block is not None:
        raise _fault(block.start, "a material has no <EndBlock>")
    if blocks and not any(block.is_magnetic for block in blocks):
        raise InputError("its materials are not magnetic ones")
    return blocks


def _check_library(contents: Contents, keys: Sequence[str]) -> None:
    inside = {index for block in contents.blocks for index in range(block.start, block.stop)}
    depth = 0
    for index, key in enumerate(keys):
        depth += (key == "<beginfolder>") - (key == "<endfolder>")
        if depth < 0:
            raise _fault(index, "<EndFolder> closes no folder")
        is_folder = re.fullmatch(r"<(\w+folder|folder\w+)>", key)
        if not (is_folder or index in inside) and contents.lines[index].removeprefix(_UTF8_MARK).strip():
            raise _fault(index, "this is neither a material nor a folder")
    if depth:
        raise InputError("a folder has no <EndFolder>")


def _count_line(contents: Contents, keys: Sequence[str]) -> int:
    if "[solution]" in keys:
        raise InputError("it is a solution, not a model")
    if not re.search(r"=\s*4(\.0*)?\s*$", contents.lines[keys.index("[format]")]):
        raise InputError("its [Format] is not 4.0, that of a magnetics model from FEMM 4")
    if keys.count("[blockprops]") != 1:
        raise InputError("it needs one [BlockProps] line")
    index = keys.index("[blockprops]")
    count = _COUNT.fullmatch(contents.lines[index])
    if count is None or int(count[1]) != len(contents.blocks):
        raise _fault(index, f"[BlockProps] does not say {len(contents.blocks)}, the number of materials")
    if contents.blocks and contents.blocks[0].start < index:
        raise _fault(contents.blocks[0].start, "a material comes before [BlockProps]")
    return index


def parse(content: bytes) -> Contents:
    """Find the materials of a library or a model. Latin-1 maps every byte to itself."""
    if b"\0" in content:
        raise InputError("it is binary or UTF-16, which FEMM does not read")
    if re.search(rb"\r[^\r\n]", content):
        raise InputError("its lines end in a bare carriage return, which FEMM does not read")
    lines = [line.decode("latin-1") for line in io.BytesIO(content)]
    keys = [_key(line) for line in lines]
    contents = Contents(lines, _read_blocks(lines, keys))
    if "[format]" in keys:
        contents.count_line = _count_line(contents, keys)
    else:
        _check_library(contents, keys)
    return contents


def _styled(lines: Iterable[str], contents: Contents) -> list[str]:
    """New lines with the file's own line end, indented as FEMM does in a model."""
    end = "\n" if contents.lines and re.search(r"(?<!\r)\n", contents.lines[0]) else CRLF
    if contents.count_line is None:
        return [line + end for line in lines]
    return [(indented(line) if line else "") + end for line in lines]


def _says_the_same(old: Sequence[str], new: Sequence[str]) -> bool:
    """FEMM saves numbers with other digits, and that is no reason to touch an entry."""

    def values(lines: Sequence[str]) -> dict[str, float]:
        return {_key(line): float(line.partition("=")[2]) for line in lines[2:-1] if line.strip()}

    try:
        return values(old) == values(new)
    except ValueError:
        return False


def merged(content: bytes, media: Sequence[Medium]) -> tuple[bytes, int, int]:
    """The file with the materials in it, and how many of them were added and updated.

    A model's labels name materials by position, so an entry is replaced where it stands or added at the end.
    """
    contents, ours = parse(content), {entry.name: entry for entry in entries(media)}
    lines, updated = list(contents.lines), 0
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
            place, new = len(lines), folder(media, added)
        else:
            place = contents.blocks[-1].stop if contents.blocks else contents.count_line + 1
            new = [line for entry in added for line in entry.lines()]
            total = str(len(contents.blocks) + len(added))
            lines[contents.count_line] = re.sub("[0-9]+", total, lines[contents.count_line], count=1)
        is_open = place > 0 and not contents.lines[place - 1].endswith("\n")
        lines[place:place] = _styled([""] * is_open + new, contents)
    return "".join(lines).encode("latin-1"), len(added), updated


def check(path: Path) -> bytes:
    """The bytes of a file that is a library or a model."""
    content = read_bytes(path, MAX_DATA_BYTES)
    try:
        if parse(content).count_line is None and path.suffix.lower() == ".fem":
            raise InputError("it has no [Format] line")
    except InputError as error:
        raise InputError(
            f"cannot add to {path}: {error}; give a matlib.dat or a .fem as FEMM saves it"
        ) from None
    return content


def update(path: Path, media: Sequence[Medium]) -> tuple[tuple[Path, ...], str]:
    """Merge the materials into a file, after a backup. Gives the files written, and what was done."""
    content = check(path)
    new, added, updated = merged(content, media)
    if new == content:
        return (), f"{path} holds these materials already, and was not changed."
    names = (f"{path.name}.bak{count if count > 1 else ''}" for count in itertools.count(1))
    backup = next(other for other in map(path.with_name, names) if not (other.exists() or other.is_symlink()))
    write_bytes(backup, content)
    write_bytes(path, new)
    return (path, backup), f"Added {added} and updated {updated} materials; the old file is {backup}."
