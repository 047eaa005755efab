"""Choosing warnings by their codes."""

import contextlib
from collections.abc import Iterator
from typing import get_args

from cmplxmu._diagnostics import WarningCode, ignored_codes
from cmplxmu._errors import raise_faults
from cmplxmu._validation import choice_faults


@contextlib.contextmanager
def ignoring_warnings(*codes: WarningCode) -> Iterator[None]:
    """Within the block, issue no warning with one of these codes. Results still list them.

    >>> with cm.ignoring_warnings("estimated-diameter"):
    ...     mu = cm.Material(cm.Wire.parse("105x0.1 mm")).permeability(1e5)
    """
    raise_faults(fault for code in codes for fault in choice_faults("the code", code, get_args(WarningCode)))
    token = ignored_codes.set(ignored_codes.get().union(codes))
    try:
        yield
    finally:
        ignored_codes.reset(token)
