"""The one place that loads gmsh, which keeps its state in globals that the caller may be using too."""

import contextlib
import ctypes
import sys
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np

from cmplxmu._arrays import Integers, Reals
from cmplxmu._errors import DependencyError

INSTALL_LINE = "sudo apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1"
_LOCK = threading.RLock()
# gmsh breaks ties between points on one circle at random. A slight skew leaves none, so a mesh is repeatable.
_SKEW = np.array([[1.0, 0.0], [0.0137, 1.0071]])


class GmshError(Exception):
    """gmsh gave up. Its own errors are bare exceptions, which would hide ours."""


def load_gmsh() -> Any:
    """The gmsh module, or an error that says what to install."""
    try:
        import gmsh
    except OSError as error:
        raise DependencyError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu, run:\n{INSTALL_LINE}"
        ) from error
    except ImportError as error:
        raise DependencyError(
            f"gmsh cannot be imported ({error}). Run: python -m pip install gmsh\n"
            f"On Debian or Ubuntu it also needs: {INSTALL_LINE}"
        ) from error
    return gmsh


@contextlib.contextmanager
def _keeping_signal_handlers() -> Iterator[None]:
    """Starting and ending gmsh resets handlers behind Python's back; a broken pipe would then kill the caller."""
    if sys.platform == "win32":
        yield
        return
    # Python's own signal module works in the main thread only. The buffers are larger than any struct sigaction.
    sigaction = ctypes.CDLL(None).sigaction
    saved = {number: ctypes.create_string_buffer(512) for number in range(1, 32)}
    saved = {number: action for number, action in saved.items() if sigaction(number, None, action) == 0}
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(number, action, None)


@contextlib.contextmanager
def _session() -> Iterator[Any]:
    """gmsh, silent and for this thread alone. A session that the caller has open gets its options back."""
    gmsh = load_gmsh()
    settings = {"General.Terminal": 0, "General.AbortOnError": 2}
    with _LOCK, contextlib.ExitStack() as undo:
        if not gmsh.isInitialized():
            undo.enter_context(_keeping_signal_handlers())
            with _keeping_signal_handlers():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
            undo.callback(gmsh.finalize)
        for name, value in settings.items():
            undo.callback(gmsh.option.setNumber, name, gmsh.option.getNumber(name))
            gmsh.option.setNumber(name, value)
        try:
            yield gmsh
        except Exception as error:
            if type(error) is Exception:
                raise GmshError(str(error)) from error
            raise


def triangulate(points: Reals, edges: Integers) -> Integers:
    """The constrained Delaunay triangles, anticlockwise and of shape (triangles, 3), of points (P, 2)."""
    with _session() as gmsh:
        flat = gmsh.algorithm.triangulate((points @ _SKEW / abs(points).max()).ravel(), (edges + 1).ravel())
    triangles = np.asarray(flat, dtype=np.int64).reshape(-1, 3) - 1
    first, second = (points[triangles[:, k]] - points[triangles[:, 0]] for k in (1, 2))
    clockwise = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
    triangles[clockwise] = triangles[clockwise, ::-1]
    return triangles
