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
from cmplxmu.window._constraints import constrained

INSTALL_LINE = "sudo apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1"
_LOCK = threading.RLock()
# gmsh breaks ties between points on one circle at random. A slight skew leaves none, so a mesh is repeatable.
_SKEW = np.array([[1.0, 0.0], [0.0137, 1.0071]])
# gmsh loses points and folds triangles where an edge is under a millionth of the whole, as at a thin gap in
# open air. Qhull takes twice as long, and holds out.
_FINEST = 2e-6
_GUARDS = 0.75 * np.column_stack([f(np.arange(12) * np.pi / 6) for f in (np.cos, np.sin)])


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
    """gmsh resets handlers behind Python's back, and a broken pipe would then kill the caller."""
    if sys.platform == "win32":
        yield
        return
    # Python's signal module works in the main thread only. The buffers exceed any struct sigaction.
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
    # Neither library is sure of the hull, so points round the whole keep all edges away from it.
    low, high = points.min(axis=0), points.max(axis=0)
    guarded = np.concatenate([points, (low + high) / 2 + np.hypot(*(high - low)) * _GUARDS])
    skewed = guarded @ _SKEW / abs(guarded).max()
    if np.hypot(*(skewed[edges[:, 0]] - skewed[edges[:, 1]]).T).min() < _FINEST:
        from scipy.spatial import Delaunay

        triangles = Delaunay(skewed).simplices.astype(np.int64)
    else:
        with _session() as gmsh:
            triangles = np.asarray(gmsh.algorithm.triangulate(skewed.ravel()), np.int64).reshape(-1, 3) - 1
    triangles = constrained(guarded, triangles, edges)
    inner: Integers = triangles[triangles.max(axis=1) < len(points)]
    return inner
