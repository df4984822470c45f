"""How well one period's rates foretold the next one's."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from primer.stats.inputs import Floats
from primer.stats.working import Step, carried


def part_way(raw: Floats, smoothed: Floats, share: float) -> Floats:
    """Each rate, moved this share of the way from raw to smoothed."""
    return raw * (1 - share) + smoothed * share


def typical_miss(forecast: Floats | float, outcome: Floats) -> float:
    """The root mean square error, with every area counted alike."""
    return float(np.sqrt(np.mean((outcome - forecast) ** 2)))


def miss_step(name: str, forecast: Floats | float, outcome: Floats) -> Iterator[Step]:
    miss, areas = typical_miss(forecast, outcome), len(outcome)
    numbers = f"√({carried(miss**2 * areas)} ÷ {areas})"
    yield Step(f"Typical miss of {name}", "√(sum of the squared misses ÷ areas)", numbers, miss)
