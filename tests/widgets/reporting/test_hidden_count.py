from fractions import Fraction

import pytest

from primer.widgets.reporting.hidden_count import HiddenCount


def test_a_small_place_gives_its_count_away():
    assert "3.1 per 1,000, with a denominator of 1,290, can only be 4" in HiddenCount().sentence


@pytest.mark.parametrize(("events", "births"), [(4, 60_000), (0, 40_000), (9, 20_000), (1, 10**6)])
def test_the_range_is_every_count_that_rounds_alike(events, births):
    def tenths(count):
        return int(Fraction(10_000 * count, births) + Fraction(1, 2))

    fitting = [count for count in range(200) if tenths(count) == tenths(events)]
    sentence = HiddenCount(events=events, population=births).sentence
    assert sentence.endswith(f"could be any count from {fitting[0]} to {fitting[-1]}.")
