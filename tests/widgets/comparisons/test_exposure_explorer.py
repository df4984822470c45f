import pytest

from primer.widgets import ExposureExplorer


def test_the_fraction_that_fhop_prints():
    assert ExposureExplorer().sentence == (
        "With 15.8% of people exposed, at 1.55 times the risk, 8.0% of all cases are attributable "
        "to the exposure: about 5 of the 62."
    )


@pytest.mark.parametrize(("exposed", "ratio"), [(1, 10), (60, 1.5), (100, 4), (0.1, 1_000)])
def test_the_top_block_has_that_share_of_the_area(exposed, ratio):
    widget = ExposureExplorer(exposed=exposed, ratio=ratio)
    bars = widget._answer.plots[0].data["bars"]
    areas = [(bar["x2"] - bar["x"]) * (bar["y"] - bar["y2"]) for bar in bars]
    assert widget.result.value == pytest.approx(100 * areas[-1] / sum(areas))


def test_nothing_is_attributable_without_exposure_or_extra_risk():
    assert ExposureExplorer(exposed=0).sentence.startswith("Nobody is exposed, so no cases")
    assert "does not change the risk, so no cases" in ExposureExplorer(ratio=1).sentence
