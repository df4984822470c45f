import datetime
import math

import pandas as pd
import pytest

from primer import InputError, stats
from primer.datasets.standards import STANDARD_KEYS, groupings, standard_population
from primer.stats.adjust.age_matching import check_bands

LABELS = {
    (0, 0): ["< 1 year", "<1", "Under 1 Year", "less than 1", "0", "00 years", "Infants", "Y_LT1"],
    (1, 4): ["1-4 years", "01-04", " 1 – 4 ", "1—4", "Age 1 to 4", "1_4", "1-4yrs", "1 through 4"],
    (0, 4): ["Under 5", "00-04", "≤4", "<= 4", "4 and under", "0 to <5", "under age 5", (0, 4)],
    (5, 9): [
        "5 to 9",
        "5 to 9 years",
        "Y5-9",
        "5‑9",
        pd.Interval(5, 10, "left"),
        pd.Interval(4, 9),
    ],
    (40, 40): [40, 40.0, "40", "40.0", "40 years", "40 years old"],
    (85, math.inf): [
        *("85+", "85 +", "85+ years", "85 years and over", "85 YEARS OR OLDER", "85 & over"),
        *("≥85", ">= 85", ">84", "85plus", "85-", "85-999", "Y_GE85", (85, None)),
    ],
}


@pytest.mark.parametrize(
    ("label", "band"), [(label, band) for band, labels in LABELS.items() for label in labels]
)
def test_labels_as_typed(label, band):
    assert stats.age_band(label) == band
    assert stats.age_band(str(stats.age_band(label))) == band


@pytest.mark.parametrize(
    "label",
    [
        *("Not Stated", "All ages", "Total", "", "9-5", "<0", "2.5", "0.5-4", "-4", "2019", "999"),
        *("< 1 month", "1-6 days", None, math.nan, True, -1, 2.5, (1, 2, 3), ("a", 4)),
    ],
)
def test_what_is_not_an_age_group_is_refused(label):
    with pytest.raises(InputError, match="is not an age group"):
        stats.age_band(label)


@pytest.mark.parametrize("label", ["5-Sep", "Oct-14", datetime.date(2024, 1, 4)])
def test_a_label_that_a_spreadsheet_made_a_date_is_explained(label):
    with pytest.raises(InputError, match="turned it into a date"):
        stats.age_band(label)


@pytest.mark.parametrize("key", STANDARD_KEYS)
def test_standards_cover_every_age_and_have_their_published_totals(key):
    for standard in groupings(key):
        bands = [stats.age_band(label) for label in standard.ages]
        check_bands("standard", bands)
        assert (bands[0].first, bands[-1].last) == (0, math.inf)
        assert sum(standard.weights) == pytest.approx(1)
        total = 274_633_642 if len(bands) == 101 else 100_000 if key == "esp2013" else 1_000_000
        assert sum(standard.population) == total


def test_an_unknown_standard_or_grouping_lists_the_choices():
    with pytest.raises(InputError, match="'who' or 'segi'"):
        standard_population("us1940")
    with pytest.raises(InputError, match="19, 11 or 101"):
        standard_population("us2000", groups=18)
