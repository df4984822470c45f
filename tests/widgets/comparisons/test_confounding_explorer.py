import pytest
from statsmodels.stats.contingency_tables import StratifiedTable

from primer.widgets import ConfoundingExplorer


def test_the_link_goes_when_like_is_compared_with_like():
    widget = ConfoundingExplorer()
    assert "the relative risk is 1.00 (" in widget.sentence
    assert widget.sentence.endswith(f"The crude one is {220 / 120:.2f}.")
    widget.smokers1 = 10
    assert widget.sentence.endswith("The crude one is 1.00.")


def test_a_hidden_harm_agrees_with_statsmodels():
    widget = ConfoundingExplorer(smokers1=10, smokers2=40, ratio=1.5)
    strata = [[[45, 155], [120, 680]], [[135, 1_665], [60, 1_140]]]
    assert widget.result.value == pytest.approx(StratifiedTable(strata).riskratio_pooled)
    assert widget.result.crude == pytest.approx(1)
    assert "That is statistically significant" in widget.sentence
