import pytest

from primer.widgets import MeasureExplorer


@pytest.mark.parametrize(
    ("name", "printed", "sentence"),
    [
        ("Fertility rate", 50, "500 births for 10,000 women is a rate of 50 per 1,000 women."),
        ("Deaths in Wake County", 559.8, "is a rate of 560 per 100,000 residents."),
        ("Infant mortality", 9.7, "is a rate of 9.7 per 1,000 live births."),
        ("Birth prevalence of a heart defect", 3.62, "3.62 per 10,000 live births."),
        ("Percent low birth weight", 6.2, "62 out of 1,000 is 6.2%."),
        ("Boys to girls with a cleft", 0.75, "The ratio of 42 boys to 56 girls is 0.75 to 1."),
        ("A three-day cold", 30, "settles at about 30."),
    ],
)
def test_examples_give_the_printed_figures(name, printed, sentence):
    widget = MeasureExplorer()
    widget._examples.label = name
    assert widget.result == pytest.approx(printed, rel=0.002)
    assert widget.sentence.endswith(sentence)


@pytest.mark.parametrize("measure", ["count", "ratio", "proportion", "rate", "prevalence"])
def test_it_never_speaks_of_intervals(measure):
    widget = MeasureExplorer(measure=measure, events=3)
    said = f"{widget!r} {widget._answer.steps()}"
    assert not any(word in said for word in ("CI", "interval", "limit"))


def test_doubling_both_moves_the_count_and_not_the_rate():
    assert "As it is: 50; Denominator × 2: 25; Both × 2: 50." in repr(MeasureExplorer())
    assert "Denominator × 2: 500; Both × 2: 1,000." in repr(MeasureExplorer(measure="count"))


def test_a_ratio_may_pass_one_but_a_proportion_may_not():
    widget = MeasureExplorer(measure="proportion", events=12, population=10)
    assert "cannot be larger" in widget.problem
    widget.measure = "ratio"
    assert widget.result == 1.2


def test_nearly_all_is_not_written_as_all():
    widget = MeasureExplorer(measure="proportion", events=9_999, population=10_000)
    assert widget.sentence.endswith("is 99.99%.")


def test_a_small_count_shows_what_one_more_would_do():
    assert "One more event would make the rate 5." in repr(
        MeasureExplorer(events=1, population=400)
    )
