"""Writing a file so that it is either whole or untouched."""

import contextlib
import itertools
import os
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from cmplxmu._errors import InputError
from cmplxmu._limits import MAX_DATA_BYTES

_unfinished: set[Path] = set()


def discard_unfinished() -> None:
    """Remove every file that is still being written, before the process ends without unwinding."""
    for temporary in list(_unfinished):
        with contextlib.suppress(OSError):
            temporary.unlink()


def cannot_write(path: str | os.PathLike[str], error: OSError) -> InputError:
    """The refusal for a file that the system would not let us write."""
    # Windows bars writing to a file that another program, such as a spreadsheet, has open.
    held = ", and close the file in other programs" if isinstance(error, PermissionError) else ""
    return InputError(
        f"cannot write {path}: {error.strerror or error}; choose a folder that exists and is writable{held}",
        code="cannot-write",
    )


def check_regular(path: str | os.PathLike[str]) -> None:
    """Refuse to write over a folder, a pipe or a device."""
    if Path(path).exists() and not Path(path).is_file():
        raise InputError(
            f"cannot write {path}: it is not a regular file; give the name of a file", code="cannot-write"
        )


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Give a temporary path with the same suffix, which replaces `path` if the block succeeds."""
    target = Path(path).resolve()
    temporary = target.parent / f".{os.urandom(6).hex()}{target.suffix}"
    _unfinished.add(temporary)
    try:
        check_regular(path)
        yield temporary
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
        _unfinished.discard(temporary)


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    """Write a whole file atomically."""
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def back_up(path: Path) -> Path:
    """Copy a file to a new .bak beside it, and give that."""
    names = (f"{path.name}.bak{count if count > 1 else ''}" for count in itertools.count(1))
    backup = next(other for other in map(path.with_name, names) if not (other.exists() or other.is_symlink()))
    with replacing(backup) as temporary:
        shutil.copyfile(path, temporary)
    return backup


def back_up_foreign(path: Path, is_ours: Callable[[bytes], bool]) -> Path | None:
    """Before a file is replaced, `back_up` it unless it is absent, empty or our own output."""
    try:
        if not path.is_file() or not path.stat().st_size:
            return None
        if path.stat().st_size <= MAX_DATA_BYTES and is_ours(path.read_bytes()):
            return None
    except OSError as error:
        raise cannot_write(path, error) from error
    return back_up(path)
