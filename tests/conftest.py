"""What all tests share."""

from pathlib import Path

import pytest

from cmplxmu import DependencyError
from cmplxmu._formats.gmsh.file import require_gmsh

OUTSIDE = Path(__file__).parents[2] / "shared" / "outside"


@pytest.fixture
def outside():
    """The folder of other people's data, which is no part of the project."""
    if not OUTSIDE.is_dir():
        pytest.skip("the folder of other people's data is absent")
    return OUTSIDE


def pytest_runtest_setup(item):
    if item.get_closest_marker("gmsh"):
        try:
            require_gmsh()
        except DependencyError as error:
            pytest.skip(str(error).replace("\n", " "))
