"""Wrong answers that can be recognized, and the common ones ready-made."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from primer.errors import InputError
from primer.formatting import typed
from primer.stats import Estimate

__all__ = [
    "averaged_rates",
    "forgot_multiplier",
    "inverted_ratio",
    "one_standard_error",
    "other_limit",
    "wrong_multipliers",
]

_MULTIPLIERS = (100, 1_000, 10_000, 100_000)
Side = Literal["low", "high"]


@dataclass(frozen=True)
class Slip:
    """A wrong answer that a ``Numeric`` recognizes.

    Parameters
    ----------
    value : float
        The number that a known mistake leads to.
    why : str
        What to tell the learner who types it.

    Attributes
    ----------
    value : float
        As given.
    why : str
        As given.

    Examples
    --------
    >>> Slip(103.1, "You divided the births by the deaths.").value
    103.1
    """

    value: float
    why: str


def forgot_multiplier(answer: float, per: float) -> Slip:
    """Divided, but did not multiply.

    Parameters
    ----------
    answer : float
        The right rate.
    per : float
        Its multiplier.

    Returns
    -------
    Slip
        For the ``slips`` of a ``Numeric``.

    Examples
    --------
    >>> forgot_multiplier(8, 1_000).value
    0.008
    """
    return Slip(answer / per, f"It looks as if you forgot to multiply by {typed(per)}.")


def wrong_multipliers(answer: float, per: float) -> list[Slip]:
    """Used one of the other usual multipliers.

    Parameters
    ----------
    answer : float
        The right rate.
    per : float
        Its multiplier.

    Returns
    -------
    list of Slip
        One for each. Unpack them with ``*``.

    Examples
    --------
    >>> [each.value for each in wrong_multipliers(8, 1_000)]
    [0.8, 80.0, 800.0]
    """
    return [
        Slip(
            answer / per * other,
            f"That is the figure per {typed(other)}. This one needs a multiplier of {typed(per)}.",
        )
        for other in _MULTIPLIERS
        if other != per
    ]


def one_standard_error(center: float, error: float, side: Side) -> Slip:
    """Went one standard error to a limit, in place of 1.96.

    Parameters
    ----------
    center : float
        The estimate.
    error : float
        Its standard error.
    side : {"low", "high"}
        The limit that is asked for.

    Returns
    -------
    Slip
        For the ``slips`` of a ``Numeric``.

    Examples
    --------
    >>> one_standard_error(50, 4, "low").value
    46
    """
    return Slip(
        center + error if _is_high(side) else center - error,
        "You went only one standard error from the estimate. That makes an interval of about 68%: "
        "for 95%, go 1.96 standard errors.",
    )


def other_limit(result: Estimate, side: Side) -> Slip:
    """Gave the other end of the interval.

    Parameters
    ----------
    result : Estimate
        The result whose limit is asked for.
    side : {"low", "high"}
        The limit that is asked for.

    Returns
    -------
    Slip
        For the ``slips`` of a ``Numeric``.

    Examples
    --------
    >>> from primer import stats
    >>> other_limit(stats.count(7), "high").why
    'That is the lower limit. The question asks for the upper one.'
    """
    if _is_high(side):
        return Slip(result.low, "That is the lower limit. The question asks for the upper one.")
    return Slip(result.high, "That is the upper limit. The question asks for the lower one.")


def averaged_rates(rates: Sequence[float]) -> Slip:
    """Took the plain average of rates that rest on different populations.

    Parameters
    ----------
    rates : list of float
        The rates that should have been pooled.

    Returns
    -------
    Slip
        For the ``slips`` of a ``Numeric``.

    Examples
    --------
    >>> averaged_rates([4, 12]).value
    8.0
    """
    return Slip(
        fmean(rates),
        "It looks as if you averaged the rates. That gives a small population as much say as a "
        "large one.",
    )


def inverted_ratio(ratio: float) -> Slip:
    """Divided the wrong way round.

    Parameters
    ----------
    ratio : float
        The right ratio.

    Returns
    -------
    Slip
        For the ``slips`` of a ``Numeric``.

    Examples
    --------
    >>> inverted_ratio(4).value
    0.25
    """
    return Slip(
        1 / ratio if ratio else float("inf"),
        "That ratio is upside down: you divided the wrong way round.",
    )


def _is_high(side: str) -> bool:
    if side not in ("low", "high"):
        raise InputError(f"side must be 'low' or 'high', but it is {side!r}.")
    return side == "high"
