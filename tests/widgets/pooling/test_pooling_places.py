import pytest
from statsmodels.stats.rates import confint_poisson

from primer.widgets import PoolingPlaces


def chosen(widget):
    return widget._answer.plots[1].values["chosen"]


def rows(widget):
    return widget._answer.plots[0].data["intervals"]


def test_the_group_and_the_rest_make_up_the_state():
    widget = PoolingPlaces(counties=10, group_by="highest")
    assert "94 deaths in 17,861 births" in widget.sentence
    group, rest = rows(widget)[:2]
    # Cressie's totals for 1974-78 are 667 deaths in 329,962 births.
    for row, deaths, births in ((group, 94, 17_861), (rest, 667 - 94, 329_962 - 17_861)):
        limits = confint_poisson(deaths, births / 1_000, method="exact-c")
        assert (row["low"], row["high"]) == pytest.approx(limits)


def test_nearness_starts_from_the_county_and_takes_its_neighbors():
    first, *others = chosen(PoolingPlaces(counties=3, center="Cherokee"))
    assert (first, set(others)) == ("Cherokee", {"Clay", "Graham"})


@pytest.mark.parametrize("rule", ["nearest", "smallest", "highest", "lowest"])
def test_only_grouping_by_the_outcome_is_warned_of(rule):
    warned = "proves nothing" in repr(PoolingPlaces(group_by=rule))
    assert warned == (rule in ("highest", "lowest"))


def test_ties_are_owned_up_to():
    assert "tied" in repr(PoolingPlaces(counties=10, group_by="lowest"))
    assert "tied" not in repr(PoolingPlaces(counties=13, group_by="lowest"))


def test_with_equal_risks_the_gap_appears_every_time_and_does_not_last():
    widget, lasted = PoolingPlaces(counties=10, group_by="highest", simulated=True), 0
    assert "simulated deaths" in widget.sentence
    for widget.seed in range(40):
        group, rest, later, rest_later = rows(widget)
        assert group["low"] > rest["high"]
        lasted += later["low"] > rest_later["high"]
    assert lasted <= 2
