"""Regions sorted in among their counties: a few large labels that add up to all the others."""

import numpy as np

from primer.tables.columns import Codes, Floats, Mask
from primer.tables.describing import description as d
from primer.tables.describing import sums
from primer.tables.rows import Rows

# Only the largest labels are tried, since each one more doubles the subsets.
_LARGEST = 32
_MOST_MATCHES = 20
_WORTH_ASKING = 0.001


def scattered_subtotals(rows: Rows, name: str, among: Mask) -> tuple[Mask, sums.Finding] | None:
    """The rows of the labels that hold exactly half of everyone, in every year and group."""
    key, size = rows.keys[name], rows.size * among
    sizes = np.bincount(key, size)
    top = np.argsort(-sizes, kind="stable")[:_LARGEST]
    count = int((sizes > 0).sum())
    if count < 6 or 2 * sizes[top].sum() < sizes.sum():
        return None
    top, cells = top[: count - 1], rows.beside(name)
    # With a weight for each year and group, one sum that matches stands for all of them.
    weights = np.random.default_rng(0).integers(1, 1_000, cells.max() + 1)
    weighted = np.bincount(key, size.round() * weights[cells]).astype(float)
    for members in _subsets(weighted[top], weighted.sum() / 2):
        if not 2 <= len(members) <= count / 2.5:
            continue
        outer = among & np.isin(key, top[members])
        chance = _chance(rows, cells, outer, among & ~outer) * 2.0 ** (members.max() + 2)
        if chance < _WORTH_ASKING:
            sure = chance < sums.UNLIKELY / 100
            why = "Together they are exactly as large as all the other rows."
            return outer, sums.Finding(d.YES if sure else d.NO, why, sure)
    return None


def _subsets(values: Floats, target: float) -> list[Codes]:
    """Positions whose values add up to the target, found by pairing the sums of two halves."""
    half = len(values) // 2
    first, second = (_every_sum(part) for part in (values[:half], values[half:]))
    _, ones, others = np.intersect1d(first, target - second, return_indices=True)
    chosen = np.sort(ones + (others << half))[:_MOST_MATCHES]
    return [np.flatnonzero(bits >> np.arange(len(values)) & 1) for bits in chosen]


def _every_sum(values: Floats) -> Floats:
    """The sum at each position is of the values that its binary digits pick."""
    found = np.zeros(1)
    for value in values:
        found = np.r_[found, found + value]
    return found


def _chance(rows: Rows, cells: Codes, outer: Mask, inner: Mask) -> float:
    """That one subset would match as well as this one. 1 if its events do not match."""

    def both(values: Floats) -> tuple[Floats, Floats]:
        one, other = (np.bincount(cells, np.nan_to_num(values) * m) for m in (outer, inner))
        return np.asarray(one, float), np.asarray(other, float)

    chance = sums.by_chance(*both(rows.size), sums.grain_of(rows.size[inner]), first=True)
    if not (rows.population > 0).any():
        return chance
    complete = np.bincount(cells, np.isnan(rows.events) & (outer | inner)) == 0
    events, parts = (each[complete] for each in both(rows.events))
    if (np.abs(events - parts) > 0.05 * events + 3).any():
        return 1
    return chance * sums.by_chance(events, parts, sums.grain_of(rows.events[inner]), first=False)
