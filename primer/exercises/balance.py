"""Ways to write a question that cannot be answered from its wording.

The writer picks the conclusion first, each equally often, and draws numbers until ``stats`` agrees.
Turning a draw down by returning None would instead favor the conclusions that come easily.
"""

from collections.abc import Sequence
from random import Random
from typing import Any

from primer import stats
from primer.exercises.choice import Choice, Option, Sentence
from primer.stats import Estimate

SIDES = ("above", "below", "unclear")
_CLEARANCE = 0.04


def toss(random: Random) -> bool:
    return random.random() < 0.5


def side(result: Estimate, reference: float) -> str:
    """Where an interval lies against a reference. It is empty if a limit is too near to call."""
    if any(abs(limit - reference) <= _CLEARANCE * reference for limit in (result.low, result.high)):
        return ""
    return "above" if result.low > reference else "below" if result.high < reference else "unclear"


def place(result: Estimate, reference: float) -> str:
    """``lies wholly above``, ``lies wholly below`` or ``holds``."""
    if result.low <= reference <= result.high:
        return "holds"
    return f"lies wholly {'above' if result.low > reference else 'below'}"


def county_rate(random: Random, want: str, state: float) -> Estimate:
    """An infant death rate, from 20 deaths or more, on that side of the state's."""
    span = {"above": (1.35, 1.9), "below": (0.5, 0.72), "unclear": (0.75, 1.35)}[want]
    while True:
        deaths = random.randint(20, 70)
        births = round(1_000 * deaths / (state * random.uniform(*span)), -2)
        rate = stats.rate(deaths, births, per=1_000)
        if side(rate, state) == want and abs(rate.value - state) > 0.3:
            return rate


def either(holds: bool, then: str, otherwise: str, why: str) -> Sentence:
    """A draft's sentence whose sound form depends on the numbers."""
    return Sentence(then, otherwise, why) if holds else Sentence(otherwise, then, why)


def odd_one_out(
    random: Random,
    setting: str,
    asks: tuple[str, str],
    sound: Sequence[Option],
    unsound: Sequence[Option],
    **question: Any,
) -> Choice:
    """For an idea that no numbers change: find the one sound option, or else the one unsound.

    ``asks`` has the two questions. The first of ``unsound`` is the commonest mistake.
    """
    if toss(random):
        ask, right = asks[0], random.choice(sound)
        wrong = [unsound[0], *random.sample(unsound[1:], 2)]
    else:
        ask, right = asks[1], random.choice(unsound)
        wrong = [Option(o.text, f"That one is sound. {o.why}") for o in random.sample(sound, 3)]
    return Choice(prompt=f"{setting}\n\n{ask}", right=right, wrong=wrong, **question)
