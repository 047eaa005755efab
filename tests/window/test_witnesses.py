"""Each term of the error estimates has a design that is doubted because of it, and a neighbour that is not.

fem/witnesses.py finds the pairs.
"""

from pathlib import Path

import pytest

import cmplxmu as cm
from cmplxmu.window._checks import checks
from cmplxmu.window._fitted import FACTORS
from fem.witnesses import is_doubted


@pytest.mark.parametrize("term", FACTORS)
def test_a_design_is_doubted_because_of_the_term_and_its_neighbour_is_not(term, monkeypatch):
    monkeypatch.setattr(checks, "_MOST_CHECKED_TURNS", 0)  # so that the estimate alone decides
    (neighbour,) = Path(__file__).with_name("witnesses").glob(f"{term}.*.quiet.toml")
    level = neighbour.name.split(".")[1]
    design = cm.Problem.load(neighbour.with_name(f"{term}.{level}.toml"))
    assert is_doubted(design, level)
    assert not is_doubted(cm.Problem.load(neighbour), level)
    monkeypatch.setitem(FACTORS, term, 0.0)
    assert not is_doubted(design, level)
