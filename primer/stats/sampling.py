"""How counts and single values scatter around a known truth, for the pictures that teach it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from primer.stats.inputs import Floats

_MOST_BINS = 60
# In standard deviations. What lies farther out is too rare to draw.
_REACH = 4.5


@dataclass(frozen=True)
class CountPattern:
    """The Poisson chances of a count that averages ``expected``, which is above 0."""

    expected: float

    @property
    def stray(self) -> float:
        """The count's standard deviation."""
        return math.sqrt(self.expected)

    def at_most(self, count: ArrayLike) -> Floats:
        """The chance of this count or a lower one."""
        whole = np.floor(count)
        return np.asarray(np.where(whole < 0, 0, special.pdtr(np.maximum(whole, 0), self.expected)))

    def at_least(self, count: float) -> float:
        """The chance of this count or a higher one."""
        return float(special.pdtrc(math.ceil(count) - 1, self.expected)) if count > 0 else 1.0

    def between(self, low: float, high: float) -> float:
        """The chance of a count from ``low`` to ``high``, with both."""
        return float(self.at_most(high) - self.at_most(math.ceil(low) - 1))

    def usual(self, share: float = 0.95) -> tuple[int, int]:
        """The counts that leave no more than half of the other chances on either side."""
        tail = (1 - share) / 2
        low, high = (math.ceil(special.pdtrik(p, self.expected)) for p in (tail, 1 - tail))
        return low, high

    def bin_edges(self, through: float | None = None) -> Floats:
        """Edges halfway between counts, for a histogram. One falls just under ``through``."""
        first = max(math.floor(self.expected - _REACH * self.stray), 0)
        last = math.ceil(self.expected + _REACH * self.stray) + 2
        width = math.ceil((last - first + 1) / _MOST_BINS)
        if through is not None:
            first -= (first - math.ceil(through)) % width
        return np.arange(first - 0.5, last + width, width, dtype=np.float64)

    def bell(self, counts: ArrayLike) -> Floats:
        """The normal curve with the same average and spread, as a chance for each count."""
        distance = (np.asarray(counts, dtype=float) - self.expected) / self.stray
        return np.asarray(np.exp(-(distance**2) / 2) / (self.stray * math.sqrt(2 * math.pi)))


def bell_shaped_values(mean: float, standard_deviation: float, total: int) -> Floats:
    """Two or more values, spread as a bell is, with just this mean and standard deviation."""
    spread = special.ndtri((np.arange(total) + 0.5) / total)
    return np.asarray(mean + standard_deviation * spread / spread.std(ddof=1))
