import pytest

from primer import InputError, datasets
from primer.datasets.county_deaths import outlines


@pytest.mark.parametrize(
    ("period", "deaths", "births", "years"),
    [("1974-78", 667, 329_962, 5), ("1979-84", 836, 422_392, 6)],
)
def test_totals_match_cressies(period, deaths, births, years):
    counties = datasets.north_carolina_sids(period)
    assert len(counties) == 100
    assert sum(each.deaths for each in counties) == deaths
    assert sum(each.births for each in counties) == births
    assert {each.years for each in counties} == {years}


def test_every_county_has_an_outline():
    drawn = [name for name, rings in outlines().items() if rings]
    assert drawn == [each.name for each in datasets.north_carolina_sids()]


def test_an_unknown_period_is_named():
    with pytest.raises(InputError, match="'1980'"):
        datasets.north_carolina_sids("1980")
