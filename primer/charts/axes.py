"""Axes with round ticks, which stay still while a slider moves."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from primer.charts.plot import live
from primer.formatting import plain

_ROUND = (1, 2, 5, 10)
_ENDS = (1, 2, 3, 5, 10)


@dataclass(frozen=True)
class Axis:
    """A titled range.

    Parameters
    ----------
    title : str
        What is measured, with its unit.
    low, high : float
        The ends.
    log : bool, default False
        Give each tenfold rise the same length.
    whole : bool, default False
        Put ticks at whole numbers only.
    sign : str, optional
        Follows each tick's number, such as ``"%"``.
    ticks : dict, optional
        Maps positions to labels, for years or named groups.

    Methods
    -------
    place(number)
        Where to draw a number.
    labels()
        The ticks' positions and texts.
    values(name)
        The settings that a chart's template reads.

    Examples
    --------
    >>> list(Axis("Deaths per 1,000 births", 0, 30).labels().values())
    ['0', '5', '10', '15', '20', '25', '30']
    """

    title: str
    low: float
    high: float
    log: bool = False
    whole: bool = False
    sign: str = ""
    ticks: Mapping[float, str] | None = None

    def place(self, number: float) -> float | None:
        """Where to draw a number: at the axis's end if it lies beyond, nowhere if it is unknown."""
        return None if math.isnan(number) else float(min(max(number, self.low), self.high))

    def labels(self) -> Mapping[float, str]:
        """The ticks' positions and texts."""
        if self.ticks is not None:
            return self.ticks
        return _round_ticks(self.low, self.high, self.log, self.whole, self.sign)

    def values(self, name: str) -> dict[str, Any]:
        """The ``Plot.values`` for a channel made by ``live_axis(name)``."""
        labels = self.labels()
        return {
            f"{name}_title": self.title,
            f"{name}_domain": [float(self.low), float(self.high)],
            f"{name}_ticks": [float(position) for position in labels],
            f"{name}_labels": list(labels.values()),
        }


def live_axis(name: str, *, log: bool = False, **axis: Any) -> dict[str, Any]:
    """The ``scale`` and ``axis`` of a template's channel that follows an ``Axis``."""
    scale = {"type": "log"} if log else {"zero": False}
    return {
        "scale": {**scale, "domain": live(f"{name}_domain"), "nice": False},
        "axis": {
            "title": live(f"{name}_title"),
            "values": live(f"{name}_ticks"),
            "labelExpr": f"live_{name}_labels[indexof(live_{name}_ticks, datum.value)]",
            "tickCount": 100,
            "labelOverlap": "greedy",
            "labelSeparation": 6,
            "labelFlush": False,
            **axis,
        },
    }


class SteadyRange:
    """A range that changes only when the numbers leave it, or shrink to a sliver of it.

    It always holds 0, or 1 if ``log``.
    """

    def __init__(self, *, log: bool = False) -> None:
        self._log = log
        self._range: tuple[float, float] | None = None

    def fit(self, numbers: Iterable[float]) -> tuple[float, float]:
        """The range to show these numbers in. Infinite and unknown ones are passed over."""
        finite = [float(each) for each in numbers if math.isfinite(each)]
        if self._log:
            finite = [math.log10(each) for each in finite if each > 0]
        low, high = min([0.0, *finite]), max([0.0, *finite])
        if not self._serves(low, high):
            self._range = _log_range(low, high) if self._log else _linear_range(low, high)
        assert self._range is not None
        if self._log:
            return float(f"{10 ** self._range[0]:.1g}"), float(f"{10 ** self._range[1]:.1g}")
        return self._range

    def _serves(self, low: float, high: float) -> bool:
        if self._range is None:
            return False
        start, end = self._range
        return start <= low and high <= end and (high == low or high - low >= (end - start) / 10)


def round_up(number: float, digits: tuple[int, ...] = _ROUND) -> float:
    """The next of 1, 2, 5, 10, 20, 50 and so on, in any decade."""
    power = math.floor(math.log10(number))
    candidates = (float(f"{digit}e{power}") for digit in digits)
    return next(each for each in candidates if each >= number * (1 - 1e-12))


def _linear_range(low: float, high: float) -> tuple[float, float]:
    reach = max(-low, high)
    if reach < 1e-30:
        return 0.0, 1.0
    start, end = (
        round_up(max(1.1 * side, reach / 8), _ENDS) if side else 0.0 for side in (-low, high)
    )
    return 0.0 - start, end


def _log_range(low: float, high: float) -> tuple[float, float]:
    start, end = (math.log10(round_up(10 ** min(side + 0.05, 30))) for side in (-low, high))
    return -start, end


@lru_cache(maxsize=256)
def _round_ticks(low: float, high: float, log: bool, whole: bool, sign: str) -> dict[float, str]:
    if log:
        decades = math.log10(high / low)
        digits = (1, 2, 5) if decades <= 3 else (1,)
        stride = math.ceil(decades / 7)
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        spots = [float(f"{d}e{power}") for power in powers if power % stride == 0 for d in digits]
    else:
        step = max(round_up((high - low) / 7 or 1), 1 if whole else 0)
        steps = range(math.floor(low / step), math.ceil(high / step) + 1)
        spots = [float(f"{index * step:.12g}") for index in steps]
    return {spot: plain(spot, 8) + sign for spot in spots if low <= spot <= high}
