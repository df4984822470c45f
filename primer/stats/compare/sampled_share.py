"""Limits for the population attributable fraction when the share exposed is itself from a sample.

The fraction is k ÷ (1 + k), where k = share × (ratio − 1). The share and the ratio are independent,
so their two margins are combined as Newcombe's difference combines two groups'. The share's margin
is scaled by the ratio's limit less 1, so a limit crosses 0 just where the ratio's crosses 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from primer.formatting import percent
from primer.stats.binomial import wilson_at
from primer.stats.compare.groups import Groups
from primer.stats.compare.ratios import PROPORTION_RATIO
from primer.stats.method import Limits, Method
from primer.stats.numerics import z_value
from primer.stats.working import Step, carried

_RATIO = PROPORTION_RATIO["score"]


def _sides(groups: Groups, confidence: float) -> Iterator[tuple[Any, Any, Any]]:
    """For each side: the ratio's limit, the share's limit that goes with it, and k's limit."""
    people = groups.n1 + groups.n2
    share, ratio = groups.n1 / people, groups.first / groups.second
    shares = wilson_at(groups.n1, people, z_value(confidence))
    for side, limit in enumerate(_RATIO.limits(groups, confidence)):
        other = np.where(limit > 1, shares[side], shares[1 - side])
        margin = np.hypot(share * (ratio - limit), (limit - 1) * (share - other))
        k = share * (ratio - 1) + (margin if side else -margin)
        yield limit, other, np.where(np.isfinite(ratio), k, other * (limit - 1))


def _percentage(k: Any) -> Any:
    return 100 * np.where(np.isinf(k), 1.0, np.where(k <= -1, -np.inf, k / (1 + k)))


def _limits(groups: Groups, confidence: float) -> Limits:
    low, high = (_percentage(k) for *_, k in _sides(groups, confidence))
    return low, high


def _working(groups: Groups, confidence: float) -> Iterator[Step]:
    people = groups.n1 + groups.n2
    share, ratio = carried(groups.n1 / people), groups.first / groups.second
    own = " to ".join(carried(float(e)) for e in wilson_at(groups.n1, people, z_value(confidence)))
    yield Step(f"The share's own {percent(confidence)} limits, by the Wilson method", numbers=own)
    for word, sign, (limit, other, k) in zip(
        ("Lower", "Upper"), "−+", _sides(groups, confidence), strict=True
    ):
        label = f"{word} limit of that percentage"
        if np.isinf(k) or k <= -1:
            yield Step(f"{label}, as nothing bounds it on this side", value=float(_percentage(k)))
            continue
        shape = "{s} × ({r} − 1) {sign} √(({s} × ({r} − {l}))² + (({l} − 1) × ({s} − {e}))²)"
        if np.isinf(ratio):
            shape = "{e} × ({l} − 1)"
        yield Step(
            f"{word} limit of the extra cases for each other case (k)",
            shape.format(s="share", r="ratio", l="ratio's limit", e="share's limit", sign=sign),
            shape.format(s=share, r=carried(ratio), l=carried(limit), e=carried(other), sign=sign),
            float(k),
        )
        numbers = f"{carried(k)} ÷ (1 + {carried(k)}) × 100"
        yield Step(label, "k ÷ (1 + k) × 100", numbers, float(_percentage(k)))


SAMPLE = Method(
    name="sample",
    label="Allowing for a sampled share",
    formula="k ÷ (1 + k) at k = e(R − 1) ± √((e(R − L))² + ((L − 1)(e − E))²), where L is each "
    "Koopman limit of the ratio R, and E the Wilson limit of the share e that moves k the same way",
    advice="For one sample of people, in which the share exposed varies by chance too. It holds "
    "the truth 93 to 97 times in 100 once each group expects a few cases. Its p-value is score's.",
    reference="The primer's own use of Zou and Donner (2008), Stat Med 27:1693",
    limits=_limits,
    working=_working,
    tails=_RATIO.tails,
)
