"""Keeping the linear algebra on one thread during a solve.

Its products are small. The pools of numpy and scipy spin against each other between them, which doubles the
time of a solve on two cores.
"""

import contextlib
import threading
from collections.abc import Iterator

import scipy.sparse.linalg  # noqa: F401  (its library must be loaded for the controller to find it)
from threadpoolctl import ThreadpoolController


class _Pools:
    """The limit is the whole process's, so the first solve to begin sets it and the last to end lifts it."""

    def __init__(self) -> None:
        self._controller, self._lock = ThreadpoolController(), threading.Lock()
        self._solves, self._undo = 0, contextlib.ExitStack()

    @contextlib.contextmanager
    def single(self) -> Iterator[None]:
        with self._lock:
            if not self._solves:
                self._undo.enter_context(self._controller.limit(limits=1, user_api="blas"))
            self._solves += 1
        try:
            yield
        finally:
            with self._lock:
                self._solves -= 1
                if not self._solves:
                    self._undo.close()


one_thread = _Pools().single
