import csv
from pathlib import Path

import pytest

from primer import widgets
from primer.datasets.down_syndrome import michigan_down_syndrome

MICHIGAN = Path(__file__).parents[4] / "shared" / "figures" / "michigan_down_syndrome.csv"


def michigan(**more):
    return widgets.AgeAdjuster(table="michigan", standard="michigan", per=100_000, **more)


def test_texas_agrees_with_the_nbdpn_guidelines():
    widget = widgets.AgeAdjuster()
    assert widget.result.value == pytest.approx(1041.272 / 300_377 * 10_000, abs=1e-4)
    assert "the rate is 34.7 per 10,000" in widget.sentence
    assert "The crude rate is 32.0 per 10,000" in widget.sentence
    assert "35+ | 9.85% | 122.85 | 12.10" in repr(widget)
    assert "fewer than 20 events" in repr(widget)


def test_the_five_methods_give_the_published_michigan_limits():
    told = repr(michigan(all_methods=True))
    for limits in ("67.7 to 188.3", "67.7 to 112.9", "59.7 to 173.1", "67.6 to 83.9"):
        assert limits in told
    assert "Wald (normal): 67.5 to 83.6" in told


def test_michigan_changes_order_once_adjusted():
    widget = michigan()
    assert "Crude: Fifth or later: 167.1" in repr(widget)
    assert "Crude: First-born: 56.3" in repr(widget)
    assert "75.5 per 100,000 (Fifth or later) and 92.3 (First-born)" in widget.sentence
    assert widget.sentence.endswith("not significantly different.")


@pytest.mark.skipif(not MICHIGAN.exists(), reason="needs the reference figures")
def test_the_michigan_table_is_the_published_one():
    rows = list(csv.DictReader(MICHIGAN.read_text(encoding="utf-8").splitlines()))
    *orders, _ = michigan_down_syndrome()
    ours = [pair for each in orders for pair in zip(each.cases, each.births, strict=True)]
    assert ours == [(int(row["cases"]), int(row["births"])) for row in rows]


def test_the_standard_can_decide_the_order():
    widget = widgets.AgeAdjuster(table="invented", standard="esp2013")
    assert widget.result.value < 1
    widget.standard = "segi"
    assert widget.sentence.endswith("East is significantly higher.")


def test_it_says_when_the_ratio_uses_another_method():
    assert michigan(method="tiwari").result.method == "tiwari"
    assert "by the gamma method, not the one chosen" in repr(michigan(method="wald"))


def test_a_place_adjusted_to_itself_keeps_its_crude_rate():
    assert widgets.AgeAdjuster(standard="table").result.value == pytest.approx(18 / 5_631 * 1e4)


def test_ages_out_of_order_keep_their_own_weights():
    table = {"Here": {"65+": (40, 1_000), "0-64": (18, 9_000)}}
    widget = widgets.AgeAdjuster(table=table, standard="us2000", per=1_000)
    # The US 2000 standard million has 126,387 people of 65 and over.
    assert widget.result.value == pytest.approx(2 * 0.873613 + 40 * 0.126387, abs=1e-4)
    assert "65+ | 12.64% | 40.00 | 5.06" in repr(widget)


def test_two_places_with_no_events_have_no_ratio():
    empty = {"0-64": (0, 900), "65+": (0, 100)}
    widget = widgets.AgeAdjuster(table={"A": empty, "B": empty}, standard="who")
    assert widget.sentence.endswith("there is no ratio.")


def test_a_standard_that_does_not_suit_is_named():
    assert "standard of mothers" in repr(widgets.AgeAdjuster(standard="us2000"))
    assert "25-44 cuts across" in widgets.AgeAdjuster(table="invented", standard="texas").problem


def test_events_without_people_are_refused():
    widget = widgets.AgeAdjuster()
    widget.table = widget.table.with_cell(1, 4, 0)
    assert "no population at age 35+" in widget.problem


def test_a_small_rate_is_never_shown_as_zero():
    rare = {"0-64": (2, 900_000), "65+": (1, 100_000)}
    widget = widgets.AgeAdjuster(table={"Here": rare}, standard="us2000", per=1_000)
    assert "65+ | 12.64% | 0.01000 | 0.00126" in repr(widget)
    lopsided = {"0-64": (0, 90_000_000), "65+": (30, 1_000)}
    widget = widgets.AgeAdjuster(table={"Here": lopsided}, standard="us2000", per=1_000)
    assert "The crude rate is 0.00033 per 1,000." in widget.sentence
    assert "Crude: 0.00033 " in repr(widget)


def test_the_chart_names_the_standard():
    assert michigan()._answer.plots[0].values["x_title"][1] == "Standard: Michigan births"


def test_joining_the_youngest_groups_rules_out_a_doubling():
    assert michigan().result.high > 2
    joined = widgets.AgeAdjuster(table="michigan-joined", standard="michigan")
    assert joined.result.low < 1 < joined.result.high < 1.1


def test_a_difference_and_a_whole_that_contains_the_place():
    assert michigan(scale="difference").result.value == pytest.approx(75.529 - 92.3, abs=0.05)
    table = {
        "City": {"0-64": (60, 50_000), "65+": (30, 10_000)},
        "County": {"0-64": (85, 85_000), "65+": (45, 15_000)},
    }
    apart, within = (
        widgets.AgeAdjuster(table=table, standard="us2000", contains=each) for each in (False, True)
    )
    assert within.result.value == pytest.approx(apart.result.value)
    assert within.result.width < 0.6 * apart.result.width
    assert "cannot contain" in michigan(contains=True).problem


def test_a_ratio_to_no_events_is_put_in_words():
    table = {"A": {"0-64": (9, 900), "65+": (9, 100)}, "B": {"0-64": (0, 900), "65+": (0, 100)}}
    sentence = widgets.AgeAdjuster(table=table, standard="who").sentence
    assert "cannot be worked out" in sentence and "infinity" not in sentence
