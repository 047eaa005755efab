"""The examples in docstrings run in an empty folder, with cmplxmu imported as cm and numpy as np."""

from importlib.util import find_spec

import numpy as np
import pytest

import cmplxmu as cm


@pytest.fixture(autouse=True)
def _example_surroundings(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("doctest_namespace").update(cm=cm, np=np)
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """PyOpenMagnetics has no wheel for some systems. There, what fails for want of it is skipped."""
    report = yield
    if report.failed and not find_spec("PyOpenMagnetics") and "PyOpenMagnetics" in str(report.longrepr):
        report.outcome = "skipped"
        report.longrepr = (str(item.path), 0, "PyOpenMagnetics is not installed")
    return report
