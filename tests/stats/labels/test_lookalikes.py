"""Labels that look like something they are not. All data are invented."""

import numpy as np
import pandas as pd
import pytest

from primer import stats
from primer.errors import InputError

DOUBLING = [10, 20, 40, 80, 160, 320]
DEATHS = pd.Series({"A": 10, "B": 40, "C": 90})
BY_AGE = pd.DataFrame({"X": [2, 30, 80], "Y": 4, "Z": 9}, index=["0-24", "25-64", "65+"])


@pytest.mark.parametrize(
    "labels",
    [
        ["FY97", "FY98", "FY99", "FY00", "FY01", "FY02"],
        [200809, 200910, 201011, 201112, 201213, 201314],
        [19971998, 19981999, 19992000, 20002001, 20012002, 20022003],
    ],
)
def test_fiscal_years_keep_their_order_and_spacing(labels):
    result = stats.trend(dict(zip(labels[::-1], DOUBLING[::-1], strict=True)))
    assert result.value_text() == "100.0% a year"


@pytest.mark.parametrize(
    "labels",
    [
        [50, 51, 52, 1, 2, 3],
        ["Week 1", "Week 2", "Week 3", "Week 51", "Week 52", "Week 53"],
        [7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6],
        [97, 98, 99, 0, 1, 2],
        ["Quarter 3", "Quarter 4", "Quarter 1", "Quarter 2"],
        [20193, 20194, 20201, 20202],
        [201951, 201952, 202001, 202002],
    ],
)
def test_periods_whose_numbers_start_again_are_refused(labels):
    with pytest.raises(InputError, match="2019 Q"):
        stats.trend(range(10, 10 + len(labels)), periods=labels)


@pytest.mark.parametrize("months", [range(1, 13), range(12, 0, -1), [1, 2, 3, 5, 6, 9, 10, 12]])
def test_the_months_of_one_year_are_read(months):
    assert stats.trend({month: 2**month for month in months}).value == pytest.approx(100)


@pytest.mark.parametrize("total", ["Total", "All", " grand total"])
def test_a_total_is_not_pooled_with_its_parts(total):
    with pytest.raises(InputError, match="count twice"):
        stats.pool({"2019": 5, "2020": 6, total: 11}, 1_000)
    assert stats.pool({(total, 2019): 5, (total, 2020): 6}).value == 11
    assert stats.pool({"A": [5, 6], total: [7, 8]}).value.tolist() == [11, 15]


@pytest.mark.parametrize(
    ("periods", "words"),
    [
        (["2019-01", "2019-02"], "6 a month"),
        (["2010-14", "2015-19"], "6 a period"),
        (["2018-19", "2019-20"], "6 a year"),
    ],
)
def test_an_average_is_for_the_period_that_the_labels_name(periods, words):
    assert stats.pool([5, 7], periods=periods, average=True).value_text() == words


def test_rows_are_selected_by_label():
    counts = stats.count(DEATHS)
    assert counts[(DEATHS > 20)[::-1]].value.tolist() == [40, 90]
    assert counts[["C", "A"]].labels == (("C", "A"),)
    with pytest.raises(InputError, match="only the selection has D"):
        counts[(DEATHS > 20).rename({"A": "D"})]


def test_a_label_of_several_levels_prints_plainly():
    assert str(stats.count(pd.Series({("A", 2019): 10}))).startswith("A, 2019: 10")


@pytest.mark.parametrize("standard", ["us2000", [5, 4, 1], {"0-64": 9, "65+": 1}])
def test_areas_are_not_taken_for_age_groups(standard):
    with pytest.raises(InputError, match="are the rows"):
        stats.direct_rate(BY_AGE, BY_AGE * 0 + 1_000, standard)


def test_each_age_group_can_be_adjusted_for_something_else():
    result = stats.direct_rate(BY_AGE, BY_AGE * 0 + 1_000, {"Z": 1, "Y": 1, "X": 2}, per=1_000)
    np.testing.assert_allclose(result.value, [4.25, 18.25, 43.25])


def test_a_plain_list_beside_a_square_table_says_where_it_went():
    assert "paired with the columns (X, Y and Z)" in stats.rate(BY_AGE, [1e3, 2e3, 3e3]).notes[0]
    assert not stats.rate(BY_AGE.iloc[:2], [1e3, 2e3, 3e3]).notes


def test_periods_do_not_overrule_the_years_inside_labels():
    years = [2019, 2020, 2021]
    newest_first = {"deaths_2021": 40, "deaths_2020": 20, "deaths_2019": 10}
    assert stats.trend(newest_first, periods=years).value == pytest.approx(100)
    assert stats.trend({"d19": 10, "d20": 20, "d21": 40}, periods=years).value == pytest.approx(100)
    with pytest.raises(InputError, match="own labels are d21"):
        stats.trend({"d21": 40, "d20": 20, "d19": 10}, periods=years)
    with pytest.raises(InputError, match="labels of the rows"):
        stats.trend(BY_AGE.set_axis(years), periods=years)


def test_initials_do_not_rename_the_wrong_group():
    deaths = {"Male": 10, "Female": 30}
    assert stats.stratum_rates(deaths, [100, 100], strata=["M", "F"], per=100)["M"].value == 10
    with pytest.raises(InputError, match="own labels are Male and Female"):
        stats.stratum_rates(deaths, [100, 100], strata=["F", "M"])


def test_the_gap_between_intervals_is_not_taken_for_a_p_value():
    apart = stats.overlap(stats.proportion(5, 99, per=1), stats.proportion(50, 99, per=1))
    with pytest.raises(InputError, match="no p-value"):
        stats.adjust_p_values(apart)
