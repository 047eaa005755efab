"""Holding back warnings that a result keeps anyway."""

import contextlib
import threading
import warnings
from collections.abc import Iterator

from cmplxmu._errors import CmplxmuWarning


@contextlib.contextmanager
def without_warnings() -> Iterator[None]:
    """Ignore the package's warnings. The filters belong to the process, so only its main thread does this."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CmplxmuWarning)
        yield
