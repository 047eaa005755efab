"""The examples in docstrings run in an empty folder, with cmplxmu imported as cm and numpy as np."""

import numpy as np
import pytest

import cmplxmu as cm


@pytest.fixture(autouse=True)
def _example_surroundings(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("doctest_namespace").update(cm=cm, np=np)
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
