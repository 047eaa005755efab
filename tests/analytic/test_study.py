"""A tiny version of fem/arruti_study.py."""

import pytest

from fem import arruti_study as study

TINY = study.Case(layers=2, strands=19, turns_per_layer=1)
# The study runs on to d/delta = 10, far past what these tests look at.
pytestmark = pytest.mark.filterwarnings("ignore:.*where single strands")


def test_shielding_spoils_the_per_strand_model_and_not_wojdas():
    level, truth = study.field_solution(TINY, 100)
    errors = study.errors(TINY, truth)
    assert level == "strands"
    assert study.percent_at(errors["per_strand_mean"], 0.5) == pytest.approx(0, abs=0.1)
    assert 1.5 < study.limit(errors["per_strand_mean"]) < 2
    assert study.limit(errors["wojda"]) > 3


def test_lone_bundles_give_the_papers_limit_for_wojdas_model():
    errors = study.errors(TINY, study.lone_bundles(TINY, 0))
    assert study.limit(errors["wojda"]) == pytest.approx(1.77, abs=0.05)
    assert study.limit(errors["per_strand_mean"]) > 3.4


def test_tables_set_our_figures_beside_the_papers():
    cases, first, second, *_ = study.study(
        {"Layers": [TINY, study.Case(6, 19, turns_per_layer=1)]}, TINY, 100
    )
    assert cases.columns[-1].cells == ["strands", "turns"]
    assert first.columns[-1].cells[0] == "-1.14 to -0.51"
    low, high = map(float, second.columns[-2].cells[-1].split(" to "))
    assert 1.5 < low <= high < 2
