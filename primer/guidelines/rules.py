"""The words in which a guideline is written. In each list, the first entry that applies wins."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from primer.guidelines.case import Case
from primer.stats import Estimate
from primer.stats.notes import FEW_EVENTS

REPORT, CAUTION, WITHHOLD, NOT_COVERED = "report", "caution", "withhold", "not covered"
# Who made a decision: the guideline, or the primer where the guideline is silent.
GUIDELINE, PRIMER = "guideline", "primer"

Condition = Callable[[Case], Any]


def always(case: Case) -> bool:
    return True


def under(events: float) -> Condition:
    """There are fewer events than this, in either group if there are two."""
    return lambda case: case.events < events


@dataclass(frozen=True)
class Use:
    """Where ``when`` holds, use a method: a name in ``stats``, or a function built on one.

    ``label`` is for a method that ``stats`` does not list for this kind of figure.
    """

    method: str | Callable[[Case], Estimate]
    why: str
    when: Condition = always
    by: str = GUIDELINE
    label: str = ""

    def on(self, case: Case) -> Estimate:
        return case.by(self.method) if isinstance(self.method, str) else self.method(case)


@dataclass(frozen=True)
class Rule:
    """Where ``when`` holds, give a status.

    ``why`` is fixed text that never quotes the numbers, so a reason cannot give away a figure or
    a count that is withheld.
    """

    status: str
    why: str
    when: Condition = always
    by: str = GUIDELINE


@dataclass(frozen=True)
class Rules:
    """How a guideline treats one kind of figure.

    Where ``unreliable`` holds, the formula is known to fail, so a comparison gets no verdict.
    """

    methods: Sequence[Use]
    statuses: Sequence[Rule]
    unreliable: Condition | None = None

    def method_at(self, case: Case) -> Any:
        """The position in ``methods`` of the one that each row takes."""
        return first_that_holds([use.when(case) for use in self.methods], case.shape)


def not_covered(why: str) -> Rules:
    return Rules((), (Rule(NOT_COVERED, why),))


def silent(subject: str = "There are") -> list[Rule]:
    """The statuses for a document with no rule on small counts. Silence is not permission."""
    opening = "The guideline sets no rule on small counts."
    return [
        Rule(
            CAUTION,
            f"{opening} {subject} fewer than {FEW_EVENTS} events, so the primer adds its own "
            "caution: interpret with caution.",
            under(FEW_EVENTS),
            PRIMER,
        ),
        Rule(
            REPORT,
            f"{opening} From {FEW_EVENTS} events the primer adds no caution of its own.",
            by=PRIMER,
        ),
    ]


def first_that_holds(conditions: Sequence[Any], shape: tuple[int, ...]) -> Any:
    """For each row, the position of the first true condition, or −1."""
    position = np.full(shape, -1, dtype=np.int8)
    for place in reversed(range(len(conditions))):
        np.copyto(position, place, where=conditions[place])
    return position


NOT_A_SURVEY = Rule(
    NOT_COVERED,
    "The guideline has no allowance for a survey's design or for a finite population.",
    lambda case: case.is_survey,
)
