import numpy as np
import pytest
from scipy.stats import binom

from primer import stats
from primer.stats.tosses import toss_coins
from primer.widgets import CoinTosses


@pytest.mark.parametrize(
    "numbers",
    [(12, 722, 7, 722), (7, 29_254, 8, 102_193), (0, 50, 4, 100), (5, 9, 5, 9), (90, 6, 40, 4)],
)
def test_the_pile_is_binomial_and_its_tails_are_the_exact_p_value(numbers):
    x1, n1, x2, n2 = numbers
    coins = binom(x1 + x2, n1 / (n1 + n2))
    p = min(1, 2 * coins.cdf(x1), 2 * coins.sf(x1 - 1))
    pile = toss_coins(stats.rate_ratio(*numbers), 200_000, seed=3)
    assert pile.rounds / 200_000 == pytest.approx(coins.pmf(pile.heads), abs=0.004)
    assert pile.in_tails.sum() / 200_000 == pytest.approx(p, abs=0.004)
    beyond = pile.heads >= x1 if x1 > coins.mean() else pile.heads <= x1
    assert np.array_equal(pile.in_tails[beyond], pile.rounds[beyond])


def test_a_fair_coin_shades_mirror_images():
    pile = toss_coins(stats.rate_ratio(12, 722, 7, 722), 5_000, seed=1)
    assert np.array_equal(pile.in_tails, pile.rounds * ((pile.heads <= 7) | (pile.heads >= 12)))


def test_more_rounds_add_to_the_pile():
    few, many = (toss_coins(stats.rate_ratio(12, 1, 7, 1), n, seed=1) for n in (50, 60))
    assert (many.rounds >= few.rounds).all()


def test_the_sentence_says_how_the_coin_is_weighted():
    widget = CoinTosses()
    assert "is 50%." in widget.sentence and "36% do, so p = 0.36" in widget.sentence
    assert "weighted" not in repr(widget)
    widget.set(events1=7, population1=29_254, events2=8, population2=102_193)
    assert "is 22%." in widget.sentence and "6.3% do, so p = 0.063" in widget.sentence
    assert "The coin is weighted" in repr(widget)
    widget.set(events1=0, events2=0)
    assert "no coins" in widget.problem
