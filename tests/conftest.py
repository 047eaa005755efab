"""What all tests share."""

from pathlib import Path

import pytest

OUTSIDE = Path(__file__).parents[2] / "shared" / "outside"


@pytest.fixture
def outside():
    """The folder of other people's data, which is no part of the project."""
    if not OUTSIDE.is_dir():
        pytest.skip("the folder of other people's data is absent")
    return OUTSIDE
