"""Each term of the error estimates has a design that warns because of it, and a neighbour that does not.

fem/witnesses.py finds the pairs.
"""

from pathlib import Path

import pytest

import cmplxmu as cm
from cmplxmu.window._checks import checks
from cmplxmu.window._fitted import FACTORS
from fem.accuracy import quiet_solve
from fem.witnesses import CODES


def codes(path, level):
    return [doubt.code for doubt in quiet_solve(cm.Problem.load(path), level=level).diagnostics]


@pytest.mark.parametrize("term", FACTORS)
def test_a_design_warns_because_of_the_term_and_its_neighbour_does_not(term, monkeypatch):
    monkeypatch.setattr(checks, "_MOST_CHECKED_TURNS", 0)  # so that the estimate alone decides
    (neighbour,) = Path(__file__).with_name("witnesses").glob(f"{term}.*.quiet.toml")
    level = neighbour.name.split(".")[1]
    design = neighbour.with_name(f"{term}.{level}.toml")
    assert codes(design, level) == [CODES[level]]
    assert codes(neighbour, level) == []
    monkeypatch.setitem(FACTORS, term, 0.0)
    assert codes(design, level) == []
