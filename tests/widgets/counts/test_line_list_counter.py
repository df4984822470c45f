from itertools import product

import pytest

from primer.widgets import LineListCounter


@pytest.mark.parametrize(
    ("count_by", "phrase"),
    [
        ("report", "gives 10. The right number of cases is 8."),
        ("defect", "gives 8 cases in 6 infants and fetuses."),
        ("group", "gives 3 for the brain, 2 for the face and 2 for the heart."),
        ("infant", "gives 6 infants and fetuses with any defect, or 12 per 10,000 live births."),
    ],
)
def test_each_way_of_counting(count_by, phrase):
    assert LineListCounter(count_by=count_by).sentence.endswith(phrase)


def test_outcomes_change_the_numerator_only():
    widget = LineListCounter(outcomes="live", live_births=20_000)
    assert "Anencephaly: 0.5 (1)" in repr(widget)
    assert "leaves out 3 reports" in repr(widget)
    widget.outcomes = "births"
    assert "Anencephaly: 1 (2)" in repr(widget)


def test_one_fetus_with_two_defects():
    assert LineListCounter(reports=2).sentence.endswith("2 cases in 1 infant or fetus.")


def test_the_rows_marked_yes_add_up_to_what_stats_counts():
    widget = LineListCounter()
    for reports, outcomes in product(range(1, 11), ("all", "births", "live")):
        for count_by, counted in {
            "report": lambda found: found.rows - found.excluded,
            "defect": lambda found: found.cases,
            "group": lambda found: sum(found.by_group.values()),
            "infant": lambda found: found.infants,
        }.items():
            widget.set(reports=reports, outcomes=outcomes, count_by=count_by)
            marked = sum("Yes" in row[-1] for row in widget._answer.tables[0].rows)
            assert marked == counted(widget.result)
