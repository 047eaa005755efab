"""The content of a user's gmsh file."""

import codecs
import contextlib
import io
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cmplxmu._arrays import Integers, Reals
from cmplxmu._errors import DependencyError, InputError
from cmplxmu._formats.gmsh import reader
from cmplxmu._limits import MAX_DATA_BYTES

INSTALL_LINE = "sudo apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1"
_KINDS = {1: "curves", 2: "surfaces"}
_UTF_16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_BINARY_HEADER = re.compile(rb"\$MeshFormat\s+\S+ 1 ")


@dataclass(frozen=True)
class GmshFile:
    """Nodes, the edges of elements, and physical groups.

    Attributes:
        path: where it was read.
        points: (P, 3), in the file's unit.
        edges: (E, 5): dimension, entity, and the first, last and middle point (or -1), anticlockwise.
        groups: (G, 2): dimension and number.
        names: (G,).
        members: (M, 2): the index of a group and an entity in it.
    """

    path: Path
    points: Reals
    edges: Integers
    groups: Integers
    names: "np.ndarray[tuple[int], np.dtype[np.str_]]"
    members: Integers

    def _titles(self, chosen: Integers) -> str:
        return ", ".join(
            repr(str(self.names[i])) if self.names[i] else str(self.groups[i, 1]) for i in chosen
        )

    def entities(self, dimension: int, group: str) -> Integers:
        """The curves or surfaces of the group with this name or number."""
        candidates = np.flatnonzero(self.groups[:, 0] == dimension)
        chosen = [i for i in candidates if self.names[i] == group]
        chosen = chosen or [i for i in candidates if str(self.groups[i, 1]) == group]
        if not chosen:
            known = f"it has {self._titles(candidates)}" if len(candidates) else "it has none"
            raise InputError(
                f"{self.path} has no physical group of {_KINDS[dimension]} called {group!r}; {known}"
            )
        return self.members[np.isin(self.members[:, 0], chosen), 1]

    def describe_surface(self, entity: int) -> str:
        """How a message names a surface."""
        groups = self.members[self.members[:, 1] == entity, 0]
        groups = groups[self.groups[groups, 0] == 2]
        return f"surface {entity} (" + (
            f"group {self._titles(groups)})" if len(groups) else "in no physical group)"
        )


def require_gmsh() -> None:
    """Say what to install if gmsh cannot load. It is never started here, as that changes the environment."""
    try:
        import gmsh  # noqa: F401
    except OSError as error:
        raise DependencyError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu, run:\n{INSTALL_LINE}"
        ) from error
    except ImportError as error:
        raise DependencyError(
            f"gmsh cannot be imported ({error}). Run: python -m pip install gmsh\n"
            f"On Debian or Ubuntu it also needs: {INSTALL_LINE}"
        ) from error


def _content(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"the geometry file {path} is not there; give its path from the problem file")
        if path.stat().st_size > MAX_DATA_BYTES:
            raise InputError(f"{path} is over {MAX_DATA_BYTES >> 20} MiB; a coarse mesh is enough")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check its permissions") from error


def _plain_mesh(content: bytes) -> bytes:
    """A mesh as gmsh wrote it, before an editor gave it another encoding or other line ends."""
    if _BINARY_HEADER.search(content):
        return content
    if content.startswith(_UTF_16):
        content = content.decode("utf-16", errors="replace").encode()
    return re.sub(rb"\r\n?", b"\n", content.removeprefix(codecs.BOM_UTF8))


@contextlib.contextmanager
def _for_gmsh(path: Path) -> Iterator[Path]:
    """The file, or a copy of a mesh that gmsh would misread where it is."""
    content = _content(path)
    if path.suffix.lower() == ".geo":  # a copy would not find the files that it includes
        if content.startswith(_UTF_16):
            raise InputError(f"{path} is not in an encoding that gmsh reads; save it as UTF-8")
        yield path
        return
    # A mesh must be safe to open, but gmsh runs as a script any file that it does not recognise, and any
    # option file beside a mesh.
    plain = _plain_mesh(content)
    if not plain.startswith((b"$MeshFormat", b"$Comments")):
        raise InputError(f"{path} does not begin with $MeshFormat; save it from gmsh in format 2.2 or 4.1")
    if plain == content and not Path(f"{path}.opt").exists():
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, path.name).write_bytes(plain)
        yield Path(folder, path.name)


def read_gmsh_file(path: Path) -> GmshFile:
    """Read a .msh file, or run and mesh a .geo file."""
    require_gmsh()
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "PYTHONIOENCODING": "utf-8"}
    with _for_gmsh(path) as source:
        command = [sys.executable, "-P", reader.__file__, str(source.absolute())]
        run = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, env=environment, check=False
        )
    if not (run.returncode or run.stdout):
        raise InputError(f"{path} ends gmsh before its geometry can be read; take out its Exit command")
    if run.returncode:
        lines = run.stderr.decode(errors="replace").strip().splitlines()
        cause = lines[-1] if lines and run.returncode == reader.FAULT_STATUS else "it stopped part way"
        raise InputError(f"gmsh cannot read {path}: {cause}; open the file in gmsh to find the fault")
    with np.load(io.BytesIO(run.stdout), allow_pickle=False) as content:
        file = GmshFile(path, **content)
    if not (file.groups[:, 0] == 2).any():
        raise InputError(
            f"{path} has no physical group of surfaces; give each part one with Physical Surface, "
            "and do not use Mesh.SaveAll with format 2.2, which drops them"
        )
    return file
