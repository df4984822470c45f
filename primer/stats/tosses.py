"""The exact test of two rates, acted out with coins."""

from typing import NamedTuple

import numpy as np
from scipy import special

from primer.stats.inputs import Floats
from primer.stats.result import Comparison

_UNSEEN = 1e-5


class Pile(NamedTuple):
    """Rounds of tosses, by the number of ``heads``: how many in all, and how many ``in_tails``."""

    chance: float
    heads: Floats
    rounds: Floats
    in_tails: Floats
    # The fewest and most heads that are at all likely.
    likely: tuple[int, int]


def toss_coins(test: Comparison, rounds: int, seed: int) -> Pile:
    """Toss a coin for each event of an exact ``rate_ratio``. Heads puts it in the first group.

    The coin is weighted by the populations. The test doubles the tail that was seen, so the other
    tail is given the same chance, which with a weighted coin takes only a part of its last bar.
    In the long run the share of rounds in the tails is the p-value. More ``rounds`` add to the
    pile without changing the earlier ones.
    """
    given = test.inputs
    coins = int(given["events1"] + given["events2"])
    chance = given["population1"] / (given["population1"] + given["population2"])
    heads = np.arange(coins + 1)
    at_most = special.bdtr(heads, coins, chance)
    luck = np.random.default_rng(seed).random(rounds)
    landed = np.minimum(np.searchsorted(at_most, luck), coins)
    far = np.minimum(luck, 1 - luck) <= test.p_value / 2
    fewest, most = np.searchsorted(at_most, [_UNSEEN, 1 - _UNSEEN]).tolist()
    every, tails = (np.bincount(each, minlength=coins + 1) for each in (landed, landed[far]))
    return Pile(
        chance, heads.astype(float), every.astype(float), tails.astype(float), (fewest, most)
    )
