"""Keeping the linear algebra on one thread during a solve.

Its products are small. The pools of numpy and scipy spin against each other between them, which doubles the
time of a solve on two cores.
"""

import contextlib
import threading
from collections.abc import Iterator

import scipy.sparse.linalg  # noqa: F401  (its library must be loaded for the controller to find it)
from threadpoolctl import ThreadpoolController

_POOLS = ThreadpoolController()


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    """The limit is the whole process's, so only the main thread sets it; others could lift it too soon."""
    is_main = threading.current_thread() is threading.main_thread()
    with _POOLS.limit(limits=1, user_api="blas") if is_main else contextlib.nullcontext():
        yield
