"""Invented counties that all have one true rate. A county's number fixes its size and its luck."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from random import Random

import numpy as np

from primer import stats
from primer.stats import Estimate
from primer.stats.inputs import Floats, Mask

TRUE_RATE = 8
PER = 1_000
NUMBERS = range(1_000, 10_000)
SIZES = (200, 250, 300, 400, 500, 650, 800, 1_000, 1_300, 1_600, 2_000, 3_000, 4_000, 6_000, 8_000)
_MOST_CALLED_WORST = 5


@dataclass(frozen=True)
class Counties:
    """Two years of infant deaths in each county, which has as many births in both."""

    numbers: tuple[int, ...]
    births: Floats
    deaths: Floats
    next_deaths: Floats

    @classmethod
    def numbered(cls, numbers: Iterable[int]) -> Counties:
        numbers = tuple(numbers)
        births = np.array([SIZES[number % len(SIZES)] for number in numbers], dtype=float)
        years = [
            stats.simulate_counts(size * TRUE_RATE / PER, repeats=2, seed=number)
            for number, size in zip(numbers, births, strict=True)
        ]
        return cls(numbers, births, *np.transpose(years))

    @classmethod
    def around(cls, number: int, *, in_all: int) -> Counties:
        """This county first, and then others that follow from its number."""
        others = [each for each in Random(number).sample(NUMBERS, in_all) if each != number]
        return cls.numbered([number, *others][:in_all])

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def names(self) -> list[str]:
        return [f"County {number}" for number in self.numbers]

    @cached_property
    def rates(self) -> Estimate:
        return stats.rate(self.deaths, self.births, per=PER)

    @cached_property
    def next_rates(self) -> Estimate:
        return stats.rate(self.next_deaths, self.births, per=PER)

    @property
    def missed(self) -> Mask:
        """Whose interval leaves out the true rate. The same counties lie outside the funnel."""
        return np.asarray((self.rates.low > TRUE_RATE) | (self.rates.high < TRUE_RATE))

    @property
    def worst(self) -> Mask:
        """The highest fifth of the rates, from one to five of them, and any that tie with those."""
        count = min(max(len(self) // 5, 1), _MOST_CALLED_WORST)
        return np.asarray(self.rates.value >= np.sort(self.rates.value)[-count])

    def together(self, which: Mask) -> tuple[Estimate, Estimate]:
        """The rate of these counties as one, this year and next."""
        births = self.births[which].sum()
        now, then = (stats.rate(d[which].sum(), births, per=PER) for d in self._years)
        return now, then

    @property
    def _years(self) -> tuple[Floats, Floats]:
        return self.deaths, self.next_deaths
